"""Stiffness and mass of the elements.

An element has three natural deformations (its stretch, and each end's rotation from the chord) and
three basic forces (N, and the anticlockwise end moments m₁ and m₂), related by a matrix k.
"""

import numpy as np

from planeframe._base.arrays import Array, reciprocal
from planeframe._mesh.mesh import Mesh
from planeframe._model.parts import BEAM, SPRING, Part


def _compliance(part: Part) -> tuple[float, float, float]:
    section = part.section
    if section is None:
        return 0.0, 0.0, 0.0
    modulus = section.material.E
    if part.kind != BEAM:
        return 1 / (modulus * section.area), 0.0, 0.0
    shear = 2 * (1 + section.material.nu) / (modulus * section.shear_area) if section.shear_area else 0.0
    return 1 / (modulus * section.area), 1 / (modulus * section.inertia), shear


def compliance(mesh: Mesh, elements: Array, fractions: Array) -> Array:
    """1/EA, 1/EI and 1/GAs at points of elements, one row of ``fractions`` to an element."""
    table = np.array([_compliance(part) for part in mesh.parts])
    return np.broadcast_to(table[mesh.part[elements]].T[:, :, None], (3, *fractions.shape))


def basic_stiffness(mesh: Mesh) -> Array:
    """Rows k₀₀, k₁₁, k₁₂ and k₂₂, from the inverse of each element's flexibility."""
    axial, bending, shear = mesh.per_element(_compliance).T
    length = mesh.length
    sliding = shear * reciprocal(length)
    f11 = f22 = bending * length / 3 + sliding
    f12 = sliding - bending * length / 6
    start, end = mesh.held_ends
    inverse = reciprocal(f11 * f22 - f12**2)
    k = np.array(
        [
            reciprocal(axial * length),
            start * np.where(end, f22 * inverse, reciprocal(f11)),
            (start & end) * -f12 * inverse,
            end * np.where(start, f11 * inverse, reciprocal(f22)),
        ]
    )
    springs = np.flatnonzero(mesh.kind == SPRING)
    pattern = np.where(mesh.direction[springs] == 2, [[0], [1], [-1], [1]], [[1], [0], [0], [0]])
    k[:, springs] = pattern * mesh.per_element(lambda part: part.stiffness)[springs]
    return k


def line_mass(mesh: Mesh) -> Array:
    """Mass per length of each element."""
    return mesh.per_element(
        lambda part: part.section.material.density * part.section.area + part.mass_per_length if part.section else 0.0
    )


def nodal_mass(mesh: Mesh) -> Array:
    """The masses that ``model.mass`` added, by slot."""
    mass = np.zeros(mesh.slot_count)
    for_nodes = np.array(mesh.model._masses).reshape(-1, 4)
    for direction in range(3):
        np.add.at(mass, mesh.slots(for_nodes[:, 0].astype(int), direction), for_nodes[:, direction + 1])
    return mass


def element_mass(mesh: Mesh) -> Array:
    """What each element lumps on each of its six slots."""
    half = line_mass(mesh) * mesh.length / 2
    rotary = mesh.per_element(
        lambda part: part.section.material.density * part.section.inertia if part.section else 0.0
    )
    start, end = mesh.held_ends * rotary * mesh.length / 2
    return np.stack([half, half, start, half, half, end], axis=-1)


def lumped_mass(mesh: Mesh) -> Array:
    """The diagonal mass matrix, by slot."""
    return nodal_mass(mesh) + np.bincount(mesh.element_slots().ravel(), element_mass(mesh).ravel(), mesh.slot_count)


def wave_transit(mesh: Mesh) -> Array:
    """L/c of each element, with c = √(E/ρ); infinite where there is no density."""
    slowness = mesh.per_element(
        lambda part: part.section.material.density / part.section.material.E if part.section else 0.0
    )
    return np.where(slowness > 0, mesh.length * np.sqrt(slowness), np.inf)
