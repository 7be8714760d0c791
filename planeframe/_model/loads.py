"""Loads on nodes and members."""

from typing import NamedTuple, Self

from planeframe._base.checks import Name, between, finite, name_of


class NodeLoad(NamedTuple):
    node: Name
    x: float
    y: float
    rz: float


class MemberLoad(NamedTuple):
    member: Name
    x: float
    y: float
    at: float | None


class Loads:
    """A set of loads. Calls add up, and each returns the set, so that they chain.

    >>> loads = Loads().node("roof", x=1e3).member("girder", y=-2e3).self_weight()
    """

    def __init__(self) -> None:
        self._on_nodes: list[NodeLoad] = []
        self._on_members: list[MemberLoad] = []
        self._weight = 0.0

    def node(self, name: Name, *, x: float = 0, y: float = 0, rz: float = 0) -> Self:
        """Add forces and an anticlockwise moment at a node."""
        sizes = (finite(size, f"The load on node {name!r}") for size in (x, y, rz))
        self._on_nodes.append(NodeLoad(name_of(name, "node"), *sizes))
        return self

    def member(self, name: Name, *, x: float = 0, y: float = 0, at: float | None = None) -> Self:
        """Add a load in global axes: per length of member, or a point load at the fraction ``at``."""
        what = f"The load on member {name!r}"
        place = None if at is None else between(at, 0, 1, f"{what}: at, a fraction of its length,")
        self._on_members.append(MemberLoad(name_of(name, "member"), finite(x, what), finite(y, what), place))
        return self

    def self_weight(self) -> Self:
        """Add g times all mass in y: the sections', ``mass_per_length`` and nodal masses."""
        self._weight += 1
        return self

    def __repr__(self) -> str:
        weight = ", self weight" if self._weight else ""
        return f"<Loads: {len(self._on_nodes)} on nodes, {len(self._on_members)} on members{weight}>"

    def _copy(self) -> "Loads":
        twin = Loads()
        vars(twin).update(
            {name: list(value) if isinstance(value, list) else value for name, value in vars(self).items()}
        )
        return twin
