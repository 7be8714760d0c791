"""Loads and excitations as plain data. Vectors are arrays of (x, y) or (x, y, rz)."""

from dataclasses import dataclass, field, replace

import numpy as np

import planeframe as pf

DIRECTIONS = ("x", "y", "rz")
SAMPLE = 0.01  # The step of every excitation, in s.


def by_direction(vector):
    return dict(zip(DIRECTIONS, map(float, vector)))


@dataclass
class Loads:
    nodal: list = field(default_factory=list)  # (node, force)
    spread: list = field(default_factory=list)  # (member, load per length at its start, and at its end)
    points: list = field(default_factory=list)  # (member, at, force)
    settlements: list = field(default_factory=list)  # (node, motion)
    self_weight: bool = False

    def build(self, factor=1):
        loads = pf.Loads()
        for node, force in self.nodal:
            loads.node(node, **by_direction(factor * force))
        for member, first, last in self.spread:
            x, y = zip(factor * first, factor * last)
            loads.member(member, x=x, y=y)
        for member, at, force in self.points:
            loads.member(member, at=at, **by_direction(factor * force))
        for node, motion in self.settlements:
            loads.settlement(node, **by_direction(motion))
        return loads.self_weight() if self.self_weight else loads

    def changed(self, change):
        per_length = change.turn * change.force / change.length
        spread = [(member, *(ends[::-1] if member in change.reversed else ends)) for member, *ends in self.spread]
        return Loads(
            [(node, change.forces @ force) for node, force in self.nodal],
            [(member, per_length @ first, per_length @ last) for member, first, last in spread],
            [(member, change.at(member, at), change.forces[:2, :2] @ force) for member, at, force in self.points],
            [(node, change.motions @ motion) for node, motion in self.settlements],
            self.self_weight,
        )


@dataclass
class Shaking:
    """Rows of x and y acceleration in m/s²: one pair for all supports, or a dict with a pair for each that moves."""

    ground: np.ndarray | dict
    wave_speed: float | None = None
    reference: str | None = None

    @property
    def is_uniform(self):
        return not isinstance(self.ground, dict) and not self.wave_speed

    def build(self):
        def record(values):
            return pf.Record(values, dt=SAMPLE, units="m/s2") if values.any() else None

        if isinstance(self.ground, dict):
            x, y = ({node: record(pair[axis]) for node, pair in self.ground.items()} for axis in (0, 1))
            x, y = (records if all(records.values()) else None for records in (x, y))
        else:
            x, y = map(record, self.ground)
        if self.is_uniform and y is None:
            return x
        return pf.Shaking(x=x, y=y, wave_speed=self.wave_speed, reference=self.reference)

    def by_support(self, frame):
        """The same motion with each support's part spelled out. A wave's delays must be whole samples."""
        supports = sorted(frame.supports, key=lambda node: frame.nodes[node][0])
        if isinstance(self.ground, dict):
            return replace(self, reference=self.reference or supports[0])
        distances = [frame.nodes[node][0] - frame.nodes[supports[0]][0] for node in supports]
        delays = [round(distance / (self.wave_speed or np.inf) / SAMPLE) for distance in distances]
        ground = {node: np.pad(self.ground, [(0, 0), (delay, 0)]) for node, delay in zip(supports, delays)}
        return Shaking(ground, reference=self.reference or supports[0])

    def changed(self, change):
        if isinstance(self.ground, dict):
            return replace(self, ground={node: change.turn @ pair for node, pair in self.ground.items()})
        return Shaking(change.turn @ self.ground, self.wave_speed and self.wave_speed * change.length, self.reference)


@dataclass
class Forcing:
    loads: Loads
    values: np.ndarray

    def build(self):
        return pf.Forcing(self.loads.build(), self.values, dt=SAMPLE)

    def changed(self, change):
        return Forcing(self.loads.changed(change), self.values)


@dataclass
class Initial:
    displacement: dict  # By node.
    velocity: dict

    def build(self):
        def keyed(motions):
            pairs = ((node, *item) for node, motion in motions.items() for item in by_direction(motion).items())
            return {(node, direction): size for node, direction, size in pairs if size}

        return pf.Initial(displacement=keyed(self.displacement), velocity=keyed(self.velocity))

    def changed(self, change):
        given = self.displacement, self.velocity
        return Initial(*({node: change.motions @ motion for node, motion in each.items()} for each in given))


def sampled(values, time):
    """Linear between samples, and zero after the last."""
    return np.interp(time, SAMPLE * np.arange(len(values)), values, right=0)
