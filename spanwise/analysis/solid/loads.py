"""Loads on a solid, as forces on the nodes of the section at points along the span."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from spanwise.analysis.section.triangulation import planar
from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.splines import gauss_points
from spanwise.analysis.solid.triangles import GAUSS_PLACES, GAUSS_WEIGHTS, shapes, side_shapes, stretch
from spanwise.core.arrays import Floats, Ints
from spanwise.core.errors import SpanwiseError

_SIDE_PLACES, _SIDE_WEIGHTS = gauss_points(np.array([0.0, 1.0]), 3)

_PLATE_SAMPLES = 8
"""Along each side of a triangle, to find how much of it lies under an anchor plate."""


@dataclass(frozen=True, eq=False)
class Forces:
    """The `values` (x, nodes, 3) on some `nodes` of one `body`, at each `x`. A node may be listed twice."""

    body: Body
    x: Floats
    nodes: Ints
    values: Floats

    def times(self, factor: float) -> "Forces":
        """Return these forces multiplied by a `factor`."""
        return replace(self, values=factor * self.values)

    @cached_property
    def resultants(self) -> Floats:
        """The force and its moment about the origin (x, 6), at each x."""
        points = self.body.points(self.x, self.nodes)
        arms = np.stack([np.broadcast_to(self.x[:, None], points.shape), points.real, points.imag], axis=-1)
        products = arms.swapaxes(1, 2) @ self.values
        moments = (products - products.swapaxes(1, 2))[:, [1, 2, 0], [2, 0, 1]]
        return np.concatenate([self.values.sum(axis=1), moments], axis=1)


def as_matrix(solid: Solid, cases: Sequence[Sequence[Forces]]) -> csr_array:
    """Return the force on each freedom (cases, freedoms)."""
    rows, columns, values = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], [np.zeros(0)]
    for row, case in enumerate(cases):
        for forces in case:
            on_splines = np.tensordot(forces.body.splines.values(forces.x).T, forces.values, axes=1)
            spline, node, axis = np.nonzero(on_splines)
            rows.append(np.full(len(node), row))
            columns.append(forces.body.first + 3 * (forces.nodes[node] * forces.body.splines.count + spline) + axis)
            values.append(on_splines[spline, node, axis])
    places = np.concatenate(rows), np.concatenate(columns)
    return csr_array((np.concatenate(values), places), shape=(len(cases), solid.size))


def stretches(solid: Solid, start: float, end: float, marks: Floats) -> Iterator[tuple[Body, Floats, Floats]]:
    """Yield each body between `start` and `end`, with Gauss points and their lengths, none of which spans a mark."""
    for body in solid.bodies:
        low, high = max(start, body.start), min(end, body.end)
        if high - low > 1e-9:
            breaks = np.unique(np.clip(np.concatenate([body.splines.breaks, marks]), low, high).round(10))
            yield body, *gauss_points(breaks, 2)


def own_weight(solid: Solid, marks: Floats) -> list[Forces]:
    """Return forces that equal the mass of each body, downward."""
    found = []
    for body, x, lengths in stretches(solid, solid.end_x(0), solid.end_x(1), marks):
        triangles = body.mesh.triangles
        points = body.points(x[:1] if body.is_prism else x, triangles)
        shares = (stretch(points, GAUSS_PLACES) * GAUSS_WEIGHTS) @ shapes(GAUSS_PLACES)
        areas = np.array([np.bincount(triangles.ravel(), each.ravel()) for each in shares])
        values = np.zeros((len(x), body.shape[0], 3))
        values[..., 2] = -body.material.density * lengths[:, None] * areas
        found.append(Forces(body, x, np.arange(body.shape[0]), values))
    return found


@dataclass(frozen=True, eq=False)
class Band:
    """Gauss points on the faces between two lines along the span. Arrays are (x, sides, points).

    `shares` sums to 1 at each x, `places` is the coordinate across the band, and `shapes` has one more axis, for the
    three `nodes` (sides, 3).
    """

    body: Body
    x: Floats
    nodes: Ints
    places: Floats
    shares: Floats
    widths: Floats
    shapes: Floats

    def _on_nodes(self, shares: Floats, vectors: Floats) -> Forces:
        weights = np.einsum("xsg,xsgn->xsn", shares, self.shapes).reshape(len(self.x), -1)
        return Forces(self.body, self.x, self.nodes.ravel(), weights[..., None] * vectors[:, None])

    def spread(self, forces: Floats) -> Forces:
        """Return the `forces` (x, 3), each spread evenly across the band."""
        return self._on_nodes(self.shares, forces)

    def couple(self, moments: Floats) -> Forces:
        """Return forces that vary linearly across the band, whose first moments along it are `moments` (x, 3)."""
        arms = self.places - (self.shares * self.places).sum(axis=(1, 2), keepdims=True)
        return self._on_nodes(self.shares * arms / (self.shares * arms**2).sum(axis=(1, 2), keepdims=True), moments)


def band(body: Body, sides: Ints, x: Floats, low: Floats, high: Floats, upright: bool = False) -> Band:
    """Return the part of the `sides` (k, 3) from y = `low` to `high` at each x, or between those z if `upright`."""
    points = body.points(x, sides[:, [0, 2]])
    start, end = np.moveaxis(points.imag if upright else points.real, -1, 0)
    first, last = (np.clip(each, low[:, None], high[:, None]) for each in (start, end))
    is_hit = (np.abs(last - first) > 1e-9).any(axis=0)
    start, end, first, last = (each[:, is_hit, None] for each in (start, end, first, last))
    widths = np.abs(last - first) * _SIDE_WEIGHTS
    totals = widths.sum(axis=(1, 2))
    if totals.min() < 1e-6:
        where = f"x = {x[totals.argmin()]:.3g} m, {'z' if upright else 'y'} = {low[totals.argmin()]:.3g} m"
        raise SpanwiseError(f"a load or a bearing at {where} meets no concrete", "Move it, or make it wider.")
    places = first + (last - first) * _SIDE_PLACES
    along = (places - start) / np.where(end == start, 1, end - start)
    return Band(body, x, sides[is_hit], places, widths / totals[:, None, None], totals, side_shapes(along))


def sag_gauges(solid: Solid) -> list[Forces]:
    """Return two unit loads down at mid-span, whose work is the deck's mean deflection and that of its edge at +y."""
    body, x = solid.printed, np.array([solid.end_x(1) / 2])
    y = body.points(x).real
    right, left = y.min(axis=1), y.max(axis=1)
    down = np.array([[0.0, 0.0, -1.0]])
    return [band(body, body.mesh.top, x, low, left).spread(down) for low in (right, left - (left - right) / 20)]


