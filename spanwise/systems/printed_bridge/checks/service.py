"""Deflection, vibration, and two conditions of the beam model: contact on the bearings, and slenderness."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.deflection import deflection_limit
from spanwise.analysis.model import LimitState
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.geometry import outline
from spanwise.systems.printed_bridge.effects import Solved

DEEP_BEAM = 3
"""Span over height, below which a member is a deep beam, whose sections do not stay plane."""


def _deflection(solved: Solved) -> Check:
    bridge, sheet = solved.structure.bridge, solved.sheet("frequent", (", sagging", ", hogging"))
    half = solved.width[:, None] / 2

    def furthest(state: LimitState) -> Floats:
        effects, surplus = solved.effects[state], solved.surplus(state)
        at_edge = effects.sag * np.array([1.0, -1.0]) + np.abs(effects.twist) * half
        return np.asarray(at_edge + surplus.sag[effects.sums.origin] if surplus else at_edge)

    short = sheet.given("w_fr", furthest("frequent"), "m", "at the worst point across the deck, frequent load")
    # Creep that would help has not yet happened in a new bridge.
    slow = np.maximum(furthest("quasi-permanent").max(axis=0), 0)
    sheet.given("w_qp", slow, "m", "the same under the worst quasi-permanent load; 0 if it helps")
    creep = sheet.given("φ", bridge.concrete.creep, "", "creep coefficient")
    sheet.let("w", "w_fr + φ * w_qp", short + creep * slow, "m")
    span = sheet.given("L", solved.structure.bearing_span, "m", "span between the bearings")
    deflection_limit(sheet, span, bridge.limits.deflection)
    return sheet.check("deflection", "Deflection with creep", "EN 1992-1-1 7.4.1, (7.20)", "w", "w_lim")


def _frequency(solved: Solved) -> Check:
    sheet = Sheet(lambda: "the whole span")
    sheet.given("f_min", solved.structure.bridge.limits.frequency, "Hz", "below this, comfort needs a dynamic analysis")
    note = "lowest mode in any direction, with the permanent mass, from the model"
    sheet.given("f_1", float(solved.response.frequencies[0]), "Hz", note)
    return sheet.check("frequency", "First natural frequency", "EN 1990 A2.4.3.2", "f_min", "f_1")


def _strip_bearings(solved: Solved, by_case: Floats) -> Check:
    sums, x, count = solved.effects["ultimate"].sums, solved.structure.form.x, by_case.shape[-1]
    bridge = solved.structure.bridge
    piece = "pad" if bridge.analysis.is_solid and bridge.bearings.kind == "pads" else "strip"
    sheet = Sheet(lambda end, number: f"support at x = {x[-end]:.3f} m, {piece} {number + 1} of {count}", sums)
    forces = sums.of(by_case)
    sheet.given("R_s", forces, "N", f"reaction under the {piece}")
    mean = sheet.given("R_m", forces.mean(axis=-1, keepdims=True), "N", f"mean reaction of the {piece}s at this end")
    sheet.let("ΔR", "R_m - R_s", mean - forces, "N", f"the {piece} lifts when this reaches R_m")
    return sheet.check("uplift-strips", f"No {piece} loses contact", "A condition of the model", "ΔR", "R_m")


def _bearings(solved: Solved) -> Check:
    """The model clamps each end against twist, which a bearing can do only while it is pressed along its length."""
    sums, structure = solved.effects["ultimate"].sums, solved.structure
    sheet = Sheet(lambda end: f"support at x = {structure.form.x[-end]:.3f} m", sums)
    sideways, upward, turning = sums.of(solved.reactions()).transpose(2, 0, 1)
    soffit = structure.form.corners[[0, -1], :2]
    aside, up = (structure.sections.centroid[[0, -1]] - soffit.mean(axis=1)).T
    force = sheet.given("R", upward, "N", "reaction")
    moment = np.abs(turning + aside * force - up * sideways)
    sheet.given("M_x", moment, "Nm", "moment of the reaction about the middle of the bearing")
    width = sheet.given("b", soffit[:, 1, 0] - soffit[:, 0, 0], "m", "length of the bearing: the soffit's width")
    sheet.let("M_lim", "R * b / 6", force * width / 6, "Nm", "at which a linear pressure drops to zero at one end")
    return sheet.check("uplift", "Bearings stay in contact", "Statics; a condition of the model", "M_x", "M_lim")


def _slenderness(solved: Solved) -> Check:
    sheet, structure = Sheet(lambda: "the whole span"), solved.structure
    height = sheet.given("h", float(outline.heights(structure.form.corners).max()), "m", "greatest height")
    sheet.let("L_min", f"{DEEP_BEAM} * h", DEEP_BEAM * height, "m", "a shorter span is a deep beam")
    sheet.given("L", structure.bridge.geometry.span, "m", "span")
    return sheet.check("slenderness", "Long enough to be a beam", "A condition of the model", "L_min", "L")


def checks(solved: Solved) -> Iterator[Check]:
    yield from (_deflection(solved), _frequency(solved), _bearings(solved), _slenderness(solved))
    if (by_case := solved.seat_reactions()) is not None:
        yield _strip_bearings(solved, by_case)
