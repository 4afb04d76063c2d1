"""The figures that a bridge reports beside its checks."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.sheet import Sheet
from spanwise.core.units import GRAVITY
from spanwise.result import Value, Worksheet
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.reinforcement import Reinforcement, SupportForces
from spanwise.systems.printed_bridge.structure import Structure, eccentricity, parapet_weights


def _block_values(ties: Reinforcement, shear: float) -> Iterator[Value]:
    yield Value("design_shear_at_block", "Largest design shear force from the end block's face inward", shear, "N")
    yield Value("bursting_force_across", "Bursting force behind one anchor, across", ties.tie_across, "N")
    yield Value("bursting_force_upright", "Bursting force behind one anchor, upright", ties.tie_upright, "N")
    yield Value("bursting_steel_across", "Ties across one end block", ties.across, "m2")
    yield Value("bursting_steel_upright", "Upright ties in one end block", ties.upright, "m2")


def values(solved: Solved, deflection: float, support: SupportForces, ties: Reinforcement | None) -> Iterator[Value]:
    """Yield the key figures of the section, the forces, the tendons and the end blocks."""
    structure, ultimate = solved.structure, solved.effects["ultimate"]
    form, losses, middle = structure.form, structure.losses, len(structure.form.x) // 2
    section, soffit = structure.sections.properties[middle], form.corners[middle, :2, 1].mean()
    printed_shear = float(np.abs(ultimate.v_z - ultimate.v_p).max())
    rows = (
        ("bearing_span", "Span between the centres of the bearings", structure.bearing_span, "m"),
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
        ("design_torque", "Largest design torque in the printed length", np.abs(ultimate.t).max(), "Nm"),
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


def hand_check(structure: Structure) -> Worksheet:
    """Return the moment and shear that an engineer would expect, to hold against the model's."""
    sheet, loads, factors = Sheet(), structure.bridge.loads, structure.resolved.factors
    span = sheet.given("L", structure.bridge.geometry.span, "m", "length of the deck")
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
    clear = sheet.given("L_b", structure.bearing_span, "m", "span between the bearings")
    moment = line * span * (2 * clear - span) / 8
    sheet.let("M", "q_d * L * (2 * L_b - L) / 8", moment, "Nm", "exact for a straight prism")
    sheet.let("V", "q_d * L / 2", line * span / 2, "N")
    return Worksheet("Design load under a full crowd, by hand", "EN 1990 (6.10a), (6.10b)", sheet.steps())
