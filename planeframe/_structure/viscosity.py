"""The damping matrix, fitted to the structure's periods."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse

from planeframe._base.arrays import Array, reciprocal
from planeframe._base.errors import ModelError
from planeframe._base.text import plural
from planeframe._model.damping import MassProportional, ModalDamping, Rayleigh
from planeframe._structure.eigen import Eigenpairs
from planeframe._structure.structure import Structure

MOST_DAMPED_MODES = 2000


class Viscosity:
    """C = αM + βK + Uᵀ·diag(rates)·U + the dashpots, where the rows of U are M·φ."""

    def __init__(self, structure: Structure, modes: Callable[[int], Eigenpairs]) -> None:
        self._structure, self._modes, self._mode_count = structure, modes, len(structure.massive)
        self.alpha = self.beta = 0.0
        self.rates, self.momenta = np.zeros(0), np.zeros((0, len(structure.mass)))
        only_free = sparse.diags_array(1.0 * structure.free)
        linear = structure.dashpots._replace(c=structure.dashpots.c * (structure.dashpots.exponent == 1))
        self.dashpots = only_free @ linear.matrix @ only_free
        damping = structure.model.damping
        if isinstance(damping, MassProportional):
            omega = 2 * math.pi / damping.period if damping.period else self._omega(damping.mode)
            self.alpha = 2 * damping.ratio * omega
        elif isinstance(damping, Rayleigh):
            if damping.periods:
                first, second = (2 * math.pi / period for period in damping.periods)
            else:
                first, second = map(self._omega, damping.modes or (1, min(3, self._mode_count)))
            self.beta = 2 * damping.ratio / (first + second)
            self.alpha = self.beta * first * second
        elif isinstance(damping, ModalDamping) and damping.ratio:
            count = min(damping.modes or self._mode_count, self._mode_count)
            if count > MOST_DAMPED_MODES:
                raise ModelError(
                    f"{count:,} modes are too many to damp one by one. Give ModalDamping fewer modes=, or use Rayleigh."
                )
            damped = modes(count)
            self.rates = 2 * damping.ratio * damped.omega
            self.momenta = np.ascontiguousarray(damped.shapes.T * structure.mass)

    def _omega(self, mode: int) -> float:
        if mode > self._mode_count:
            raise ModelError(
                f"The damping is fitted to mode {mode}, but the model has only {plural(self._mode_count, 'mode')}. "
                "Name a lower mode, or a period."
            )
        return float(self._modes(mode).omega[-1])

    def force(self, v: Array) -> Array:
        """C·v."""
        structure = self._structure
        force = self.alpha * structure.mass * v + self.dashpots @ v + (self.rates * (self.momenta @ v)) @ self.momenta
        return force + self.beta * structure.resist(v) if self.beta and v.any() else force

    def fastest_rate(self, omega: float) -> float:
        """A bound on the eigenvalues of M⁻¹·(C − αM), if ``omega`` is the highest frequency."""
        scale = np.sqrt(reciprocal(self._structure.mass))
        return float(self.beta * omega**2 + self.rates.max(initial=0) + (scale * (abs(self.dashpots) @ scale)).max())
