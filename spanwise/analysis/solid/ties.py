"""Tie the ends of the printed body to the faces of the end blocks, whose mesh is coarser."""

from dataclasses import dataclass

import numpy as np
import shapely

from spanwise.analysis.section.triangulation import planar
from spanwise.analysis.solid.body import Body
from spanwise.analysis.solid.triangles import shapes
from spanwise.core.arrays import Floats, Ints

_REACH = 0.01
"""m. A node further than this beyond the block's edge has nothing behind it, and stays free."""


@dataclass(frozen=True, eq=False)
class Tie:
    """Each of the printed `nodes` moves as the sum of the block's `hosts` (k, 6) times their `weights`."""

    nodes: Ints
    hosts: Ints
    weights: Floats


def tie(printed: Body, block: Body) -> Tie:
    """Return the tie in the plane where the two bodies meet."""
    x = np.array([printed.start if block.start < printed.start else printed.end])
    points = printed.points(x)[0]
    corners = block.points(x)[0, block.mesh.triangles[:, :3]]
    tree = shapely.STRtree(shapely.polygons(planar(corners)))
    nodes, hosts = tree.query_nearest(shapely.points(points.real, points.imag), _REACH, all_matches=False)
    local = corners[hosts] - points[nodes, None]
    areas = (np.roll(local, -1, axis=1).conj() * np.roll(local, -2, axis=1)).imag
    return Tie(nodes, block.mesh.triangles[hosts], shapes(areas / areas.sum(axis=1, keepdims=True)))
