"""Mesh a printed section so that every cut across a bead, and every bond, runs along the sides of triangles.

A point (y, z) is y + iz, and has a value at every station. Every choice is made at one station, and then holds for all.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any, cast

import numpy as np
import pythoncdt as cdt
import shapely

from spanwise.analysis.section.mesh import Vectors
from spanwise.analysis.section.triangulation import planar
from spanwise.analysis.solid.mesh import SectionMesh, chained, straight_sided, with_middles
from spanwise.analysis.solid.rungs import BEND, SNAP, rungs, shares_along, splits
from spanwise.analysis.solid.triangles import GAUSS_PLACES, stretch
from spanwise.core.arrays import Bools, Ints
from spanwise.core.errors import SpanwiseError
from spanwise.geometry.bead import Print
from spanwise.geometry.shapes import chain

FLATTEST = 2e-3
"""The least area of a triangle, at any of its Gauss points, over the square of its longest side."""


class _Lines:
    """The section's faces and bonds as straight edges between numbered points, with more points put on them."""

    def __init__(self, printed: Print, station: int) -> None:
        vertices = np.concatenate(printed.body.rings, axis=1) @ np.array([1, 1j])
        _, following = chain([ring[0] for ring in printed.body.rings])
        ends = np.array([bond.ends[station] @ np.array([1, 1j]) for bond in printed.bonds]).reshape(-1, 2)
        self.station = station
        self.snap = SNAP * printed.toolpath.bead_width
        self.vertices = vertices
        self.ring_sizes = [ring.shape[1] for ring in printed.body.rings]
        self.bonds: Ints = np.abs(ends[..., None] - vertices[station]).argmin(axis=-1)
        self.edges = np.concatenate([np.column_stack([np.arange(len(following)), following]), self.bonds])
        self.points: list[Vectors] = list(vertices.T)
        self.added: dict[int, list[int]] = defaultdict(list)

    def place(self, wanted: Vectors) -> Ints:
        """Return the number of a point at each of `wanted` (stations, k), or -1 where no edge is near."""
        lines = shapely.linestrings(planar(self.vertices[self.station, self.edges]))
        dots = shapely.points(planar(wanted[self.station]))
        near, edges = shapely.STRtree(lines).query_nearest(dots, max_distance=self.snap, all_matches=False)
        starts, ends = self.vertices[:, self.edges[edges, 0]], self.vertices[:, self.edges[edges, 1]]
        on_edges = starts + shares_along(wanted[:, near], starts, ends) * (ends - starts)
        numbers = np.full(wanted.shape[1], -1)
        for index, edge, point in zip(near.tolist(), edges.tolist(), on_edges.T, strict=True):
            known = [*self.edges[edge].tolist(), *self.added[edge]]
            gaps = [abs(self.points[other][self.station] - point[self.station]) for other in known]
            if min(gaps) < self.snap:
                numbers[index] = known[gaps.index(min(gaps))]
            else:
                numbers[index] = len(self.points)
                self.added[edge].append(len(self.points))
                self.points.append(point)
        return numbers

    def along(self, edge: int) -> list[int]:
        """Return the points on an `edge` in their order, without its end."""
        start = int(self.edges[edge, 0])
        origin = self.points[start][self.station]
        return [start, *sorted(self.added[edge], key=lambda point: abs(self.points[point][self.station] - origin))]

    def rings(self) -> list[Ints]:
        """Return the points round the outside and round each void."""
        bounds = pairwise(np.cumsum([0, *self.ring_sizes]).tolist())
        return [np.array([point for edge in range(*bound) for point in self.along(edge)]) for bound in bounds]

    def bond_chains(self) -> list[list[int]]:
        """Return the points along each bond."""
        return [[*self.along(edge), int(self.edges[edge, 1])] for edge in range(sum(self.ring_sizes), len(self.edges))]


def _sides(points: Vectors, ring: Ints, is_needed: Bools) -> list[Ints]:
    """Part a ring into the runs of points that each become one curved side."""
    steps = points[:, np.roll(ring, -1)] - points[:, ring]
    turns = np.abs(np.angle(steps * np.roll(steps, 1, axis=1).conj())).max(axis=0)
    kept = np.flatnonzero(is_needed[ring] | (turns > BEND))
    if len(kept) < 3:
        kept = np.arange(len(ring))
    twice, turns = np.tile(ring, 2), np.tile(turns, 2)
    ends = [int(kept[0])]
    for first, last in pairwise([*kept.tolist(), int(kept[0]) + len(ring)]):
        ends += [*splits(turns, first, last), last]
    return [twice[first : last + 1] for first, last in pairwise(ends)]


def _curved_middle(run: Vectors) -> Vectors:
    """The middle node of a parabola that encloses the same area as the `run` (stations, k)."""
    local = run - run[:, :1]
    area = (local[:, :-1].conj() * local[:, 1:]).imag.sum(axis=1) / 2
    chord = local[:, -1]
    return np.asarray(run[:, 0] + chord / 2 - 1.5j * area / chord.conj())


