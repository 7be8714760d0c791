"""Deflected shapes and mode shapes."""

from typing import Any

from matplotlib.collections import LineCollection

from planeframe._base.checks import positive
from planeframe._base.text import figure
from planeframe._output.figures import canvas
from planeframe._output.figures.frame import draw_outline, figure_size, frame_axes, line_widths
from planeframe._results.stations import Stations


def draw_shape(stations: Stations, instant: int, title: str, scale: float | None, ax: Any) -> Any:
    """``title`` may have a place for the scale."""
    mesh = stations.mesh
    scale = stations.magnification(instant) if scale is None else positive(scale, "The scale")
    ax = canvas.axes(ax, figure_size(mesh))
    points = stations.points + scale * stations.moved([instant])[0]
    draw_outline(ax, mesh, canvas.GREY, 0.9)
    ax.add_collection(
        LineCollection(stations.by_member(points), colors=canvas.BLUE, linewidths=line_widths(mesh), zorder=5)
    )
    return frame_axes(ax, mesh, title.format(scale=f"× {figure(scale)}"), points)
