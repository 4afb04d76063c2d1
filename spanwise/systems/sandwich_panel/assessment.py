"""The second step: from a solver's forces to checks, values, quantities and impacts."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.model import LimitState
from spanwise.analysis.response import Response
from spanwise.lca.impacts import Quantity
from spanwise.result import Duty, Probe, Result, Value
from spanwise.systems.floors.environment import Item, account
from spanwise.systems.sandwich_panel import figures, notes
from spanwise.systems.sandwich_panel.checks import all_checks
from spanwise.systems.sandwich_panel.effects import buckling_load, effects
from spanwise.systems.sandwich_panel.structure import Structure

_STATES: tuple[LimitState, ...] = ("ultimate", "characteristic", "quasi-permanent")
_REACTIONS = "Each edge is held both up and down, so its reaction is net of the forces that hold the corners down."


def _items(structure: Structure) -> tuple[Item, Item]:
    (face, core, _), laminate = structure.parts, structure.face.laminate
    faces = Quantity(face.material.name, 2 * face.volume, 2 * face.mass)
    return (
        Item(faces, structure.face.product, laminate.ply.mass_fraction if laminate else None),
        Item(Quantity(core.material.name, core.volume, core.mass), structure.panel.core.material),
    )


def _values(structure: Structure, response: Response) -> Iterator[Value]:
    geometry, section, h = structure.panel.geometry, structure.section, structure.lever
    case = [case.name for case in structure.model.load_cases].index("imposed")
    forces, moves = response.plates[0].forces[case], response.plates[0].displacements[case]
    moments, shear = np.abs(forces[..., 3:6]) / (h * structure.face.thickness), np.hypot(forces[..., 6], forces[..., 7])
    rows = (
        ("bending_stiffness", "Bending stiffness along x, per metre", section.bending[0, 0], "N m2/m"),
        ("shear_stiffness", "Shear stiffness of core and bond, per metre", section.shear[0], "N/m"),
        ("imposed_deflection", "Deflection, imposed load alone", -moves[..., 2].min(), "m"),
        ("imposed_face_stress", "Mean face stress, imposed load alone", moments[..., :2].max(), "Pa"),
        ("imposed_face_shear", "Face shear at a corner, imposed load alone", moments[..., 2].max(), "Pa"),
        ("imposed_core_shear", "Core and bond shear, imposed load alone", shear.max() / h, "Pa"),
        ("buckling_load_x", "Elastic buckling load along x alone", buckling_load(structure, 1, 0), "N/m"),
        ("buckling_load_y", "Elastic buckling load along y alone", buckling_load(structure, 0, 1), "N/m"),
        ("first_frequency", "First natural frequency, without edge loads", response.frequencies[0], "Hz"),
        ("depth", "Depth", section.depth, "m"),
        ("deck_area", "Area", geometry.span * geometry.width, "m2"),
        ("mass", "Mass without the finish", sum(part.mass for part in structure.parts), "kg"),
    )
    return (Value(name, label, float(value), unit) for name, label, value, unit in rows)


def _probes(structure: Structure, response: Response) -> Iterator[Probe]:
    field, section, face = response.plates[0], structure.section, structure.face
    acting = np.array(structure.pressures) > 0
    factors = {case.name: 1.0 for case, acts in zip(structure.model.load_cases, acting, strict=True) if acts}
    i, j = (count // 2 for count in field.points.shape[:2])
    x, y = (float(value) for value in field.points[i, j, :2])
    half = min(x, y) / 10
    low, high = (x - half, y - half, 0.0), (x + half, y + half, face.thickness)
    deflection = -float(field.displacements[acting, i, j, 2].sum())
    yield Probe("deflection", "Deflection at the centre, linear", "deflection", factors, low, high, deflection)
    curvatures = np.linalg.solve(section.bending, field.forces[acting, i, j, 3:6].sum(axis=0))
    stress = -float((face.abd[0] * structure.lever / 2 + face.abd[1])[0] @ curvatures) / face.thickness
    yield Probe("face-stress", "Stress along x in the lower face, linear", "stress", factors, low, high, stress)


def assess(structure: Structure, response: Response) -> Result:
    panel, items = structure.panel, _items(structure)
    span, width = panel.geometry.span, panel.geometry.width
    found = {state: effects(structure, response, state) for state in _STATES}
    checks, values = tuple(all_checks(structure, found)), tuple(_values(structure, response))
    deflection = next(check.demand for check in checks if check.id == "deflection")
    if found["characteristic"].stable.all():
        values = (Value("deflection_max", "Largest deflection, with creep and edge loads", deflection, "m"), *values)
    impacts, costs = account(panel.environment, items, area=span * width, name=panel.name)
    return Result(
        family=panel.family,
        name=panel.name,
        facility="building",
        inputs=(),
        parts=structure.parts,
        model=structure.model,
        response=response,
        checks=checks,
        values=values,
        worksheets=(structure.stiffness, structure.long_term.worksheet),
        drawings=tuple(figures.drawings(structure)),
        diagrams=tuple(figures.diagrams(found)),
        quantities=tuple(item.quantity for item in items),
        impacts=impacts,
        reactions_note=_REACTIONS,
        probes=tuple(_probes(structure, response)),
        assumptions=tuple(notes.assumptions(structure)),
        not_checked=notes.NOT_CHECKED,
        warnings=tuple(notes.warnings(structure, not found["ultimate"].stable.all(), deflection)),
        design_life=panel.code.design_life,
        duty=Duty(min(span, width), span * width, structure.section.depth, panel.loads.finish, panel.loads.imposed),
        costs=costs,
        units=panel.code.units,
        ifc_schema=panel.export.ifc_schema,
    )
