"""The exact step of ẍ + c·ẋ + ω²·x = p, with p linear over the step."""

import numpy as np
from scipy.linalg import expm

from planeframe._base.arrays import Array


def exact_steps(omega: Array, rate: Array, dt: Array | float) -> Array:
    """For each oscillator, the 2×4 matrix from (x, ẋ, p, p₊) to (x₊, ẋ₊). It holds at any damping.

    >>> exact_steps(np.array([1.0]), np.array([0.0]), np.pi).round(6)[0, 0].tolist()
    [-1.0, 0.0, 1.0, 1.0]
    """
    # The state (ω²x, ωẋ, p, p₊ − p) has entries of like size, so the exponential keeps its digits.
    generator = np.zeros((len(omega), 4, 4))
    generator[:, 0, 1] = generator[:, 1, 2] = omega * dt
    generator[:, 1, 0], generator[:, 1, 1], generator[:, 2, 3] = -omega * dt, -rate * dt, 1
    steps = expm(generator)[:, :2]
    steps[:, :, 2] -= steps[:, :, 3]
    scale = omega[:, None] ** np.array([2, 1, 0, 0])
    return np.ascontiguousarray(steps * scale[:, None, :] / scale[:, :2, None]) + 0.0
