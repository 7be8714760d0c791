"""Yielding with kinematic hardening: |F − H·plastic| ≤ strength."""

import math
from dataclasses import dataclass

from planeframe._base.checks import positive
from planeframe._base.jit import inlined
from planeframe._model.laws import Law, hardening_ratio

CODE = 2


@dataclass(frozen=True)
class Bilinear(Law):
    """A spring that yields at ``strength``. ``hardening`` is its stiffness after yield over that before."""

    strength: float
    hardening: float = 0
    _code = CODE

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(
            strength=positive(self.strength, "Bilinear's strength"),
            hardening=hardening_ratio(self.hardening, "Bilinear's hardening"),
        )

    def _parameters(self) -> tuple[float, float, float]:
        return self.strength, self.stiffness * self.hardening / (1 - self.hardening), 0.0


@inlined
def respond(
    k: float, strength: float, modulus: float, _: float, d: float, plastic: float
) -> tuple[float, float, float, float]:
    relative = k * (d - plastic) - modulus * plastic
    if abs(relative) <= strength * (1 + 1e-12):
        return k * (d - plastic), k, plastic, relative
    at_yield = math.copysign(strength, relative)
    plastic += (relative - at_yield) / (k + modulus)
    return at_yield + modulus * plastic, k * modulus / (k + modulus), plastic, at_yield
