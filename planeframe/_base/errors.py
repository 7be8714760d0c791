"""The errors and the warning that users meet."""

import inspect
import warnings
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[1]


class PlaneframeError(Exception):
    """The base of all planeframe's errors. Where a program may want to act on one, ``cause`` says in a word why."""

    __module__ = "planeframe"
    cause = ""

    def __init__(self, *arguments: object, cause: str = "") -> None:
        super().__init__(*arguments)
        self.cause = cause


class ModelError(PlaneframeError):
    """The model, or what is asked of it, cannot be analysed."""

    __module__ = "planeframe"


class RecordError(PlaneframeError):
    """A ground motion cannot be read or used as it is given."""

    __module__ = "planeframe"


class StabilityError(PlaneframeError):
    """The step is above the method's limit, or the run blew up."""

    __module__ = "planeframe"


class ConvergenceError(PlaneframeError):
    """Equilibrium was not found. ``result`` holds the analysis up to that point, if there is any."""

    __module__ = "planeframe"
    result: Any = None


class AccuracyWarning(UserWarning):
    """The input is legal, but the answer may not be what was meant."""

    __module__ = "planeframe"


def warn(message: str) -> None:
    """Give an AccuracyWarning that points at the user's own line."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and Path(frame.f_code.co_filename).is_relative_to(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)
