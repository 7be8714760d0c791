"""Array types, and small array tools."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Sparse = Any  # SciPy ships no types for its sparse arrays.
WIDTH = 8
"""How many numbers a kernel takes as one vector."""


def ranges(starts: Array, counts: Array) -> Array:
    """Join the ranges of given starts and lengths.

    >>> ranges(np.array([10, 3]), np.array([2, 3])).tolist()
    [10, 11, 3, 4, 5]
    """
    return np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())


def unsigned(indices: Any) -> Array:
    """Indices for a kernel. Unsigned ones spare it the test for counting from the end."""
    return np.ascontiguousarray(indices, dtype=np.uint32)


def rounded_up(count: Any) -> Any:
    """To whole vectors."""
    return count + -count % WIDTH


def aligned(count: int, at: int = 0, dtype: Any = np.float64) -> Array:
    """Zeros, of which item ``at`` starts a cache line. A vector from there on is read from one line, not two."""
    room = np.zeros(count + 64, dtype=dtype)
    return room[-(room.ctypes.data + at * room.itemsize) % 64 // room.itemsize :][:count]


def reciprocal(values: Array) -> Array:
    """1/x, and 0 where x is 0."""
    return np.divide(1.0, values, out=np.zeros(np.shape(values)), where=values != 0)


def frozen(values: Array) -> Array:
    values.flags.writeable = False
    return values
