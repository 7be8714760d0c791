"""The storeys of a building, read from its tallest line of columns."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from planeframe._base.arrays import Array
from planeframe._mesh.mesh import Mesh
from planeframe._model.parts import BEAM, SPRING, TRUSS

MOST_LEAN = 0.35


def floor_nodes(mesh: Mesh) -> Array:
    """The nodes of that line, from its base up, that a member, tie or mass makes a floor. On a lone stick, all."""
    ends, kind = np.array([mesh.member_start, mesh.member_end]), mesh.kind[mesh.first_element]
    run, rise = (mesh.points[ends[1]] - mesh.points[ends[0]]).T
    resists_sway = (kind == BEAM) | ((kind == SPRING) & (mesh.direction[mesh.first_element] == 0))
    upright = (np.abs(run) < MOST_LEAN * np.abs(rise)) & resists_sway
    if not upright.any():
        return np.zeros(0, dtype=np.int64)
    ties = np.array(mesh.model._ties, dtype=np.int64).reshape(-1, 3).T[1:]
    links = np.hstack([ends[:, ~upright], ties])
    link_kind = np.append(kind[~upright], [TRUSS] * ties.shape[1])
    is_inner = np.hypot(*(mesh.points[links[1]] - mesh.points[links[0]]).T) <= 1e-9 * mesh.size
    joint = _joints(len(mesh.node_names), links[:, is_inner])
    line = _tallest_line(mesh, joint, *np.where(rise > 0, ends, ends[::-1])[:, upright])

    def met_by(nodes: Any) -> Array:
        return np.isin(joint[line], joint[nodes])

    # One strut or tie is a prop, and makes no building of a stick.
    if not met_by(links[:, link_kind == BEAM]).any() and met_by(links[:, (link_kind == TRUSS) & ~is_inner]).sum() < 2:
        return line
    is_floor = met_by(links[:, ~is_inner]) | met_by([node for node, x, _, _ in mesh.model._masses if x])
    is_floor[[0, -1]] = True
    return line[is_floor]


def _joints(count: int, pairs: Array) -> Array:
    """A number for each node, shared by those at one place that a spring or a tie joins."""
    graph = sparse.coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def _tallest_line(mesh: Mesh, joint: Array, lower: Array, upper: Array) -> Array:
    """The foot of its first column, then the head of each. Of lines equally tall, the leftmost."""
    column_above = np.full(len(joint), -1)
    column_above[joint[lower]] = np.arange(len(lower))
    following = column_above[joint[upper]]
    last = np.where(following < 0, np.arange(len(lower)), following)
    while (last != last[last]).any():
        last = last[last]
    heights = np.round((mesh.points[upper[last], 1] - mesh.points[lower, 1]) / mesh.size, 9)
    columns = [np.lexsort((mesh.points[lower, 0], -heights))[0]]
    while following[columns[-1]] >= 0:
        columns.append(following[columns[-1]])
    return np.append(lower[columns[0]], upper[columns])
