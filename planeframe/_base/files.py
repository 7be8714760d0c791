"""Writing files so that a failure loses nothing, and finding the bundled ones."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planeframe._base.errors import PACKAGE, PlaneframeError

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise PlaneframeError(f"A file is named by a string or a Path, not {path!r}.")
    return Path(path)


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Give a scratch file that takes the place of ``path`` only once it is whole."""
    target = as_path(path)
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise PlaneframeError(
            f"Cannot write {target}: {error.strerror or error}. Choose another path, or make room."
        ) from error


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> Path:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding=encoding, errors="replace", newline="")
    return Path(path)


def bundled(folder: str, suffix: str) -> dict[str, Path]:
    """The bundled files by name. A checkout has them beside the package; a wheel, inside it."""
    root = PACKAGE.parent if (PACKAGE.parent / "groundmotions" / "elcentro.csv").exists() else PACKAGE / "_bundled"
    return {path.stem: path for path in sorted((root / folder).glob(f"*{suffix}"))}
