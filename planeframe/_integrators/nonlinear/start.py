"""Starting a nonlinear run, and watching over it between chunks."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from planeframe._base.arrays import Array, reciprocal, unsigned
from planeframe._base.errors import ConvergenceError, StabilityError
from planeframe._elements.events import yielding_of
from planeframe._elements.nonlinear import commit, evaluate
from planeframe._elements.tangent import tangent_on
from planeframe._elements.vectors import entries_of
from planeframe._integrators.ledger import new_ledger
from planeframe._integrators.method import Method, Stepper, Stop
from planeframe._integrators.nonlinear import common, explicit, implicit
from planeframe._integrators.nonlinear.common import FINISH, MOVE, Motion
from planeframe._integrators.nonlinear.testing import Laboratory
from planeframe._integrators.problem import Problem
from planeframe._mesh.layout import CONSTANT, INPUT, STRAIN, State
from planeframe._model.parts import CABLE
from planeframe._structure.balance import find_drag
from planeframe._structure.highest import Condensed
from planeframe._structure.loading_path import LoadingPath, worst_member


def start_explicit(problem: Problem, method: Method, dt: float, gamma: float = 0.5) -> Stepper:
    _, motion, state, laboratory = _initial(problem)
    advance = laboratory.around(partial(explicit.advance, motion, dt, gamma))
    return Stepper(advance, (MOVE | FINISH,), state, monitor=_Monitor(problem, method, dt, motion, state))


def start_implicit(problem: Problem, method: Method, plan: implicit.Plan) -> Stepper:
    path, motion, state, laboratory = _initial(problem)
    work = implicit.Work(
        path.tangent, yielding_of(motion.balance.members), state.factors.copy(), np.zeros(len(state.u))
    )
    advance = laboratory.around(partial(implicit.advance, motion, plan, work))
    return Stepper(advance, (MOVE | FINISH,), state, monitor=_Monitor(problem, method, plan.h, motion, state))


def _initial(problem: Problem) -> tuple[LoadingPath, Motion, State, Laboratory]:
    structure, mesh, loading = problem.structure, problem.mesh, problem.loading
    path = LoadingPath(structure, problem.layout, loading.patterns, problem.viscosity)
    balance, state, size = path.balance, path.state, mesh.slot_count
    if (balance.members.held_loads.column == CONSTANT).all():  # The moments on the hinges are now final.
        balance = balance._replace(members=balance.members._replace(held_loads=entries_of(np.zeros((1, 1)))))
    shift = entries_of(problem.by_factor({factors[0]: u for u, factors in problem.shapes}, size))
    balance = balance._replace(members=balance.members._replace(shift=shift))
    for u, factors in problem.shapes:
        balance.dampers.carried[:, factors[1]] = structure.dashpots.stroke @ u
    gravity = structure.gravity.force * structure.free if structure.gravity else np.zeros(size)
    can_fall = mesh.model.geometry != "linear" and gravity.any()
    standing = np.flatnonzero(mesh.has_length & (mesh.kind != CABLE) & (np.abs(mesh.sin) > 0.3) & can_fall)
    motion = Motion(
        balance,
        tangent_on(mesh, structure.static),
        problem.system.loads,
        gravity,
        reciprocal(structure.mass),
        new_ledger(state),
        np.zeros(size),
        state.r.copy(),
        np.zeros(size),
        loading.at(np.zeros(1), -1)[0],
        np.array([structure.k[0], structure.k[3], np.maximum(balance.members.tangent[:, -2], 0)]),
        unsigned(standing),
        ((structure.k[2] < 0) & mesh.per_element(lambda part: part.hinges is None))[standing],
        np.zeros(4, dtype=np.int64),
    )
    laboratory = Laboratory(structure, balance.members, state)
    state.factors[:] = loading.at(np.zeros(1))[0]
    state.u[:] += problem.condensed.follow(loading.displacement)
    laboratory.measure(only_if_moved=True)
    has_massless = len(structure.static) > 0
    evaluate(balance.members, state)
    if has_massless and not common.settle(motion, state):
        raise ConvergenceError(
            f"No balance was found at t = 0, near member {worst_member(structure, balance, state)!r}. "
            "Check the initial conditions."
        )
    state.energy[INPUT] = state.energy[STRAIN] = (state.u - path.u) @ ((state.r + motion.r) / 2 - gravity)
    state.v[:] = problem.condensed.follow(loading.velocity)
    if has_massless:
        common.follow(motion, state.v, True)
    state.energy[INPUT] += state.v @ (structure.mass * state.v) / 2
    if problem.viscosity.beta:
        common.renew_damping(motion)
    find_drag(balance, state.v, state)
    unbalanced = problem.force(state.factors) + gravity - state.r - balance.drag
    motion.a[:] = unbalanced * motion.inverse_mass - problem.viscosity.alpha * state.v * (structure.mass > 0)
    if len(structure.viscous):
        motion.a[:] = problem.dragged(motion.a, -structure.resist(state.v))
    if has_massless:
        common.follow(motion, motion.a, False)
    motion.ledger.u[:], motion.ledger.v[:] = state.u, state.v
    commit(balance.members, state)
    return path, motion, state, laboratory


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
