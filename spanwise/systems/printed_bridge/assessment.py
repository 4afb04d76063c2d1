"""The second step: from a solver's forces to checks, values, quantities and impacts."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.combinations import extremes
from spanwise.analysis.response import Response
from spanwise.analysis.sheet import Sheet
from spanwise.core.units import GRAVITY
from spanwise.geometry import outline
from spanwise.lca.impacts import Quantity
from spanwise.materials.steel import STEEL_DENSITY
from spanwise.result import Duty, PrintSettings, Result, Role, Value, Worksheet
from spanwise.systems.printed_bridge import figures, notes
from spanwise.systems.printed_bridge.batching import for_figures, governing_checks
from spanwise.systems.printed_bridge.checks import lifting, service
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.environment import account
from spanwise.systems.printed_bridge.plate_effects import Resultants, Strips
from spanwise.systems.printed_bridge.plating import PlateDeck
from spanwise.systems.printed_bridge.probes import probes
from spanwise.systems.printed_bridge.reinforcement import Reinforcement, SupportForces, reinforcement
from spanwise.systems.printed_bridge.structure import Structure, eccentricity, parapet_weights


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
    by_case = service.reactions(solved)[..., 1:]
    sums = extremes(solved.structure.model, "ultimate", by_case.reshape(len(by_case), -1))
    reaction, torque = np.abs(sums.of(by_case)).max(axis=(0, 1)).tolist()
    return SupportForces(reaction, torque)


def _block_values(ties: Reinforcement, shear: float) -> Iterator[Value]:
    yield Value("design_shear_at_block", "Largest design shear force from the end block's face inward", shear, "N")
    yield Value("bursting_force_across", "Bursting force behind one anchor, across", ties.tie_across, "N")
    yield Value("bursting_force_upright", "Bursting force behind one anchor, upright", ties.tie_upright, "N")
    yield Value("bursting_steel_across", "Ties across one end block", ties.across, "m2")
    yield Value("bursting_steel_upright", "Upright ties in one end block", ties.upright, "m2")


def _values(solved: Solved, deflection: float, support: SupportForces, ties: Reinforcement | None) -> Iterator[Value]:
    structure, ultimate = solved.structure, solved.effects["ultimate"]
    form, losses, middle = structure.form, structure.losses, len(structure.form.x) // 2
    section, soffit = structure.sections.properties[middle], form.corners[middle, :2, 1].mean()
    printed_shear = float(np.abs(ultimate.v_z - ultimate.v_p).max())
    rows = (
        ("area", "Area at mid-span", section.area, "m2"),
        ("second_moment", "Second moment at mid-span", section.ixx, "m4"),
        ("centroid_height", "Centroid above the soffit", structure.sections.centroid[middle, 1] - soffit, "m"),
        ("torsion_constant", "Torsion constant at mid-span", section.j, "m4"),
        (
            "design_moment",
            "Design moment at mid-span",
            (ultimate.m_y - ultimate.m_p)[:, solved.nodes == middle].max(),
            "Nm",
        ),
        ("design_shear", "Largest design shear force, at the support", max(support.reaction, printed_shear), "N"),
        ("design_torque", "Largest design torque", np.abs(ultimate.t).max(), "Nm"),
        ("tendon_count", "Number of tendons", len(form.tendons), ""),
        ("tendon_eccentricity", "Tendon eccentricity at mid-span", eccentricity(structure.deck)[middle], "m"),
        ("force_at_jack", "Tendon force at the jack", losses.jacking, "N"),
        ("force_at_transfer", "Tendon force at transfer", losses.transfer, "N"),
        ("force_after_losses", "Tendon force after losses", losses.final, "N"),
        ("deflection_max", "Edge deflection, frequent load and creep", deflection, "m"),
        ("first_frequency", "First natural frequency", solved.response.frequencies[0], "Hz"),
        ("deck_area", "Deck area", structure.deck.areas.sum(), "m2"),
        ("clear_width", "Least clear width of the deck", structure.clear_width, "m"),
        ("mass", "Mass without finish and parapets", sum(part.mass for part in form.parts), "kg"),
    )
    for name, label, value, unit in rows:
        yield Value(name, label, value if isinstance(value, int) else float(value), unit)
    if ties:
        yield from _block_values(ties, printed_shear)


def _hand_check(structure: Structure) -> Worksheet:
    """The moment and shear that an engineer would expect, to hold against the model's."""
    sheet, loads, factors = Sheet(), structure.bridge.loads, structure.resolved.factors
    span = sheet.given("L", structure.bridge.geometry.span, "m", "span")
    width = sheet.given("b", float(structure.deck.areas.sum()) / span, "m", "mean width")
    mass = sheet.given("m", sum(part.mass for part in structure.form.parts), "kg", "all parts")
    sheet.given("g", GRAVITY, "m/s2", "gravity")
    finish = loads.finish + float(parapet_weights(structure.bridge, structure.form).sum()) / (span * width)
    sheet.given("g_f", finish, "N/m2", "finish and parapets" if structure.bridge.parapet else "finish")
    dead = sheet.let("g_k", "m * g / (L * b) + g_f", mass * GRAVITY / (span * width) + finish, "N/m2")
    crowd = sheet.given("q_fk", loads.crowd, "N/m2", "crowd")
    wind = sheet.given("q_w", loads.wind_vertical, "N/m2", "wind")
    gamma_a = sheet.given("γ_G_a", factors.permanent_a, "", "permanent loads in (6.10a)")
    gamma_b = sheet.given("γ_G_b", factors.permanent_b, "", "permanent loads in (6.10b), with ξ")
    traffic, other = sheet.given("γ_Q", factors.traffic, "", "crowd"), sheet.given("γ_W", factors.other, "", "wind")
    psi = sheet.given("ψ_0", structure.resolved.psi["crowd"][0], "", "crowd")
    wind *= other * sheet.given("ψ_0_w", structure.resolved.psi["wind"][0], "", "wind")
    q_a, q_b = gamma_a * dead + traffic * psi * crowd + wind, gamma_b * dead + traffic * crowd + wind
    sheet.let("q_a", "γ_G_a * g_k + γ_Q * ψ_0 * q_fk + γ_W * ψ_0_w * q_w", q_a, "N/m2", "(6.10a)")
    sheet.let("q_b", "γ_G_b * g_k + γ_Q * q_fk + γ_W * ψ_0_w * q_w", q_b, "N/m2", "(6.10b)")
    line = sheet.let("q_d", "max(q_a, q_b) * b", max(q_a, q_b) * width, "N/m")
    sheet.let("M", "q_d * L^2 / 8", line * span**2 / 8, "Nm", "exact for a straight prism")
    sheet.let("V", "q_d * L / 2", line * span / 2, "N")
    return Worksheet("Design load under a full crowd, by hand", "EN 1990 (6.10a), (6.10b)", sheet.steps())


