"""Shear with torsion: in the section, the webs, the bonds between beads, and the joints between segments."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis import concrete
from spanwise.analysis.check import Check
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.geometry import outline
from spanwise.systems.printed_bridge.checks.deck import wheels
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.plate_effects import Strips
from spanwise.systems.printed_bridge.stations import WEB_LEVELS


def _concentration(solved: Solved, sheet: Sheet) -> Floats:
    """Writes ΔV. A wheel at the edge reaches only the webs near it, and not the whole width as in a beam."""
    structure, sums, section = solved.structure, solved.effects["ultimate"].sums, solved.section
    force, reach = np.zeros((len(sums.factors), 1, 1)), np.zeros((len(sums.factors), 1, 1))
    for wheel in wheels(structure):
        factor = sums.factors @ [case.group == wheel.group for case in structure.model.load_cases]
        force[:, 0, 0] += factor * wheel.force
        reach[factor > 0] = wheel.contact
    sheet.given("Q_d", force, "N", "design load of one wheel or point load")
    sheet.given("b", section.width, "m", "width")
    spread = np.minimum(reach + structure.bridge.loads.finish_thickness + section.height, section.width)
    sheet.given("b_eff", spread, "m", "width that it reaches at 45° from the edge: its print + finish + height")
    if isinstance(solved, Strips):
        # A strip of the plate has part of this concentration already.
        groups = {wheel.group for wheel in wheels(structure)}
        of_wheels = [case.group in groups for case in structure.model.load_cases]
        own = np.abs((sums.factors * of_wheels) @ solved.shear_by_case)[..., None]
        sheet.given("V_Q", own, "N", "the part of the strip's shear force that the wheels give")
        extra = np.clip(force * section.width / spread - own, 0, force * (section.width / spread - 1))
        return sheet.let("ΔV", "min(max(Q_d * b / b_eff - V_Q, 0), Q_d * (b / b_eff - 1))", extra, "N")
    return sheet.let("ΔV", "Q_d * (b / b_eff - 1)", force * (section.width / spread - 1), "N")


def _shear_force(solved: Solved, sheet: Sheet) -> Floats:
    effects, height = solved.effects["ultimate"], solved.section.height
    v = sheet.given("V", effects.v_z, "N", "shear force")
    m = sheet.given("M_y", effects.m_y, "Nm", "sagging moment, with that of the prestress")
    formula, shear = "abs(V)", np.abs(v)
    if np.ptp(height) > 1e-9:
        growth = np.diff(solved.structure.sections.stations.height, axis=0) / np.diff(solved.structure.form.x)[:, None]
        taper = growth[solved.members] / height
        sheet.given("κ", taper, "1/m", "growth of the height along x, over the height; sloping flanges carry shear")
        formula, shear = "max(abs(V), abs(V - M_y * κ))", np.maximum(shear, np.abs(v - m * taper))
    extra = _concentration(solved, sheet)
    return sheet.let("V_Ed", f"{formula} + ΔV", shear + extra, "N")


def _torque(solved: Solved, sheet: Sheet) -> Floats:
    effects, (y, z) = solved.effects["ultimate"], solved.section.shear_centre.T[..., None]
    torque: Floats = np.abs(effects.t) + np.abs(effects.v_z * y) + np.abs(effects.v_y * z)
    return sheet.given("T_Ed", torque, "Nm", "torque about the shear centre")


def _torsion_modulus(solved: Solved, sheet: Sheet) -> Floats:
    return sheet.given(
        "W_t",
        solved.section.torsion_modulus,
        "m3",
        "torque for a unit stress in the most loaded wall, from the section solver",
    )


def _strength(solved: Solved, sheet: Sheet, symbol: str) -> float:
    bridge = solved.structure.bridge
    strengths = solved.structure.strengths
    f_k = strengths.f_ck if symbol == "f_cd" else strengths.f_ctk
    return concrete.plain_strength(sheet, symbol, f_k, bridge.code.factors.concrete, "across the layers")


def _depth(solved: Solved) -> Floats:
    form = solved.structure.form
    bottom = [tendon.at(form.x)[:, 1] for tendon in form.tendons if tendon.name.startswith("bottom")]
    deck = form.corners[:, :2, 1].mean(axis=1) + outline.heights(form.corners)
    return np.asarray((deck - np.mean(bottom, axis=0))[solved.nodes, None] * solved.structure.sections.squash[1])


def _section(solved: Solved, forces: Sheet, v: Floats, t: Floats) -> Check:
    sheet, section = forces.copy(), solved.section
    w_t = _torsion_modulus(solved, sheet)
    f_cd, f_ctd = _strength(solved, sheet, "f_cd"), _strength(solved, sheet, "f_ctd")
    n = sheet.given("N", solved.effects["ultimate"].n, "N", "normal force")
    sheet.given("A", section.area, "m2", "area of the section")
    σ_cp = sheet.let("σ_cp", "min(N / A, 0.2 * f_cd)", np.minimum(n / section.area, 0.2 * f_cd), "Pa")
    b_w = sheet.given("b_w", section.web_width, "m", "all webs together")
    d = sheet.given("d", _depth(solved), "m", "from the deck to the bottom tendons")
    v_rd = concrete.shear_resistance(sheet, solved.structure.strengths.f_ck, b_w, d, σ_cp)
    t_rd = sheet.let("T_Rd_c", "f_ctd * W_t", f_ctd * w_t, "Nm", "cracking torque")
    sheet.let("V_eq", "V_Ed + T_Ed / T_Rd_c * V_Rd_c", v + t / t_rd * v_rd, "N", "(6.31), times V_Rd,c")
    return sheet.check("shear", "Shear with torsion", "EN 1992-1-1 6.2.2 (6.2b), 6.3.2 (6.31)", "V_eq", "V_Rd_c")


def _webs(solved: Solved, forces: Sheet, v: Floats, t: Floats) -> Check:
    sheet = solved.sheet("ultimate", (", in the webs",) * WEB_LEVELS, forces)
    effects, section = solved.effects["ultimate"], solved.section
    w_t = _torsion_modulus(solved, sheet)
    z = sheet.given("z", -section.web_z, "m", "level below the centroid")
    s = sheet.given("S", section.web_moment, "m3", "first moment of the section above that level")
    i = sheet.given("I_y", section.i_1, "m4", "second moment")
    b_w = sheet.given("b_w", section.web_width, "m", "all webs together")
    peak = sheet.given("k_w", section.web_peak, "", "most loaded web over the mean, by thin-walled theory")
    sheet.let("τ_Ed", "k_w * V_Ed * S / (I_y * b_w) + T_Ed / W_t", v * (peak * s / (i * b_w)) + t / w_t, "Pa")
    sheet.given("N", effects.n, "N", "normal force")
    sheet.given("A", section.area, "m2", "area of the section")
    sheet.given("σ_z", aside := np.abs(effects.m_z) * section.width / 2 / section.i_2, "Pa", "from bending in plan")
    σ_cp = sheet.let(
        "σ_cp", "N / A - M_y * z / I_y - σ_z", effects.n / section.area - aside - effects.m_y * (z / i), "Pa"
    )
    concrete.plain_shear_strength(sheet, _strength(solved, sheet, "f_cd"), _strength(solved, sheet, "f_ctd"), σ_cp)
    return sheet.check("web-shear", "Principal stress in the webs", "EN 1992-1-1 12.6.3", "τ_Ed", "f_cvd")


def _bonds(solved: Solved, forces: Sheet, v: Floats, t: Floats) -> Check:
    effects, section = solved.effects["ultimate"], solved.section
    # The highest stresses from shear, torsion and shear in plan are added, although they occur in different bonds.
    width = section.bond_width.min(axis=1, keepdims=True)
    from_shear, from_torsion = (
        (flow / section.bond_width).max(axis=1, keepdims=True) for flow in (section.bond_shear, section.bond_torsion)
    )
    sheet = forces.copy()
    a = sheet.given(
        "A_b", 1 / from_shear, "m2", "shear force for a unit stress in the worst bond, by thin-walled theory"
    )
    w = sheet.given("W_b", 1 / np.maximum(from_torsion, 1e-9), "m3", "the same for torque, from the section solver")
    c = sheet.given("c", width, "m", "width of the narrowest bond")
    v_y = sheet.given("V_y", np.abs(effects.v_y), "N", "shear force in plan")
    stress = v / a + t / w + 1.5 * v_y / (section.width * c)
    sheet.let("τ_Ed", "V_Ed / A_b + T_Ed / W_b + 1.5 * V_y / (b * c)", stress, "Pa")
    f_ctd = _strength(solved, sheet, "f_ctd")
    share = sheet.given("c_b", solved.structure.bridge.concrete.bead_bond, "", "bond factor, an assumption")
    sheet.let("τ_Rd", "c_b * f_ctd", share * f_ctd, "Pa")
    return sheet.check("bead-bond", "Shear between beads that touch", "EN 1992-1-1 6.2.5 (6.25)", "τ_Ed", "τ_Rd")


def _sliding(solved: Solved) -> Check:
    """Friction alone, and only on the webs, since the flanges carry next to no vertical shear."""
    sheet, effects, section = solved.sheet("ultimate"), solved.effects["ultimate"], solved.section
    across, along_y, along_z = effects.joint
    n = sheet.given("N_j", across, "N", "force across the joint")
    v_z = sheet.given("V_z", np.abs(along_z), "N", "vertical force in the joint")
    v_y = sheet.given("V_y", np.abs(along_y), "N", "force in the joint along y, which a skewed prestress gives")
    extra, t, w_t = _concentration(solved, sheet), _torque(solved, sheet), _torsion_modulus(solved, sheet)
    webs = sheet.given("A_w", section.web_width * section.height, "m2", "area of the webs over the full height")
    mean, gradient = effects.n / section.area, effects.m_y / section.i_1
    closed = (mean + gradient * section.fibre_z).min(axis=-1, keepdims=True) >= 0
    on_webs = webs * (mean + gradient * section.fibre_z.mean(axis=-1, keepdims=True)) / effects.n
    # However an open joint is pressed, the webs get at least their share of the width.
    share = np.minimum(np.where(closed, on_webs, section.web_width / section.width), 1)
    sheet.given("η", share, "", "the webs' share of N: their mean stress times A_w, or b_w / b if the joint is open")
    demand = np.hypot(v_z + extra + t / w_t * webs, share * v_y)
    sheet.let("V_Ed", "sqrt((V_z + ΔV + T_Ed * A_w / W_t)^2 + (η * V_y)^2)", demand, "N")
    friction = sheet.given("μ", solved.structure.bridge.concrete.joint_friction, "", "friction, with no cohesion")
    sheet.let("V_Rd", "μ * η * N_j", friction * share * n, "N")
    return sheet.check("joint-sliding", "Sliding in the joints", "EN 1992-1-1 6.2.5 (6.25)", "V_Ed", "V_Rd")


def checks(solved: Solved) -> Iterator[Check]:
    forces = solved.sheet("ultimate")
    v, t = _shear_force(solved, forces), _torque(solved, forces)
    yield from (_section(solved, forces, v, t), _webs(solved, forces, v, t))
    if solved.structure.form.printed.bonds:
        yield _bonds(solved, forces, v, t)
    yield _sliding(solved)
