"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from planeframe._base.cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])
Index = Any  # An integer in a kernel, where it is often unsigned.
njit: Any = numba.njit

# Sums may be reordered, so that they vectorise; NaN and infinity keep their meaning.
# Kernels allocate nothing, and without Numba's reference counts a call costs next to nothing.
OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,
}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep it in the cache."""
    dispatcher = njit(nogil=True, **OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def inner(function: F) -> F:
    """Compile a function that only kernels call."""
    return njit(no_cpython_wrapper=True, **OPTIONS)(function)


def inlined(function: F) -> F:
    """As ``inner``, for a small function, or one whose arguments would cost more to pass than it to run."""
    return njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)(function)


def merged(function: F) -> F:
    """Paste a function into its caller before compiling. Each level of calls is otherwise optimised anew."""
    return njit(no_cpython_wrapper=True, inline="always", **OPTIONS)(function)


# Numba compiles a function afresh for each literal that it is called with, but not for these.
YES: Any = np.True_
NO: Any = np.False_
NOWHERE: Any = np.int64(-1)
