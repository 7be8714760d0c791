"""What a method gives the driver."""

import dataclasses
import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, NamedTuple

from planeframe._base.arrays import Array
from planeframe._base.checks import positive
from planeframe._integrators.problem import Problem, Shape
from planeframe._mesh.layout import State

METHODS: dict[str, type["Method"]] = {}
"""Every method that has been imported, by its name on the command line."""


class Stepper(NamedTuple):
    advance: Callable[..., Any]
    """A kernel ``advance(*arguments, state, watch, first, factors)``.

    It takes steps from ``first`` on and observes each; step 0 is the initial state. ``factors`` has a row for
    each step, after one for the step before and before one for the step after.
    """
    arguments: tuple[Any, ...]
    state: State
    shapes: tuple[Shape, ...] = ()


@dataclass(frozen=True)
class Method:
    _: KW_ONLY
    dt: float | None = None

    _name: ClassVar[str]
    _period_steps: ClassVar[float] = 18
    """Steps in a period that keep its error near 1% (Chang 2002, section 4)."""

    def __init_subclass__(cls) -> None:
        METHODS[cls._name] = cls

    def __post_init__(self) -> None:
        if self.dt is not None:
            vars(self).update(dt=positive(self.dt, "The method's step, dt,"))

    def __str__(self) -> str:
        changed = [
            f"{field.name}={getattr(self, field.name):.4g}"
            if isinstance(getattr(self, field.name), float)
            else f"{field.name}={getattr(self, field.name)}"
            for field in dataclasses.fields(self)
            if field.name != "dt" and getattr(self, field.name) != field.default
        ]
        return self._name + (f" ({', '.join(changed)})" if changed else "")

    def _limit(self, problem: Problem, omega: float) -> float:
        """The longest stable step, if ``omega`` is the highest frequency."""
        return math.inf

    def _factors(self, problem: Problem, times: Array) -> Array:
        return problem.loading.at(times)

    def _start(self, problem: Problem, dt: float) -> Stepper:
        raise NotImplementedError
