"""The second step: from a solver's forces to checks, values, quantities and impacts."""

from collections.abc import Iterator, Mapping

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.response import Response
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Point
from spanwise.core.units import GRAVITY
from spanwise.result import Duty, Probe, Result, Value, Worksheet
from spanwise.systems.clt_floor import figures, fire, free_edge, notes, service, stiffness, strength
from spanwise.systems.clt_floor.effects import M_X, Solved
from spanwise.systems.clt_floor.structure import Structure
from spanwise.systems.floors.environment import Item, account
from spanwise.systems.floors.quantities import quantities

_REACTIONS = (
    "The reactions are for the whole floor. Unless it is analysed as a plate, the point cases repeat their load on "
    "every strip, and so add up to more than one load. The footfall cases serve only the vibration checks."
)


def _values(solved: Solved, checks: Mapping[str, Check], burnt: fire.Burnt | None) -> Iterator[Value]:
    structure, geometry = solved.structure, solved.structure.floor.geometry
    x, rules, area = structure.x, structure.rules, geometry.span * geometry.width
    rows = [
        ("depth", "Depth", structure.depth, "m"),
        ("deck_area", "Floor area", area, "m2"),
        ("mass", "Mass without the finish", structure.mass * area, "kg"),
        ("axial_stiffness", "EA along the span", x.strip.ea, "N/m"),
        ("bending_stiffness", "EI along the span", x.ei, "N m2/m"),
        ("bending_stiffness_across", "EI across the span", structure.y.ei, "N m2/m"),
        ("deflection_instant", "Deflection under all load, without creep", solved.service.of(solved.sag).max(), "m"),
        ("deflection_max", "Deflection with creep", checks["deflection"].demand, "m"),
        ("first_frequency", "First natural frequency", solved.response.frequencies[0], "Hz"),
    ]
    if rules.method != "gamma":
        ga = x.strip.ga_analogy if rules.method == "shear-analogy" else x.ga
        rows.insert(5, ("shear_stiffness", "GA along the span", ga, "N/m"))
    if rules.us:
        moments = (solved.of_plies("f_m") * x.ei / (solved.of_plies("e_0") * x.reach))[list(x.strip.along)]
        rows.append(("bending_capacity", "Reference moment FbS", rules["factors.bending"] * moments.min(), "Nm/m"))
    if burnt:
        rows.append(("fire_depth", "Depth lost in the fire", min(burnt.lost, structure.depth), "m"))
    return (Value(name, label, float(value), unit) for name, label, value, unit in rows)


def _hand_check(structure: Structure) -> Worksheet:
    """What an engineer would expect of a strip on two supports, to hold against the model."""
    sheet, loads, x = Sheet(), structure.floor.loads, structure.x
    span = sheet.given("L", structure.floor.geometry.span, "m", "span")
    dead = sheet.given("g_0", structure.mass * GRAVITY, "N/m2", "panel") + sheet.given(
        "g_1", loads.finish, "N/m2", "finish"
    )
    load = sheet.let("q", "g_0 + g_1 + q_k", dead + sheet.given("q_k", loads.imposed, "N/m2", "imposed"), "N/m2")
    sheet.let("m", "q * L^2 / 8", load * span**2 / 8, "Nm/m")
    sheet.let("v", "q * L / 2", load * span / 2, "N/m")
    formula, sag = (
        "5 * q * L^4 / (384 * EI)",
        5 * load * span**4 / (384 * sheet.given("EI", x.ei, "N m2/m", "as above")),
    )
    if structure.rules.method != "gamma":
        formula += " + q * L^2 / (8 * GA)"
        sag += load * span**2 / (8 * sheet.given("GA", x.ga, "N/m", "as above"))
    sheet.let("w", formula, sag, "m")
    return Worksheet("A strip on two supports under unfactored load, by hand", "Timoshenko beam", sheet.steps())


def _probes(solved: Solved) -> Iterator[Probe]:
    structure, geometry = solved.structure, solved.structure.floor.geometry
    way, x, y, reach = structure.x, geometry.span / 2, geometry.width / 2, structure.span / 40
    centre = int(np.argmin(np.hypot(solved.points[:, 0] - x, solved.points[:, 1] - y)))
    acting, factors = solved.cases("", "imposed"), dict.fromkeys(("self-weight", "finish", "imposed"), 1.0)

    def box(bottom: float, top: float) -> tuple[Point, Point]:
        side = min(reach, y)
        return (x - reach, y - side, bottom), (x + reach, y + side, top)

    sag = float(acting @ solved.sag[:, centre])
    yield Probe(
        "deflection", "Deflection at the centre, all area loads", "deflection", factors, *box(0, structure.depth), sag
    )
    ply = way.strip.along.index(True)
    level, half = float(way.strip.levels[ply]), float(way.strip.t[ply]) / 2
    stress = float(acting @ solved.forces[:, centre, M_X] * way.strip.e[ply] * way.arms[ply] / way.ei)
    label = f"Mean stress in ply {ply + 1} at the centre, all area loads"
    yield Probe("stress", label, "stress", factors, *box(level - half, level + half), stress)


def assess(structure: Structure, response: Response) -> Result:
    solved, floor, burnt = Solved(structure, response), structure.floor, fire.burn(structure)
    checks = (*strength.checks(solved), *service.checks(solved), *(fire.checks(solved, burnt) if burnt else ()))
    if structure.rules.method != "plate" and (floor.loads.point or not structure.rules.us):
        checks = tuple(free_edge.worse(checks, floor, burnt))
    amounts, area = quantities(structure.parts), floor.geometry.span * floor.geometry.width
    items = [Item(quantity, "clt") for quantity in amounts]
    impacts, costs = account(floor.environment, items, area=area, name=floor.name)
    return Result(
        family=floor.family,
        name=floor.name,
        facility="building",
        inputs=(),
        parts=structure.parts,
        model=structure.model,
        response=response,
        checks=checks,
        values=tuple(_values(solved, {check.id: check for check in checks}, burnt)),
        worksheets=(
            *stiffness.worksheets(structure.x, structure.y, structure.rules.method, floor.geometry.span),
            *([] if structure.four_edges else [_hand_check(structure)]),
            *(fire.worksheets(structure, burnt) if burnt else ()),
        ),
        drawings=tuple(figures.drawings(structure, burnt)),
        diagrams=tuple(figures.diagrams(solved)),
        quantities=amounts,
        impacts=impacts,
        reactions_note=_REACTIONS,
        probes=tuple(_probes(solved)),
        assumptions=tuple(notes.assumptions(structure, burnt)),
        not_checked=tuple(notes.not_checked(structure, burnt)),
        warnings=tuple(notes.warnings(structure, burnt)),
        design_life=floor.code.design_life,
        duty=Duty(structure.span, area, structure.depth, floor.loads.finish, floor.loads.imposed),
        costs=costs,
        units=structure.rules.units,
        ifc_schema=floor.export.ifc_schema,
    )
