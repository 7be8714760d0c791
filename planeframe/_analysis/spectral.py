"""Response spectrum analysis."""

from typing import Any

import numpy as np

from planeframe._analysis.modal import ALL_UP_TO
from planeframe._base.arrays import Array
from planeframe._base.checks import counting, one_of
from planeframe._base.errors import ModelError, RecordError
from planeframe._base.table import Table
from planeframe._mesh.quantities import Quantities
from planeframe._model.model import Model
from planeframe._records.design import DesignSpectrum
from planeframe._records.record import Record
from planeframe._results.combined import ModalPeaks, SpectrumResult
from planeframe._structure.about_gravity import about_gravity
from planeframe._structure.eigen import lowest_modes, mass_fractions
from planeframe._structure.rest import deformed, small_motion_layout
from planeframe._structure.structure import Structure
from planeframe._structure.viscosity import damping_ratios

RIGID_PERIOD = 0.03
"""Up to this, a spectrum is the ground's own acceleration."""


def spectrum_analysis(
    model: Model, spectrum: Any, direction: str = "x", *, combination: str = "cqc", modes: int | None = None
) -> SpectrumResult:
    """Combine the modes' peaks by "cqc" or "srss". By default it takes all modes, up to 200.

    ``spectrum`` is a ``DesignSpectrum``, a table of periods and pseudo-accelerations in m/s², or a ``Record``, whose
    spectrum is taken at each mode's own damping. With the others, CQC takes an undamped model as 5% damped.
    """
    axis, combination = (
        ("x", "y").index(one_of(direction, ("x", "y"), "The direction")),
        one_of(combination, ("cqc", "srss"), "The combination"),
    )
    structure = about_gravity(Structure(model))
    mesh, mass = structure.mesh, structure.mass
    if not mass.reshape(3, -1)[axis].any():
        raise ModelError(f"No mass is free to move in {direction}, so shaking along it has no effect.")
    if any(not part.is_linear for part in mesh.parts) or len(structure.dashpots.c):
        structure.warn(
            "Spectrum analysis takes every member as elastic, and dashpots only as damping in each mode. "
            "Use run to check it."
        )
    omega, shapes = found = lowest_modes(
        structure, ALL_UP_TO if modes is None else counting(modes, "The count of modes")
    )
    ratios = damping_ratios(structure, found)
    if not isinstance(spectrum, Record) and not ratios.any():
        ratios[:] = 0.05
    psa, at_ground = _accelerations(spectrum, found.periods, ratios)
    shares = mass_fractions(structure, shapes, axis)
    if shares.sum() < 0.9:
        structure.warn(
            f"The {len(omega)} modes take only {shares.sum():.0%} of the mass in {direction}, under 90%. "
            "Give more modes=."
        )

    taking_part = omega[shares > 1e-3]
    if combination == "srss" and (taking_part[1:] < 1.1 * taking_part[:-1]).any():
        structure.warn("Some modes that take part have periods within 10%, where SRSS can be far off. Use CQC.")

    layout = small_motion_layout(mesh)
    quantities = Quantities(mesh, structure.k, layout, {})
    kept, rows, viscous_rows = quantities.stored(), [], []
    ground = np.repeat(np.eye(3)[axis], mesh.node_count)
    factors = (mass * ground) @ shapes
    for shape, frequency in zip((shapes * factors * psa * mesh.metre / omega**2).T, omega):
        state = deformed(structure, layout, shape)
        state.v[:], state.absolute[:] = frequency * shape, -(frequency**2) * shape
        rows.append(state.flat[kept])
        if len(structure.dashpots.c):  # Their forces peak a quarter of a cycle after the others.
            viscous_rows.append(np.zeros(len(kept)))
            forces = structure.dashpots.c * (structure.dashpots.stroke @ state.v)
            viscous_rows[-1][np.searchsorted(kept, quantities.dashpot_entries)] = forces
    correlation = _correlation(omega, ratios) if combination == "cqc" else np.eye(len(omega))
    table = Table(
        {
            "mode": range(1, len(omega) + 1),
            "period (s)": found.periods,
            "damping": ratios,
            "psa": psa,
            "mass share": shares,
        }
    )
    correlation = np.kron(np.eye(1 + bool(viscous_rows)), correlation)
    peaks = ModalPeaks(quantities, kept, np.array(rows + viscous_rows), correlation)
    carried = ground - shapes @ factors
    return SpectrumResult(
        peaks, table, combination, np.where(np.abs(carried) < 1e-6, 0, carried * at_ground * mesh.metre)
    )


def _accelerations(spectrum: Any, periods: Array, ratios: Array) -> tuple[Array, float]:
    """At the periods, and of the ground itself, or NaN if the table does not tell that."""
    if isinstance(spectrum, Record):
        psa = [spectrum.spectrum(period, min(ratio, 1)).psa for period, ratio in zip(periods, ratios)]
        return np.array(psa), spectrum.pga
    if hasattr(spectrum, "psa"):
        spectrum = spectrum.periods, spectrum.psa
    if isinstance(spectrum, list | tuple | np.ndarray):
        spectrum = _from_table(spectrum)
    if not isinstance(spectrum, DesignSpectrum):
        raise RecordError(
            "A spectrum is a Record, a DesignSpectrum, or a tuple (periods, pseudo-accelerations in m/s²)."
        )
    return spectrum(periods), float(spectrum(spectrum._range[0])) if spectrum._range[0] <= RIGID_PERIOD else np.nan


def _from_table(table: Any) -> DesignSpectrum | None:
    """Of two columns, or of rows."""
    try:
        shape = np.shape(table)
    except ValueError:
        return None
    if shape == (2, 2) and not (isinstance(table, tuple) and not isinstance(table[0], tuple)):
        raise RecordError("A table of two by two can be read either way. Give DesignSpectrum(periods, psa).")
    if len(shape) != 2 or 2 not in shape:
        return None
    return DesignSpectrum(*(table if shape[0] == 2 else zip(*table)))


def _correlation(omega: Array, ratios: Array) -> Array:
    """Der Kiureghian's coefficients, for modes of unequal damping."""
    r, zi, zj = omega / omega[:, None], np.maximum(ratios, 1e-6)[:, None], np.maximum(ratios, 1e-6)
    spread = (1 - r**2) ** 2 + 4 * zi * zj * r * (1 + r**2) + 4 * (zi**2 + zj**2) * r**2
    return 8 * np.sqrt(zi * zj) * (zi + r * zj) * r**1.5 / spread
