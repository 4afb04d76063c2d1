"""The ties in the end blocks: against bursting behind the anchors, and for the block's bending across the span.

Both blocks get the ties of the worse end. Ties `across` run over the block's whole width, and `upright` ones over its
whole height.
"""

from dataclasses import dataclass

import numpy as np

from spanwise.analysis.balance import peaks
from spanwise.analysis.check import Check
from spanwise.analysis.sheet import Sheet
from spanwise.core.units import GRAVITY
from spanwise.geometry import outline
from spanwise.lca.impacts import Quantity
from spanwise.materials.steel import STEEL_DENSITY
from spanwise.result import Worksheet
from spanwise.systems.printed_bridge import tendon_rows
from spanwise.systems.printed_bridge.form import Form, path_points
from spanwise.systems.printed_bridge.structure import Structure, parapet_weights

LEVER = 0.6
"""The lever arm of a deep beam's tie, as a share of its depth. An assumption."""

LAPS = 1.3
"""The steel with its hooks and laps, over that of straight bars. An assumption."""

CLAUSE = "EN 1992-1-1 6.5.3 (6.58)"


@dataclass(frozen=True)
class SupportForces:
    """The largest design values at either support: the whole `reaction` in N, and its `torque` about x in Nm."""

    reaction: float
    torque: float


@dataclass(frozen=True)
class Reinforcement:
    """`across` and `upright` are the steel areas that one block needs, in m². `quantity` is for both blocks.

    `tie_across` and `tie_upright` are the bursting forces behind one anchor, in N.
    """

    tie_across: float
    tie_upright: float
    across: float
    upright: float
    quantity: Quantity
    worksheet: Worksheet
    check: Check


def _spreading_moment(form: Form, force: float, axis: int) -> float:
    """Return the largest moment in a block that lies between the anchors and a linear stress in the printed walls.

    `force` is that of all tendons. `axis` is 0 for the spreading across the width, and 1 for that over the height.
    """
    moments = []
    for joint in form.joints[[0, -1]].tolist():
        anchors = np.array([tendon.at(form.x[[joint]])[0, axis] for tendon in form.tendons])
        moments.append(peaks(anchors, force, path_points(form, joint)[:, axis]).moment)
    return max(moments)


def _bending_tie(sheet: Sheet, structure: Structure, support: SupportForces, height: float) -> float:
    """Return the tie force T_p for the block's bending on its bearings. The sheet holds its least height h_min."""
    bridge = structure.bridge
    form = structure.form
    overhangs = []
    for bearing, corners in zip(structure.bearings, form.corners[[0, -1]], strict=True):
        centres = np.mean(bearing.y, axis=1) if bridge.bearings.kind == "pads" else np.array(bearing.y[0])
        overhangs += [centres[0] - corners[:, 0].min(), corners[:, 0].max() - centres[-1]]
    factors = structure.resolved.factors
    on_edges = GRAVITY * form.shell_mass.sum() + parapet_weights(bridge, form).sum()
    on_corner = float(factors.permanent_alone * on_edges / 4)
    reaction = sheet.given("R_Ed", support.reaction, "N", "largest design reaction")
    torque = sheet.given("M_x", support.torque, "Nm", "largest design torque at a support, added in full")
    sheet.given("G_e", on_corner, "N", "design weight of shell and parapet at one corner")
    width = sheet.given("b_min", float(outline.widths(form.corners[[0, -1]]).min()), "m", "width at the narrower end")
    overhang = sheet.given(
        "c", float(max(overhangs)), "m", "from the middle of the outer pad, or a strip's end, to the edge"
    )
    if bridge.bearings.kind == "strip":
        moment = reaction / width * overhang**2 / 2 + on_corner * width / 4 + torque
        sheet.let("M_p", "R_Ed / b_min * c^2 / 2 + G_e * b_min / 4 + M_x", moment, "Nm", "on an even pressure")
        return sheet.let("T_p", f"M_p / ({LEVER} * h_min)", moment / (LEVER * height), "N", "at the top and the bottom")
    moment = reaction / width * overhang**2 / 2 + on_corner * overhang + torque
    sheet.let("M_p", "R_Ed / b_min * c^2 / 2 + G_e * c + M_x", moment, "Nm", "over a pad, and no less than between two")
    tie = moment / (LEVER * min(height, 2 * overhang))
    return sheet.let("T_p", f"M_p / ({LEVER} * min(h_min, 2 * c))", tie, "N", "at the top, and again at the bottom")


