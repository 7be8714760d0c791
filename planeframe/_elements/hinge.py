"""Rigid-plastic hinges at the two ends of an element, solved inside it.

The hinges' rotations θ relieve their moments by A·θ, where A is the element's stiffness plus the hardening.
Each hinge is either below its strength with θ = 0, or at it with θ of the moment's sign.
"""

from planeframe._base.jit import inner


@inner
def flow(
    m1: float, m2: float, strength1: float, strength2: float, a11: float, a12: float, a22: float
) -> tuple[float, float]:
    """The rotations that bring trial moments back to their strengths. Just one combination of yielding ends fits."""
    if abs(m1) > strength1:
        turn = (m1 - (strength1 if m1 > 0 else -strength1)) / a11
        if abs(m2 - a12 * turn) <= strength2:
            return turn, 0.0
    if abs(m2) > strength2:
        turn = (m2 - (strength2 if m2 > 0 else -strength2)) / a22
        if abs(m1 - a12 * turn) <= strength1:
            return 0.0, turn
    determinant, best, turns = a11 * a22 - a12 * a12, -1e300, (0.0, 0.0)
    for sign1 in (-1.0, 1.0):
        for sign2 in (-1.0, 1.0):
            over1, over2 = m1 - sign1 * strength1, m2 - sign2 * strength2
            turn1, turn2 = (a22 * over1 - a12 * over2) / determinant, (a11 * over2 - a12 * over1) / determinant
            if min(sign1 * turn1, sign2 * turn2) > best:
                best, turns = min(sign1 * turn1, sign2 * turn2), (turn1, turn2)
    return turns
