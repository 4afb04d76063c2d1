"""The bridge's drawings and diagrams, as data."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.concrete import ALPHA_PLAIN
from spanwise.analysis.model import LimitState
from spanwise.core.arrays import Floats
from spanwise.geometry.figures import Diagram, Dimension, Drawing, Item, Line, Marker, Point2, Region, Series
from spanwise.geometry.shapes import Sweep
from spanwise.systems.printed_bridge.effects import Effects, Solved
from spanwise.systems.printed_bridge.plate_effects import Strips
from spanwise.systems.printed_bridge.structure import Structure


def _pair(point: Floats) -> Point2:
    return float(point[0]), float(point[1])


def _section(structure: Structure, station: int, id: str, title: str) -> Drawing:
    form = structure.form
    x, corners, path = form.x[station], form.corners[station], form.printed.toolpath
    (left, soffit), (right, deck) = _pair(corners.min(axis=0)), _pair(corners.max(axis=0))
    centroid, points = _pair(structure.sections.centroid[station]), path.points[station]
    tendons = [_pair(tendon.at(form.x)[station]) for tendon in form.tendons]
    shells = {
        part.name.rpartition("-")[0]: Region(part.shape.profile(x).rings, "secondary")
        for part in form.parts
        if part.role == "cladding"
        and isinstance(part.shape, Sweep)
        and part.shape.stations[0] <= x <= part.shape.stations[-1]
    }
    items: tuple[Item, ...] = (
        Region(tuple(ring[station] for ring in form.printed.body.rings)),
        *shells.values(),
        Line(np.concatenate([points, points[:1]]) if path.closed else points, "path"),
        *(Marker(tendon, "tendon") for tendon in tendons),
        Marker(centroid, "centroid"),
        Dimension((left, soffit), (right, soffit), "below"),
        Dimension((right, soffit), (right, centroid[1]), "right"),
        Dimension((right, soffit), (right, deck), "right", 1),
        Dimension((left, soffit), (left, tendons[0][1]), "left"),
        *([Dimension((left, tendons[-1][1]), (left, deck), "left")] if structure.resolved.rows[1].count else []),
    )
    return Drawing(id, title, items, f"At x = {x:.3f} m, with the print path, the tendons and the centroid.")


def _view(structure: Structure, axis: int) -> list[Item]:
    """The parts' silhouettes and the tendons, with x against y (axis 0) or z (axis 1)."""
    items: list[Item] = []
    for part in structure.form.parts:
        if isinstance(part.shape, Sweep) and (axis == 0 or part.role != "cladding"):
            x, across = part.shape.stations, part.shape.rings[0][..., axis]
            ring = np.concatenate(
                [np.column_stack([x, across.min(axis=1)]), np.column_stack([x, across.max(axis=1)])[::-1]]
            )
            items.append(
                Region(
                    (ring,), "cast" if part.role == "end-block" else "seen" if part.role == "segment" else "secondary"
                )
            )
    lines = np.array([(tendon.start, tendon.end) for tendon in structure.form.tendons])[..., [0, axis + 1]]
    return items + [Line(line, "tendon") for line in np.unique(lines.round(4), axis=0)]


def _bearings(structure: Structure, axis: int) -> list[Item]:
    """Return the bearings in plan (axis 0), or from the side (axis 1), with their thickness."""
    thickness = np.array([0.0, structure.bridge.bearings.thickness])
    items: list[Item] = []
    for bearing in structure.bearings:
        pads = bearing.soffit(structure.form)
        if axis == 0:
            items += [Region((pad[:, :2],), "cut") for pad in pads]
        else:
            top = pads[0, :2, ::2]
            items.append(Region((np.concatenate([top - thickness, top[::-1]]),), "cut"))
    return items


def _parapets(structure: Structure) -> list[Item]:
    """Return the inner edges of the parapets in plan, with the clear width at mid-span."""
    parapet, form = structure.bridge.parapet, structure.form
    if parapet is None:
        return []
    right = np.column_stack([form.x, form.corners[:, 3, 0] + parapet.width])
    left = np.column_stack([form.x, form.corners[:, 2, 0] - parapet.width])
    middle = len(form.x) // 2
    return [Line(right, "axis"), Line(left, "axis"), Dimension(_pair(right[middle]), _pair(left[middle]), "right", 1)]


def drawings(structure: Structure) -> Iterator[Drawing]:
    form = structure.form
    middle, first, span = len(form.x) // 2, int(form.joints[0]), float(form.x[-1])
    yield _section(structure, middle, "section", "Section at mid-span")
    repeats = form.printed.body.repeats
    if repeats[first] != repeats[middle]:
        yield _section(
            structure, first, "end-section", "Section at the first joint" if first else "Section at the support"
        )
    low, high = form.corners[..., 1].min(axis=1).tolist(), form.corners[..., 1].max(axis=1).tolist()
    inward = (span - structure.bearing_span) / 2
    supports = (inward, low[0]), (span - inward, low[-1])
    marks: tuple[Item, ...] = (
        Marker(supports[0], "pin"),
        Marker(supports[1], "roller"),
        Dimension(*supports, "below"),
        *([Dimension((0.0, low[0]), (span, low[-1]), "below", 1)] if inward else []),
        Dimension((float(form.x[first]), high[first]), (float(form.x[form.joints[1]]), high[form.joints[1]]), "above"),
        Dimension((span, low[-1]), (span, high[-1]), "right"),
        Dimension((span / 2, low[middle]), (span / 2, high[middle]), "left"),
        *([Dimension((float(form.x[-2]), high[-2]), (span, high[-1]), "above")] if first else []),
    )
    elevation = (*_view(structure, 1), *_bearings(structure, 1), *marks)
    yield Drawing("elevation", "Elevation", elevation, "With the bearings. The height on the left is at mid-span.")
    right, left = form.corners[..., 0].min(axis=1).tolist(), form.corners[..., 0].max(axis=1).tolist()
    sizes = [
        Dimension((0.0, right[0]), (span, right[-1]), "below"),
        Dimension((span, right[-1]), (span, left[-1]), "right"),
        *([Dimension((0.0, right[0]), (span, right[-1]), "left")] if abs(right[-1] - right[0]) > 1e-3 else []),
    ]
    if structure.bridge.bearings.kind == "pads":
        sizes += [Dimension((0.0, start), (0.0, end), "left", 1) for start, end in structure.bearings[0].y]
    plan = (*_view(structure, 0), *_bearings(structure, 0), *_parapets(structure), *sizes)
    caption = "Seen from above, with the tendons and the bearings under the deck."
    if structure.bridge.parapet:
        caption += " The chain lines bound the clear width between the parapets."
    yield Drawing("plan", "Plan", plan, caption)