def reinforcement(structure: Structure, support: SupportForces) -> Reinforcement | None:
    """Return the ties that the end blocks need, or None for a bridge without end blocks.

    Each anchor's force is taken to spread over the whole block, which gives the largest tie that (6.58) can.
    """
    blocks = structure.bridge.end_blocks
    if blocks is None:
        return None
    form = structure.form
    corners = form.corners[[0, 1, -2, -1]]
    widths = np.ptp(corners[..., 0], axis=1)
    heights = outline.heights(corners)
    sheet = Sheet(lambda: "each end block")

    jacking = sheet.given("P_max", structure.losses.jacking, "N", "force at the jack")
    gamma = sheet.given("γ_P", structure.bridge.code.factors.prestress_unfavourable, "", "partial factor for prestress")
    force = sheet.let("F_Ed", "γ_P * P_max", gamma * jacking, "N")
    plate = sheet.given("a", blocks.anchor_plate, "m", "side of the anchor plate")
    width = sheet.given("b", float(widths.max()), "m", "greatest width of a block")
    height = sheet.given("h", float(heights.max()), "m", "its greatest height")
    least_height = sheet.given("h_min", float(heights.min()), "m", "its least height")
    length = sheet.given("l_b", blocks.length, "m", "its length")
    tie_across = force * (width - plate) / width / 4
    tie_upright = force * (height - plate) / height / 4
    sheet.let("T_y", "F_Ed * (b - a) / b / 4", tie_across, "N", "bursting across, behind one anchor, (6.58)")
    sheet.let("T_z", "F_Ed * (h - a) / h / 4", tie_upright, "N", "bursting upright, behind one anchor, (6.58)")

    count = sheet.given("n", float(len(form.tendons)), "", "number of tendons")
    rows = sheet.given(
        "n_r", float(len(tendon_rows.rows(form))), "", "rows of tendons; the anchors of a row share ties"
    )
    spreading = []
    for axis, (name, words) in enumerate((("y", "across the width"), ("z", "over the height"))):
        moment = _spreading_moment(form, count * force, axis)
        sheet.given(f"M_s{name}", moment, "Nm", f"from spreading all anchors' forces {words}, by statics")
        tie = moment / (LEVER * length)
        spreading.append(sheet.let(f"S_{name}", f"M_s{name} / ({LEVER} * l_b)", tie, "N", "at each face of the block"))
    on_bearings = _bending_tie(sheet, structure, support, least_height)

    stress = sheet.given("σ_s", blocks.steel_stress, "Pa", "steel stress, an assumption")
    across = (rows * tie_across + 2 * spreading[0] + 2 * on_bearings) / stress
    upright = (count * tie_upright + 2 * spreading[1]) / stress
    sheet.let("A_sy", "(n_r * T_y + 2 * S_y + 2 * T_p) / σ_s", across, "m2", "all ties across one block")
    sheet.let("A_sz", "(n * T_z + 2 * S_z) / σ_s", upright, "m2", "all upright ties in one block")

    fit = sheet.copy()
    least_width = fit.given("b_s", float(widths.min()), "m", "least width of a block")
    share = max(across / least_height, upright / least_width) / length
    fit.let("ρ", "max(A_sy / h_min, A_sz / b_s) / l_b", share, "", "steel over the concrete that it crosses")
    fit.given("ρ_max", blocks.max_steel, "", "the most that fits, an assumption")

    sheet.given("ρ_s", STEEL_DENSITY, "kg/m3", "density of steel")
    volume = 2 * LAPS * (across * width + upright * height)
    formula = f"2 * {LAPS} * (A_sy * b + A_sz * h) * ρ_s"
    mass = sheet.let("m_s", formula, volume * STEEL_DENSITY, "kg", "both blocks, with hooks and laps")
    return Reinforcement(
        tie_across=tie_across,
        tie_upright=tie_upright,
        across=across,
        upright=upright,
        quantity=Quantity("Reinforcement of end blocks", volume, mass),
        worksheet=Worksheet("Bursting reinforcement of the end blocks", CLAUSE, sheet.steps()),
        check=fit.check("bursting-reinforcement", "The end blocks' ties fit", CLAUSE, "ρ", "ρ_max"),
    )
