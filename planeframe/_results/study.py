"""The result of many runs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from planeframe._base.arrays import Array
from planeframe._base.checks import positive
from planeframe._base.table import Table, table_of
from planeframe._base.text import figure, plural, printable
from planeframe._model.model import Model
from planeframe._results.fragility import Fragility, fit


class Study(Table):
    """A row for each run, with unsigned peaks in the model's units. ``pga`` and ``psa`` are in m/s².

    ``period`` is that of ``psa``, and ``resumed`` counts the runs that were taken from the store.
    ``passed_over`` is a table of what was in a folder or a zip but was not run, and why.
    """

    def __init__(
        self,
        columns: Mapping[str, Any],
        model: Model,
        period: float,
        level: str,
        resumed: int,
        lost: int = 0,
        passed_over: Table | None = None,
    ) -> None:
        super().__init__(columns)
        self._model, self._level, self._lost = model, level, lost
        self.period, self.resumed, self.passed_over = period, resumed, passed_over or Table({"file": [], "reason": []})

    def _measure(self, column: str | None) -> str:
        return column or ("drift" if any(self._columns.get("drift", ())) else "displacement")

    def _sound(self, column: str) -> Array:
        """A column of the runs that did not fail."""
        return np.array(self[column], dtype=object)[np.array(self["status"]) != "failed"]

    def _demands(self, column: str) -> Array:
        return np.where(self._sound("collapse").astype(bool), np.inf, self._sound(column).astype(float))

    def percentiles(self, column: str | None = None, percents: Sequence[float] = (16, 50, 84)) -> Table:
        """Percentiles of a column over the records, at each intensity. A collapse counts as infinite."""
        levels, demands = self._sound(self._level).astype(float), self._demands(self._measure(column))
        rows = []
        for level in np.unique(levels).tolist():
            own = demands[levels == level]
            values = np.percentile(own.clip(max=1e300), percents)
            row = {self._level: level, "runs": len(own), "collapses": int(np.isinf(own).sum())}
            rows.append(
                row
                | {
                    f"{percent:g}%": np.inf if value > 1e200 else float(value)
                    for percent, value in zip(percents, values)
                }
            )
        return table_of(rows)

    def _reached(self, drift: float | None) -> Array:
        return (
            self._sound("collapse").astype(bool)
            if drift is None
            else self._demands("drift") >= positive(drift, "The drift limit")
        )

    def fragility(self, drift: float | None = None) -> Fragility:
        """The chance of collapse against ``psa``, or of collapse or a storey drift of at least ``drift``."""
        return fit(self._sound("psa").astype(float), self._reached(drift))

    def plot_percentiles(self, *, ax: Any = None) -> Any:
        """Draw each run's storey drifts at the highest intensity, with their percentiles, and return the axes."""
        from planeframe._output.figures.study import draw_profiles

        return draw_profiles(self, ax)

    def plot_curves(self, column: str | None = None, *, ax: Any = None) -> Any:
        """Draw intensity against drift, or another column, for each record, with percentiles, and return the axes."""
        from planeframe._output.figures.study import draw_curves

        return draw_curves(self, self._measure(column), ax)

    def plot_fragility(self, drift: float | None = None, *, ax: Any = None) -> Any:
        """Draw the fitted fragility with the runs, and return the axes."""
        from planeframe._output.figures.study import draw_fragility

        return draw_fragility(self, drift, ax)

    def summary(self) -> str:
        """Counts, percentiles, and why any run failed."""
        counts = ", ".join(f"{self['status'].count(status)} {status}" for status in ("ok", "collapse", "failed"))
        lines = [f"{self._model.name or 'Model'}: {plural(len(self), 'run')} ({counts}); {self.resumed} resumed"]
        lines += [f"psa is in m/s², at {figure(self.period)} s and 5% damping."]
        if reasons := Counter(self.passed_over["reason"]):
            lines += [f"Passed over: {', '.join(f'{count} ({reason})' for reason, count in reasons.items())}."]
        if "collapse" in self._columns:
            lines += ["", f"Percentiles of peak {self._measure(None)}:", *str(self.percentiles()).splitlines()]
        notes = dict.fromkeys(
            f"{row['record']}: {row['note']}" for row in self if row["note"] and row["status"] != "collapse"
        )
        return "\n".join(map(printable, lines + [""] * bool(notes) + list(notes)))
