"""What a model keeps of each member."""

from typing import Any, NamedTuple

from planeframe._base.checks import instance, non_negative
from planeframe._base.errors import ModelError, warn
from planeframe._model.laws import Hinge, Law
from planeframe._model.sections import Section

KINDS = ("beam", "truss", "cable", "spring", "dashpot")
BEAM, TRUSS, CABLE, SPRING, DASHPOT = range(len(KINDS))
RELEASES = {None: (False, False), "start": (True, False), "end": (False, True), "both": (True, True)}


class Part(NamedTuple):
    """All that describes a member but its name and place. Equal members share one, which keeps big models small."""

    kind: int
    section: Section | None = None
    divisions: int = 1
    mass_per_length: float = 0.0
    release: str | None = None
    direction: int = 0
    stiffness: float = 0.0
    law: Law | None = None
    viscosity: float = 0.0
    exponent: float = 1.0
    hinges: Hinge | None = None
    yield_stress: float | None = None
    hardening: float = 0.0
    tension: float = 0.0
    end_section: Section | None = None
    offsets: tuple[float, float] = (0.0, 0.0)

    @property
    def is_linear(self) -> bool:
        return not (self.law or self.hinges or self.yield_stress or self.kind == CABLE or self.exponent != 1)


class Member(NamedTuple):
    """Indices of a member's nodes and part."""

    start: int
    end: int
    part: int


def checked_taper(start: Section, end: Section, who: str) -> Section:
    end = instance(end, Section, f"{who}: end_section")
    if end.material != start.material or not end.inertia or (end.shear_area is None) != (start.shear_area is None):
        raise ModelError(
            f"{who}: a taper's two sections need one material, an inertia each, and a shear area both or neither."
        )
    ratios = [each.inertia / each.area / each.depth**2 if each.depth else 1 / 12 for each in (start, end)]
    if not start._has_shape_of(end) and max(ratios) > 1.02 * min(ratios):
        warn(
            f"{who} tapers between sections of unlike proportions, so those between them are a guess that can be 25% "
            "off. Make both with one of Section's shapes, such as i_shape."
        )
    return end


def checked_offsets(offsets: Any, part: Part, length: float, who: str) -> tuple[float, float]:
    if not hasattr(offsets, "__len__") or len(offsets) != 2:
        raise ModelError(f"{who}: offsets is a pair of lengths, at the start and the end, not {offsets!r}.")
    start, end = (non_negative(offset, f"{who}: an offset") for offset in offsets)
    if (start + end if part.divisions == 1 else max(start, end)) >= length / part.divisions:
        raise ModelError(
            f"{who}: its offsets leave an element with nothing to bend. Shorten them, or use fewer divisions."
        )
    if any(offset and released for offset, released in zip((start, end), RELEASES[part.release])):
        raise ModelError(
            f"{who} has an offset and a release at one end. Put a node at the pin, with a short member to it."
        )
    return start, end
