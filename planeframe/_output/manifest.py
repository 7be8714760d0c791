"""The files that commands have left in a folder, so that a later command replaces those and no others."""

import hashlib
import json
from pathlib import Path

from planeframe._base.files import write_text

NAME, SAMPLE_BYTES = ".planeframe.json", 2**24


def read_manifest(folder: Path) -> dict[str, str | None]:
    """Those that are still as they were left. A file that was being written has no fingerprint."""
    try:
        listed = dict(json.loads((folder / NAME).read_text(encoding="utf-8")))
        return {
            name: mark
            for name, mark in listed.items()
            if Path(name).name == name and mark in (None, fingerprint(folder / name))
        }
    except (OSError, ValueError, TypeError):
        return {}


def write_manifest(folder: Path, files: dict[str, str | None]) -> None:
    write_text(folder / NAME, json.dumps(files, sort_keys=True))


def fingerprint(path: Path) -> str | None:
    """Of the size and the start of a file, as a result may take gigabytes."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return f"{path.stat().st_size}-{hashlib.sha256(file.read(SAMPLE_BYTES)).hexdigest()[:16]}"