def _even_places(count: int) -> Floats:
    """The centres (count², 3) of equal small triangles that fill one."""
    first, second = np.nonzero(np.add.outer(np.arange(count), np.arange(count)) < count)
    upright = np.column_stack([first, second]) + 1 / 3
    places = np.concatenate([upright, upright[first + second < count - 1] + 1 / 3]) / count
    return np.column_stack([places, 1 - places.sum(axis=1)])


def on_plate(body: Body, x: float, centre: complex, side: float, force: Floats) -> Forces:
    """Return a `force` (3,) at `centre`, spread over the concrete of an end face under a stiff square plate."""
    places = _even_places(_PLATE_SAMPLES)
    nodes = body.points(np.array([x]), body.mesh.triangles)[0] - centre
    is_near = np.abs(nodes).min(axis=1) < side + np.abs(nodes - nodes[:, :1]).max(axis=1)
    points = nodes[is_near] @ shapes(places).T
    areas = stretch(nodes[is_near], places)
    # A sample at the plate's edge counts in part, so that the load does not jump as the plate moves.
    grain = np.sqrt(areas)[..., None] / _PLATE_SAMPLES
    arms = planar(points)
    weights = areas * np.clip((side / 2 - np.abs(arms)) / grain + 0.5, 0, 1).prod(axis=-1)
    plane = np.concatenate([np.ones_like(grain), arms / side], axis=-1)
    normal = np.einsum("tk,tki,tkj->ij", weights, plane, plane)
    if not weights.any() or np.linalg.cond(normal) > 1e4:
        cause = f"the anchor plate at y = {centre.real:.3g} m, z = {centre.imag:.3g} m has too little concrete under it"
        raise SpanwiseError(cause, "Add [end_blocks], or use a larger plate.", key="tendons.anchor_plate")
    shares = (weights * (plane @ np.linalg.inv(normal)[0])) @ shapes(places)
    return Forces(body, np.array([x]), body.mesh.triangles[is_near].ravel(), shares.reshape(1, -1, 1) * force)
