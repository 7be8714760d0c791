"""Choosing a writer by a file's suffix."""

from pathlib import Path
from typing import Any

from planeframe._base.checks import one_of
from planeframe._base.errors import PlaneframeError
from planeframe._base.files import PathLike
from planeframe._output.histories import write_csv


def export(result: Any, path: PathLike, options: dict[str, Any]) -> Path:
    one_of(Path(path).suffix.lower(), [".csv"], "The suffix of an export", PlaneframeError)
    return write_csv(result, Path(path), **options)
