"""The options that say how a model is shaken."""

import dataclasses
import importlib
import pkgutil
from typing import TYPE_CHECKING, Annotated, Any

import typer

import planeframe as pf
from planeframe._base.checks import one_of
from planeframe._base.errors import ModelError, RecordError

if TYPE_CHECKING:
    from planeframe._integrators.method import Method

RecordOption = Annotated[str, typer.Option("--record", metavar="FILE", help="A file or a bundled record, along x.")]
Units = Annotated[
    str | None, typer.Option(metavar="U", help="The record's units, if its file has none: g, m/s2, gal, ...")
]
Scale = Annotated[float | None, typer.Option(metavar="F", help="Multiply the record by this.")]
Pga = Annotated[float | None, typer.Option(metavar="IN_G", help="Scale the record to this peak, in g.")]
Damping = Annotated[float | None, typer.Option(metavar="RATIO", help="Replace the damping ratio: 0.05 is 5%.")]
Duration = Annotated[float | None, typer.Option(metavar="S", help="Seconds to run; by default the record's length.")]


def shaking(source: str, units: str | None, scale: float | None, pga: float | None) -> Any:
    if scale is not None and pga is not None:
        raise RecordError("Give --scale or --pga, not both.")
    record = pf.read_record(source, units=units)
    if pga is not None:
        return record.scaled(pga=pga * pf.g)
    return record if scale is None else record.scaled(scale)


def set_damping(model: "pf.Model", ratio: float | None) -> None:
    """Keep the model's kind of damping, at another ratio."""
    if ratio is not None:
        model.damping = dataclasses.replace(model.damping, ratio=ratio) if model.damping else pf.MassProportional(ratio)


def parse_method(text: str) -> "Method":
    from planeframe._integrators import methods
    from planeframe._integrators.method import METHODS

    for module in pkgutil.iter_modules(methods.__path__):
        importlib.import_module(f"{methods.__name__}.{module.name}")
    name, colon, step = text.partition(":")
    kind = METHODS[one_of(name, sorted(METHODS), "--method")]
    try:
        return kind(dt=float(step) if colon else None)
    except ValueError:
        raise ModelError(f"The step in --method {text} must be a number of seconds, as in {name}:0.001.") from None
