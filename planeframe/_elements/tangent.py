"""Assembling and factoring a tangent matrix inside a compiled loop."""

from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import Array
from planeframe._base.jit import inner
from planeframe._elements.cholesky import Factor, decompose, empty_factor, plan
from planeframe._elements.nonlinear import COS, K00, K22, SIN, linear_forces
from planeframe._elements.vectors import clear
from planeframe._mesh.mesh import Mesh

REVISION, MASS, STIFFNESS, NEGATIVE = range(4)


class Tangent(NamedTuple):
    factor: Factor
    targets: Array
    """Where each entry of each element's 6×6 matrix goes in the factor, or -1."""
    diagonal: Array
    padding: Array
    made_for: Array
    """The revision and weights of the present factor, and how many of its pivots are not positive."""


def tangent_on(mesh: Mesh, slots: Array) -> Tangent:
    made_for, none = np.array([-1.0, 0, 0, 0]), np.zeros(0, dtype=np.int64)
    if len(slots) == 0:
        return Tangent(empty_factor(), none.reshape(0, 6, 6), none, none, made_for)
    number = np.full(mesh.slot_count, -1)
    number[slots] = own = np.arange(len(slots))
    numbers = number[mesh.element_slots()]
    rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
    used = (rows >= 0) & (columns >= 0)
    factor, places, padding = plan(slots, mesh.node_count, np.append(own, rows[used]), np.append(own, columns[used]))
    targets = np.full(used.shape, -1)
    targets[used] = places[len(own) :]
    return Tangent(factor, targets, places[: len(own)], padding, made_for)


@inner
def assemble(tangent: Tangent, t: Array, scale: float) -> None:
    """Add scale·K. An element's columns are its forces under unit motions."""
    values, targets = tangent.factor.blocks.reshape(-1), tangent.targets
    for e in range(len(targets)):
        for column in range(6):
            sign, axis = (-1.0 if column < 3 else 1.0), column % 3
            axial, shear, m1, m2 = linear_forces(
                t, e, sign * (axis == 0), sign * (axis == 1), 1.0 * (column == 2), 1.0 * (column == 5)
            )
            x, y = t[e, COS] * axial + t[e, SIN] * shear, t[e, SIN] * axial - t[e, COS] * shear
            for row, force in enumerate((-x, -y, m1, x, y, m2)):
                if targets[e, row, column] >= 0:
                    values[targets[e, row, column]] += scale * force


@inner
def refactor(tangent: Tangent, t: Array, properties: Array, room: Array, stiffness: float) -> None:
    """Add stiffness·K to what the factor holds, and decompose it.

    A trace of the elastic stiffness keeps a plastic mechanism solvable. It changes the iterations, not their answer.
    """
    for e in range(len(t)):
        for column in range(t.shape[1]):
            room[e, column] = t[e, column]
        for column in range(K00, K22 + 1):
            room[e, column] += 1e-7 * (properties[e, column] - t[e, column])
    assemble(tangent, room, stiffness)
    tangent.made_for[NEGATIVE] = decompose(tangent.factor)


@inner
def restart(tangent: Tangent, mass: Array, scale: float) -> None:
    """Leave only scale·M in the factor."""
    values = tangent.factor.blocks.reshape(-1)
    clear(values)
    clear(tangent.factor.work)  # A trial that overflowed may have left NaN in the padding.
    for place in tangent.padding:
        values[place] = 1.0
    for index in range(len(tangent.diagonal)):
        values[tangent.diagonal[index]] = scale * mass[tangent.factor.slot[index]]
