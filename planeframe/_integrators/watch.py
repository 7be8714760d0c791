"""What happens after every step of every method: peaks are tracked, and output is sampled."""

from typing import NamedTuple

import numpy as np

from planeframe._base.arrays import Array, Sparse, unsigned
from planeframe._base.jit import Index, inlined, inner
from planeframe._elements.vectors import Entries, add_product, bilinear, clear, copy, dot, entries_of
from planeframe._integrators.problem import Problem, Shape
from planeframe._mesh.layout import ENERGIES, INPUT, KINETIC, STRAIN, State

NEXT_ROW, FIRST_ROW, LAST_STEP = range(3)
ENERGY_COUNT = len(ENERGIES)
BLOCK = 64
JUST_UNDER_ONE = 1 - 3e-7


class Watch(NamedTuple):
    mass: Array
    shapes: Entries
    shape_energy: Entries
    shown: Array
    """The state with the shapes added; the state itself where there are none."""
    extremes: Array
    """Rows of the highest and lowest value so far: of the tracked entries, then of the probes."""
    extreme_steps: Array
    calm: Array
    """In single precision, the magnitude up to which a value is within both of its extremes."""
    probes: Entries
    probed: Array
    kept: Array
    stretches: Array
    at_rest: Array
    before: Array
    """The kept entries a step ago, for output that falls between steps."""
    row_steps: Array
    """The time of each row of output, in steps; then infinity."""
    rows: Array
    cursor: Array


def new_watch(
    problem: Problem, state: State, shapes: list[Shape], probes: Sparse, kept: Array, row_steps: Array, rows: Array
) -> Watch:
    count = problem.layout.tracked + probes.shape[0]
    breaks = np.flatnonzero(np.diff(kept, prepend=-2, append=-2) != 1)
    return Watch(
        problem.structure.mass,
        *problem.shape_entries(shapes),
        state.flat.copy() if shapes else state.flat,
        np.repeat([[-np.inf], [np.inf]], count, axis=1),
        np.zeros((2, count), dtype=np.int32),
        np.full(count, -1, dtype=np.float32),
        entries_of(probes),
        np.zeros(probes.shape[0]),
        unsigned(kept),
        np.stack([breaks[:-1], breaks[1:]], axis=-1),
        problem.at_rest.flat[kept],
        np.zeros(len(kept)),
        np.append(row_steps, np.inf),
        rows,
        np.zeros(3, dtype=np.int64),
    )


@inlined
def _update(
    values: Array, own: Index, at: Index, count: Index, calm: Array, extremes: Array, steps: Array, step: int
) -> None:
    for i in range(count):
        value, high, low = values[own + i], extremes[0, at + i], extremes[1, at + i]
        if value > high:
            extremes[0, at + i], steps[0, at + i] = value, step
        if value < low:
            extremes[1, at + i], steps[1, at + i] = value, step
        calm[at + i] = min(max(value, high), -min(value, low)) * JUST_UNDER_ONE


@inner
def _track(values: Array, first: Index, calm: Array, extremes: Array, steps: Array, step: int) -> None:
    """Update the extremes from ``first`` on. Most blocks set none, which ``calm`` tells from a quarter of the bytes."""
    size, offset = np.uint64(BLOCK), np.uint64(first)
    blocks = np.uint64(len(values)) // size
    for block in range(blocks):
        own, stirred = block * size, False
        for i in range(size):
            stirred |= abs(np.float32(values[own + i])) > calm[offset + own + i]
        if stirred:
            _update(values, own, offset + own, size, calm, extremes, steps, step)
    own = blocks * size
    _update(values, own, offset + own, np.uint64(len(values)) - own, calm, extremes, steps, step)


@inner
def sum_kinetic(mass: Array, v: Array) -> float:
    twice = 0.0
    for slot in range(len(mass)):
        twice += mass[slot] * v[slot] ** 2
    return twice / 2


@inlined
def _measure_energy(mass: Array, state: State) -> None:
    state.energy[KINETIC] = sum_kinetic(mass, state.v)
    if state.plastic.size == 0:  # A nonlinear run sums its strain energy step by step.
        state.energy[STRAIN] = dot(state.u, state.r) / 2


@inner
def _add_shapes(watch: Watch, state: State) -> None:
    copy(state.flat, watch.shown)
    add_product(watch.shapes, state.factors, watch.shown)
    energy = watch.shown[len(watch.shown) - len(state.factors) - ENERGY_COUNT :]
    stored = bilinear(state.factors, watch.shape_energy, state.factors)
    energy[INPUT] += stored
    energy[STRAIN] += stored


@inlined
def _sample(watch: Watch, step: int) -> None:
    shown, kept, before, cursor = watch.shown, watch.kept, watch.before, watch.cursor
    while watch.row_steps[cursor[NEXT_ROW]] <= step:
        row = watch.rows[cursor[NEXT_ROW] - cursor[FIRST_ROW]]
        lag = step - watch.row_steps[cursor[NEXT_ROW]]
        for stretch in range(len(watch.stretches)):  # Neighbouring entries are copied as vectors.
            first, last = watch.stretches[stretch, 0], watch.stretches[stretch, 1]
            out, source, offset = row[first:last], shown[kept[first] :], watch.at_rest[first:]
            for i in range(len(out)):
                out[i] = source[i] + offset[i]
        if lag > 0:
            for i in range(len(kept)):
                row[i] += lag * (before[i] - shown[kept[i]])
        cursor[NEXT_ROW] += 1
    if watch.row_steps[cursor[NEXT_ROW]] < step + 1:
        for i in range(len(kept)):
            before[i] = shown[kept[i]]


@inlined
def observe(watch: Watch, state: State, step: int) -> None:
    """Take note of a finished step."""
    due = watch.row_steps[watch.cursor[NEXT_ROW]] < step + 1
    if due or step == watch.cursor[LAST_STEP]:
        _measure_energy(watch.mass, state)
    if len(watch.shapes.value):
        _add_shapes(watch, state)
    clear(watch.probed)
    add_product(watch.probes, watch.shown, watch.probed)
    count = len(watch.calm) - len(watch.probed)
    _track(watch.shown[:count], np.int64(0), watch.calm, watch.extremes, watch.extreme_steps, step)
    _track(watch.probed, count, watch.calm, watch.extremes, watch.extreme_steps, step)
    if due:
        _sample(watch, step)
