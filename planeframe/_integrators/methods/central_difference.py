"""Central difference, after Thakkar and Dixit (1982).

    (M/Δt² + C/2Δt)·u₊ = f − K·u + 2M·u/Δt² − (M/Δt² − C/2Δt)·u₋

The kernel carries w = (u − u₋)/Δt in place of u₋, which is the same recurrence with less rounding.
Only αM can stay on the left. The rest of C acts on the velocity extrapolated from the last step, which
keeps second order, and is stable while ω²·Δt² + 4·(c/m)·Δt < 4.
"""

import math
from dataclasses import dataclass

import numpy as np

from planeframe._base.arrays import Array
from planeframe._base.jit import inner, kernel, merged
from planeframe._elements.linear import resist
from planeframe._elements.vectors import add_product, add_scaled, bilinear, clear, copy, dot
from planeframe._integrators.method import Method, Stepper
from planeframe._integrators.problem import Problem
from planeframe._integrators.system import System, add_drag, follow_statically, ground_along
from planeframe._integrators.watch import Watch, observe
from planeframe._mesh.layout import DAMPED, INPUT, State


@dataclass(frozen=True)
class CentralDifference(Method):
    """Explicit and second order, with no stiffness matrix. Stable below ``critical_step(model).exact``.

    With ``check_step=False`` a longer step is tried, and a blow-up is stopped and reported.
    """

    check_step: bool = True
    _name = "central-difference"
    _cost = 1

    def _is_explicit(self) -> bool:
        return True

    def _start_nonlinear(self, problem: Problem, dt: float) -> Stepper:
        from planeframe._integrators.nonlinear.start import start_explicit

        return start_explicit(problem, self, dt)

    def _limit(self, problem: Problem, omega: float) -> float:
        rate = problem.viscosity.fastest_rate(omega)
        return 2 / (rate + math.hypot(rate, omega))

    def _start(self, problem: Problem, dt: float) -> Stepper:
        state, a = problem.initial_state()
        w = state.v - dt / 2 * a  # The paper's eq. 10.
        state.v[:] -= dt * a  # As of a step before.
        return Stepper(advance, (problem.system, dt, w, *np.zeros((2, len(w))), np.zeros(1)), state)


@inner
def _balance(
    mass: Array, inverse: Array, net: Array, ground: float, alpha: float, h: float, w: Array, v: Array, absolute: Array
) -> tuple[float, float]:
    """Step one direction's velocities. Returns the momentum over the last step, and v·M·v."""
    relief, momentum, twice_kinetic = 1 / (1 + alpha * h / 2), 0.0, 0.0
    for i in range(len(w)):
        a = (-net[i] * inverse[i] - ground - alpha * w[i]) * relief if inverse[i] > 0 else 0.0
        momentum += mass[i] * w[i]
        now = w[i] + h / 2 * a
        twice_kinetic += mass[i] * now * now
        absolute[i], v[i], w[i] = a + ground, now, w[i] + h * a
    return momentum, twice_kinetic


@merged
def _drag(system: System, w: Array, v: Array, out: Array) -> None:
    """out = (C − αM)·v, at the velocity extrapolated from the last step's."""
    scratch = system.scratch
    for slot in range(len(w)):
        scratch.x[slot] = 2 * w[slot] - v[slot]
    clear(out)
    add_drag(system.damping, 1.0, scratch.x, out)
    if system.damping.beta:
        resist(system.elements, scratch.x, scratch.q, scratch.r)
        add_scaled(system.damping.beta, scratch.r, out)


@merged
def _follow(system: System, h: float, w: Array, state: State) -> None:
    """Give the massless directions the accelerations that keep them in balance."""
    nodes, a = len(w) // 3, system.scratch.x
    for direction in range(3):
        for slot in range(direction * nodes, (direction + 1) * nodes):
            a[slot] = state.absolute[slot] - ground_along(state.factors, direction)
    follow_statically(system, a)
    for slot in system.static.slot:
        state.absolute[slot] += a[slot]
        state.v[slot] += h / 2 * a[slot]
        w[slot] += h * a[slot]


@kernel
def advance(
    system: System,
    h: float,
    w: Array,
    net: Array,
    drag: Array,
    power: Array,
    state: State,
    watch: Watch,
    first: int,
    factors: Array,
) -> None:
    nodes, loads, damping = len(w) // 3, system.loads, system.damping
    drags = damping.beta > 0 or len(damping.rates) > 0 or len(damping.dashpots.value) > 0
    for row in range(1, len(factors) - 1):
        step, before, now = first + row - 1, factors[row - 1], factors[row]
        if step > 0:
            add_scaled(h, w, state.u)
        copy(now, state.factors)
        resist(system.elements, state.u, state.q, state.r)

        work, unbalanced = 0.0, state.r
        if drags:
            _drag(system, w, state.v, drag)
        if drags or len(loads.value):
            work = (bilinear(w, loads, before) + bilinear(w, loads, now)) / 2
            clear(net)
            add_product(loads, now, net)
            for slot in range(len(net)):
                net[slot] = state.r[slot] + drag[slot] - net[slot]
            unbalanced = net
        dissipation = 0.0
        for direction in range(3):
            i, j = direction * nodes, (direction + 1) * nodes
            ground = ground_along(now, direction)
            momentum, twice_kinetic = _balance(
                system.mass[i:j],
                system.inverse_mass[i:j],
                unbalanced[i:j],
                ground,
                damping.alpha,
                h,
                w[i:j],
                state.v[i:j],
                state.absolute[i:j],
            )
            dissipation += damping.alpha * twice_kinetic
            work -= momentum * (ground_along(before, direction) + ground) / 2
        if len(system.static.slot):
            _follow(system, h, w, state)
        if drags:
            dissipation += dot(state.v, drag)
            add_product(damping.dashpot_forces, state.v, state.flat)
        if step > 0:
            state.energy[INPUT] += h * work
            state.energy[DAMPED] += h * (power[0] + dissipation) / 2
        power[0] = dissipation
        observe(watch, state, step)
