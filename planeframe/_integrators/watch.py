"""What happens after every step of every method: peaks are tracked, and output is sampled."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from planeframe._base.arrays import WIDTH, Array, Sparse, unsigned
from planeframe._base.jit import inlined, inner
from planeframe._base.lanes import spans, total, zeros
from planeframe._base.peaks import Peaks, new_peaks, track
from planeframe._elements.vectors import Entries, ShortRows, add_product, bilinear, copy, dot, multiply, short_rows_of
from planeframe._integrators.problem import Problem, Shape
from planeframe._mesh.layout import ENERGIES, INPUT, KINETIC, STRAIN, Layout, State

NEXT_ROW, FIRST_ROW, LAST_STEP, PAST_THE_END = range(4)
ENERGY_COUNT = len(ENERGIES)


class Watch(NamedTuple):
    mass: Array
    shapes: Entries
    shape_energy: Entries
    shown: Array
    """The state with the shapes added; the state itself where there are none."""
    peaks: Peaks
    """Of the tracked entries, then of the probes."""
    probes: ShortRows
    inertia: Array
    """The last probe's weights on the absolute accelerations along x. They are many, so are taken as vectors."""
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
    inertia, short_probes = _take_inertia(problem.layout, probes)
    return Watch(
        problem.structure.mass,
        *problem.shape_entries(shapes),
        state.flat.copy() if shapes else state.flat,
        new_peaks(count, problem.layout.q),
        short_rows_of(short_probes),
        inertia,
        np.zeros(probes.shape[0]),
        unsigned(kept),
        np.stack([breaks[:-1], breaks[1:]], axis=-1),
        problem.at_rest.flat[kept],
        np.zeros(len(kept)),
        np.append(row_steps, np.inf),
        rows,
        np.array([0, 0, 0, -1]),
    )


def _take_inertia(layout: Layout, probes: Sparse) -> tuple[Array, Sparse]:
    last = probes[[probes.shape[0] - 1]].toarray()
    along_x = last[0, layout.absolute :][: (layout.q - layout.absolute) // 3]
    inertia = np.trim_zeros(along_x, "b").copy()
    along_x[:] = 0
    return inertia, sparse.vstack([probes[:-1], sparse.csr_array(last)], format="csr")


def tracked_values(watch: Watch) -> Array:
    """Those of the last step, in the order of the peaks."""
    return np.concatenate([watch.shown[: len(watch.peaks.calm) - len(watch.probed)], watch.probed])


def track_within_step(watch: Watch, before: Array, fraction: float, step: int) -> None:
    """A step that passes the end of the run is not tracked. Take note of where it was at the end instead."""
    values, (highest, lowest, highest_step, lowest_step, _) = tracked_values(watch), watch.peaks
    values = before + fraction * (values - before)
    highest_step[values > highest] = lowest_step[values < lowest] = step
    np.maximum(highest, values, out=highest)
    np.minimum(lowest, values, out=lowest)


@inner
def sum_kinetic(mass: Array, v: Array) -> float:
    twice = zeros()
    for slot in spans(len(mass)):
        twice += mass[slot] * v[slot] * v[slot]
    return total(twice) / 2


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
            for i in spans(len(out)):
                out[i] = source[i] + offset[i]
        if lag > 0:
            for i in range(len(kept)):
                row[i] += lag * (before[i] - shown[kept[i]])
        cursor[NEXT_ROW] += 1
    if watch.row_steps[cursor[NEXT_ROW]] < step + 1:
        for i in range(len(kept)):
            before[i] = shown[kept[i]]


@inlined
def _is_due(watch: Watch, step: int) -> bool:
    return watch.row_steps[watch.cursor[NEXT_ROW]] < step + 1


@inlined
def shows_all(watch: Watch, step: int) -> bool:
    """Whether ``observe`` will read the step's velocities, which have no peaks."""
    return _is_due(watch, step) or step == watch.cursor[LAST_STEP]


@inlined
def track_forces(watch: Watch, state: State, step: int) -> bool:
    """Track a step's final member forces while they are still in the cache. Returns whether that could be done."""
    if len(watch.shapes.value) or step == watch.cursor[PAST_THE_END]:
        return False
    first = 2 * len(state.u)
    track(watch.peaks, step, first, state.flat[first : len(watch.peaks.calm) - len(watch.probed)])
    return True


@inlined
def observe(watch: Watch, state: State, step: int, are_forces_tracked: bool = False) -> None:
    """Take note of a finished step."""
    if shows_all(watch, step):
        _measure_energy(watch.mass, state)
    if len(watch.shapes.value):
        _add_shapes(watch, state)
    multiply(watch.probes, watch.shown, watch.probed)
    watch.probed[-1] += dot(watch.inertia, watch.shown[len(state.u) :])
    count = len(watch.peaks.calm) - len(watch.probed)
    lead = 2 * len(state.u) % WIDTH  # From there on, spans lie on cache lines.
    if step != watch.cursor[PAST_THE_END]:
        track(watch.peaks, step, np.int64(0), watch.shown[:lead])
        track(watch.peaks, step, lead, watch.shown[lead : 2 * len(state.u) if are_forces_tracked else count])
        track(watch.peaks, step, count, watch.probed)
    if _is_due(watch, step):
        _sample(watch, step)
