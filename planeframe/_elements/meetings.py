"""Where the strips meet the nodes.

The strips' forces are summed a span of nodes at a time, so that each sum is written once.
"""

from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import WIDTH, Array, ranges, rounded_up
from planeframe._mesh.strips import Strips


class Meetings(NamedTuple):
    """A row for each strip at each span of nodes, in the order of the spans. Every span has one at least."""

    places: Array
    """The places of the elements that start, and that end, at the span's first node, were the strip that long."""
    bits: Array
    """Which of the span's nodes the strip's elements start at, and which they end at; then 1 if the span is done."""
    axes: Array
    """The cos and sin of the strip's elements, or NaN if they differ."""


def meetings_of(strips: Strips, axes: Array, node_count: int) -> Meetings:
    """``axes`` has a row for each strip."""
    # A last strip with no elements meets the spans that no other does.
    heads, sizes, axes = np.append(strips.bounds[:-1], 0), np.append(strips.sizes, 0), np.vstack([axes, [0, 0]])
    nodes = strips.ends[:, heads]
    first, last = nodes[:, :-1].ravel() // WIDTH, (nodes + sizes - 1)[:, :-1].ravel() // WIDTH
    groups, owners = ranges(first, last - first + 1), np.repeat(np.tile(np.arange(len(heads) - 1), 2), last - first + 1)
    unmet = np.setdiff1d(np.arange(rounded_up(node_count) // WIDTH), groups)
    keys = np.append(groups * len(heads) + owners, (unmet + 1) * len(heads) - 1)
    group, strip = np.divmod(np.unique(keys), len(heads))
    lead = nodes[:, strip] - WIDTH * group
    bits = 2 ** np.clip(lead + sizes[strip], 0, WIDTH) - 2 ** np.clip(lead, 0, WIDTH)
    flags = np.vstack([bits, np.diff(group, append=-1) != 0]).astype(np.uint8)
    return Meetings(((heads[strip] - lead) * (bits > 0)).T.copy(), flags.T.copy(), axes[strip])