def _solved(structure: Structure, response: Response) -> Solved:
    if isinstance(structure.deck, PlateDeck):
        return Strips(structure, response, Resultants(structure, response, structure.deck))
    return Solved(structure, response)


def assess(structure: Structure, response: Response) -> Result:
    solved, bridge, printer = _solved(structure, response), structure.bridge, structure.bridge.printer
    checks, quantities = governing_checks(solved), _quantities(structure)
    support = _support_forces(solved)
    ties = reinforcement(structure, support)
    parapets = _parapets(structure)
    if ties:
        checks += (ties.check,)
    # The slices that lifting needs would slow the beam down, and the plate has them already.
    checks_lifting = isinstance(structure.deck, PlateDeck)
    if checks_lifting:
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
        response=response,
        checks=checks,
        values=tuple(_values(whole, deflection, support, ties)),
        worksheets=(
            _hand_check(structure),
            Worksheet("Prestress losses", "EN 1992-1-1 5.10", structure.losses.steps),
            *structure.strengths.worksheets,
            *([ties.worksheet] if ties else []),
        ),
        drawings=tuple(figures.drawings(structure)),
        diagrams=(*figures.diagrams(whole), *figures.across(for_figures(solved))),
        quantities=(*quantities.values(), *([ties.quantity] if ties else []), *([parapets] if parapets else [])),
        impacts=impacts,
        alternatives=(hollow_core,),
        probes=tuple(probes(solved)),
        assumptions=tuple(notes.assumptions(structure, checks_lifting=checks_lifting)),
        not_checked=tuple(notes.not_checked(structure, checks_lifting=checks_lifting)),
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
