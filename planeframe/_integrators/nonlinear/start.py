"""Starting a nonlinear run, and watching over it between chunks."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from planeframe._base.arrays import Array, reciprocal
from planeframe._base.errors import StabilityError
from planeframe._elements.events import yielding_of
from planeframe._integrators.method import Method, Stepper, Stop
from planeframe._integrators.nonlinear import common, explicit, implicit
from planeframe._integrators.nonlinear.common import FINISH, MOVE, Motion
from planeframe._integrators.nonlinear.initial import initial_state
from planeframe._integrators.problem import Problem
from planeframe._mesh.layout import State
from planeframe._structure.highest import Condensed
from planeframe._structure.loading_path import worst_member


def start_explicit(problem: Problem, method: Method, dt: float, gamma: float = 0.5) -> Stepper:
    motion, state, _, laboratory = initial_state(problem)
    advance = laboratory.around(partial(explicit.advance, motion, dt, gamma))
    return Stepper(advance, (MOVE | FINISH,), state, monitor=_Monitor(problem, method, dt, motion, state))


def start_implicit(problem: Problem, method: Method, plan: implicit.Plan) -> Stepper:
    motion, state, tangent, laboratory = initial_state(problem)
    work = implicit.Work(tangent, yielding_of(motion.balance.members), np.zeros(len(state.u)))
    advance = laboratory.around(partial(implicit.advance, motion, plan, work))
    return Stepper(advance, (MOVE | FINISH,), state, monitor=_Monitor(problem, method, plan.h, motion, state))


class _Monitor:
    """Says why a run has stopped, and checks that a conditionally stable step is still safe."""

    def __init__(self, problem: Problem, method: Method, dt: float, motion: Motion, state: State) -> None:
        self.problem, self.method, self.dt, self.motion, self.state = problem, method, dt, motion, state
        self.limit: Callable[[float], float] = partial(method._limit, problem)
        self.is_watched = (
            motion.balance.is_smooth and math.isfinite(self.limit(1.0)) and getattr(method, "check_step", True)
        )
        self.checked: Any = (motion.stiffest[:2].copy(), problem.condensed.highest[0]) if self.is_watched else None

    def __call__(self, done: int) -> Stop | None:
        if self.is_watched:
            self._check_step(done)
        outcome, step, element = self.motion.outcome[:3].tolist()
        if outcome == common.COLLAPSED:
            name = self.problem.mesh.name_of(element)
            is_bearing = element in self.motion.standing[self.motion.shears]
            or_sheared = f", or is sheared by over {common.COLLAPSE_SHEAR:.0%}" * is_bearing
            return Stop(
                step,
                True,
                f"The structure collapsed at t = {step * self.dt:.4g} s: "
                f"member {name!r} leans by over {common.COLLAPSE_ROTATION:g} rad{or_sheared}.",
            )
        if outcome == common.FAILED:
            name = worst_member(self.problem.structure, self.motion.balance, self.state)
            return Stop(
                step - 1,
                False,
                f"No equilibrium was found at t = {step * self.dt:.4g} s, near member {name!r}. "
                "Try a shorter step, or give the member some hardening or its nodes some mass.",
            )
        return None

    def _check_step(self, done: int) -> None:
        structure, mesh, stiffest = (
            self.problem.structure,
            self.problem.mesh,
            np.nan_to_num(self.motion.stiffest, nan=1e100).clip(max=1e100),
        )
        sideways = np.bincount(
            mesh.element_slots()[:, [0, 1, 3, 4]].ravel(), np.repeat(stiffest[2], 4), mesh.slot_count
        )
        tension = 2 * (sideways * self.motion.inverse_mass).max()
        known, omega = self.checked
        growth = stiffest[:2] * reciprocal(known)
        if self.dt < self.limit(math.sqrt(omega**2 * growth.max(initial=1) + tension)):
            return
        k: Array = structure.k * (stiffest[:2] * reciprocal(structure.k[[0, 3]])).clip(1)[[0, 1, 1, 1]]
        omega, element = Condensed(structure, k).highest
        self.checked = stiffest[:2].copy(), omega
        if self.dt >= (limit := self.limit(math.sqrt(omega**2 + tension))):
            raise StabilityError(
                f"By t = {done * self.dt:.4g} s member {mesh.name_of(element)!r} had stiffened until the step of "
                f"{self.dt:g} s "
                f"was unstable: the limit fell to {limit:.3g} s. Use a shorter step, or leave dt out."
            )
