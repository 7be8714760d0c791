"""Static analysis."""

import numpy as np

from planeframe._base.errors import ModelError
from planeframe._mesh.layout import CONSTANT, Layout
from planeframe._mesh.quantities import Quantities
from planeframe._model.loads import Loads
from planeframe._model.model import Model
from planeframe._results.states import States
from planeframe._results.static import StaticResult
from planeframe._structure.rest import deformed
from planeframe._structure.structure import Structure

APPLIED = CONSTANT + 1


def static(model: Model, loads: Loads | None = None) -> StaticResult:
    """Solve K·u = f under ``model.gravity`` and ``loads`` together."""
    structure = Structure(model)
    patterns = {CONSTANT: structure.gravity} if structure.gravity else {}
    if loads is not None:
        patterns[APPLIED] = structure.pattern(loads)
    if not patterns:
        raise ModelError("There are no loads. Pass Loads to static, or set model.gravity.")
    layout = Layout(structure.mesh, APPLIED + 1)
    force = np.sum([pattern.force for pattern in patterns.values()], axis=0)
    state = deformed(structure, layout, structure.whole.solve(force))
    state.factors[CONSTANT:] = 1
    quantities = Quantities(structure.mesh, structure.k, layout, patterns)
    kept = quantities.stored()
    return StaticResult(States(quantities, np.zeros(1), kept, state.flat[None, kept]))
