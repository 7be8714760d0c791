"""The forces on a nonlinear structure, as kernels take them."""

import math
from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import Array, unsigned
from planeframe._base.jit import inlined, kernel
from planeframe._elements.laws import bilinear
from planeframe._elements.members import members_of
from planeframe._elements.nonlinear import COROTATIONAL, K00, K11, K12, K22, Members, add_tangent_forces
from planeframe._elements.vectors import add_scaled, clear, dot
from planeframe._mesh.layout import Layout, State
from planeframe._mesh.pattern import Pattern
from planeframe._structure.structure import Structure
from planeframe._structure.viscosity import Viscosity

CREEP = 1e-6
"""In m/s. Below it a dashpot is linear, as a power under 1 has no finite slope at rest."""


class Dampers(NamedTuple):
    """C = αM + β·(the tangent of the last step) + the modal part + the dashpots."""

    alpha: float
    beta: float
    rates: Array
    momenta: Array
    tangent: Array
    """β times that tangent, with the dashpots' slopes in their rows."""
    dashpots: Array
    """Rows of element, start slot, end slot, and the entry of the state that holds the force."""
    c: Array
    exponent: Array
    creep: float
    carried: Array
    """For each dashpot, the rate that each load factor adds by moving the supports."""
    carried_rate: Array
    """That rate, as ``carry`` last set it."""
    carried_force: Array
    """Rows of the force that it adds: now, and at the last step."""


class Balance(NamedTuple):
    members: Members
    dampers: Dampers
    mass: Array
    static: Array
    is_smooth: bool
    """Whether the tangent varies between changes of branch."""
    room: Array
    force: Array
    """What the unknowns must balance."""
    drag: Array
    """The damping forces other than αM·v."""
    x: Array
    """The unknowns, from which u = u₀ + du·x and v = v₀ + dv·x."""
    u0: Array
    v0: Array
    jump: Array
    """The part of u₀ that comes with no velocity."""
    residual: Array
    correction: Array
    extra: Array


def balance_of(
    structure: Structure, layout: Layout, patterns: dict[int, Pattern], viscosity: Viscosity | None = None
) -> Balance:
    mesh, dashpots = structure.mesh, structure.dashpots
    members = members_of(mesh, structure.k, layout, patterns)
    damped = members.tangent.copy()
    damped[:, K00:] = 0
    count = len(dashpots.c)
    dampers = Dampers(
        alpha=viscosity.alpha if viscosity else 0.0,
        beta=viscosity.beta if viscosity else 0.0,
        rates=viscosity.rates if viscosity else np.zeros(0),
        momenta=viscosity.momenta if viscosity else np.zeros((0, 0)),
        tangent=damped,
        dashpots=unsigned([dashpots.element, *dashpots.slots, layout.force(dashpots.row, dashpots.element)]),
        c=dashpots.c,
        exponent=dashpots.exponent,
        creep=CREEP * mesh.metre,
        carried=np.zeros((count, layout.factor_count)),
        carried_rate=np.zeros(count),
        carried_force=np.zeros((2, count)),
    )
    is_smooth = (
        members.geometry == COROTATIONAL
        or (members.nodes[:, 3] > bilinear.CODE).any()
        or (dashpots.exponent != 1).any()
    )
    return Balance(
        members,
        dampers,
        structure.mass,
        unsigned(structure.static),
        bool(is_smooth),
        damped.copy(),
        *np.zeros((9, mesh.slot_count)),
    )


@inlined
def carry(dampers: Dampers, factors: Array) -> None:
    """Give the dashpots the rate of the supports at these load factors."""
    for index in range(len(dampers.c)):
        dampers.carried_rate[index] = dot(dampers.carried[index], factors)


@inlined
def _secant(dampers: Dampers, index: int, rate: float) -> float:
    return dampers.c[index] * math.pow(max(abs(rate), dampers.creep), dampers.exponent[index] - 1)


@kernel
def find_drag(balance: Balance, v: Array, state: State) -> None:
    """Set ``drag`` for a velocity, and the dashpots' forces in the state."""
    dampers, drag, t = balance.dampers, balance.drag, balance.dampers.tangent
    clear(drag)
    if dampers.beta:
        for e in dampers.dashpots[0]:
            t[e, K00] = t[e, K11] = t[e, K12] = t[e, K22] = 0.0
        add_tangent_forces(balance.members, t, 1.0, v, drag)
    for mode in range(len(dampers.rates)):
        add_scaled(dampers.rates[mode] * dot(dampers.momenta[mode], v), dampers.momenta[mode], drag)
    for index in range(len(dampers.c)):
        e, start, end = dampers.dashpots[0, index], dampers.dashpots[1, index], dampers.dashpots[2, index]
        own, power = v[end] - v[start], dampers.exponent[index]
        rate = own + dampers.carried_rate[index]
        secant = _secant(dampers, index, rate)
        dampers.carried_force[0, index] = secant * rate - _secant(dampers, index, own) * own if rate != own else 0.0
        state.flat[dampers.dashpots[3, index]] = secant * rate
        drag[start] -= secant * rate
        drag[end] += secant * rate
        slope = secant * (power if abs(rate) > dampers.creep else 1.0)
        if start < 2 * (len(v) // 3):
            t[e, K00] = slope
        else:
            t[e, K11], t[e, K12], t[e, K22] = slope, -slope, slope
