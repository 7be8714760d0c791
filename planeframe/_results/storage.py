"""The result file. docs/result-file.md describes the format; a change to it needs a new version."""

import dataclasses
import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from scipy import sparse

from planeframe._base.arrays import frozen
from planeframe._base.errors import PlaneframeError
from planeframe._base.files import PathLike, atomic
from planeframe._elements import laws  # noqa: F401 (Decoding a model needs its laws to be defined.)
from planeframe._mesh.layout import Layout
from planeframe._mesh.mesh import Mesh
from planeframe._mesh.pattern import Pattern
from planeframe._mesh.properties import basic_stiffness
from planeframe._mesh.quantities import Quantities
from planeframe._model.serial import decode, encode
from planeframe._results.facts import Facts
from planeframe._results.states import States, Tracked

FORMAT, VERSION = "planeframe result", 1


def save(path: PathLike, states: States, facts: Facts) -> Path:
    quantities, tracked = states.quantities, states.tracked
    assert tracked is not None
    with atomic(path) as scratch, h5py.File(scratch, "w") as file:
        file.attrs.update(format=FORMAT, format_version=VERSION, factor_count=quantities.layout.factor_count)
        _write_json(file, "model", encode(quantities.mesh.model))
        _write_json(file, "loads", [[factor, encode(pattern.loads)] for factor, pattern in quantities.patterns.items()])
        _write_json(file, "facts", dataclasses.asdict(facts))
        file["time"], file["kept"], file["states"] = states.time, states.kept, states.table
        file["extremes"], file["extreme_times"] = tracked.values, tracked.times
        file["element_places"] = quantities.layout.place
        for name in ("data", "indices", "indptr"):
            file[f"probes/{name}"] = getattr(tracked.probes, name)
    return Path(path)


def load(path: PathLike) -> tuple[States, Facts]:
    if not Path(path).is_file():
        raise PlaneframeError(f"There is no file {str(path)!r}. Give the result.h5 that a run left.")
    try:
        with h5py.File(path, "r") as file:
            if file.attrs.get("format") != FORMAT:
                raise ValueError("it was written by another program")
            if (version := file.attrs["format_version"]) > VERSION:
                raise PlaneframeError(
                    f"{path} has format version {version}, newer than this planeframe reads. Upgrade it."
                )
            return _read(file)
    except (OSError, KeyError, ValueError, TypeError, IndexError) as error:
        raise PlaneframeError(f"{path} is not a planeframe result, or is damaged: {error}") from None


def _read(file: h5py.File) -> tuple[States, Facts]:
    mesh = Mesh(decode(_read_json(file, "model")))
    k, layout = basic_stiffness(mesh), Layout(mesh, int(file.attrs["factor_count"]), file["element_places"][:])
    patterns = {factor: Pattern(mesh, k, decode(loads)) for factor, loads in _read_json(file, "loads")}
    facts = Facts(**_read_json(file, "facts"))
    data, indices, indptr = (file[f"probes/{name}"][:] for name in ("data", "indices", "indptr"))
    probes = sparse.csr_array((data, indices, indptr), shape=(len(indptr) - 1, layout.size))
    probes.check_format()
    tracked = Tracked(file["extremes"][:], file["extreme_times"][:], probes)
    quantities = Quantities(mesh, k, layout, patterns)
    return States(
        quantities, frozen(file["time"][:]), file["kept"][:], file["states"][:], tracked, facts.has_every_step
    ), facts


def _write_json(file: h5py.File, name: str, data: Any) -> None:
    file[name] = np.frombuffer(json.dumps(data).encode(), dtype=np.uint8)


def _read_json(file: h5py.File, name: str) -> Any:
    return json.loads(file[name][:].tobytes())
