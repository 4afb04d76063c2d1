"""The second step: from a solver's forces to checks, figures, quantities and impacts."""

from collections.abc import Iterator, Mapping

from spanwise.analysis.check import Check
from spanwise.analysis.response import Response
from spanwise.result import Duty, Probe, Result, Value
from spanwise.systems.floors.quantities import quantities
from spanwise.systems.slab_strengthening import figures, form, notes, worksheets
from spanwise.systems.slab_strengthening.checks import checks
from spanwise.systems.slab_strengthening.effects import Effects, solved
from spanwise.systems.slab_strengthening.environment import added
from spanwise.systems.slab_strengthening.form import StripLayout, TrussLayout
from spanwise.systems.slab_strengthening.structure import Structure

_REACTIONS = (
    "The reactions are for the whole width of the slab, without the weight of the strengthening. The point cases "
    "repeat the point load on every strip that carries it, so their reactions add up to more than one point load."
)


def _values(effects: Effects, found: Mapping[str, Check]) -> Iterator[Value]:
    history, loading = effects.history, effects.loading["ultimate"]
    floor, layout, loads = history.floor, history.layout, history.floor.loads
    alone, lost = float(history.rectangle().ultimate().moment), form.headroom(floor, layout)
    yield Value("depth", "Depth with the strengthening", floor.slab.height + lost, "m")
    yield Value("headroom_lost", "Headroom lost below", lost, "m")
    yield Value("deck_area", "Floor area", floor.slab.span * floor.slab.width, "m2")
    yield Value("design_moment", "Design moment of the loads", float(loading.moment.max()), "Nm/m")
    yield Value("design_shear", "Design shear force", float(loading.reaction.max()), "N/m")
    yield Value("cracking_moment", "Cracking moment", history.slab.cracking_moment, "Nm/m")
    yield Value("resistance_unstrengthened", "Bending resistance of the slab alone", alone, "Nm/m")
    yield Value("resistance", "Bending resistance where that check governs", found["bending"].resistance, "Nm/m")
    for name, label, sag in (
        ("before", "Final deflection under the earlier use", history.unaided(loads.imposed_before, history.psi_before)),
        ("present", "Deflection on the day of strengthening", history.span.sag(history.fitted[0])),
        ("unstrengthened", "Final deflection without strengthening", history.unaided(loads.imposed, loads.psi[2])),
        ("max", "Final deflection", effects.service["characteristic"].sag),
    ):
        yield Value(f"deflection_{name}", label, float(sag.max()), "m")
    yield Value("deflection_additional", "Additional deflection", found["deflection-additional"].demand, "m")
    yield Value("initial_strain", "Strain of the soffit on that day", float(history.initial_strain.max()))
    if isinstance(layout, StripLayout):
        yield Value("strip_count", "Strips", layout.count)
        yield Value("strip_width", "Width of a strip", layout.width, "m")
        yield Value("anchorage_length", "Anchorage length", found["anchorage-length"].demand, "m")
    if isinstance(layout, TrussLayout):
        yield Value("truss_count", "Trusses", layout.count)
        yield Value("cable_force", "Design force in a cable", found["cable"].demand, "N")
        yield Value("strut_force", "Design force in a strut", found["strut"].demand, "N")
    if operation := effects.operation:
        yield Value("actuator_stroke", "Largest stroke under real loads", float(operation.stroke.max()), "m")
        yield Value("actuator_force", "Largest force under real loads", float(operation.force.max()), "N")
        yield Value("actuator_work", "Work of one actuator in a day", operation.work, "J")
        yield Value("actuator_energy", "Electricity over the design life", operation.energy, "J")


def _probes(structure: Structure, response: Response) -> Iterator[Probe]:
    slab, model = structure.history.floor.slab, structure.model
    cases = [index for index, case in enumerate(model.load_cases) if not case.group or case.name == "imposed"]
    factors = {model.load_cases[index].name: 1.0 for index in cases}
    sag = -float(response.displacements[cases, len(model.nodes) // 2, 2].sum())
    low, high = (0.49 * slab.span, 0.0, 0.0), (0.51 * slab.span, slab.width, slab.height)
    yield Probe("deflection", "Mid-span deflection of the uncracked slab alone", "deflection", factors, low, high, sag)


def assess(structure: Structure, response: Response) -> Result:
    history, effects = structure.history, solved(structure, response)
    floor, found = history.floor, {check.id: check for check in checks(effects)}
    amounts = quantities([part for part in structure.parts if not part.existing])
    impacts, costs = added(floor, structure.parts, effects.operation.energy if effects.operation else None)
    values = {value.name: value for value in _values(effects, found)}
    mass = Value("mass", "Mass that is added", sum(amount.mass for amount in amounts), "kg")
    span, area = floor.slab.span, values["deck_area"].value
    return Result(
        family=floor.family,
        name=floor.name,
        facility="building",
        inputs=(),
        parts=structure.parts,
        model=structure.model,
        response=response,
        checks=tuple(found.values()),
        values=(*values.values(), mass),
        worksheets=(worksheets.on_the_day(history), worksheets.unaided(history)),
        drawings=tuple(figures.drawings(history, structure.parts)),
        diagrams=tuple(figures.diagrams(effects)),
        quantities=amounts,
        impacts=impacts,
        reactions_note=_REACTIONS,
        probes=tuple(_probes(structure, response)),
        assumptions=tuple(notes.assumptions(history)),
        not_checked=tuple(notes.not_checked(history)),
        warnings=tuple(notes.warnings(history, found["deflection"], found["deflection-additional"])),
        design_life=floor.code.design_life,
        duty=Duty(span, area, values["depth"].value, floor.loads.finish, floor.loads.imposed),
        costs=costs,
        ifc_schema=floor.export.ifc_schema,
    )
