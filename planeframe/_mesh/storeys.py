"""The storeys of a building, read from its tallest line of columns."""

import numpy as np

from planeframe._base.arrays import Array
from planeframe._mesh.mesh import Mesh
from planeframe._model.parts import BEAM, SPRING

MOST_LEAN = 0.35


def floor_nodes(mesh: Mesh) -> Array:
    """The nodes of that line, from its base up, where a floor meets it. On a lone stick, all of them."""
    points, first = mesh.points, mesh.first_element
    run, rise = (points[mesh.member_end] - points[mesh.member_start]).T
    kind = mesh.kind[first]
    upright = (np.abs(run) < MOST_LEAN * np.abs(rise)) & (
        (kind == BEAM) | ((kind == SPRING) & (mesh.direction[first] == 0))
    )
    if not upright.any():
        return np.zeros(0, dtype=np.int64)
    lower, upper = np.where(rise > 0, [mesh.member_start, mesh.member_end], [mesh.member_end, mesh.member_start])[
        :, upright
    ]
    above = np.arange(len(mesh.node_names))
    above[lower] = upper
    top = above
    while (top != top[top]).any():
        top = top[top]
    line = [
        lower[np.lexsort((points[lower, 0], np.round((points[lower, 1] - points[top[lower], 1]) / mesh.size, 9)))[0]]
    ]
    while above[line[-1]] != line[-1]:
        line.append(above[line[-1]])
    is_floor = np.isin(line, [mesh.member_start[~upright], mesh.member_end[~upright]])
    if not is_floor.any():
        return np.array(line)
    is_floor[[0, -1]] = True
    return np.array(line)[is_floor]
