"""The one loop that drives every method, a chunk of compiled steps at a time."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from planeframe._base.arrays import Array, Sparse
from planeframe._base.errors import StabilityError
from planeframe._integrators.method import Method, Stop
from planeframe._integrators.problem import Problem
from planeframe._integrators.watch import LAST_STEP, NEXT_ROW, Watch, new_watch
from planeframe._mesh.layout import INPUT

CHUNK_SECONDS = 0.1
MOST_STEPS_IN_CHUNK = 20_000


@dataclass
class Trace:
    """What a run leaves."""

    time: Array
    kept: Array
    rows: Array
    probes: Sparse
    extremes: Array
    extreme_times: Array
    steps: int
    seconds: float
    interrupted: bool
    notes: tuple[str, ...]
    stop: Stop | None


def step_count(duration: float, dt: float) -> int:
    return max(math.ceil(duration / dt - 1e-6), 1)


def integrate(
    problem: Problem, method: Method, dt: float, output_dt: float, progress: Callable[[float], None], doubtful: bool
) -> Trace:
    """Run at one step. ``doubtful`` says that the step is known to be unstable, so any drift of energy is a blow-up."""
    total = step_count(problem.duration, dt)
    times = output_dt * np.arange(math.floor(problem.duration / output_dt + 1e-6) + 1)
    row_steps = np.minimum(times / dt, total)
    row_steps = np.where(np.abs(row_steps - np.round(row_steps)) < 1e-6, np.round(row_steps), row_steps)
    kept, probes = problem.quantities.stored(), problem.quantities.probes()
    stepper = method._start(problem, dt) if problem.mesh.is_linear else method._start_nonlinear(problem, dt)
    state = stepper.state
    watch = new_watch(
        problem, state, [*problem.shapes, *stepper.shapes], probes, kept, row_steps, np.empty((len(times), len(kept)))
    )

    def advance(first: int, count: int) -> None:
        watch.cursor[LAST_STEP] = first + count - 1
        factors = method._factors(problem, dt * np.arange(first - 1, first + count + 1))
        stepper.advance(*stepper.arguments, state, watch, first, factors)

    advance(0, 1)  # Compiles, if need be, before the clock starts.
    done, seconds, most_input = 0, 0.0, float(state.energy[INPUT])
    chunk = 1 if problem.has_specimen else min(max(100_000 // problem.mesh.element_count, 1), 200)
    stop = stepper.monitor(0)
    with _interrupts() as interrupted:
        while done < total and not interrupted and not stop:
            count, row = min(chunk, total - done), watch.cursor[NEXT_ROW]
            started = time.perf_counter()
            advance(done + 1, count)
            spent = time.perf_counter() - started
            done, seconds = done + count, seconds + spent
            chunk = int(np.clip(count * CHUNK_SECONDS / (spent + 1e-9), 1, min(8 * count, MOST_STEPS_IN_CHUNK)))
            inputs = watch.rows[row : watch.cursor[NEXT_ROW], np.searchsorted(kept, problem.layout.energy)]
            most_input = max(most_input, abs(state.energy[INPUT]), inputs.max(initial=0))
            stop = stepper.monitor(done)
            done = stop.step if stop else done
            # A collapse balances its energy as any motion does, and a blow-up that looks like one does not.
            if stop and stop.is_collapse:
                doubtful, most_input = True, max(most_input, np.abs(state.energy).max())
            if (not stop or stop.is_collapse) and not _is_bounded(
                state.energy, most_input * (0.5 if doubtful else 1e6)
            ):
                raise StabilityError(
                    f"The run blew up by t = {done * dt:.4g} s: {method} is unstable at dt = {dt:g} s. "
                    "Use a shorter step, or leave dt out."
                )
            progress(done / total)
    filled = watch.cursor[NEXT_ROW]
    extremes = _total_extremes(problem, watch, probes)
    return Trace(
        times[:filled],
        kept,
        watch.rows[:filled],
        probes,
        extremes,
        watch.extreme_steps * dt,
        done,
        seconds,
        bool(interrupted),
        stepper.notes,
        stop,
    )


def _is_bounded(energy: Array, allowed: float) -> bool:
    return bool(np.isfinite(energy).all() and (abs(energy[INPUT] - energy[1:].sum()) <= allowed or allowed == 0))


def _total_extremes(problem: Problem, watch: Watch, probes: Sparse) -> Array:
    at_rest = problem.at_rest.flat
    return watch.extremes + np.concatenate([at_rest[: problem.layout.tracked], probes @ at_rest])


@contextmanager
def _interrupts() -> Iterator[list[bool]]:
    """Hold Ctrl-C back until the chunk ends, so that what is kept is whole."""
    caught: list[bool] = []
    is_ours = threading.current_thread() is threading.main_thread()
    if not is_ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield caught
        return
    signal.signal(signal.SIGINT, lambda *_: caught.append(True))
    try:
        yield caught
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
