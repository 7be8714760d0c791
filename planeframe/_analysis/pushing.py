"""Pushover analysis."""

from typing import Any

import numpy as np

from planeframe._analysis.statics import APPLIED
from planeframe._base.checks import Name, counting, finite
from planeframe._base.errors import ConvergenceError, ModelError
from planeframe._elements.events import ON_SURFACE, first_yield, set_strengths, yielding_of
from planeframe._elements.laws.specimen import Specimen
from planeframe._mesh.layout import CONSTANT, Layout
from planeframe._mesh.quantities import Quantities
from planeframe._model.loads import Loads
from planeframe._model.model import Model
from planeframe._results.pushover import Pushover
from planeframe._results.states import States
from planeframe._structure.loading_path import LoadingPath, worst_member
from planeframe._structure.structure import Structure


def pushover(model: Model, loads: Loads, node: Name, direction: str, target: float, *, steps: int = 200) -> Pushover:
    """After gravity, scale ``loads`` so that a node moves steadily to the displacement ``target``.

    The load may fall past a limit point. A step ends early where something yields, so the curve has its corners.
    """
    structure = Structure(model)
    mesh, control = structure.mesh, structure.mesh.slot(node, direction, "pushover")
    patterns = ({CONSTANT: structure.gravity} if structure.gravity else {}) | {
        APPLIED: structure.pattern(loads, may_settle=False)
    }
    if not structure.free[control] or not patterns[APPLIED].force[structure.free].any():
        raise ModelError(
            f"The loads cannot move node {node!r} in {direction}. Push a free direction, with loads on free nodes."
        )
    if any(isinstance(part.law, Specimen) for part in mesh.parts):
        raise ModelError("A pushover tries displacements, and a Specimen cannot be moved on trial. Use run.")
    layout = Layout(mesh, APPLIED + 1, is_linear=False)
    quantities, path = Quantities(mesh, structure.k, layout, patterns), LoadingPath(structure, layout, patterns)
    start, kept, shear = path.u[control], quantities.stored(), quantities.base_shear()
    span = finite(target, "The target displacement") - start
    if span == 0:
        raise ModelError(f"Node {node!r} is already at the target. Give one further on.")
    members, full = path.balance.members, 1 / counting(steps, "steps")
    known = yielding_of(members)
    pushed, rows, yielded = [0.0], [], np.zeros(known.level.shape, dtype=bool)
    events: list[dict[str, Any]] = []

    def record() -> None:
        known.level[:] = members.level
        rows.append(path.state.flat[kept])
        for element, end in np.argwhere((np.abs(known.level) >= ON_SURFACE * known.strength) & ~yielded):
            yielded[element, end] = True
            place = {"member": mesh.name_of(element), "at": int(end), "displacement": float(path.u[control])}
            events.append(
                place | {"load factor": float(path.factors[APPLIED]), "base shear": float((shear @ path.state.flat)[0])}
            )

    def reach(fraction: float, hold: bool) -> bool:
        set_strengths(members, known, hold)
        return path.attempt(path.factors, control, start + fraction * span)

    def result() -> Pushover:
        return Pushover(
            States(quantities, abs(span) * np.array(pushed), kept, np.array(rows), axis=f"push ({mesh.model.units})"),
            node,
            direction,
            events,
        )

    record()
    size = full
    while pushed[-1] < 1:
        goal = 1.0 if pushed[-1] + size > 1 - 1e-9 else pushed[-1] + size
        converged = reach(goal, True)
        if converged and (event := first_yield(members, known)) <= 1:
            goal = min(pushed[-1] + max(event * (goal - pushed[-1]), 1e-6 * full) + 1e-6 * full, goal)
            converged = reach(goal, False)
        if converged:
            path.commit()
            pushed.append(goal)
            record()
            size = min(2 * size, full)
        elif (size := size / 2) < 1e-4 * full:
            error = ConvergenceError(
                f"The pushover found no equilibrium past a displacement of {path.u[control]:.4g}, near member "
                f"{worst_member(structure, path.balance, path.state)!r}. "
                "The structure may snap back, or give way where "
                "this node does not move: push another node."
            )
            error.result = result()
            raise error
    return result()
