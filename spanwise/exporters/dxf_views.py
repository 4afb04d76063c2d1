"""A `Drawing` as DXF entities, at full size in millimetres."""

import numpy as np
from ezdxf.layouts.layout import Modelspace

from spanwise.core.arrays import Floats
from spanwise.geometry.figures import Dimension, Drawing, Item, Line, Marker, Region, Shading

# AutoCAD colour indices.
LAYERS = {
    "SECTION": 7,
    "VOIDS": 8,
    "OUTLINES": 8,
    "AXES": 150,
    "TENDONS": 1,
    "SYMBOLS": 3,
    "DIMENSIONS": 4,
    "LABELS": 7,
}
_LINE_LAYERS = {"edge": "OUTLINES", "path": "AXES", "axis": "AXES", "tendon": "TENDONS"}
# In text heights: from one tier of dimensions to the next.
_TIER = 3


def _points(item: Item) -> Floats:
    if isinstance(item, Region):
        return 1000 * item.rings[0]
    if isinstance(item, Shading):
        return 1000 * item.polygons.reshape(-1, 2)
    if isinstance(item, Line):
        return 1000 * item.points
    return np.asarray(1000 * np.array([item.at] if isinstance(item, Marker) else [item.start, item.end]))


def _frame(drawing: Drawing) -> tuple[Floats, float]:
    """The low and the high corner (2, 2), and a text height that suits the drawing."""
    points = np.concatenate([_points(item) for item in drawing.items])
    return np.array([points.min(axis=0), points.max(axis=0)]), float(np.ptp(points, axis=0).max()) / 80


def extent(drawing: Drawing) -> Floats:
    """(2, 2): the low and the high corner, with room for the dimensions."""
    corners, size = _frame(drawing)
    tiers = max((item.tier + 1 for item in drawing.items if isinstance(item, Dimension)), default=0)
    return np.asarray(corners + size * (_TIER * tiers + 2) * np.array([[-1], [1]]))


def _dimension(space: Modelspace, item: Dimension, ends: Floats, corners: Floats, size: float) -> None:
    upright, beyond = item.side in ("left", "right"), item.side in ("above", "right")
    if abs(ends[1, int(upright)] - ends[0, int(upright)]) < 1e-6:
        return
    base = corners[int(beyond)] + (1 if beyond else -1) * size * _TIER * (item.tier + 1)
    style = {"dimtxt": size, "dimtsz": size / 3, "dimgap": size / 4, "dimexo": size / 3, "dimexe": size / 3}
    style |= {"dimlfac": 1, "dimdec": 1, "dimzin": 8, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimdsep": ord(".")}
    start, end = ends.tolist()
    space.add_linear_dim(
        base.tolist(),
        start,
        end,
        angle=90 * upright,
        dimstyle="Standard",
        override=style,
        dxfattribs={"layer": "DIMENSIONS"},
    ).render()


def draw(space: Modelspace, drawing: Drawing, shift: Floats) -> None:
    corners, size = _frame(drawing)

    def polyline(points: Floats, layer: str, close: bool = True) -> None:
        space.add_lwpolyline((points + shift).tolist(), "xy", close=close, dxfattribs={"layer": layer})

    for item in drawing.items:
        if isinstance(item, Shading):
            # Utilisations belong in the report. A CAD file holds the geometry.
            continue
        points = _points(item)
        if isinstance(item, Region):
            for index, ring in enumerate(item.rings):
                polyline(1000 * ring, "OUTLINES" if item.style == "seen" else "VOIDS" if index else "SECTION")
        elif isinstance(item, Line):
            polyline(points, _LINE_LAYERS[item.style], close=False)
        elif isinstance(item, Dimension):
            _dimension(space, item, points + shift, corners + shift, size)
        elif item.style in ("pin", "roller"):
            polyline(points + size * np.array([(0, 0), (-0.6, -1), (0.6, -1)]), "SYMBOLS")
        else:
            layer = "TENDONS" if item.style == "tendon" else "SYMBOLS"
            space.add_circle((points[0] + shift).tolist(), size / 4, dxfattribs={"layer": layer})
