"""From rings to a first mesh. Coordinates are scaled so that the section is 1 across."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
import pythoncdt as cdt

from spanwise.analysis.section.mesh import NEXT, PREVIOUS, Mesh, Vectors, components
from spanwise.core.arrays import Floats, Ints
from spanwise.core.errors import SpanwiseError

_FIX = "Rings may touch but not cross or overlap. The outside runs anticlockwise, and voids inside it clockwise."


def triangulate(
    points: Vectors,
    following: Ints,
    owners: Ints,
    snap: float,
    angle: float,
    place: Callable[[complex], str],
) -> tuple[Mesh, Ints, Ints]:
    """A mesh of chained rings, whose vertices belong to the profiles `owners`, with angles of about `angle` or more.

    Vertices within `snap` of each other or of an edge are joined to it. Also returns a label for each given vertex
    and for each mesh point, equal where the two coincide. `place` words a position for a message.
    """
    vertices, labels = np.unique(points, return_inverse=True)
    edges = np.column_stack([labels, labels[following]])
    plain = _constrained(vertices, edges) if owners[-1] == 0 else None
    if plain is None or _has_slivers(plain, snap):
        vertices, merged, edges = _noded(vertices, edges, snap)
        labels = merged[labels]
        plain = _constrained(vertices, edges)
    if plain is None:
        raise SpanwiseError(f"The section's outlines cross{_crossing(vertices, edges, place)}", _FIX)

    outside = plain.collect_outer_triangles_and_holes()
    # Even at angle 0 this splits edges that a vertex comes close to. The budget and the shortest edge keep a hair-thin
    # wall or a cusp from swallowing the mesh.
    budget = min(40 * len(vertices) + 2000, 40_000)
    plain.refine_triangles(budget, cdt.RefinementCriterion.SMALLEST_ANGLE, angle, outside, 1e-4)
    plain.finalize_triangulation(outside)
    nodes, triangles = _arrays(plain)
    regions = np.zeros(len(triangles), dtype=np.intp)
    if owners[-1] > 0:
        regions = _regions(nodes[triangles].mean(axis=1), points, following, owners)
    mesh = Mesh(nodes, triangles, regions)

    drawn = np.bincount(owners, (points.conj() * points[following]).imag / 2)
    slack = 4 * snap * np.abs(points[following] - points).sum()
    if not len(triangles) or np.abs(np.bincount(regions, mesh.areas, len(drawn)) - drawn).max() > slack:
        raise SpanwiseError("The section's rings overlap, enclose nothing or run the wrong way", _FIX)
    mesh, origins = _unpinched(mesh)
    return mesh, labels, origins


def _constrained(vertices: Vectors, edges: Ints) -> cdt.Triangulation | None:
    """The constrained Delaunay triangulation, or None if edges cross."""
    result = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0)
    # The stubs of numpy declare the buffer protocol only from Python 3.12.
    result.insert_vertices(cast(Any, planar(vertices)))
    try:
        result.insert_edges(cast(Any, np.ascontiguousarray(edges[edges[:, 0] != edges[:, 1]], dtype=np.uintc)))
    except RuntimeError:
        return None
    return result


def _arrays(triangulation: cdt.Triangulation) -> tuple[Vectors, Ints]:
    vertices = triangulation.vertices_array()
    return vertices["x"] + 1j * vertices["y"], triangulation.triangles_array()["vertices"].astype(np.intp)


def _has_slivers(triangulation: cdt.Triangulation, snap: float) -> bool:
    """Whether any triangle, in the material or out of it, is lower than `snap`."""
    nodes, triangles = _arrays(triangulation)
    mesh = Mesh(nodes, triangles, triangles[:, 0])
    return bool((2 * mesh.areas[:, None] < snap * np.abs(mesh.sides)).any())


def planar(points: Vectors) -> Floats:
    """Return complex points as pairs of coordinates (..., 2)."""
    return np.stack([points.real, points.imag], axis=-1)


def _noded(vertices: Vectors, edges: Ints, snap: float) -> tuple[Vectors, Ints, Ints]:
    """Merge close vertices and split edges at T-junctions. Returns vertices, each old one's new number, and edges."""
    import shapely

    dots = shapely.points(planar(vertices))
    first, second = shapely.STRtree(dots).query(dots, "dwithin", snap)
    _, kept, merged = np.unique(components(len(dots), first, second), return_index=True, return_inverse=True)
    vertices, edges = vertices[kept], merged[edges]
    edges = edges[edges[:, 0] != edges[:, 1]]
    # Each edge finds its own two ends, and any vertex between them.
    edge, vertex = shapely.STRtree(dots[kept]).query(shapely.linestrings(planar(vertices[edges])), "dwithin", snap)
    start, end = vertices[edges[edge].T]
    order = np.lexsort((((vertices[vertex] - start) / (end - start)).real, edge))
    edge, vertex = edge[order], vertex[order]
    return vertices, merged, np.column_stack([vertex[:-1], vertex[1:]])[edge[:-1] == edge[1:]]


def _crossing(vertices: Vectors, edges: Ints, place: Callable[[complex], str]) -> str:
    import shapely

    lines = shapely.linestrings(planar(vertices[edges]))
    first, second = shapely.STRtree(lines).query(lines, "crosses")
    found = shapely.get_coordinates(shapely.intersection(lines[first[:1]], lines[second[:1]]))
    return f" at {place(complex(*found[0]))}" if len(found) else ""


def _regions(centres: Vectors, points: Vectors, following: Ints, owners: Ints) -> Ints:
    """The profile in which each of `centres` lies."""
    import shapely

    ends = np.flatnonzero(following <= np.arange(len(points)))
    rings = shapely.linearrings(planar(points), indices=np.searchsorted(ends, np.arange(len(points))))
    polygons = shapely.polygons(rings, indices=owners[ends])
    dots = shapely.points(planar(centres))
    polygon, dot = shapely.STRtree(dots).query(polygons, "intersects")
    regions = np.zeros(len(centres), dtype=np.intp)
    regions[dot] = polygon
    return regions


def _unpinched(mesh: Mesh) -> tuple[Mesh, Ints]:
    """Give each fan of triangles its own point, since a contact in a point carries no shear. Drops unused points.

    Also returns the old number of each point.
    """
    leaving = np.bincount(mesh.edges[0, mesh.free_edges], minlength=len(mesh.points))
    used = np.bincount(mesh.triangles.ravel(), minlength=len(mesh.points)) > 0
    if leaving.max() == 1 and used.all():
        return mesh, np.arange(len(mesh.points))
    order = np.argsort(mesh.side_edges.ravel())
    shared = np.flatnonzero(np.diff(mesh.side_edges.ravel()[order]) == 0)
    corners = np.arange(mesh.triangles.size).reshape(-1, 3)
    starts, ends = corners[:, NEXT].ravel()[order], corners[:, PREVIOUS].ravel()[order]
    fans = components(corners.size, np.r_[starts[shared], ends[shared]], np.r_[ends[shared + 1], starts[shared + 1]])
    origins = np.empty(fans.max() + 1, dtype=np.intp)
    origins[fans] = mesh.triangles.ravel()
    return Mesh(mesh.points[origins], fans.reshape(-1, 3), mesh.regions), origins
