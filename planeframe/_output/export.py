"""Choosing a writer by the kind of result and the file's suffix."""

import inspect
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from planeframe._base.checks import one_of
from planeframe._base.errors import PlaneframeError
from planeframe._base.files import PathLike, write_text
from planeframe._output.histories import write_csv
from planeframe._results.comparison import Comparison
from planeframe._results.result import Result

PICTURES = (".png", ".svg", ".pdf")


def export(result: Any, path: PathLike, options: dict[str, Any]) -> Path:
    writers, suffix = WRITERS[type(result)], Path(path).suffix.lower()
    write = writers[one_of(suffix, writers, "The suffix of this export", PlaneframeError)]
    known = list(inspect.signature(write).parameters)[2:]
    for option in options:
        if not known:
            raise PlaneframeError(f"A {suffix} export takes no options, but got {option!r}.")
        one_of(option, known, f"An option of a {suffix} export", PlaneframeError)
    return write(result, Path(path), **options)


def _comparison_json(comparison: Comparison, path: Path) -> Path:
    return write_text(path, json.dumps(comparison._document(), indent=2))


def _comparison_picture(comparison: Comparison, path: Path) -> Path:
    from planeframe._output.figures import canvas
    from planeframe._output.figures.comparison import SIZE, comparison_axes

    return canvas.save(canvas.drawn(lambda figure: comparison.plot(comparison_axes(figure)), SIZE), path)


WRITERS: dict[type, dict[str, Callable[..., Path]]] = {
    Result: {".csv": write_csv},
    Comparison: {".csv": Comparison.to_csv, ".json": _comparison_json} | dict.fromkeys(PICTURES, _comparison_picture),
}
