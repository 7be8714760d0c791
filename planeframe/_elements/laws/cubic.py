"""Duffing's spring: F = k·(1 + α·u²)·u."""

import math
from dataclasses import dataclass

from planeframe._base.checks import finite
from planeframe._base.jit import inlined
from planeframe._model.laws import Law

CODE = 3


@dataclass(frozen=True)
class Cubic(Law):
    """An elastic spring of force k(1 + αu²)u, which stiffens if ``alpha`` is positive and softens if it is negative."""

    alpha: float
    _code = CODE

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(alpha=finite(self.alpha, "Cubic's alpha"))

    def _parameters(self) -> tuple[float, float, float]:
        return math.inf, self.alpha, 0.0


@inlined
def respond(
    k: float, strength: float, alpha: float, _: float, d: float, plastic: float
) -> tuple[float, float, float, float]:
    return k * (1 + alpha * d * d) * d, k * (1 + 3 * alpha * d * d), 0.0, 0.0
