"""The second step: from a solver's forces to checks, values, quantities and impacts."""

from collections.abc import Iterator, Mapping

import numpy as np

from spanwise.analysis.bond_slip import Bond
from spanwise.analysis.check import Check
from spanwise.analysis.response import Response
from spanwise.result import Duty, Result, Value
from spanwise.systems.floors.additions import account_of_additions
from spanwise.systems.floors.quantities import quantities
from spanwise.systems.glulam_strengthening import bond, figures, notes, service, strength
from spanwise.systems.glulam_strengthening.effects import Solved
from spanwise.systems.glulam_strengthening.simulation import simulated
from spanwise.systems.glulam_strengthening.stability import stability
from spanwise.systems.glulam_strengthening.structure import Structure

_KEPT = "The existing beam is kept and adds nothing. Cutting the grooves, and the bracing, are left out."
_NO_EQUILIBRIUM = "The bond-slip solver did not converge, so strip-slip fails. Lengthen the strips or lower the load."
_REACTIONS = (
    "The reactions are those of one beam between the centres of its bearings, with the strip of roof that it carries. "
    "Horizontal wind and the forces in the bracing are not among them."
)


def _values(solved: Solved, checks: Mapping[str, Check], along: Bond | None) -> Iterator[Value]:
    member, geometry, bending = solved.member, solved.member.roof.geometry, checks["bending"]
    f_m = next(step.value for step in bending.steps if step.symbol == "f_m_d")
    plain, reactions = geometry.width * geometry.depth**2 / 6, solved.ultimate.of(solved.shear(0.0))
    yield Value("depth", "Depth", geometry.depth, "m")
    yield Value("deck_area", "Roof area on the beam", geometry.span * geometry.spacing, "m2")
    yield Value("strip_area", "Section of the strips", member.count * member.strip_area, "m2")
    yield Value("reinforcement_ratio", "Strips over timber", member.ratio)
    yield Value("design_moment", "Design moment that governs bending", bending.demand, "Nm")
    yield Value("resistance", "Design bending resistance", bending.resistance, "Nm")
    yield Value("resistance_unstrengthened", "The same without grooves and strips", f_m * plain, "Nm")
    yield Value("bending_stiffness", "EI at mid-span", member.timber.e_0 * member.section.inertia, "N m2")
    yield Value("design_shear", "Design shear force", float(np.abs(reactions).max()), "N")
    yield Value("uplift_force", "Design uplift at each support", max(0.0, float(-reactions.min())), "N")
    yield Value("deflection_max", "Final deflection, less the camber", checks["deflection"].demand, "m")
    if member.ratio:
        force = float(bond.pull_out(member, member.length / 2))
        yield Value("pull_out_force", "Characteristic pull-out force of one strip", force, "N")
    if along:
        yield Value("strip_force", "Largest design force in one strip", float(np.abs(along.force).max()), "N")
        yield Value("bond_stress", "Largest design bond stress", float(np.abs(along.stress).max()), "Pa")


def assess(structure: Structure, response: Response) -> Result:
    solved, member, roof = Solved(structure, response), structure.member, structure.member.roof
    bonded, stable = bond.bonded(solved), stability(solved)
    found = (*strength.checks(solved), *bonded.checks, *stable.checks, *service.checks(solved))
    checks = {check.id: check for check in found}
    simulation = simulated(solved, checks["bending"].utilisation)
    new = quantities([part for part in structure.parts if not part.existing])
    geometry, loads, area = roof.geometry, roof.loads, roof.geometry.span * roof.geometry.spacing
    impacts, costs = account_of_additions(roof.environment, structure.parts, area=area, name=roof.name, kept=_KEPT)
    unsolved = (_NO_EQUILIBRIUM,) if bonded.checks and not bonded.along else ()
    return Result(
        family=roof.family,
        name=roof.name,
        facility="building",
        inputs=(),
        parts=structure.parts,
        model=structure.model,
        response=response,
        checks=found,
        values=(*_values(solved, checks, bonded.along), *stable.values, *simulation.values),
        worksheets=(service.section_worksheet(member), stable.worksheet),
        drawings=tuple(figures.drawings(member)),
        diagrams=(*figures.diagrams(solved, bonded.along), *simulation.diagrams),
        reactions_note=_REACTIONS,
        probes=tuple(service.probes(solved)),
        quantities=new,
        impacts=impacts,
        assumptions=tuple(notes.assumptions(member)),
        not_checked=tuple(notes.not_checked(member)),
        warnings=(*unsolved, *notes.warnings(member), *simulation.warnings),
        design_life=roof.code.design_life,
        duty=Duty(geometry.span, area, geometry.depth, loads.finish + loads.added, max(loads.snow, loads.imposed)),
        costs=costs,
        ifc_schema=roof.export.ifc_schema,
    )
