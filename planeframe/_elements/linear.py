"""Resisting forces of linear elements, r = Σ Bᵀ·k·B·u, with no matrix assembled."""

from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import Array, reciprocal, unsigned
from planeframe._base.jit import Index, inlined, inner, kernel
from planeframe._elements.vectors import clear
from planeframe._mesh.mesh import Mesh

BATCH = 512
"""Elements taken together: few enough that their forces stay in the nearest cache until they are summed."""


class Elements(NamedTuple):
    """The elements in the order of ``Mesh.strips``."""

    ends: Array
    properties: Array
    """Rows of cos, sin, 1/L, k₀₀, k₁₁, k₁₂ and k₂₂."""
    strips: Array
    ties: Array
    """Rows of follower and leader slots."""
    pull: Array
    """Room for the x and y forces on the end nodes of a batch."""


def elements_of(mesh: Mesh, k: Array) -> Elements:
    strips = mesh.strips
    properties = np.zeros((7, strips.ends.shape[1]))
    properties[:, strips.place] = mesh.cos, mesh.sin, reciprocal(mesh.length), *k
    return Elements(unsigned(strips.ends), properties, strips.bounds, ties_of(mesh), np.zeros((2, BATCH + 8)))


def ties_of(mesh: Mesh) -> Array:
    followers = np.flatnonzero(mesh.leader != np.arange(mesh.slot_count))
    return unsigned([followers, mesh.leader[followers]])


@inlined
def follow_leaders(ties: Array, u: Array) -> None:
    for tie in range(ties.shape[1]):
        u[ties[0, tie]] = u[ties[1, tie]]


@inlined
def pass_to_leaders(ties: Array, r: Array) -> None:
    for tie in range(ties.shape[1]):
        r[ties[1, tie]] += r[ties[0, tie]]
        r[ties[0, tie]] = 0.0


@inlined
def _respond(p: Array, q: Array, e: Index, dx: float, dy: float, rz1: float, rz2: float) -> tuple[float, float]:
    """Set an element's basic forces, and return the x and y force on its end node."""
    cos, sin, over_length, k12 = p[0, e], p[1, e], p[2, e], p[5, e]
    chord = (cos * dy - sin * dx) * over_length
    turn1, turn2 = rz1 - chord, rz2 - chord
    axial = p[3, e] * (cos * dx + sin * dy)
    m1, m2 = p[4, e] * turn1 + k12 * turn2, k12 * turn1 + p[6, e] * turn2
    shear = (m1 + m2) * over_length
    q[0, e], q[1, e], q[2, e], q[3, e] = axial, m1, m2, shear
    return cos * axial + sin * shear, sin * axial - cos * shear


@inner
def _strip(p: Array, first: Index, count: Index, i: Index, j: Index, u: Array, pull: Array, q: Array, r: Array) -> None:
    """Elements from ``first`` on, whose nodes count up from i and j."""
    y = np.uint64(len(u) // 3)
    rz = y + y
    for n in range(count):
        a, b = i + n, j + n
        pull[0, n], pull[1, n] = _respond(p, q, first + n, u[b] - u[a], u[y + b] - u[y + a], u[rz + a], u[rz + b])
    for node, sign, end in ((i, -1.0, 1), (j, 1.0, 2)):
        for n in range(count):
            r[node + n] += sign * pull[0, n]
            r[y + node + n] += sign * pull[1, n]
            r[rz + node + n] += q[end, first + n]


@inner
def _scattered(ends: Array, p: Array, first: Index, u: Array, q: Array, r: Array) -> None:
    y = np.uint64(len(u) // 3)
    rz = y + y
    for e in range(first, np.uint64(ends.shape[1])):
        a, b = ends[0, e], ends[1, e]
        pull_x, pull_y = _respond(p, q, e, u[b] - u[a], u[y + b] - u[y + a], u[rz + a], u[rz + b])
        r[a] -= pull_x
        r[y + a] -= pull_y
        r[rz + a] += q[1, e]
        r[b] += pull_x
        r[y + b] += pull_y
        r[rz + b] += q[2, e]


@kernel
def resist(elements: Elements, u: Array, q: Array, r: Array) -> None:
    """Fill q with each element's N, m₁, m₂ and V, and r with their sum on each slot."""
    ends, strips = elements.ends, elements.strips
    follow_leaders(elements.ties, u)
    clear(r)
    for strip in range(len(strips) - 1):
        for first in range(strips[strip], strips[strip + 1], BATCH):
            count = np.uint64(min(BATCH, strips[strip + 1] - first))
            i, j = np.uint64(ends[0, first]), np.uint64(ends[1, first])
            _strip(elements.properties, np.uint64(first), count, i, j, u, elements.pull, q, r)
    _scattered(ends, elements.properties, np.uint64(strips[-1]), u, q, r)
    pass_to_leaders(elements.ties, r)
