"""The second step: from a solver's forces to checks, values, quantities and impacts."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.frp import temperature_formula
from spanwise.analysis.response import Response
from spanwise.analysis.sheet import Sheet
from spanwise.core.units import GRAVITY, ZERO_CELSIUS
from spanwise.result import Duty, Probe, Result, Value, Worksheet
from spanwise.systems.floors.environment import account
from spanwise.systems.sandwich_floor import figures, notes
from spanwise.systems.sandwich_floor.checks import all_checks
from spanwise.systems.sandwich_floor.checks.plies import clause
from spanwise.systems.sandwich_floor.effects import Solved
from spanwise.systems.sandwich_floor.structure import UNIT_LOAD, Structure, middle

_REACTIONS = (
    "Paired columns share one support. A point load stands only at the places listed, and gives a support more "
    "when it stands right on it. If the design has no point load, those cases hold 1 kN and are in no combination."
)


def _as_beam(structure: Structure) -> Worksheet:
    """What an engineer would expect of a strip, to hold against the plate."""
    sheet, form, core, loads = Sheet(), structure.form, structure.form.core, structure.floor.loads
    t, h = sheet.given("t_f", core.face, "m", "face"), sheet.given("h_c", core.height, "m", "core height")
    d = sheet.let("d", "h_c + t_f", core.lever, "m")
    e_f = sheet.given("E_f", form.face.elastic.e_1, "Pa", "faces, along the span")
    e_w = sheet.given("E_w", form.web.elastic.e_1, "Pa", "webs, along the span")
    solid = core.webs_per_metre(0.0, core.width, "x") * core.web / core.sine
    sheet.given("ρ_w", solid, "", "share of the width that webs along the span take")
    stiffness = e_f * (t * d**2 / 2 + t**3 / 6) + e_w * solid * h**3 / 12
    sheet.let("EI", "E_f * (t_f * d^2 / 2 + t_f^3 / 6) + E_w * ρ_w * h_c^3 / 12", stiffness, "Nm", "per metre of width")
    dead = sheet.given("g_k", form.mass * GRAVITY / core.area + loads.finish, "N/m2", "floor and finish")
    live, span = sheet.given("q_k", loads.imposed, "N/m2", "imposed"), sheet.given("L", form.span, "m", "span")
    sheet.let("m_k", "(g_k + q_k) * L^2 / 8", (dead + live) * span**2 / 8, "Nm/m", "characteristic")
    sag = 5 * (dead + live) * span**4 / (384 * stiffness)
    sheet.let("w", "5 * (g_k + q_k) * L^4 / (384 * EI)", sag, "m", "bending alone, without creep")
    return Worksheet("A strip on two line supports, by hand", "Beam theory", sheet.steps())


def _conversion(structure: Structure) -> Worksheet:
    sheet, conversion = Sheet(), structure.conversion
    sheet.given("T_s", structure.floor.code.service_temperature - ZERO_CELSIUS, "°C", "in service")
    sheet.given("T_g", conversion.glass_transition - ZERO_CELSIUS, "°C", "the lower of faces and webs")
    for name, value in (("fibre", conversion.fibre), ("matrix", conversion.matrix)):
        sheet.let(f"η_ct_{name}", temperature_formula(name), value, "", f"where the {name} dominates")
    sheet.given("η_cm_G", conversion.moisture[0], "", "moisture, permanent load alone")
    sheet.given("η_cm_Q", conversion.moisture[1], "", "moisture, with imposed load")
    sheet.given("φ", conversion.creep, "", "creep over the design life, for deflection")
    return Worksheet("Conversion factors", clause("(4.20) to (4.22), tables 4.3 and 4.4"), sheet.steps())


def _values(solved: Solved, checks: dict[str, Check], beam: Worksheet) -> Iterator[Value]:
    structure, form = solved.structure, solved.structure.form
    centre = solved.nearest(form.span / 2, middle(form))
    spread = solved.ultimate.point == 0
    at_mid_span = np.abs(solved.points[:, 0] - form.span / 2) < 1e-6
    stress = np.abs(solved.ultimate.face_stresses[spread][:, at_mid_span, 0, 0]).max()
    unit = solved.sag[solved.group("point")][0, centre] * UNIT_LOAD / structure.point_load
    rows = (
        (
            "bending_stiffness",
            "Bending stiffness per metre",
            next(s.value for s in beam.steps if s.symbol == "EI"),
            "N m2/m",
        ),
        ("face_stress", "Design stress in the faces at mid-span", stress, "Pa"),
        (
            "deflection_additional",
            "Deflection from imposed load and creep",
            checks["deflection-additional"].demand,
            "m",
        ),
        ("deflection_max", "Total deflection, with creep", checks["deflection"].demand, "m"),
        ("deflection_1kn", "Deflection under 1 kN in the middle", unit / structure.conversion.stiffness, "m"),
        ("first_frequency", "First natural frequency", checks["frequency"].resistance, "Hz"),
        ("web_spacing", "Web spacing as drawn", form.core.pitch, "m"),
        ("depth", "Depth", form.core.depth, "m"),
        ("deck_area", "Floor area", form.core.area, "m2"),
        ("mass", "Mass without the finish", form.mass, "kg"),
    )
    for name, label, value, unit_name in rows:
        yield Value(name, label, float(value), unit_name)


def _probes(solved: Solved) -> Iterator[Probe]:
    """Each box spans a web spacing, so that the bending of a face between webs averages out."""
    form, core = solved.structure.form, solved.structure.form.core
    factors = {"self-weight": 1.0, "finish": 1.0, "imposed": 1.0}
    weights = np.array([factors.get(case.name, 0.0) for case in solved.structure.model.load_cases])
    point = solved.nearest(form.span / 2, middle(form))
    (x, y), reach = solved.points[point].tolist(), min(core.cross_pitch if len(core.xs) else core.pitch, form.span / 10)
    low, high = (x - reach / 2, y - core.pitch / 2, 0.0), (x + reach / 2, y + core.pitch / 2, core.face)
    sag = float(weights @ solved.sag[:, point])
    yield Probe("deflection", "Deflection at mid-span", "deflection", factors, low, high, sag)
    curvatures = weights @ solved.curvatures[:, point]
    stress = float(-(form.face.a * core.lever / 2 + form.face.b)[0] @ curvatures / core.face)
    yield Probe("face-stress", "Stress in the bottom face at mid-span", "stress", factors, low, high, stress)


def assess(structure: Structure, response: Response) -> Result:
    floor, form, core = structure.floor, structure.form, structure.form.core
    solved = Solved.of(structure, response)
    checks = all_checks(solved)
    impacts, costs = account(
        floor.environment, form.items, area=core.area, name=floor.name, core_blocks=form.core_blocks
    )
    beam = _as_beam(structure)
    return Result(
        family=floor.family,
        name=floor.name,
        facility="building",
        inputs=(),
        parts=form.parts,
        model=structure.model,
        response=response,
        checks=checks,
        values=tuple(_values(solved, {check.id: check for check in checks}, beam)),
        worksheets=(beam, _conversion(structure)),
        drawings=tuple(figures.drawings(structure)),
        diagrams=tuple(figures.diagrams(solved)),
        quantities=tuple(item.quantity for item in form.items),
        impacts=impacts,
        reactions_note=_REACTIONS,
        probes=tuple(_probes(solved)),
        assumptions=tuple(notes.assumptions(structure)),
        not_checked=tuple(notes.not_checked(structure)),
        warnings=tuple(notes.warnings(solved)),
        design_life=floor.code.design_life,
        duty=Duty(form.span, core.area, core.depth, floor.loads.finish, floor.loads.imposed),
        costs=costs,
        ifc_schema=floor.export.ifc_schema,
    )
