"""Getting the row of each run: from the store, or from a worker."""

import contextlib
import json
from pathlib import Path
from typing import Any, NamedTuple

from planeframe._analysis.progress import Progress, reporter
from planeframe._base.errors import PlaneframeError, warn
from planeframe._base.files import write_text
from planeframe._base.text import plural
from planeframe._studies import workers as pools
from planeframe._studies.task import Row, Task, failure


class Completed(NamedTuple):
    rows: dict[str, Row]
    resumed: int
    """How many were in the store already."""
    lost: int
    """How many the machine lost, again and again. They are not saved, so a study that resumes tries them anew."""


def complete(tasks: dict[str, Task], store: Path | None, workers: int, client: Any, progress: Progress) -> Completed:
    rows: dict[str, Row] = {}
    for key in tasks:
        with contextlib.suppress(OSError, ValueError):
            if store:
                rows[key] = json.loads((store / "runs" / f"{key}.json").read_text(encoding="utf-8"))
    left, lost, is_saving = {key: task for key, task in tasks.items() if key not in rows}, 0, True
    finished: Any = pools.on_cluster(left, client) if client else pools.locally(left, min(workers, len(left)))
    with reporter(progress, f"{plural(len(left), 'run')}") as report, contextlib.closing(finished):
        for key, outcome in finished:
            if isinstance(outcome, Exception):
                rows[key], lost = failure(outcome), lost + 1
            else:
                rows[key] = outcome
                if store:
                    is_saving = _save(store / "runs" / f"{key}.json", outcome, is_saving)
            report(len(rows) / len(tasks))
    return Completed(rows, len(tasks) - len(left), lost)


def _save(path: Path, row: Row, was_saving: bool) -> bool:
    """Whether it worked. A full disk is no reason to stop the study."""
    try:
        write_text(path, json.dumps(row))
    except PlaneframeError as error:
        if was_saving:
            warn(f"{error} The study goes on, but could not resume from here.")
        return False
    return True
