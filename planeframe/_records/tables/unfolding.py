"""Tables that are not laid out in columns."""

import numpy as np

from planeframe._base.arrays import Array
from planeframe._records.tables.block import Block


def unfolded(block: Block) -> Block:
    """A row for each sample, where time runs along a row, or several pairs of time and value share a line."""
    values, widths, lines, separator = block
    width, count = int(widths[0]), len(widths)
    if 1 < count < 5 and width > 20 and (widths == width).all() and _is_time(values[:width]):
        return Block(values.reshape(count, -1).T.ravel(), np.full(width, count), np.full(width, lines[0]), separator)
    if width > 3 and len(values) > 40 and not (widths % 2).any() and _is_time(values[::2]) and not _is_time(values):
        return Block(values, np.full(len(values) // 2, 2), np.repeat(lines, widths // 2), separator)
    return block


def _is_time(values: Array) -> bool:
    return bool(values[0] >= 0 and (np.diff(values) > 0).all())