def _envelope(values: Floats) -> tuple[Series, Series]:
    return Series("upper bound", values.max(axis=0)[:, 0]), Series("lower bound", values.min(axis=0)[:, 0])


def _fibres(solved: Solved, effects: Effects) -> tuple[Floats, Floats]:
    """First-order stress at the deck and at the soffit, halfway across, with tension positive."""
    section = solved.section
    levels = (section.fibre_z[:, corners].mean(axis=1, keepdims=True) for corners in ([2, 3], [0, 1]))
    top, bottom = (-effects.n / section.area - effects.m_y * z / section.i_1 for z in levels)
    return top, bottom


def _across(solved: Strips, effects: Effects) -> tuple[Floats, Floats]:
    """For each strip: its reactions (combinations, 2, strips), and its moment at mid-span (combinations, strips)."""
    deck = solved.summed.deck
    moment = (effects.m_y - effects.m_p)[:, solved.nodes == len(deck.form.x) // 2]
    forces = effects.sums.of(solved.response.edge_reactions[..., 2])
    return forces.reshape(-1, 2, deck.strips), moment.reshape(-1, deck.strips, 2).mean(axis=-1)


def bounded(solved: Solved, effects: Effects) -> tuple[Floats, ...]:
    """Whatever a diagram shows the bounds of. Each is linear in the loads."""
    if isinstance(solved, Strips):
        return _across(solved, effects)
    return effects.m_y - effects.m_p, effects.v_z - effects.v_p, effects.t, *_fibres(solved, effects)


def diagrams(solved: Solved) -> Iterator[Diagram]:
    x, ultimate, bridge = solved.x, solved.effects["ultimate"], solved.structure.bridge
    moment, shear = ultimate.m_y - ultimate.m_p, ultimate.v_z - ultimate.v_p
    yield Diagram("moment", "Design moment, without prestress", "Nm", x, _envelope(moment), downward=True)
    yield Diagram("shear", "Design shear force, without prestress", "N", x, _envelope(shear))
    yield Diagram("torque", "Design torque", "Nm", x, _envelope(ultimate.t))
    lasting = solved.effects["quasi-permanent"].sag * (1 + bridge.concrete.creep)
    yield Diagram(
        "deflection", "Deflection of the axis, quasi-permanent with creep", "m", x, _envelope(lasting), downward=True
    )
    f_ctd = ALPHA_PLAIN * solved.structure.strengths.f_ctk / bridge.code.factors.concrete
    states: tuple[tuple[LimitState, str, Series], ...] = (
        ("transfer", "at transfer", Series("joint opens", 0 * x, True)),
        ("characteristic", "in service", Series("joint opens", 0 * x, True)),
        ("ultimate", "under design loads", Series("tensile strength", 0 * x + f_ctd, True)),
    )
    for state, title, limit in states:
        top, bottom = _fibres(solved, solved.effects[state])
        series = [
            Series(f"{name}, {curve.name}", curve.values)
            for name, stress in (("top", top), ("bottom", bottom))
            for curve in _envelope(stress)
        ]
        yield Diagram(f"stress-{state}", f"Fibre stress {title} (first order, tension +)", "Pa", x, (*series, limit))


def across(solved: Strips) -> Iterator[Diagram]:
    """How a plate spreads the reactions and the mid-span moment over its strips."""
    deck, (forces, moment) = solved.summed.deck, _across(solved, solved.effects["ultimate"])

    def stepped(id: str, title: str, unit: str, station: int, curves: dict[str, Floats]) -> Diagram:
        """Each of `curves` is (combinations, strips)."""
        series = [
            Series(f"{name}{bound.name}", np.repeat(bound.values, 2))
            for name, values in curves.items()
            for bound in _envelope(values[..., None])
        ]
        y = np.repeat(deck.edges[station] - deck.edges[station, 0], 2)[1:-1]
        return Diagram(id, title, unit, y, tuple(series), x_label="from the edge at -y")

    ends = {f"x = {deck.form.x[end]:g} m, ": forces[:, end] * deck.strips / deck.width[end] for end in (0, -1)}
    yield stepped("reaction-across", "Design reaction along the bearings", "N/m", 0, ends)
    middle = len(deck.form.x) // 2
    title = "Design moment across mid-span, without prestress"
    yield stepped("moment-across", title, "Nm/m", middle, {"": moment / (deck.width[middle] * deck.sections.squash[0])})
