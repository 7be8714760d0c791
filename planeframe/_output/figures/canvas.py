"""What all figures share: colours, axes, text that stays text, and saving."""

import io
import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from planeframe._base.files import PathLike, atomic
from planeframe._base.text import printable

# Okabe and Ito's colours, which readers with any common colour blindness tell apart.
COLOURS = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
BLUE, RED, GREEN, ORANGE, PINK = COLOURS[:5]
INK, GREY = "#222222", "#AAAAAA"
DASHES = ("-", "--", "-.", ":")
WIDE_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "PingFang SC",
    "WenQuanYi Micro Hei",
    "Droid Sans Fallback",
)
Size = tuple[float, float]


def literal(text: Any) -> str:
    """Text that Matplotlib shows as it is, not as mathematics."""
    return printable(text).replace("$", r"\$")


def labelled(name: str, unit: str) -> str:
    return literal(f"{name} ({unit})" if unit else name)


@cache
def fonts() -> list[str]:
    """The usual font, then any at hand for the scripts that it lacks."""
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in WIDE_FONTS if name in installed), "sans-serif"]


def new_figure(size: Size) -> Any:
    """A figure that ``pyplot.show`` and notebooks know about."""
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained")


def axes(ax: Any, size: Size = (7, 3.2)) -> Any:
    return new_figure(size).add_subplot() if ax is None else ax


def finish_chart(ax: Any, x: str, y: str, title: str = "") -> Any:
    ax.set_xlabel(x, family=fonts())
    ax.set_ylabel(y, family=fonts())
    ax.set_title(title, family=fonts(), fontsize=10, loc="left")
    ax.grid(color="#E5E5E5", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


@contextmanager
def rendering() -> Iterator[None]:
    with warnings.catch_warnings(), matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "planeframe"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def drawn(draw: Callable[[Figure], Any], size: Size) -> Figure:
    """A figure of our own, which needs no display and leaves pyplot alone."""
    figure = Figure(figsize=size, layout="constrained")
    with rendering():
        draw(figure)
    return figure


def single(draw: Callable[..., Any], size: Size) -> Figure:
    return drawn(lambda figure: draw(ax=figure.add_subplot()), size)


def save(figure: Figure, path: PathLike, dpi: int = 150) -> Path:
    with atomic(path) as scratch, rendering():
        figure.savefig(scratch, dpi=dpi)
    return Path(path)


def as_bytes(figure: Figure, kind: str, dpi: int = 110) -> bytes:
    buffer = io.BytesIO()
    with rendering():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
    return buffer.getvalue()
