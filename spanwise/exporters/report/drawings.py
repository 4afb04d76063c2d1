"""A `Drawing` as SVG, with one scale for both axes and its dimensions in millimetres, or in feet and inches."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from spanwise.core.arrays import Floats
from spanwise.core.display import System
from spanwise.core.units import parse_unit
from spanwise.exporters.report import shading, svg
from spanwise.geometry.figures import Dimension, Drawing, Item, Line, Marker, Point2, Region, Shading

_MAX_HEIGHT = 250.0
_TIER = 22.0
_SUPPORT = 15.0
_FILLS = {"cut": "#c5ccd3", "seen": "#eef1f3", "cast": "#98a3ad", "secondary": "#e9e1d0"}
_STROKES = {
    "edge": (svg.INK, 0.7, "none"),
    "path": (svg.BLUE, 0.6, "none"),
    "tendon": (svg.RUST, 1.1, "7 3"),
    "axis": (svg.MUTED, 0.6, "10 3 2 3"),
}


@dataclass(frozen=True, eq=False)
class _View:
    """Where the drawing's bounding box lies on the page."""

    low: Floats
    scale: float
    left: float
    right: float
    top: float
    bottom: float

    def page(self, points: Floats | Point2 | Sequence[Point2]) -> Floats:
        return np.asarray((np.asarray(points) - self.low) * (self.scale, -self.scale) + (self.left, self.bottom))


def _points(item: Item) -> Sequence[Floats]:
    if isinstance(item, Shading):
        return [item.polygons.reshape(-1, 2)] if len(item.polygons) else []
    if isinstance(item, Region):
        return item.rings
    if isinstance(item, Line):
        return [item.points]
    return [np.array([item.at] if isinstance(item, Marker) else [item.start, item.end])]


def _marker(marker: Marker, view: _View) -> Markup:
    x, y = view.page(marker.at)
    if marker.style == "tendon":
        return svg.element("circle", cx=x, cy=y, r=2.8, fill=svg.RUST, stroke="#fff", stroke_width=0.6)
    if marker.style == "worst":
        # A dark ring in a white one shows on every colour of the scale.
        halo = svg.element("circle", cx=x, cy=y, r=8, fill="none", stroke="#fff", stroke_width=4)
        return halo + svg.element("circle", cx=x, cy=y, r=8, fill="none", stroke=svg.INK, stroke_width=1.8)
    shape = {
        "centroid": "m-8,0h16m-8,-8v16m-4,-8a4,4 0 1 0 8,0a4,4 0 1 0 -8,0",
        "pin": "l6,10h-12zm-9,10h18",
        "roller": "l6,10h-12zm-9,13h18",
    }[marker.style]
    return svg.element("path", d=f"M{x:.1f},{y:.1f}{shape}", fill="none", stroke=svg.INK, stroke_width=0.9)


def _shape(item: Region | Shading | Line | Marker, view: _View) -> Markup:
    if isinstance(item, Shading):
        return shading.patches(view.page(item.polygons), item.values) if len(item.polygons) else Markup()
    if isinstance(item, Marker):
        return _marker(item, view)
    if isinstance(item, Region):
        outline = "".join(svg.trace(view.page(ring), closed=True) for ring in item.rings)
        return svg.element(
            "path", d=outline, fill=_FILLS[item.style], fill_rule="evenodd", stroke=svg.INK, stroke_width=0.7
        )
    colour, width, dashes = _STROKES[item.style]
    path = svg.trace(view.page(item.points))
    return svg.element("path", d=path, fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashes)


def _free_place(start: float, end: float, width: float, taken: list[tuple[float, float]]) -> float:
    """The centre of a dimension's figure: between its ticks if it fits, else beside them, clear of other figures."""
    middle = (start + end) / 2
    beside = [end + width / 2 + 3, start - width / 2 - 3]
    places = [middle, *beside] if width <= end - start + 4 else [*beside, middle]
    return next((at for at in places if all(abs(at - other) >= (width + size) / 2 for other, size in taken)), middle)


def _figure(length: float, system: System) -> str:
    if system == "metric":
        return f"{round(1000 * length, 1 if length < 0.03 else 0):.10g}"
    inches = round(length / parse_unit("in").scale, 3)
    return f"{inches:g}″" if inches < 24 else f"{inches // 12:.0f}′-{round(inches % 12, 3):g}″"


def _dimension_row(row: Sequence[Dimension], view: _View, offset: float, system: System) -> Iterator[Markup]:
    """Dimensions that share a side and a tier, `offset` outside the drawing."""
    side = row[0].side
    along = int(side in ("left", "right"))
    edge = {"below": view.bottom, "above": view.top, "left": view.left, "right": view.right}[side]
    level = edge + offset if side in ("below", "right") else edge - offset

    def point(position: float, across: float) -> Point2:
        return (across, position) if along else (position, across)

    taken: list[tuple[float, float]] = []
    for item in sorted(row, key=lambda item: -abs(item.end[along] - item.start[along])):
        ends = view.page([item.start, item.end])
        start, end = sorted(ends[:, along])
        yield svg.line(*point(start, level), *point(end, level), svg.MUTED)
        for position, across in zip(ends[:, along], ends[:, 1 - along], strict=True):
            outward = np.sign(level - across)
            x, y = point(position, level)
            yield svg.line(
                *point(position, across + 3 * outward), *point(position, level + 3 * outward), "#98a3ad", 0.5
            )
            yield svg.line(x - 2.5, y + 2.5, x + 2.5, y - 2.5, svg.INK, 0.9)
        text = _figure(abs(item.end[along] - item.start[along]), system)
        centre = _free_place(start, end, svg.text_width(text), taken)
        taken.append((centre, svg.text_width(text)))
        x, y = point(centre, level - 7)
        yield svg.label(x, y, text, "middle", transform=f"rotate({-90 * along} {x:.1f} {y:.1f})")


def draw(drawing: Drawing, system: System = "metric") -> Markup:
    points = np.concatenate([points for item in drawing.items for points in _points(item)] or [np.zeros((1, 2))])
    low, size = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
    rows: dict[tuple[str, int], list[Dimension]] = {}
    for item in drawing.items:
        if isinstance(item, Dimension):
            rows.setdefault((item.side, item.tier), []).append(item)
    supported = any(isinstance(item, Marker) and item.style in ("pin", "roller") for item in drawing.items)

    def offset(side: str, tier: int) -> float:
        return _TIER * (tier + 1) + (_SUPPORT if supported and side == "below" else 0.0)

    def margin(side: str) -> float:
        return 14 + max((offset(*row) for row in rows if row[0] == side), default=0.0)

    room = svg.WIDTH - margin("left") - margin("right")
    scale = float(min(room / size[0], _MAX_HEIGHT / size[1]))
    left, top = margin("left") + (room - scale * size[0]) / 2, margin("above")
    view = _View(low, scale, left, left + scale * size[0], top, top + scale * size[1])
    shapes = [_shape(item, view) for item in drawing.items if not isinstance(item, Dimension)]
    dimensions = [mark for key, row in rows.items() for mark in _dimension_row(row, view, offset(*key), system)]
    height = view.bottom + margin("below")
    labels = dict.fromkeys(item.label for item in drawing.items if isinstance(item, Shading))
    if not labels:
        return svg.picture(drawing.title, height, shapes + dimensions)
    legend = shading.legend("; ".join(labels), top=height)
    return svg.picture(drawing.title, height + shading.LEGEND_HEIGHT, [*shapes, *dimensions, *legend])
