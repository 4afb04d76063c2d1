"""Stresses along the span, which cross the layers and the joints; bending resistance; and buckling."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.concrete import plain_strength
from spanwise.analysis.model import LimitState
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.systems.printed_bridge.effects import Solved

FIBRES = (", bottom fibre", ", bottom fibre", ", top fibre", ", top fibre")

BUCKLING_SHARE = 0.5
"""The most that the prestress may be of the buckling load. Beyond it a magnified moment is no longer dependable."""


def _buckling_load(solved: Solved, sheet: Sheet, inertia: Floats) -> float:
    """With the creep modulus, (7.20). The tendons are free in their voids, so they do not hold the deck straight."""
    x, mix = solved.structure.form.x, solved.structure.bridge.concrete
    weights = np.sin(np.pi * x / x[-1]) ** 2
    mean = float(np.trapezoid(weights, x) / np.trapezoid(weights / inertia[:, 0], x))
    sheet.given("I_m", mean, "m4", "second moment, averaged over the buckled shape")
    sheet.given("E_c", mix.modulus, "Pa", "modulus")
    sheet.given("φ", mix.creep, "", "creep coefficient")
    length = sheet.given("L", float(solved.structure.deck.lengths.sum()), "m", "length along the axis")
    critical = float(np.pi**2 * mix.modulus / (1 + mix.creep) * mean / length**2)
    return sheet.let("N_B", "pi^2 * E_c / (1 + φ) * I_m / L^2", critical, "N", "buckling load")


def _second_order(solved: Solved, sheet: Sheet, state: LimitState) -> Floats:
    """Writes N, and ΔM: the moment that the prestress gains as the deck deflects away from its tendons."""
    effects = solved.effects[state]
    critical = _buckling_load(solved, Sheet(), solved.structure.sections.stations.i_1)
    n = sheet.given("N", effects.n, "N", "normal force, compression")
    sheet.given("N_B", critical, "N", "buckling load; see the buckling check")
    lasting = 0.0 if state == "transfer" else np.abs(solved.effects["quasi-permanent"].sag).max(axis=0)
    sag = np.abs(effects.sag) + solved.structure.bridge.concrete.creep * lasting
    sheet.given("w", sag, "m", "deflection" if state == "transfer" else "deflection, with creep")
    extra = n * sag / np.maximum(1 - n / critical, 0.01)
    return sheet.let("ΔM", "N * w / max(1 - N / N_B, 0.01)", extra, "Nm", "second order, as (5.30); taken as harmful")


def fibre_stress(solved: Solved, sheet: Sheet, state: LimitState, sign: int) -> tuple[Floats, Floats]:
    """σ_N, and σ_M at the four corners, which counts tension as positive for `sign` 1 and compression for -1."""
    effects, section = solved.effects[state], solved.section
    extra = _second_order(solved, sheet, state)
    sheet.given("A", section.area, "m2", "area of the section")
    σ_n = sheet.let("σ_N", "N / A", effects.n / section.area, "Pa", "mean compression")
    cos, sin = np.cos(section.tilt), np.sin(section.tilt)
    m_y = sheet.given("M_y", effects.m_y * cos + effects.m_z * sin, "Nm", "sagging moment, with that of the prestress")
    z = sheet.given("z", -section.fibre_z, "m", "fibre below the centroid, in principal axes")
    i_y = sheet.given("I_y", section.i_1, "m4", "second moment")
    formula, stress = "(M_y * z + ΔM * abs(z)) / I_y", m_y * (sign * z / i_y) + extra * (np.abs(z) / i_y)
    if np.abs(m_z := effects.m_z * cos - effects.m_y * sin).max() > 1e-7 * np.abs(m_y).max():
        sheet.given("M_z", m_z, "Nm", "moment in plan")
        sheet.given("y", section.fibre_y, "m", "fibre aside of the centroid")
        sheet.given("I_z", section.i_2, "m4", "second moment in plan")
        formula, stress = f"{formula} + M_z * y / I_z", stress + m_z * (sign * section.fibre_y / section.i_2)
    if sign < 0:
        formula = formula.replace("(M_y", "(-M_y").replace("+ M_z", "- M_z")
    if surplus := solved.surplus(state):
        by_corner = np.repeat(surplus.tension if sign > 0 else surplus.compression, 2, axis=-1)
        note = "the most that the solid adds to a plane section in this flange, under any sum of this envelope"
        formula = f"{formula} + Δσ"
        stress = stress + sheet.given("Δσ", by_corner[effects.sums.origin], "Pa", note)
    return σ_n, sheet.let("σ_M", formula, stress, "Pa", f"{'tension' if sign > 0 else 'compression'} from bending")


def _compression(solved: Solved, state: LimitState, share: float | None, clause: str) -> Check:
    sheet, bridge = solved.sheet(state, FIBRES), solved.structure.bridge
    σ_n, σ_m = fibre_stress(solved, sheet, state, -1)
    sheet.let("σ_c", "σ_N + σ_M", σ_n + σ_m, "Pa")
    if share is None:
        plain_strength(
            sheet, "f_cd", solved.structure.strengths.f_ck, bridge.code.factors.concrete, "across the layers"
        )
    else:
        f_ck = sheet.given("f_ck", solved.structure.strengths.f_ck, "Pa", "across the layers")
        sheet.let("σ_lim", f"{share} * f_ck", share * f_ck, "Pa")
    title = "Compression at transfer" if state == "transfer" else f"Compression, {state}"
    return sheet.check(f"compression-{state}", title, clause, "σ_c", "f_cd" if share is None else "σ_lim")


def _tension(solved: Solved) -> Check:
    sheet, bridge = solved.sheet("ultimate", FIBRES), solved.structure.bridge
    σ_n, σ_m = fibre_stress(solved, sheet, "ultimate", 1)
    sheet.let("σ_t", "max(σ_M - σ_N, 0)", np.maximum(σ_m - σ_n, 0), "Pa")
    plain_strength(sheet, "f_ctd", solved.structure.strengths.f_ctk, bridge.code.factors.concrete, "across the layers")
    title = "Tension across the layers, ultimate"
    return sheet.check("tension-ultimate", title, "EN 1992-1-1 12.3.1", "σ_t", "f_ctd", rank=σ_m - σ_n)


def _opening(solved: Solved, state: LimitState, id: str, when: str) -> Check:
    sheet = solved.sheet(state, FIBRES)
    fibre_stress(solved, sheet, state, 1)
    return sheet.check(id, f"Joints stay closed {when}", "No tension in a joint (van Dongen 2018)", "σ_M", "σ_N")


def _resistance(solved: Solved) -> Check:
    sheet, effects, section = solved.sheet("ultimate"), solved.effects["ultimate"], solved.section
    bridge = solved.structure.bridge
    extra = _second_order(solved, sheet, "ultimate")
    moment = sheet.given("M_0", effects.m_y - effects.m_p, "Nm", "sagging moment from the loads")
    sheet.let("M_Ed", "M_0 + ΔM", moment + extra, "Nm")
    f_cd = plain_strength(
        sheet, "f_cd", solved.structure.strengths.f_ck, bridge.code.factors.concrete, "across the layers"
    )
    zone = sheet.let("A_cc", "N / f_cd", effects.n / f_cd, "m2", "stress block; the tendons gain no force")
    # The first moment is concave in the area, so interpolating it errs on the safe side.
    tables = zip(zone.swapaxes(0, 1), section.zone_area, section.zone_moment, strict=True)
    first = np.array([np.interp(*table) for table in tables]).swapaxes(0, 1)
    lever = sheet.given("z_c", first / zone, "m", "centre of the stress block above the centroid")
    e = sheet.given("e_p", -effects.m_p / effects.n, "m", "line of the prestress below the centroid")
    sheet.let("M_Rd", "N * (z_c + e_p)", effects.n * (lever + e), "Nm")
    return sheet.check("bending", "Bending resistance", "EN 1992-1-1 6.1, 3.1.7", "M_Ed", "M_Rd")


def _buckling(solved: Solved) -> Check:
    effects, stations = solved.effects["ultimate"], solved.structure.sections.stations
    sheet = Sheet(lambda *_: "the whole span", effects.sums)
    sheet.given("N", effects.n, "N", "normal force")
    critical = _buckling_load(solved, sheet, np.minimum(stations.i_1, stations.i_2))
    sheet.let(
        "N_lim", f"{BUCKLING_SHARE} * N_B", BUCKLING_SHARE * critical, "N", "our limit for the second-order moment"
    )
    return sheet.check("buckling", "Buckling under the prestress", "Euler, with EN 1992-1-1 (7.20)", "N", "N_lim")


def checks(solved: Solved) -> Iterator[Check]:
    yield _compression(solved, "transfer", 0.6, "EN 1992-1-1 5.10.2.2 (5.42)")
    yield _compression(solved, "quasi-permanent", 0.45, "EN 1992-1-1 7.2(3)")
    yield _compression(solved, "characteristic", 0.6, "EN 1992-1-1 7.2(2)")
    yield _compression(solved, "ultimate", None, "EN 1992-1-1 12.3.1")
    yield _tension(solved)
    yield _opening(solved, "transfer", "joint-opening-transfer", "at transfer")
    yield _opening(solved, "characteristic", "joint-opening", "in service")
    yield _resistance(solved)
    yield _buckling(solved)
