"""What a model keeps of each member."""

from typing import Any, NamedTuple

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
    law: Any = None
    viscosity: float = 0.0


class Member(NamedTuple):
    """Indices of a member's nodes and part."""

    start: int
    end: int
    part: int
