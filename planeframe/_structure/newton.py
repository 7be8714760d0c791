"""Newton's method for the equilibrium of a step, static or dynamic.

R(x) = force − mass·M·x − damping·C·v(x) − restoring·r(u(x)) = 0
"""

from typing import NamedTuple

from planeframe._base.arrays import Array
from planeframe._base.jit import inner, kernel, merged
from planeframe._elements.cholesky import solve
from planeframe._elements.nonlinear import evaluate
from planeframe._elements.tangent import MASS, REVISION, STIFFNESS, Tangent, assemble, refactor, restart
from planeframe._elements.vectors import add_scaled, clear, dot
from planeframe._mesh.layout import State
from planeframe._structure.balance import Balance, find_drag

MOST_ITERATIONS, PATIENCE = 40, 15
"""A dashpot near rest converges slowly, which is not taken for a stall until the second."""
AT_REST, IN_MOTION, ROUNDING = 1e-18, 1e-15, 1e-13
"""On the work of the residual over the work of the forces: the aims, and what will do if iterating stops helping."""


SHORT_STEP = 1e-3
"""In s. The force that is left over would grow as the step shrinks, so below this the aim shrinks with it."""


class Weights(NamedTuple):
    mass: float = 0.0
    damping: float = 0.0
    restoring: float = 1.0
    du: float = 1.0
    dv: float = 0.0
    substeps: int = 1
    """Above 1, r is integrated over so many parts of the step, along a cubic through its ends."""
    h: float = 0.0


class Control(NamedTuple):
    """The last arguments of ``equilibrate``."""

    pushed: Array
    slot: int = -1
    target: float = 0.0


@inner
def _slope(w: Weights) -> float:
    """The weight of the tangent, with that of the substeps. It is never quite zero, for the massless rows' sake."""
    return max(w.restoring + (1 / w.substeps**2 - 1) / 6, 1e-12)


@inner
def _integrate_inside(balance: Balance, w: Weights, state: State) -> None:
    """extra = the inner points' share of the mean restoring force. The caller weights the two ends."""
    clear(balance.extra)
    for part in range(1, w.substeps):
        fraction = part / w.substeps
        for i in range(len(state.u)):
            predicted = w.h * balance.v0[i] + balance.jump[i]
            state.u[i] = balance.u0[i] - (1 - fraction) * predicted + fraction**2 * w.du * balance.x[i]
        evaluate(balance.members, state)
        add_scaled(1 / w.substeps, state.r, balance.extra)


@inner
def _find_residual(balance: Balance, w: Weights, state: State) -> None:
    x, residual, mass = balance.x, balance.residual, balance.mass
    if w.substeps > 1:
        _integrate_inside(balance, w, state)
    if w.restoring:
        for i in range(len(x)):
            state.u[i] = balance.u0[i] + w.du * x[i]
        evaluate(balance.members, state)
    for i in range(len(x)):
        residual[i] = balance.force[i] - w.mass * mass[i] * x[i] - w.restoring * state.r[i]
    if w.damping:
        for i in range(len(x)):
            state.v[i] = balance.v0[i] + w.dv * x[i]
        find_drag(balance, state.v, state)
        for i in range(len(x)):
            residual[i] -= w.damping * (balance.drag[i] + balance.dampers.alpha * mass[i] * state.v[i])
    for slot in balance.static:
        residual[slot] *= _slope(w) / w.restoring if w.restoring else 0.0
    if w.substeps > 1:
        for slot in balance.static:
            balance.extra[slot] = state.r[slot] * (1 - 1 / w.substeps) / 2
        add_scaled(-1.0, balance.extra, residual)
        add_scaled((1 - 1 / w.substeps) / 2, state.r, residual)


@kernel
def update_factor(balance: Balance, tangent: Tangent, w: Weights, anyway: bool) -> None:
    """Refactor, if the tangent or the step has changed."""
    members, dampers, made_for = balance.members, balance.dampers, tangent.made_for
    mass, stiffness = w.mass + w.damping * w.dv * dampers.alpha, _slope(w) * w.du
    if (
        anyway
        or made_for[REVISION] != members.revision[0]
        or made_for[MASS] != mass
        or made_for[STIFFNESS] != stiffness
    ):
        made_for[REVISION], made_for[MASS], made_for[STIFFNESS] = members.revision[0], mass, stiffness
        restart(tangent, balance.mass, mass)
        if w.damping and (dampers.beta or len(dampers.c)):
            assemble(tangent, dampers.tangent, w.damping * w.dv)
        refactor(tangent, members.tangent, members.properties, balance.room, stiffness)


