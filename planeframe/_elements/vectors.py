"""Small vector operations for kernels."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from planeframe._base.arrays import Array, Sparse, unsigned
from planeframe._base.jit import inlined, inner


class Entries(NamedTuple):
    """The nonzero entries of a sparse matrix."""

    row: Array
    column: Array
    value: Array


def entries_of(matrix: Sparse) -> Entries:
    matrix = sparse.coo_array(matrix)
    used = matrix.data != 0
    return Entries(unsigned(matrix.row[used]), unsigned(matrix.col[used]), matrix.data[used].astype(np.float64))


@inlined
def add_product(matrix: Entries, x: Array, out: Array) -> None:
    """out += A·x."""
    for entry in range(len(matrix.value)):
        out[matrix.row[entry]] += matrix.value[entry] * x[matrix.column[entry]]


@inlined
def bilinear(left: Array, matrix: Entries, right: Array) -> float:
    """leftᵀ·A·right."""
    total = 0.0
    for entry in range(len(matrix.value)):
        total += left[matrix.row[entry]] * matrix.value[entry] * right[matrix.column[entry]]
    return total


@inner
def dot(x: Array, y: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total += x[i] * y[i]
    return total


@inlined
def copy(source: Array, out: Array) -> None:
    for i in range(len(source)):
        out[i] = source[i]


@inlined
def clear(out: Array) -> None:
    for i in range(len(out)):
        out[i] = 0.0


@inner
def add_scaled(scale: float, x: Array, out: Array) -> None:
    """out += scale·x."""
    for i in range(len(x)):
        out[i] += scale * x[i]
