"""The second step: from a solver's forces to checks, figures, quantities and impacts."""

from collections.abc import Iterator, Sequence

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.response import Response
from spanwise.core.display import show
from spanwise.geometry.figures import Diagram, Dimension, Drawing, Marker, Region, Series
from spanwise.result import Duty, Probe, Result, Value
from spanwise.systems.floors.environment import account
from spanwise.systems.floors.quantities import quantities
from spanwise.systems.reference_floors.concrete import TRANSIENT
from spanwise.systems.reference_floors.sizing import Structure
from spanwise.systems.reference_floors.strip import DIVISIONS, FULL, Effects, solved, stations

_NOT_CHECKED = (
    "Fire",
    "Sound insulation",
    "The supporting beams or walls, and their share in deflection and vibration",
    "Diaphragm action, ties and robustness",
    "Openings, line loads from walls, and loads during construction",
    "Vibration from dancing, sport or machines",
)
_SKIN = 0.01
"""m. The layer at the soffit whose mean stress is probed."""
_REACTIONS = (
    "The reactions are for the whole width. The point cases repeat the point load on every strip that carries it, "
    "so their reactions add up to more than one point load."
)


def _drawings(structure: Structure) -> Iterator[Drawing]:
    span, depth, description = structure.floor.geometry.span, structure.size.strip.depth, structure.description
    points = np.concatenate([item.rings[0] for item in description.section if isinstance(item, Region)])
    (left, _), (right, _) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    sizes = Dimension((left, 0.0), (right, 0.0), "below"), Dimension((right, 0.0), (right, depth), "right")
    yield Drawing("section", "Part of the cross-section", (*description.section, *sizes), description.caption)
    side = (
        Region.box(0, 0, span, depth, "seen"),
        Marker((0.0, 0.0), "pin"),
        Marker((span, 0.0), "roller"),
        Dimension((0.0, 0.0), (span, 0.0), "below"),
        Dimension((span, 0.0), (span, depth), "right"),
    )
    yield Drawing("elevation", "Elevation", side)


def _diagrams(structure: Structure, effects: Effects) -> Iterator[Diagram]:
    x = stations(structure.floor)
    moment = effects.sums["ultimate"].of(effects.moment).max(axis=0)
    yield Diagram("moment", "Design moment", "Nm/m", x, (Series("Envelope", moment),), downward=True)
    sag = Series("Characteristic envelope", effects.sums["characteristic"].of(effects.sag).max(axis=0))
    yield Diagram("deflection", "Elastic deflection, without creep or cracks", "m", x, (sag,), downward=True)


def _probes(structure: Structure, effects: Effects) -> Iterator[Probe]:
    geometry, strip = structure.floor.geometry, structure.size.strip
    factors = {case.name: 1.0 for case, factor in zip(structure.model.load_cases, FULL, strict=True) if factor}
    low, far = (0.49 * geometry.span, 0.0, 0.0), (0.51 * geometry.span, geometry.width)
    sag = float(FULL @ effects.sag[:, DIVISIONS])
    yield Probe("deflection", "Mid-span deflection, full load", "deflection", factors, low, (*far, strip.height), sag)
    stress = float(FULL @ effects.moment[:, DIVISIONS]) * (strip.height - _SKIN) / 2 / strip.inertia
    yield Probe("stress-bottom", "Stress in the soffit, full load", "stress", factors, low, (*far, _SKIN), stress)


def _warnings(structure: Structure, checks: Sequence[Check], frequency: float) -> Iterator[str]:
    geometry, depth = structure.floor.geometry, structure.size.strip.depth
    if geometry.depth is None and not all(check.ok for check in checks):
        yield f"No depth up to {show(depth, 'm')} passes. Shorten the span, or give geometry.depth and other sizes."
    if geometry.span < 5 * depth:
        yield "The span is less than five times the depth, for which beam theory is a rough guide only."
    if frequency < TRANSIENT:
        yield f"The first frequency is below {TRANSIENT:g} Hz, so walking can excite it. Acceleration is not checked."


def assess(structure: Structure, response: Response) -> Result:
    floor, strip, description = structure.floor, structure.size.strip, structure.description
    effects, area = solved(floor, structure.model, response), floor.geometry.span * floor.geometry.width
    checks = {check.id: check for check in structure.size.checks(effects)}
    impacts, costs = account(floor.environment, description.items, area=area, name=floor.name)
    frequency = checks["frequency"].resistance
    values = (
        Value("depth", "Depth", strip.depth, "m"),
        Value("deck_area", "Floor area", area, "m2"),
        Value("mass", "Mass without the finish", strip.mass * area, "kg"),
        *description.values,
        Value("design_moment", "Design moment at mid-span", float(effects.moments("ultimate").max()), "Nm/m"),
        Value("design_shear", "Design shear force", float(effects.shears.max()), "N/m"),
        Value("deflection_max", "Final deflection", checks["deflection"].demand, "m"),
        Value("first_frequency", "First natural frequency", frequency, "Hz"),
    )
    return Result(
        family=floor.family,
        name=floor.name,
        facility="building",
        inputs=(),
        parts=description.parts,
        model=structure.model,
        response=response,
        checks=tuple(checks.values()),
        values=values,
        worksheets=(),
        drawings=tuple(_drawings(structure)),
        diagrams=tuple(_diagrams(structure, effects)),
        quantities=quantities(description.parts),
        impacts=impacts,
        reactions_note=_REACTIONS,
        probes=tuple(_probes(structure, effects)),
        assumptions=(
            "The floor spans one way, is simply supported on rigid lines, and ends at their centres.",
            f"A width of {show(strip.spread, 'm')} carries the point load without help from its neighbours.",
            "Clause numbers and default factors were not checked against the standards' own text.",
            *description.assumptions,
        ),
        not_checked=(*description.not_checked, *_NOT_CHECKED),
        warnings=tuple(_warnings(structure, tuple(checks.values()), frequency)),
        design_life=floor.code.design_life,
        duty=Duty(floor.geometry.span, area, strip.depth, floor.loads.finish, floor.loads.imposed),
        costs=costs,
        ifc_schema=floor.export.ifc_schema,
    )
