"""The damping matrix, fitted to the structure's periods."""

import math
from collections.abc import Callable

from planeframe._base.errors import ModelError
from planeframe._base.text import plural
from planeframe._model.damping import MassProportional
from planeframe._structure.eigen import Eigenpairs
from planeframe._structure.structure import Structure


class Viscosity:
    """C = αM."""

    def __init__(self, structure: Structure, modes: Callable[[int], Eigenpairs]) -> None:
        self._modes, self._mode_count = modes, len(structure.massive)
        self.alpha = 0.0
        damping = structure.model.damping
        if isinstance(damping, MassProportional):
            omega = 2 * math.pi / damping.period if damping.period else self._omega(damping.mode)
            self.alpha = 2 * damping.ratio * omega

    def _omega(self, mode: int) -> float:
        if mode > self._mode_count:
            raise ModelError(
                f"The damping is fitted to mode {mode}, but the model has only {plural(self._mode_count, 'mode')}. "
                "Name a lower mode, or a period."
            )
        return float(self._modes(mode).omega[-1])
