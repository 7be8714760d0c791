"""Choosing a writer by the kind of result and the file's suffix. Each is imported only when it is used."""

import inspect
import json
import pkgutil
from pathlib import Path
from typing import Any

from planeframe._base.checks import one_of
from planeframe._base.errors import PlaneframeError
from planeframe._base.files import PathLike, as_path, write_text
from planeframe._results.comparison import Comparison
from planeframe._results.result import Result

PARAVIEW = {".pvd": "paraview:write_pvd"}
WRITERS = {
    Result: PARAVIEW | {".csv": "histories:write_csv", ".html": "report:write_report", ".gif": "animation:write_gif"},
    Comparison: {".csv": "export:_table", ".json": "export:_document", ".html": "report:write_comparison_report"}
    | dict.fromkeys((".png", ".svg", ".pdf"), "figures.comparison:write_comparison_figure"),
}


def export(result: Any, path: PathLike, options: dict[str, Any]) -> Path:
    writers, suffix = WRITERS.get(type(result), PARAVIEW), as_path(path).suffix.lower()
    write = pkgutil.resolve_name(f"{__package__}.{writers[one_of(suffix, writers, 'The suffix', PlaneframeError)]}")
    known = list(inspect.signature(write).parameters)[2:]
    for option in options:
        if not known:
            raise PlaneframeError(f"A {suffix} export takes no options, but got {option!r}.")
        one_of(option, known, f"An option of a {suffix} export", PlaneframeError)
    return write(result, Path(path), **options)


def _table(comparison: Comparison, path: Path) -> Path:
    return comparison.to_csv(path)


def _document(comparison: Comparison, path: Path) -> Path:
    return write_text(path, json.dumps(comparison._document(), indent=2))
