"""Drawings and diagrams as plain data in SI. An exporter decides how they look."""

from dataclasses import dataclass
from typing import Literal

from spanwise.core.arrays import Floats
from spanwise.geometry.shapes import rectangle

Point2 = tuple[float, float]
Fill = Literal["cut", "seen", "cast", "secondary"]


@dataclass(frozen=True, eq=False)
class Region:
    """A filled outline with its holes, each (n, 2). "cut" is sectioned material, "seen" a face, "cast" solid infill."""

    rings: tuple[Floats, ...]
    style: Fill = "cut"

    @classmethod
    def box(cls, left: float, bottom: float, right: float, top: float, style: Fill = "cut") -> "Region":
        return cls((rectangle(left, bottom, right, top),), style)


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline (n, 2)."""

    points: Floats
    style: Literal["edge", "path", "tendon", "axis"] = "edge"


@dataclass(frozen=True, eq=False)
class Shading:
    """Polygons (k, n, 2), each coloured by its utilisation in `values` (k,). `label` names it in the legend."""

    polygons: Floats
    values: Floats
    label: str


@dataclass(frozen=True)
class Marker:
    """A symbol of fixed size on the page. A support's tip is at `at`, and "worst" rings the highest utilisation."""

    at: Point2
    style: Literal["tendon", "centroid", "pin", "roller", "worst"]


@dataclass(frozen=True)
class Dimension:
    """The horizontal (below, above) or vertical (left, right) distance between two points.

    It is drawn outside the drawing on that side. `tier` counts outward from 0.
    """

    start: Point2
    end: Point2
    side: Literal["below", "above", "left", "right"]
    tier: int = 0


Item = Region | Shading | Line | Marker | Dimension


@dataclass(frozen=True, eq=False)
class Drawing:
    """A view to scale, in metres with its second axis up. Later items lie on top."""

    id: str
    title: str
    items: tuple[Item, ...]
    caption: str = ""


@dataclass(frozen=True, eq=False)
class Series:
    """One curve of a diagram, or a `limit` that the others must respect."""

    name: str
    values: Floats
    limit: bool = False


@dataclass(frozen=True, eq=False)
class Diagram:
    """Curves in the SI `unit` over `x`, which repeats where a curve jumps. With `downward`, positive is drawn down."""

    id: str
    title: str
    unit: str
    x: Floats
    series: tuple[Series, ...]
    downward: bool = False
    x_label: str = "x"
    x_unit: str = "m"