@inner
def _work(slots: Array, force: Array, motion: Array) -> float:
    total = 0.0
    for slot in slots:
        total += force[slot] * motion[slot]
    return total


@inner
def _scale(balance: Balance, w: Weights, state: State) -> float:
    """The size of the terms in the equation, as work on x."""
    total = 0.0
    for i in range(len(balance.x)):
        total += abs(state.r[i] * state.u[i]) / w.du + balance.mass[i] * (
            state.v[i] ** 2 / w.du + w.mass * balance.x[i] ** 2
        )
    return total + abs(dot(state.r, balance.members.total)) / w.du


@inner
def _is_rounding(balance: Balance, w: Weights, state: State) -> bool:
    """Whether a correction is lost in the displacements, as where the structure moves but hardly strains."""
    total = balance.members.total
    return w.du**2 * dot(balance.correction, balance.correction) <= 1e-28 * (dot(state.u, state.u) + dot(total, total))


@merged
def _search(balance: Balance, slots: Array, w: Weights, state: State, start: float, end: float) -> None:
    """Go back along a correction that overshot, to where the residual does little work on it."""
    low, high, at = 0.0, 1.0, 1.0
    for _ in range(40):
        if abs(end) < 0.3 * start:
            return
        low, high = (at, high) if end > 0 else (low, at)
        add_scaled((low + high) / 2 - at, balance.correction, balance.x)
        at = (low + high) / 2
        _find_residual(balance, w, state)
        end = _work(slots, balance.residual, balance.correction)


@kernel
def equilibrate(
    balance: Balance, tangent: Tangent, w: Weights, state: State, pushed: Array, control: int, target: float
) -> bool:
    """Iterate from the present x on the tangent's slots, and say whether it converged.

    If ``control`` is a slot, the last load factor, which multiplies ``pushed``, is whatever brings it to ``target``.
    """
    slots, correction, members = tangent.factor.slot, balance.correction, balance.members
    clear(correction)
    _find_residual(balance, w, state)
    first, before, is_slow = 0.0, 1e300, False
    tightening = min(w.h / SHORT_STEP, 1.0) ** 2 if w.h else 1.0
    tolerance = IN_MOTION * tightening if w.h else AT_REST
    for iteration in range(MOST_ITERATIONS):
        update_factor(balance, tangent, w, is_slow)
        solve(tangent.factor, balance.residual, correction)
        error, more_load = abs(_work(slots, balance.residual, correction)), 0.0
        if control >= 0:
            solve(tangent.factor, pushed, balance.extra)
            more_load = (target - state.u[control] - correction[control]) / balance.extra[control]
            add_scaled(more_load, balance.extra, correction)
            add_scaled(more_load, pushed, balance.residual)
            error = (
                abs(_work(slots, balance.residual, correction)) + abs(more_load * _work(slots, pushed, state.u)) * 1e-9
            )
        if error > before and balance.is_smooth and not is_slow and control < 0:  # The old factor leads astray.
            is_slow = True
            continue
        if not error < 1e300:
            return False
        first = error if iteration == 0 else first
        size = first + _scale(balance, w, state)
        will_do = ROUNDING * (tightening if iteration < PATIENCE else 1.0)
        has_stalled = error > before / 4 and (error <= will_do * size or _is_rounding(balance, w, state))
        if (error <= tolerance * size or has_stalled) and (iteration or control < 0):
            return True
        is_slow, before = error > 1e-4 * before and (balance.is_smooth or members.geometry != 0), error
        if control >= 0:
            state.factors[-1] += more_load
            add_scaled(more_load, pushed, balance.force)
        start, revision = _work(slots, balance.residual, correction), members.revision[0]
        add_scaled(1.0, correction, balance.x)
        _find_residual(balance, w, state)
        end = _work(slots, balance.residual, correction)
        is_rough = members.revision[0] != revision or len(balance.dampers.c) > 0 or iteration > 10
        if is_rough and end < -0.5 * start < 0 and (iteration or control < 0):
            _search(balance, slots, w, state, start, end)
    return False
