"""How fast a massless direction moves when a dashpot drags it: no mass tells, so its balance does."""

from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import Array
from planeframe._structure.balance import CREEP
from planeframe._structure.structure import Structure, symmetric_factor

MOST_ITERATIONS = 500


class Dragging(NamedTuple):
    """C = βK plus linear dashpots of coefficients ``c``."""

    structure: Structure
    beta: float
    c: Array

    def complete(self, rate: Array, force: Array) -> Array:
        """Complete a rate of the masses so that C·rate = force where dashpots act. A trace of K settles the rest."""
        structure, slots = self.structure, self.structure.massless
        dashpots = structure.dashpots._replace(c=self.c).matrix
        stiffness = structure.stiffness(slots)
        time_constants = dashpots.diagonal()[slots] / stiffness.diagonal()
        trace = self.beta + 1e-8 * time_constants[time_constants > 0].min()
        right = force * (dashpots.diagonal() > 0) - dashpots @ rate - trace * structure.resist(rate)
        completed = rate.copy()
        completed[slots] = symmetric_factor(dashpots[slots][:, slots] + trace * stiffness).solve(right[slots])
        return completed


def dragged_velocity(structure: Structure, beta: float, velocity: Array, force: Array) -> tuple[Array, Dragging]:
    """Complete a velocity where dashpots may follow a power law, and give the linear ones that are tangent there."""
    dashpots, creep = structure.dashpots, CREEP * structure.mesh.metre
    weight = 1 / np.maximum(dashpots.exponent, 1)  # Secants alone would overshoot on a steep law.
    secants = dashpots.c * structure.mesh.metre ** (dashpots.exponent - 1)
    for _ in range(MOST_ITERATIONS):
        completed = Dragging(structure, beta, secants).complete(velocity, force)
        speeds = np.maximum(np.abs(dashpots.stroke @ completed), creep)
        found = dashpots.c * speeds ** (dashpots.exponent - 1)
        if np.allclose(found, secants, rtol=1e-9, atol=0):
            break
        secants = secants ** (1 - weight) * found**weight
    return completed, Dragging(structure, beta, secants * np.where(speeds > creep, dashpots.exponent, 1))
