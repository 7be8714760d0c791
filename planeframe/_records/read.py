"""Reading a record from a file of time and acceleration."""

import re
from pathlib import Path

import numpy as np

from planeframe._base.checks import listed, nearest
from planeframe._base.errors import RecordError
from planeframe._base.files import PathLike, bundled
from planeframe._records.record import Record


def read_record(source: PathLike, *, units: str | None = None) -> Record:
    """Read a bundled record by name, or a file with columns of time and acceleration."""
    known = bundled("groundmotions", ".csv")
    path = Path(source) if Path(source).is_file() else known.get(str(source))
    if path is None:
        raise RecordError(
            f"There is no file or record {str(source)!r}.{nearest(source, known)} Bundled: {listed(known, 9)}."
        )
    lines = path.read_text(encoding="utf-8-sig").replace(",", " ").splitlines()
    stated = re.search(r"acceleration \((.+)\)", lines[0])
    try:
        time, values = np.loadtxt(lines[bool(stated) :], unpack=True)
    except ValueError as error:
        raise RecordError(f"{path} is not two columns of time and acceleration: {error}") from None
    dt = (time[-1] - time[0]) / (len(time) - 1)
    if not np.allclose(np.diff(time), dt, rtol=1e-3):
        raise RecordError(f"{path} is not sampled at equal steps.")
    return Record(values, dt=float(f"{dt:.12g}"), units=stated[1] if stated else units, name=path.stem)
