"""A spring whose force is measured, as in a pseudodynamic test."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from planeframe._base.errors import ModelError
from planeframe._base.jit import inlined
from planeframe._model.laws import Law

CODE = 5


@dataclass(frozen=True, eq=False)
class Specimen(Law):
    """``measure(displacement)`` returns the force. It is called once a step, in order, and never on trial.

    ``stiffness`` sets the modes, the step limit and the state under gravity. A result file does not hold ``measure``.
    """

    measure: Callable[[float], float] | None
    _code = CODE

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.measure is not None and not callable(self.measure):
            raise ModelError(f"A specimen's measure must be a function of the displacement, not {self.measure!r}.")

    def _parameters(self) -> tuple[float, float, float]:
        return math.inf, 0.0, 0.0


@inlined
def respond(
    k: float, strength: float, force: float, at: float, d: float, plastic: float
) -> tuple[float, float, float, float]:
    """The line of nominal stiffness through the last measurement."""
    return force + k * (d - at), k, 0.0, 0.0
