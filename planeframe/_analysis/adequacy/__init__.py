"""Whether a legal model can give what is asked of it. Each check estimates, from the result, what the model misses."""

from planeframe._analysis.adequacy import divisions, joins
from planeframe._analysis.adequacy.sizes import Doubt, Sizes
from planeframe._base.signal import Signal
from planeframe._integrators.problem import LARGE
from planeframe._results.states import States
from planeframe._structure.structure import Structure


def review(structure: Structure, states: States, factors: list[list[Signal]] | None = None) -> list[str]:
    """Warn of each clear shortcoming, and return notes on slight ones. ``factors`` are a run's load factors."""
    if structure.mesh.element_count > LARGE:
        return []
    sizes = Sizes(states)
    doubts = [*divisions.doubts(sizes, factors or []), *map(Doubt, joins.doubts(structure, sizes))]
    for doubt in doubts:
        if doubt.is_clear:
            structure.warn(doubt.words)
    return [doubt.words for doubt in doubts if not doubt.is_clear]
