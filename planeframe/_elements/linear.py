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
    is_uniform: Array
    """For each strip, whether its elements are all alike, so that their properties need be read only once."""
    present: Array
    """1 for an element, 0 for a gap in a strip."""
    ties: Array
    """Rows of follower and leader slots."""
    pull: Array
    """Room for the x and y forces on the end nodes of a batch."""


def elements_of(mesh: Mesh, k: Array) -> Elements:
    strips = mesh.strips
    properties = np.zeros((7, strips.ends.shape[1]))
    properties[:, strips.place] = mesh.cos, mesh.sin, reciprocal(mesh.length), *k
    present = np.zeros(properties.shape[1], dtype=np.float32)
    present[strips.place] = 1
    is_uniform = np.zeros(len(strips.bounds), dtype=bool)
    for strip, (first, last) in enumerate(zip(strips.bounds, strips.bounds[1:])):
        own = properties[:, first:last]
        is_uniform[strip] = np.allclose(own[:, present[first:last] > 0], own[:, :1], rtol=1e-12, atol=0)
        if is_uniform[strip]:
            own[:] = own[:, :1]
    return Elements(
        unsigned(strips.ends), properties, strips.bounds, is_uniform, present, ties_of(mesh), np.zeros((2, BATCH + 8))
    )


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
def _read(p: Array, e: Index) -> tuple[float, ...]:
    return p[0, e], p[1, e], p[2, e], p[3, e], p[4, e], p[5, e], p[6, e]


@inlined
def _respond(
    properties: tuple[float, ...], q: Array, e: Index, dx: float, dy: float, rz1: float, rz2: float
) -> tuple[float, float]:
    """Set an element's basic forces, and return the x and y force on its end node."""
    cos, sin, over_length, k00, k11, k12, k22 = properties
    chord = (cos * dy - sin * dx) * over_length
    turn1, turn2 = rz1 - chord, rz2 - chord
    axial = k00 * (cos * dx + sin * dy)
    m1, m2 = k11 * turn1 + k12 * turn2, k12 * turn1 + k22 * turn2
    shear = (m1 + m2) * over_length
    q[0, e], q[1, e], q[2, e], q[3, e] = axial, m1, m2, shear
    return cos * axial + sin * shear, sin * axial - cos * shear


@inlined
def _strip(elements: Elements, is_uniform: bool, first: Index, count: Index, u: Array, q: Array, r: Array) -> None:
    """Elements from ``first`` on, whose nodes count up from i and j."""
    y = np.uint64(len(u) // 3)
    rz = y + y
    p, pull, i, j = (
        elements.properties,
        elements.pull,
        np.uint64(elements.ends[0, first]),
        np.uint64(elements.ends[1, first]),
    )
    if is_uniform:
        shared = _read(p, first)
        for n in range(count):
            a, b, here = i + n, j + n, elements.present[first + n]
            dx, dy = here * (u[b] - u[a]), here * (u[y + b] - u[y + a])
            pull[0, n], pull[1, n] = _respond(shared, q, first + n, dx, dy, here * u[rz + a], here * u[rz + b])
    else:
        for n in range(count):
            a, b = i + n, j + n
            dx, dy = u[b] - u[a], u[y + b] - u[y + a]
            pull[0, n], pull[1, n] = _respond(_read(p, first + n), q, first + n, dx, dy, u[rz + a], u[rz + b])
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
        pull_x, pull_y = _respond(_read(p, e), q, e, u[b] - u[a], u[y + b] - u[y + a], u[rz + a], u[rz + b])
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
            _strip(elements, elements.is_uniform[strip], np.uint64(first), count, u, q, r)
    _scattered(ends, elements.properties, np.uint64(strips[-1]), u, q, r)
    pass_to_leaders(elements.ties, r)
