"""A sagging cable. Ernst's tangent stiffness, k/(1 + 2c/T³), integrates to

    T − c/T² = T₀ − c/T₀² + k·d,    c = (w·Lₕ)²·EA/24

where w is its weight per length and Lₕ its horizontal span. With c = 0 it is a bar that cannot push.
"""

import math

from planeframe._base.jit import inner

CODE = 4
SLACK = 0.01
"""A cable counts as slack when it has less than this share of a straight one's stiffness."""


@inner
def respond(
    k: float, strength: float, drawn: float, c: float, d: float, plastic: float
) -> tuple[float, float, float, float]:
    """``drawn`` is T₀ − c/T₀². In place of a plastic deformation it gives how far the cable is slack."""
    straight = drawn + k * d
    if c == 0:
        return (straight, k, 0.0, 0.0) if straight >= 0 else (0.0, 0.0, straight / k, 0.0)
    # Newton's method rises steadily to the root from a point below it.
    tension = max(straight, c ** (1 / 3)) if straight >= 0 else min((c / 2) ** (1 / 3), math.sqrt(-c / (2 * straight)))
    for _ in range(50):
        rise = (straight + c / tension**2 - tension) / (1 + 2 * c / tension**3)
        tension += rise
        if rise <= 1e-15 * tension:
            break
    share = 1 / (1 + 2 * c / tension**3)
    return tension, k * share, straight / k if share < SLACK else 0.0, 0.0
