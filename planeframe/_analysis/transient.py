"""Time-history analysis."""

import math
from typing import Any

from planeframe._analysis import resolution
from planeframe._analysis.limits import stability
from planeframe._analysis.progress import Progress, reporter
from planeframe._analysis.refinement import refine
from planeframe._base.arrays import frozen
from planeframe._base.checks import positive
from planeframe._base.errors import ConvergenceError, ModelError, StabilityError
from planeframe._base.text import plural
from planeframe._excitation.kinds import Initial
from planeframe._excitation.loading import Loading
from planeframe._integrators.driver import integrate
from planeframe._integrators.method import Method
from planeframe._integrators.methods.central_difference import CentralDifference
from planeframe._integrators.problem import Problem
from planeframe._model.model import Model
from planeframe._results.facts import Facts
from planeframe._results.result import Result
from planeframe._results.states import States, Tracked
from planeframe._structure.eigen import mass_fractions
from planeframe._structure.structure import Structure


class Interrupted(KeyboardInterrupt):
    """Ctrl-C in a run. ``result`` holds what was computed, marked as partial."""

    def __init__(self, result: Result) -> None:
        super().__init__("The run was stopped. The exception's `result` holds what was computed.")
        self.result = result


def run(
    model: Model,
    excitation: Any = None,
    method: Method | None = None,
    *,
    duration: float | None = None,
    output_dt: float | None = None,
    initial: Initial | None = None,
    progress: Progress = None,
) -> Result:
    """Integrate M·a + C·v + r(u) = f(t).

    Args:
        model: The structure. It is not changed.
        excitation: A ``Record``, ``Shaking``, ``Forcing`` or ``Initial``, or a list of them.
        method: By default ``CentralDifference()``. With no ``dt``, the step is halved until peak
            displacements are good to 1% and peak forces to 2%.
        duration: By default the excitation's length.
        output_dt: By default the excitation's step, or the method's if that is longer.
        initial: The state at t = 0, if it is not rest.
        progress: True or False for a bar, or a function of the fraction done. By default long runs show
            a bar on a terminal.

    Ctrl-C raises a ``KeyboardInterrupt`` whose ``result`` holds what was computed.
    """
    method = CentralDifference() if method is None else checked_method(method)
    output_dt = None if output_dt is None else positive(output_dt, "output_dt")
    result = Run(prepare(model, excitation, initial, duration), method, output_dt, progress).finish()
    if result.partial:
        raise Interrupted(result)
    return result


def checked_method(method: Any) -> Method:
    if not isinstance(method, Method):
        raise ModelError(f"A method must be the like of Newmark(), with its brackets, not {method!r}.")
    return method


def prepare(model: Model, excitation: Any, initial: Initial | None, duration: float | None) -> Problem:
    structure = Structure(model)
    structure.require_mass()
    loading = Loading(structure, excitation, initial)
    if duration is None and not loading.signals:
        raise ModelError("Free vibration has no length of its own. Give run a duration.")
    length = max(signal.end for signal in loading.signals) if duration is None else positive(duration, "The duration")
    return Problem(structure, loading, length)


class Run:
    def __init__(
        self, problem: Problem, method: Method, output_dt: float | None, progress: Progress, strictness: float = 1
    ) -> None:
        self.strictness = strictness
        self.problem, self.method, self.output_dt, self.progress = problem, method, output_dt, progress
        method._check(problem)
        self.limits = stability(problem, method)
        self.stable = self.limits.get("limit", self.limits.get("guaranteed", math.inf))

    def finish(self) -> Result:
        """Run, and complete the facts."""
        result = self._refined() if self.method.dt is None else self._at_given(self.method.dt)
        problem, facts, structure = self.problem, result._facts, self.problem.structure
        if not problem.is_large:
            modes = problem.modes(6)
            facts.periods = modes.periods.tolist()
            facts.participation = {
                axis: mass_fractions(structure, modes.shapes, index).tolist() for index, axis in enumerate("xy")
            }
        if len(structure.static):
            facts.notes.append(
                f"{plural(len(structure.static), 'massless direction')} condensed: solved by statics in each step."
            )
        if result.collapsed:
            structure.warn(f"The structure collapsed at t = {facts.collapse_time:.4g} s, and the results end there.")
        elif result.energy.error > 0.05:
            structure.warn(
                f"The energy balance is off by {result.energy.error:.0%}, a sign of too long a step. Leave dt out."
            )
        facts.warnings = list(structure.warnings)
        return result

    def _at_given(self, dt: float) -> Result:
        if dt >= self.stable and getattr(self.method, "check_step", True):
            raise StabilityError(
                f"The step of {dt:g} s is unstable: the limit of {self.method} is {self.stable:.4g} s, set by member "
                f"{self.limits['member']!r}. Use a shorter step, or leave dt out."
            )
        resolution.check_given_step(self.problem, self.method, dt)
        return self._attempt(dt)

    def _refined(self) -> Result:
        dt = resolution.first_step(self.problem, self.method, self.stable, self.output_dt)
        if self.problem.has_specimen:
            self.problem.structure.warn(
                f"A specimen is tested only once, so the step of {dt / 8:.3g} s was chosen from the periods and not "
                "checked."
            )
            result = self._attempt(dt / 8)
            result._facts.step_reason = "chosen from the periods"
            return result
        cost = self.method._cost * (1 if self.problem.mesh.is_linear else 6)
        result, halvings, doubt = refine(
            self._attempt, self.method._first_step(self.problem, dt), self.strictness, cost
        )
        governed = "stability" if halvings <= 1 and 2 * dt > 0.95 * self.stable else "accuracy"
        checked = "not yet checked" if result.partial else "checked against a run at twice the step"
        result._facts.step_reason = f"governed by {governed}; {checked}"
        if doubt:
            self.problem.structure.warn(doubt)
        return result

    def _attempt(self, dt: float) -> Result:
        problem = self.problem
        output_dt = self.output_dt or max(dt, min((signal.dt for signal in problem.loading.signals), default=0))
        with reporter(self.progress, f"Stepping at {dt:.3g} s") as report:
            trace = integrate(
                problem, self.method, dt, output_dt, report, doubtful=dt >= self.stable or self.method._may_grow()
            )
        facts = Facts(str(self.method), " and ".join(problem.loading.descriptions), problem.duration, dt, output_dt)
        facts.steps, facts.seconds, facts.partial, facts.limits = (
            trace.steps,
            trace.seconds,
            trace.interrupted,
            self.limits,
        )
        facts.notes += trace.notes
        tracked = Tracked(trace.extremes, trace.extreme_times, trace.probes)
        states = States(problem.quantities, frozen(trace.time), trace.kept, trace.rows, tracked, facts.has_every_step)
        if trace.stop and trace.stop.is_collapse:
            facts.collapse_time = trace.steps * dt
            facts.notes.append(trace.stop.message)
        elif trace.stop:
            facts.partial, facts.warnings = True, [*problem.structure.warnings, trace.stop.message]
            error = ConvergenceError(trace.stop.message)
            error.result = Result(states, facts)
            raise error
        return Result(states, facts)
