"""What a model keeps of each member."""

from typing import NamedTuple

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

    @property
    def is_linear(self) -> bool:
        return not (self.law or self.hinges or self.yield_stress or self.kind == CABLE or self.exponent != 1)


class Member(NamedTuple):
    """Indices of a member's nodes and part."""

    start: int
    end: int
    part: int
