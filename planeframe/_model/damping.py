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


@dataclass(frozen=True)
class Rayleigh(Damping):
    """C = αM + βK, with ``ratio`` in two ``modes`` or at two ``periods``: by default modes 1 and 3, or the highest."""

    _: KW_ONLY
    modes: tuple[int, int] | None = None
    periods: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.modes is not None and self.periods is not None:
            raise ModelError("Rayleigh takes modes or periods, not both.")
        for name, check in (("modes", counting), ("periods", positive)):
            if (pair := getattr(self, name)) is not None:
                if not hasattr(pair, "__len__") or len(pair) != 2:
                    raise ModelError(f"Rayleigh's {name} must be a pair, not {pair!r}.")
                vars(self)[name] = tuple(check(each, f"Each of Rayleigh's {name}") for each in pair)

    def __str__(self) -> str:
        if self.periods:
            return f"Rayleigh, {100 * self.ratio:g}% at {self.periods[0]:g} s and {self.periods[1]:g} s"
        modes = f"{self.modes[0]} and {self.modes[1]}" if self.modes else "1 and 3 (or the highest)"
        return f"Rayleigh, {100 * self.ratio:g}% in modes {modes}"


@dataclass(frozen=True)
class ModalDamping(Damping):
    """``ratio`` in each of the lowest ``modes``, by default in all. Higher modes are undamped."""

    _: KW_ONLY
    modes: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.modes is not None:
            vars(self).update(modes=counting(self.modes, "ModalDamping's count of modes"))

    def __str__(self) -> str:
        return f"modal, {100 * self.ratio:g}% in {f'the lowest {self.modes}' if self.modes else 'all'} modes"
