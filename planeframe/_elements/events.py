"""Where in a step something yields or unloads."""

from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import Array
from planeframe._base.jit import inner, kernel
from planeframe._elements.nonlinear import COS, HINGED, K00, K11, K12, K22, OVER_LENGTH, SIN, Members

ON_SURFACE = 1 - 1e-9


class Yielding(NamedTuple):
    """Each yielding point's true strength and committed level."""

    strength: Array
    level: Array


def yielding_of(members: Members) -> Yielding:
    return Yielding(members.strength.copy(), members.level.copy())


@kernel
def set_strengths(members: Members, known: Yielding, hold: bool) -> None:
    """The true ones; or, to ``hold`` the tangent, none where it is elastic and the level reached where it is not."""
    for e in range(len(known.strength)):
        for end in range(2):
            strength, level = known.strength[e, end], abs(known.level[e, end])
            members.strength[e, end] = (
                strength if not hold else max(level, strength) if level >= ON_SURFACE * strength else np.inf
            )


@kernel
def first_yield(members: Members, known: Yielding) -> float:
    """The fraction of the trial step at which an elastic point first reaches its strength; over 1 if none does."""
    first = 2.0
    for e in range(len(known.strength)):
        for end in range(2):
            strength, before, now = known.strength[e, end], known.level[e, end], members.level[e, end]
            if abs(before) < ON_SURFACE * strength <= abs(now):
                first = min(first, ((strength if now > 0 else -strength) - before) / (now - before), 1.0)
    return first


@inner
def _drive(members: Members, e: int, end: int, v: Array) -> float:
    """The rate at which a point's force would grow if it were elastic."""
    p, t, i, j, y = members.properties, members.tangent, members.nodes[e, 0], members.nodes[e, 1], len(v) // 3
    dx, dy = v[j] - v[i], v[y + j] - v[y + i]
    if members.nodes[e, 3] != HINGED and p[e, K00]:
        return t[e, COS] * dx + t[e, SIN] * dy
    chord = (t[e, COS] * dy - t[e, SIN] * dx) * t[e, OVER_LENGTH]
    at_start = members.nodes[e, 3] == HINGED and end == 0
    return p[e, K11 if at_start else K12] * (v[2 * y + i] - chord) + p[e, K12 if at_start else K22] * (
        v[2 * y + j] - chord
    )


@inner
def first_unloading(members: Members, known: Yielding, before: Array, now: Array, earliest: float) -> float:
    """The same for a yielding point that turns back, between two velocities."""
    first = 2.0
    for e in range(len(known.strength)):
        for end in range(2):
            level = known.level[e, end]
            if abs(level) >= ON_SURFACE * known.strength[e, end]:
                start, finish = level * _drive(members, e, end, before), level * _drive(members, e, end, now)
                if start > 0 > finish and start / (start - finish) > earliest:
                    first = min(first, start / (start - finish))
    return first
