"""How kernels are compiled and cached.

Numba notices a change only in a kernel's own file, not in the kernels that it calls. So the cache
lives in a folder named for all the source that they can use, in the user's cache, where a read-only
install can write too.
"""

import hashlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from platformdirs import user_cache_path

from planeframe._base.errors import PACKAGE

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
ABOVE_KERNELS = ("_cli", "_studies", "_analysis", "_output", "_results")
"""Packages from which no kernel can take a function or a constant."""


def _cache_folder() -> Path:
    digest = hashlib.sha256()
    for path in sorted(PACKAGE.rglob("*.py")):
        source = path.read_bytes()
        if b"_base.jit import" in source or path.relative_to(PACKAGE).parts[0] not in ABOVE_KERNELS:
            digest.update(source)
    chosen = getattr(numba.config, "CACHE_DIR", "")
    return Path(chosen or user_cache_path("planeframe")) / digest.hexdigest()[:16]


CACHE = _cache_folder()


class _Announcer(event.Listener):
    """Says, once, why the program has paused."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("planeframe") and sys.stderr:
            self.said = True
            print(
                "planeframe is compiling what this analysis needs. It does so once; later runs start at once.",
                file=sys.stderr,
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def kernel(function: F) -> F:
    """Compile a function that Python calls."""
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(CACHE)
    try:
        return njit(cache=True, nogil=True, **OPTIONS)(function)
    except RuntimeError:  # There is nowhere to write a cache.
        return njit(nogil=True, **OPTIONS)(function)
    finally:
        config.CACHE_DIR = usual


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
