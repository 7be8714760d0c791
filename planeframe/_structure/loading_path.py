"""Loading a nonlinear structure slowly."""

import copy

import numpy as np
from scipy import sparse

from planeframe._base.arrays import Array
from planeframe._base.checks import Name, listed
from planeframe._base.errors import ConvergenceError, ModelError
from planeframe._elements import nonlinear
from planeframe._elements.laws import cable
from planeframe._elements.tangent import NEGATIVE, REVISION, tangent_on
from planeframe._mesh.layout import CONSTANT, Layout, State
from planeframe._mesh.matrices import basic_matrix, deformation_matrix
from planeframe._mesh.pattern import Pattern
from planeframe._model.parts import CABLE
from planeframe._structure.balance import Balance, balance_of
from planeframe._structure.newton import Weights, equilibrate, update_factor
from planeframe._structure.structure import Structure
from planeframe._structure.viscosity import Viscosity

INCREMENTS, SMALLEST = 10, 1e-4


class LoadingPath:
    """A structure's committed state, starting from that under gravity and pretension."""

    def __init__(
        self, structure: Structure, layout: Layout, patterns: dict[int, Pattern], viscosity: Viscosity | None = None
    ) -> None:
        self.structure, self.patterns = structure, patterns
        self.balance = balance_of(structure, layout, patterns, viscosity)
        self.tangent = tangent_on(structure.mesh, np.flatnonzero(structure.free))
        self.state = layout.new_state()
        self.u, self.factors = self.state.u.copy(), self.state.factors.copy()
        # Pretension and the weight that it holds act together.
        is_prestressed = any(part.tension for part in structure.mesh.parts)
        self.apply(CONSTANT, "gravity", INCREMENTS if structure.gravity and not is_prestressed else 1)

    def attempt(self, factors: Array, control: int = -1, target: float = 0.0) -> bool:
        """Try to reach equilibrium from the committed state."""
        balance = self.balance
        self.tangent.made_for[REVISION] = -1  # The factor may be that of a failed attempt.
        self.state.factors[:], balance.u0[:], balance.x[:], balance.extra[:] = factors, self.u, 0, 0
        balance.force[:] = sum(pattern.force * factors[factor] for factor, pattern in self.patterns.items())
        settled = sum(pattern.settled * (factors - self.factors)[factor] for factor, pattern in self.patterns.items())
        if np.any(settled):  # Spread elastically, so that the members at a support do not take it all at first.
            balance.u0[:] += self.structure.displaced(np.zeros(len(self.u)), np.asarray(settled))
        pushed = self.patterns[len(factors) - 1].force if control >= 0 else balance.extra
        return equilibrate(balance, self.tangent, Weights(), self.state, pushed, control, target)

    def commit(self) -> None:
        nonlinear.commit(self.balance.members, self.state)
        self.u, self.factors = self.state.u.copy(), self.state.factors.copy()

    def apply(self, factor: int, what: str, increments: int = INCREMENTS) -> None:
        """Raise a load factor to 1."""
        size, is_buckled = 1 / increments, False
        while self.factors[factor] < 1:
            factors = self.factors.copy()
            factors[factor] = 1.0 if factors[factor] + size > 1 - 1e-9 else factors[factor] + size
            converged = self.attempt(factors) and self._is_sane()
            if converged and self._is_stable():
                self.commit()
                size = min(2 * size, 1 / increments)
                continue
            size, is_buckled = size / 2, is_buckled or converged or self.tangent.made_for[NEGATIVE] > 0
            if size < SMALLEST:
                reached = f"at {self.factors[factor]:.1%} of {what}"
                if is_buckled:
                    raise ModelError(
                        f"The structure buckles {reached}: the load is beyond its buckling load. "
                        "Stiffen it, or check the loads' units."
                    )
                raise ConvergenceError(
                    f"The structure gives way {reached}, near member "
                    f"{worst_member(self.structure, self.balance, self.state)!r}. "
                    "It cannot carry the load: strengthen it, or use pushover to follow it further."
                )

    def _is_sane(self) -> bool:
        """False where only the trace of stiffness in the tangent holds a mechanism."""
        residual, forces = (
            np.abs(each[self.structure.free]).max(initial=0) for each in (self.balance.residual, self.balance.force)
        )
        return bool(residual <= 1e-4 * max(forces, np.abs(self.state.q).max()))

    def _is_stable(self) -> bool:
        update_factor(self.balance, self.tangent, Weights(), True)
        return bool(self.tangent.made_for[NEGATIVE] == 0)


def worst_member(structure: Structure, balance: Balance, state: State) -> Name:
    """The member whose ends are furthest from balance, favouring one that yields."""
    residual = np.nan_to_num(np.abs(balance.residual) * structure.free, posinf=1e300)
    unbalanced = residual[structure.mesh.element_slots()].max(axis=1)
    return structure.mesh.name_of(int(np.argmax(unbalanced * (1 + (balance.members.branch != 0)))))


def _warn_of_slack(structure: Structure, tension: Array, stiffness: Array) -> None:
    mesh, is_slack = structure.mesh, stiffness < cable.SLACK * structure.k[0]
    for which, state, taken in (
        (is_slack, "slack", "leave them out, though they may act in an earthquake"),
        (~is_slack & (tension == 0), "without tension", "count them as pushing too"),
    ):
        if names := [mesh.name_of(element) for element in np.flatnonzero(which & (mesh.kind == CABLE)).tolist()]:
            structure.warn(
                f"Some cables are {state} at rest ({listed(names)}). Modes, damping fitted to them, and spectrum "
                f"analysis {taken}. Give them a tension, or give the damping its periods and trust only run."
            )


def about_gravity(structure: Structure) -> Structure:
    """The structure for small motions about its state under gravity. What has yielded unloads, so is elastic."""
    mesh = structure.mesh
    if mesh.model.geometry == "linear" and all(
        part.is_linear or part.hinges or part.yield_stress for part in mesh.parts
    ):
        return structure
    path = LoadingPath(structure, Layout(mesh), {CONSTANT: structure.gravity} if structure.gravity else {})
    members = path.balance.members
    members.strength[:] = np.inf
    nonlinear.evaluate(members, path.state)
    t = members.tangent.T
    _warn_of_slack(structure, path.state.q[0, mesh.strips.place], t[nonlinear.K00])
    turned = copy.copy(mesh)
    turned.cos, turned.sin, turned.length = (
        t[0],
        t[1],
        np.divide(1, t[2], out=np.zeros(len(t[2])), where=mesh.has_length),
    )
    deformations = deformation_matrix(turned)
    turned.cos, turned.sin = -t[1], t[0]
    sway = deformation_matrix(turned)[: mesh.element_count]
    twist = sparse.diags_array(t[nonlinear.TWIST], shape=(mesh.element_count, 3 * mesh.element_count))
    k = t[nonlinear.K00 : nonlinear.K22 + 1] + 1e-10 * structure.k  # A slack cable must not leave a singular matrix.
    basic = sparse.block_array(
        [[basic_matrix(k), twist.T], [twist, sparse.diags_array(t[nonlinear.TAUTNESS])]], format="csr"
    )
    return structure.with_stiffness(k, sparse.vstack([deformations, sway], format="csr"), basic)
