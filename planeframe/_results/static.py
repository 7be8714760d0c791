"""The result of a static analysis."""

from planeframe._base.arrays import Sparse
from planeframe._base.table import table_of
from planeframe._results.peaks import headline
from planeframe._results.summary import title
from planeframe._results.tabulated import Tabulated


class StaticResult(Tabulated[float]):
    """The structure at rest under loads. Its accessors give floats."""

    def _value(self, row: Sparse, name: str, unit: str) -> float:
        return float(self._states.read(row)[0, 0])

    def summary(self) -> str:
        """The largest displacements and forces, and where they are."""
        return f"{title(self._mesh)}\n\n{table_of(headline(self._states))}"
