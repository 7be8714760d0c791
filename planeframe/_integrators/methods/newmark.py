"""Newmark's method (1959)."""

from dataclasses import dataclass

from planeframe._integrators import newmark_family as family
from planeframe._integrators.method import Method, Stepper
from planeframe._integrators.problem import Problem


@dataclass(frozen=True)
class Newmark(Method):
    """By default the average acceleration: second order, stable at any step, and with no numerical damping.

    ``beta=1/6`` is the linear acceleration and ``beta=0`` is explicit; each has a step limit.
    ``gamma`` above 0.5 damps, and is first order.
    """

    beta: float = 0.25
    gamma: float = 0.5
    _name = "newmark"

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(family.checked_parameters(self.beta, self.gamma))

    def _limit(self, problem: Problem, omega: float) -> float:
        return family.limit(self.beta, self.gamma, omega)

    def _may_grow(self) -> bool:
        return self.gamma < 0.5

    def _start(self, problem: Problem, dt: float) -> Stepper:
        return family.start(problem, family.Scheme(dt, self.beta, self.gamma))
