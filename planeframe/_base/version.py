"""What tells this program from any other state of it."""

from collections.abc import Callable


def _portable() -> Callable[[], str]:
    def fingerprint() -> str:
        """The version, and a digest of all the source."""
        import hashlib
        from pathlib import Path

        import planeframe

        digest = hashlib.sha256()
        for path in sorted(Path(planeframe.__file__).parent.glob("_*/**/*.py"), key=Path.as_posix):
            if "_bundled" not in path.parts:
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
        return f"{planeframe.__version__} ({digest.hexdigest()[:12]})"

    return fingerprint


# A local function travels to a Dask worker by value, so it works there whichever version that has.
fingerprint = _portable()
