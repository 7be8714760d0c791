"""The result file. docs/result-file.md describes the format; a change to it needs a new version."""

import dataclasses
import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from scipy import sparse

from planeframe._base.arrays import Array, Sparse, frozen
from planeframe._base.errors import PlaneframeError
from planeframe._base.files import PathLike, as_path, atomic, cannot_write, sole_writer
from planeframe._elements import laws  # noqa: F401 (Decoding a model needs its laws to be defined.)
from planeframe._mesh.layout import Layout
from planeframe._mesh.matrices import batches
from planeframe._mesh.mesh import Mesh
from planeframe._mesh.pattern import Pattern
from planeframe._mesh.properties import basic_stiffness
from planeframe._mesh.quantities import Quantities
from planeframe._model.serial import decode, encode
from planeframe._results import checksums, hdf
from planeframe._results.facts import Facts
from planeframe._results.states import States, Tracked

FORMAT, VERSION = "planeframe result", 1
ROOM_FOR_FACTS = 16_384
"""Spare bytes, so that the facts can be completed in place."""


def write_header(
    file: h5py.File,
    quantities: Quantities,
    facts: Facts,
    time: Array,
    kept: Array,
    probes: Sparse,
    extremes: Array,
    extreme_times: Array,
) -> None:
    """All but the rows of the table."""
    layout = quantities.layout
    file.attrs.update(format=FORMAT, format_version=VERSION, factor_count=layout.factor_count, place_count=layout.width)
    file.attrs["damping"] = facts.damping
    file["model"] = _as_bytes(encode(quantities.mesh.model))
    file["loads"] = _as_bytes([[factor, encode(pattern.loads)] for factor, pattern in quantities.patterns.items()])
    file["facts"] = np.pad(_encoded(facts), (0, ROOM_FOR_FACTS), constant_values=ord(" "))
    file["time"], file["kept"], file["element_places"] = time, kept, layout.place
    file["extremes"], file["extreme_times"] = extremes, extreme_times
    for name in ("data", "indices", "indptr"):
        file[f"probes/{name}"] = getattr(probes, name)
    checksums.add_to_header(file)
    hdf.new_table(file, len(time), len(kept))


def save(path: PathLike, states: States, facts: Facts) -> Path:
    with sole_writer(as_path(path)):
        return write(path, states, facts)


def write(path: PathLike, states: States, facts: Facts) -> Path:
    tracked, columns = states.tracked, np.arange(len(states.kept))
    assert tracked is not None
    with atomic(path) as scratch, hdf.writing(scratch, "w") as (file, check):
        write_header(
            file, states.quantities, facts, states.time, states.kept, tracked.probes, tracked.values, tracked.times
        )
        for batch in batches(len(states.time), hdf.buffer_rows(len(columns))):
            check()
            rows = hdf.take(states.table, batch, columns)
            file["states"][batch], file["checksums/rows"][batch] = rows, checksums.of_rows(rows)
    return Path(path)


def complete(path: PathLike, facts: Facts) -> None:
    """Put the final facts in a file that a run has written."""
    try:
        with hdf.writing(path, "r+") as (file, _):
            checksums.renew_peaks(file)
            text, file.attrs["damping"] = _encoded(facts), facts.damping
            file.flush()  # The facts come last, as they say that the rest is final.
            if len(text) > len(file["facts"]):
                del file["facts"]
                file["facts"] = text
            file["facts"][:] = np.pad(text, (0, len(file["facts"]) - len(text)), constant_values=ord(" "))
    except OSError as error:
        raise cannot_write(Path(path), error) from error


def open_table(path: PathLike) -> hdf.StoredTable:
    file = hdf.reading(path)
    return hdf.StoredTable(file["states"], int(file["progress"][0]) if "progress" in file else len(file["time"]))


def load(path: PathLike) -> tuple[States, Facts]:
    if not as_path(path).is_file():
        raise PlaneframeError(f"There is no file {str(path)!r}. Give the result.h5 that a run left.")
    try:
        file = hdf.reading(path)
        if file.attrs.get("format") != FORMAT:
            raise ValueError("it was written by another program")
        if (version := file.attrs["format_version"]) > VERSION:
            raise PlaneframeError(f"{path} has format version {version}, newer than this planeframe reads. Upgrade it.")
        return _read(file)
    except PermissionError as error:
        raise PlaneframeError(f"{path} cannot be read: {error.strerror}. Close any program that holds it.") from None
    except (OSError, KeyError, ValueError, TypeError, IndexError, RuntimeError) as error:
        raise PlaneframeError(f"{path} is not a planeframe result, or is damaged: {error}", cause="damaged") from None


def _read(file: h5py.File) -> tuple[States, Facts]:
    facts, time = Facts(**_read_json(file, "facts")), file["time"][:]
    facts.damping = np.asarray(file.attrs.get("damping", [])).tolist()
    if "progress" in file:
        rows, facts.steps = file["progress"][:].tolist()
        if not facts.partial and facts.collapse_time is None and rows != len(time):
            raise ValueError("it has lost its count of rows")
        time = time[:rows]
    checksums.verify(file, len(time), are_peaks_final="progress" not in file or not facts.partial)
    mesh = Mesh(decode(_read_json(file, "model")))
    places = file["element_places"][:], int(file.attrs["place_count"])
    k, layout = basic_stiffness(mesh), Layout(mesh, int(file.attrs["factor_count"]), places)
    patterns = {factor: Pattern(mesh, k, decode(loads)) for factor, loads in _read_json(file, "loads")}
    data, indices, indptr = (file[f"probes/{name}"][:] for name in ("data", "indices", "indptr"))
    probes = sparse.csr_array((data, indices, indptr), shape=(len(indptr) - 1, layout.size))
    probes.check_format()
    tracked = Tracked(file["extremes"][:], file["extreme_times"][:], probes)
    dataset = file["states"]
    table = dataset[: len(time)] if dataset.nbytes < hdf.BUFFER_BYTES else hdf.StoredTable(dataset, len(time))
    return States(
        Quantities(mesh, k, layout, patterns), frozen(time), file["kept"][:], table, tracked, facts.has_every_step
    ), facts


def _encoded(facts: Facts) -> Array:
    """The damping ratios are an attribute, as the first readers of this format refuse a fact that they do not know."""
    return _as_bytes({name: value for name, value in dataclasses.asdict(facts).items() if name != "damping"})


def _as_bytes(data: Any) -> Array:
    return np.frombuffer(json.dumps(data).encode(), dtype=np.uint8)


def _read_json(file: h5py.File, name: str) -> Any:
    return json.loads(file[name][:].tobytes())
