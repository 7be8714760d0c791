"""Results that have tables of peaks."""

from planeframe._base.checks import one_of
from planeframe._base.table import Table
from planeframe._results import peaks
from planeframe._results.response import Response, Value

TABLES = {"forces": peaks.force_table, "displacements": peaks.displacement_table, "reactions": peaks.reaction_table}


class Tabulated(Response[Value]):
    def peaks(self, kind: str = "forces") -> Table:
        """A table of signed peaks: of each member's "forces", or the nodes' "displacements" or "reactions"."""
        return TABLES[one_of(kind, TABLES, "The kind of table")](self._states)
