"""Writing files so that a failure loses nothing, and finding the bundled ones."""

import errno
import os
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from planeframe._base.errors import PACKAGE, PlaneframeError

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise PlaneframeError(f"A file is named by a string or a Path, not {path!r}.")
    return Path(path)


def cannot_write(target: Path, error: OSError) -> PlaneframeError:
    if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        cure = "Make room, or choose another path."
    elif isinstance(error, PermissionError) and target.is_file():
        cure = "If another program has it open, close that. Otherwise choose another path."
    else:
        cure = "Choose another path."
    return PlaneframeError(f"Cannot write {target}: {error.strerror or error}. {cure}", cause="cannot write")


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
        raise cannot_write(target, error) from error


def check_writable(folder: Path) -> None:
    """Find out before a long run, and not after it. The folder is made, if need be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as trial:
            trial.write(b" ")
    except OSError as error:
        raise cannot_write(folder, error) from error


@contextmanager
def sole_writer(target: Path, lock_file: Path | None = None) -> Iterator[None]:
    """Refuse a second writer of a file or folder. The system drops the lock if the first is killed."""
    from filelock import FileLock, Timeout

    lock_file = lock_file or target.parent / f".{target.name[:200]}.lock"
    lock = FileLock(lock_file, timeout=0)
    check_writable(lock_file.parent)
    try:
        lock.acquire()
    except Timeout:
        raise PlaneframeError(
            f"Another run is writing to {target}. Wait for it to end, or choose another path.", cause="in use"
        ) from None
    except (OSError, NotImplementedError):  # Some network disks have no locks, which is no reason to stop.
        pass
    try:
        yield
    finally:
        with suppress(OSError):
            lock_file.unlink()
        lock.release()


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> Path:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding=encoding, errors="replace", newline="")
    return Path(path)


def bundled(folder: str, suffix: str) -> dict[str, Path]:
    """The bundled files by name. A checkout has them beside the package; a wheel, inside it."""
    root = PACKAGE.parent if (PACKAGE.parent / "groundmotions" / "elcentro.csv").exists() else PACKAGE / "_bundled"
    return {path.stem: path for path in sorted((root / folder).glob(f"*{suffix}"))}
