"""Viscous damping of the whole structure."""

from dataclasses import KW_ONLY, dataclass

from planeframe._base.checks import counting, non_negative, positive
from planeframe._base.errors import ModelError


@dataclass(frozen=True)
class Damping:
    ratio: float

    def __post_init__(self) -> None:
        ratio = non_negative(self.ratio, "The damping ratio")
        if ratio > 1:
            raise ModelError(f"The damping ratio is a fraction of critical: write {ratio / 100:g} for {ratio:g}%.")
        vars(self).update(ratio=ratio)


@dataclass(frozen=True)
class MassProportional(Damping):
    """C = αM, with ``ratio`` of critical in ``mode``, or at ``period``. Higher modes get less."""

    _: KW_ONLY
    mode: int = 1
    period: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(mode=counting(self.mode, "The damping's mode"))
        if self.period is not None:
            vars(self).update(period=positive(self.period, "The damping's period"))
            if self.mode != 1:
                raise ModelError("MassProportional takes a mode or a period, not both.")

    def __str__(self) -> str:
        where = f"in mode {self.mode}" if self.period is None else f"at {self.period:g} s"
        return f"mass-proportional, {100 * self.ratio:g}% {where}"