def _clear_rungs(points: Vectors, ends: Ints, section: shapely.Polygon, bonds: list[list[int]]) -> Ints:
    """The rungs that lie within the concrete and cross no bond or earlier rung."""
    ends = np.unique(np.sort(ends[(ends.min(axis=1) >= 0) & (ends[:, 0] != ends[:, 1])], axis=1), axis=0)
    # Without their tips, lines that merely share an end do not meet.
    inner = np.array([[0.999, 0.001], [0.001, 0.999]])
    pieces = np.array([piece for bond in bonds for piece in pairwise(bond)], dtype=np.intp).reshape(-1, 2)
    lines = shapely.linestrings(planar(points[np.concatenate([pieces, ends])] @ inner))
    is_clear = shapely.contains_properly(section, lines)
    first, second = shapely.STRtree(lines).query(lines, "intersects")
    is_clear[second[first < second]] = False
    return np.asarray(ends[is_clear[len(pieces) :]])


def _triangulated(points: Vectors, edges: Ints, section: shapely.Polygon) -> Ints | None:
    """The triangles within the `section` that have all `edges` among their sides, or None if edges cross."""
    found = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0)
    try:
        found.insert_vertices(cast(Any, planar(points)))
        found.insert_edges(cast(Any, np.ascontiguousarray(edges, dtype=np.uintc)))
    except RuntimeError:
        return None
    found.erase_super_triangle()
    triangles = found.triangles_array()["vertices"].astype(np.intp)
    a, b, c = points[triangles].T
    centres = (a + b + c) / 3
    # Points along a straight face leave needles outside it, whose centres lie on the face.
    has_area = ((b - a).conj() * (c - a)).imag > 1e-12
    return np.asarray(triangles[has_area & shapely.contains_xy(section, centres.real, centres.imag)])


def _is_sound(mesh: SectionMesh, printed: Print) -> bool:
    """Whether no triangle is folded or nearly flat at any station, and together they have the section's area."""
    distinct = np.unique(printed.body.repeats)
    nodes = mesh.points[distinct][:, mesh.triangles]
    areas = stretch(nodes, GAUSS_PLACES)
    longest = np.abs(nodes[..., :3] - nodes[..., [1, 2, 0]]).max(axis=-1)
    exact = [printed.body.profile(x).area for x in printed.body.stations[distinct]]
    is_whole = np.allclose(areas.mean(axis=-1).sum(axis=-1), exact, rtol=2e-3, atol=0)
    return bool(is_whole and (areas.min(axis=-1) > FLATTEST * longest**2).all())


def _attempt(printed: Print, station: int, curved: bool) -> SectionMesh | None:
    lines = _Lines(printed, station)
    wanted = rungs(printed.toolpath, lines.vertices[:, lines.bonds.ravel()], station)
    rung_ends = lines.place(wanted.reshape(len(wanted), -1)).reshape(-1, 2)
    points = np.column_stack(lines.points)
    bonds = lines.bond_chains()
    is_needed = np.full(points.shape[1], not curved)
    is_needed[[*rung_ends[rung_ends >= 0], *lines.bonds.ravel()]] = True
    rings = [_sides(points, ring, is_needed) for ring in lines.rings()]
    outside, *voids = (planar(points[station, [side[0] for side in ring]]) for ring in rings)
    section = shapely.Polygon(outside, voids)
    if not section.is_valid:
        return None
    shapely.prepare(section)
    sides = [side for ring in rings for side in ring]
    cuts = [*_clear_rungs(points[station], rung_ends, section, bonds).tolist(), *bonds]
    edges = np.array([*((side[0], side[-1]) for side in sides), *(piece for cut in cuts for piece in pairwise(cut))])

    used = np.unique(edges)
    numbers = np.searchsorted(used, np.arange(points.shape[1]))
    corners = _triangulated(points[station, used], numbers[edges], section)
    if corners is None:
        return None
    triangles, middles = with_middles(corners, len(used))
    if not all((first, last) in middles for first, last in numbers[edges].tolist()):
        return None
    nodes = straight_sided(points[:, used], triangles)
    for side in sides:
        if len(side) > 2:
            nodes[:, middles[numbers[side[0]], numbers[side[-1]]]] = _curved_middle(points[:, side])
    # A rung that ends on a bond shapes the mesh, but parts nothing.
    in_bonds = {point for bond in bonds for point in bond[1:-1]}
    cuts = [cut for cut in cuts if in_bonds.isdisjoint((cut[0], cut[-1]))]
    chains = tuple(chained(numbers[cut].tolist(), middles) for cut in cuts)
    mesh = SectionMesh(printed.body.stations, nodes, triangles, chains, len(bonds))
    return mesh if len(cuts) > len(bonds) and _is_sound(mesh, printed) else None


def printed_mesh(printed: Print) -> SectionMesh:
    """Return a coarse mesh for all stations of a print, or raise a `SpanwiseError` if it would be too poor to trust."""
    body = printed.body
    distinct = sorted(np.unique(body.repeats).tolist(), key=lambda at: body.profile(float(body.stations[at])).area)
    for curved in (True, False):
        for station in dict.fromkeys([distinct[len(distinct) // 2], distinct[0], distinct[-1]]):
            if mesh := _attempt(printed, station, curved):
                return mesh
    raise SpanwiseError(
        "the solid model's mesh of this section is too poor to trust",
        "Let the section change less along the span, and keep beads either touching or clearly apart.",
        key="print",
    )
