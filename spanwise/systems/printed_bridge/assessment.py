"""The second step: from a solver's forces to checks, values, quantities and impacts."""

from dataclasses import replace

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.combinations import extremes
from spanwise.analysis.response import Response
from spanwise.analysis.solid.model import Fineness
from spanwise.core.units import GRAVITY
from spanwise.geometry import outline
from spanwise.lca.impacts import Quantity
from spanwise.materials.steel import STEEL_DENSITY
from spanwise.result import Duty, PrintSettings, Result, Role, Worksheet
from spanwise.systems.printed_bridge import figures, notes
from spanwise.systems.printed_bridge.batching import for_figures, governing_checks
from spanwise.systems.printed_bridge.checks import lifting
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.environment import account
from spanwise.systems.printed_bridge.plate_effects import Resultants, Strips
from spanwise.systems.printed_bridge.plating import PlateDeck
from spanwise.systems.printed_bridge.probes import probes
from spanwise.systems.printed_bridge.reinforcement import SupportForces, reinforcement
from spanwise.systems.printed_bridge.solid import averaging, bearings
from spanwise.systems.printed_bridge.solid import figures as solid_figures
from spanwise.systems.printed_bridge.solid.analysis import analyse
from spanwise.systems.printed_bridge.solid.effects import solid_solved
from spanwise.systems.printed_bridge.solid.readings import record
from spanwise.systems.printed_bridge.solid.stresses import Averaged
from spanwise.systems.printed_bridge.structure import Structure, parapet_weights
from spanwise.systems.printed_bridge.values import hand_check, values


def _quantities(structure: Structure) -> dict[Role, Quantity]:
    parts = structure.form.parts
    return {
        role: Quantity(same[0].material.name, sum(part.volume for part in same), sum(part.mass for part in same))
        for role in dict.fromkeys(part.role for part in parts)
        for same in [[part for part in parts if part.role == role]]
    }


def _parapets(structure: Structure) -> Quantity | None:
    if structure.bridge.parapet is None:
        return None
    mass = float(parapet_weights(structure.bridge, structure.form).sum()) / GRAVITY
    return Quantity("Steel parapets", mass / STEEL_DENSITY, mass)


def _support_forces(solved: Solved) -> SupportForces:
    by_case = solved.reactions()[..., 1:]
    sums = extremes(solved.structure.model, "ultimate", by_case.reshape(len(by_case), -1))
    reaction, torque = np.abs(sums.of(by_case)).max(axis=(0, 1)).tolist()
    return SupportForces(reaction, torque)


def _screened(structure: Structure, response: Response) -> Solved:
    if isinstance(structure.deck, PlateDeck):
        return Strips(structure, response, Resultants(structure, response, structure.deck))
    return Solved(structure, response)


def assess(structure: Structure, response: Response) -> Result:
    """Return the result on the solid, or on the `response` of the beam or plate if the design names one of those."""
    if structure.bridge.analysis.is_solid:
        return assess_solid(structure, response, Fineness())
    solved = _screened(structure, response)
    return replace(_assessed(solved), probes=tuple(probes(solved)))


def assess_solid(structure: Structure, response: Response, fineness: Fineness) -> Result:
    """Return the confirmed result. The `response` is kept for the exports, and gives no part of the verdict."""
    analysed = analyse(structure, fineness)
    solved = solid_solved(analysed, response)
    averaged = Averaged(analysed, structure.bridge.analysis.averaging)
    sensitivity = averaging.sensitivity(averaged)
    result = _assessed(solved, (*sensitivity.checks, bearings.pressure(analysed)))
    return replace(
        result,
        response=response,
        confirmed=True,
        reactions=tuple(bearings.reactions(analysed)),
        values=(*result.values, *sensitivity.values),
        warnings=(*sensitivity.warnings, *result.warnings),
        worksheets=(*result.worksheets, sensitivity.worksheet, *bearings.worksheets(analysed)),
        drawings=(*result.drawings, *solid_figures.drawings(averaged)),
        diagrams=(solid_figures.along_the_span(averaged), *result.diagrams, solid_figures.reactions(analysed)),
        solid=record(averaged),
    )


def _assessed(solved: Solved, own_checks: tuple[Check, ...] = ()) -> Result:
    """All that the three models share, as a screening result."""
    structure = solved.structure
    bridge = structure.bridge
    printer = bridge.printer
    checks = (*own_checks, *governing_checks(solved))
    quantities = _quantities(structure)
    support = _support_forces(solved)
    ties = reinforcement(structure, support)
    parapets = _parapets(structure)
    if ties:
        checks += (ties.check,)
    # The slices that lifting needs would slow the beam down.
    if bridge.analysis.model != "beam":
        checks += tuple(lifting.checks(structure))
    deflection = next(check.demand for check in checks if check.id == "deflection")
    whole = for_figures(solved.whole)
    impacts, hollow_core = account(
        bridge.environment,
        printed=quantities["segment"],
        steel=quantities["tendon"],
        cast=quantities.get("end-block"),
        shell=quantities.get("cladding"),
        span=bridge.geometry.span,
        deck_area=float(structure.deck.areas.sum()),
        reinforcement=ties.quantity if ties else None,
        parapet=parapets,
    )
    return Result(
        family=bridge.family,
        name=bridge.name,
        facility="bridge",
        inputs=(),
        parts=structure.form.parts,
        model=structure.model,
        response=solved.response,
        checks=checks,
        values=tuple(values(whole, deflection, support, ties)),
        worksheets=(
            hand_check(structure),
            Worksheet("Prestress losses", "EN 1992-1-1 5.10", structure.losses.steps),
            *structure.strengths.worksheets,
            *([ties.worksheet] if ties else []),
        ),
        drawings=tuple(figures.drawings(structure)),
        diagrams=(
            *figures.diagrams(whole),
            *(figures.across(for_figures(solved)) if isinstance(solved, Strips) else ()),
        ),
        quantities=(*quantities.values(), *([ties.quantity] if ties else []), *([parapets] if parapets else [])),
        impacts=impacts,
        alternatives=(hollow_core,),
        assumptions=tuple(notes.assumptions(structure)),
        not_checked=tuple(notes.not_checked(structure)),
        warnings=tuple(notes.warnings(structure)),
        printing=PrintSettings(printer.speed, printer.flow, printer.header, printer.footer),
        design_life=bridge.code.design_life,
        duty=Duty(
            span=bridge.geometry.span,
            area=float(structure.deck.areas.sum()),
            depth=float(outline.heights(structure.form.corners).max()),
            finish=bridge.loads.finish,
            imposed=bridge.loads.crowd,
        ),
        ifc_schema=bridge.export.ifc_schema,
        confirmed=False,
    )
