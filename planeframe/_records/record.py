"""A ground acceleration at equal steps."""

from typing import Any

import numpy as np

from planeframe._base import checks
from planeframe._base.arrays import Array, frozen
from planeframe._base.errors import RecordError
from planeframe._base.units import ACCELERATIONS, g


class Record:
    """A ground acceleration: first sample at t = 0, linear between samples, zero after the last.

    Whatever ``units`` it is given in, all that it gives is in SI.

    >>> Record([0, 50, -100], dt=0.01, units="gal").pga
    1.0
    """

    def __init__(self, values: Any, *, dt: float | None = None, units: str | None = None, name: str = "") -> None:
        if units is None:
            raise RecordError(f"A record needs its units: give units=, one of {checks.listed(ACCELERATIONS, 9)}.")
        size = ACCELERATIONS[checks.one_of(units, ACCELERATIONS, "A record's units", RecordError)]
        self._acceleration = frozen(samples(values, "A record") * size)
        self._dt = checks.positive(dt, "A record's step, dt,", RecordError)
        self.name = name

    @property
    def acceleration(self) -> Array:
        """The samples, in m/s²."""
        return self._acceleration

    @property
    def dt(self) -> float:
        """The step, in s."""
        return self._dt

    @property
    def time(self) -> Array:
        """The time of each sample."""
        return np.arange(len(self._acceleration)) * self._dt

    @property
    def duration(self) -> float:
        """The time of the last sample."""
        return (len(self._acceleration) - 1) * self._dt

    @property
    def pga(self) -> float:
        """The peak ground acceleration, unsigned, in m/s²."""
        return float(np.abs(self._acceleration).max())

    def scaled(self, factor: float | None = None, *, pga: float | None = None) -> "Record":
        """A copy times ``factor``, or with the given peak in m/s²."""
        if (factor is None) == (pga is None):
            raise RecordError("Scale a record by one thing: a factor or a pga.")
        if pga is not None:
            if self.pga == 0:
                raise RecordError("A record of zeros cannot be scaled to a peak.")
            factor = checks.positive(pga, "pga", RecordError) / self.pga
        size = checks.finite(factor, "The scale factor", RecordError)
        return Record(self._acceleration * size, dt=self._dt, units="m/s2", name=self.name)

    def __repr__(self) -> str:
        return f"<Record {self.name!r}: {len(self._acceleration)} samples at {self._dt:g} s, peak {self.pga / g:.4g} g>"


def samples(values: Any, what: str) -> Array:
    """A checked copy of a sampled history."""
    try:
        series = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise RecordError(f"{what} takes a sequence of numbers. To read a file, use read_record.") from None
    if series.ndim != 1 or len(series) < 2:
        raise RecordError(f"{what} takes one row of two or more samples, not an array of shape {series.shape}.")
    bad = np.flatnonzero(~np.isfinite(series))
    if len(bad):
        raise RecordError(f"{what} has {series[bad[0]]} as sample {bad[0] + 1}. Mend or cut the data.")
    return series
