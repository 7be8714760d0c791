"""The lowest modes, from M^½·K⁻¹·M^½, which needs no mass in the other directions."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from planeframe._base.arrays import Array
from planeframe._structure.structure import Structure

DENSE_UP_TO = 200


class Eigenpairs(NamedTuple):
    omega: Array
    shapes: Array
    """A mass-normalised column for each mode, by slot."""

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.omega

    def lowest(self, count: int) -> "Eigenpairs":
        return Eigenpairs(self.omega[:count], self.shapes[:, :count])


def lowest_modes(structure: Structure, count: int) -> Eigenpairs:
    """The lowest ``count`` modes, or all that there are."""
    structure.require_mass()
    slots = structure.massive
    size, count = len(slots), min(count, len(slots))
    root = np.sqrt(structure.mass[slots])

    def spread(columns: Array) -> Array:
        by_slot = np.zeros((len(structure.mass), columns.shape[1]))
        by_slot[slots] = columns
        return by_slot

    def flexibility(x: Array) -> Array:
        return root[:, None] * structure.whole.solve(spread(root[:, None] * x.reshape(size, -1)))[slots]

    if size <= DENSE_UP_TO or count > size // 3:
        values, vectors = eigh(flexibility(np.eye(size)))
    else:
        start = np.random.default_rng(0).standard_normal(size)
        operator = LinearOperator((size, size), matvec=flexibility, dtype=float)
        values, vectors = eigsh(operator, count, which="LA", v0=start, tol=1e-10)
    values, vectors = values[::-1], vectors[:, ::-1]

    # The flexibility blurs the stiffest modes in rounding, so those are sorted out by their stiffness.
    sharp = int(np.sum(values > 1e-8 * values[0]))
    shapes = structure.follow(spread(vectors[:, : count if count <= sharp else None] / root[:, None]))
    squares = 1 / values[:sharp]
    if count > sharp:
        stiff = shapes[:, sharp:]
        rest, mixing = eigh(stiff.T @ structure.resist(stiff))
        shapes[:, sharp:], squares = stiff @ mixing, np.concatenate([squares, rest])
    shapes = shapes[:, :count]
    largest = np.argmax(np.round(np.abs(vectors[:, :count]), 9), axis=0)
    return Eigenpairs(np.sqrt(squares[:count]), shapes * np.where(shapes[slots[largest], np.arange(count)] < 0, -1, 1))


def mass_fractions(structure: Structure, shapes: Array, direction: int) -> Array:
    """Each mode's share of the mass that is free to move in a direction."""
    mass = structure.mass.reshape(3, -1)[direction]
    along = shapes.reshape(3, len(mass), -1)[direction]
    return (mass @ along) ** 2 / mass.sum() if mass.any() else np.zeros(shapes.shape[1])
