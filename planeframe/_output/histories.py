"""A run's histories as one CSV table."""

import contextlib
from pathlib import Path
from typing import Any

import numpy as np

from planeframe._base.errors import ModelError
from planeframe._base.table import Table
from planeframe._base.units import DIRECTIONS
from planeframe._mesh.quantities import COMPONENTS
from planeframe._model.parts import BEAM
from planeframe._results.labels import unit_of
from planeframe._results.result import Result


def write_csv(result: Result, path: Path) -> Path:
    """A row for each output time: the ground, base shear, the nodes' displacements and the members' end forces.

    It has those that the run kept.
    """
    mesh, quantities, layout, read = result._mesh, result._quantities, result._layout, result._states.read
    model = mesh.model
    columns: dict[str, Any] = {"time (s)": np.round(result.time, 12)}

    def add(label: str, values: Any) -> None:
        while label in columns:  # The names 1 and "1" differ, but read alike.
            label += "'"
        columns[label] = values

    for axis, values in zip("xy", read(quantities.entries(layout.factors, [0, 1])).T):
        add(f"ground acceleration {axis} ({unit_of(model, 'acceleration')})", values)
    with contextlib.suppress(ModelError):
        add(f"base shear ({unit_of(model, 'force')})", result.base_shear().values)
    slots = mesh.slots(np.arange(len(mesh.node_names))[:, None], np.arange(3)).ravel()
    kept = np.flatnonzero(np.isin(layout.u + slots, result._states.kept))
    for index, values in zip(kept, read(quantities.entries(layout.u, slots[kept])).T):
        node, direction = mesh.node_names[index // 3], DIRECTIONS[index % 3]
        is_blank = direction == "rz" and quantities.is_pin[index // 3]
        label = f"displacement {direction} of {node} ({unit_of(model, 'displacement', direction)})"
        add(label, values * np.nan if is_blank else values)
    is_kept = result._states.has_element(np.arange(mesh.element_count))
    members = np.flatnonzero(np.logical_and.reduceat(is_kept, mesh.first_element))
    forces = {
        (name, at): read(quantities.force(index, *mesh.locate(members, at)))
        for index, name in enumerate(COMPONENTS)
        for at in (0, 1)
    }
    for column, (member, element) in enumerate(zip(members, mesh.first_element[members])):
        for (name, at), values in forces.items():
            if name == "N" or mesh.kind[element] == BEAM:
                unit = unit_of(model, "force", "M" if mesh.direction[element] == 2 else name)
                add(f"{name} in {mesh.member_names[member]} at {at} ({unit})", values[:, column])
    return Table(columns).to_csv(path)
