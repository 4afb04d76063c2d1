"""Lifting a segment, which has no prestress yet and has not reached its full strength."""

from collections.abc import Iterator, Sequence

import numpy as np

from spanwise.analysis.balance import peaks
from spanwise.analysis.check import Check
from spanwise.analysis.concrete import plain_strength
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.core.units import GRAVITY
from spanwise.geometry import outline
from spanwise.systems.printed_bridge.form import path_points
from spanwise.systems.printed_bridge.plating import slice_at
from spanwise.systems.printed_bridge.structure import Structure

CLAUSE = "EN 1992-1-1 12.3.1, with the assumptions in [lifting]"


def _unit_weight(sheet: Sheet, structure: Structure) -> float:
    """Return the design weight of a cubic metre of concrete on the crane."""
    factors = structure.resolved.factors
    gamma = sheet.given("γ_G", factors.permanent_alone, "", "the larger of (6.10a) and (6.10b)")
    dynamic = sheet.given("φ_d", structure.bridge.lifting.dynamic_factor, "", "dynamic factor, an assumption")
    density = sheet.given("ρ", structure.bridge.concrete.density, "kg/m3", "density")
    sheet.given("g", GRAVITY, "m/s2", "gravity")
    return sheet.let("w_d", "γ_G * φ_d * ρ * g", gamma * dynamic * density * GRAVITY, "N/m3")


def _young_strength(sheet: Sheet, structure: Structure, f_ctk: float, direction: str) -> float:
    """Return the design tensile strength f_lift on the day of lifting."""
    f_ctd = plain_strength(sheet, "f_ctd", f_ctk, structure.bridge.code.factors.concrete, direction)
    share = sheet.given("β", structure.bridge.lifting.strength_share, "", "share reached, an assumption")
    return sheet.let("f_lift", "β * f_ctd", share * f_ctd, "Pa")


def _off_the_bed(structure: Structure) -> Check:
    """A segment stands on its end face as it is printed, so held at its top it hangs from its own layers."""
    form = structure.form
    names = [part.name for part in form.parts if part.role == "segment"]
    volumes = np.add.reduceat(form.printed.body.volumes[: form.joints[-1]], form.joints[:-1])
    areas = structure.sections.stations.area[:, 0]
    least = np.minimum(np.minimum.reduceat(areas[: form.joints[-1]], form.joints[:-1]), areas[form.joints[1:]])
    sheet = Sheet(names.__getitem__)
    weight = _unit_weight(sheet, structure)
    sheet.given("V", volumes, "m3", "volume of the segment")
    sheet.given("A", least, "m2", "its least section")
    sheet.let("σ_t", "w_d * V / A", weight * volumes / least, "Pa", "it does not stick to the bed")
    _young_strength(sheet, structure, structure.strengths.f_ctk, "across the layers")
    return sheet.check("lifting-layers", "Lifting off the bed, tension in the layers", CLAUSE, "σ_t", "f_lift")


def _in_slings(structure: Structure, stations: Sequence[int]) -> tuple[Sheet, Floats]:
    """Return the lines for a metre of segment in its slings, and its largest moment and shear as (stations, 2)."""
    form = structure.form
    count = structure.resolved.slings
    sheet = Sheet(lambda index: f"the section at x = {form.x[stations[index]]:.3f} m, in {count} slings")
    weight = _unit_weight(sheet, structure)
    areas = structure.sections.stations.area[list(stations), 0] / structure.sections.squash.prod()
    sheet.given("A", areas, "m2", "area of the section as it is printed")
    loads = sheet.let("q_d", "w_d * A", weight * areas, "N/m", "for a metre of the segment's length")
    forces = np.empty((len(stations), 2))
    for index, station in enumerate(stations):
        right, left = form.corners[station, :2, 0]
        slings = right + (left - right) * (np.arange(count) + 0.5) / count
        found = peaks(path_points(form, station)[:, 0], float(loads[index]), slings)
        forces[index] = found.moment, found.shear
    sheet.given("m_y", forces[:, 0], "Nm/m", "largest moment across the width, with q_d shared evenly by the slings")
    sheet.given("v_y", forces[:, 1], "N/m", "largest shear force across the width")
    return sheet, forces


def _stress(lines: Sheet, forces: Floats, per_unit: Sequence[Floats], symbol: str, what: str) -> Sheet:
    """Return `lines` with the stress `symbol`, for both forces at the worst point of any cell and with either sign.

    `per_unit` has the stresses (points, 3) of each station's slice for a unit n_y, m_y and v_y.
    """
    sheet = lines.copy()
    sizes = [np.abs(points[:, 1:]) for points in per_unit]
    factors = np.array([size[(size @ force).argmax()] for size, force in zip(sizes, forces, strict=True)])
    sheet.given("k_m", factors[:, 0], "1/m2", f"{what} for a unit m_y, by a plane-strain slice")
    sheet.given("k_v", factors[:, 1], "1/m", "the same for a unit v_y")
    sheet.let(symbol, "k_m * m_y + k_v * v_y", (factors * forces).sum(axis=1), "Pa")
    return sheet


def checks(structure: Structure) -> Iterator[Check]:
    """Yield the checks of a segment as it comes off the bed, and as it hangs in slings the way it lies in the bridge.

    The slings run along the span under the soffit, each in the middle of an equal share of its width. The cells carry
    the weight to them as a Vierendeel frame. The ends, mid-span, and the widest and shallowest sections stand for all.
    """
    yield _off_the_bed(structure)
    form = structure.form
    repeats = form.printed.body.repeats
    printed = np.arange(form.joints[0], form.joints[-1] + 1)
    widest = printed[outline.widths(form.corners[printed]).argmax()]
    shallowest = printed[outline.heights(form.corners[printed]).argmin()]
    candidates = (int(printed[0]), len(form.x) // 2, int(printed[-1]), int(widest), int(shallowest))
    stations = sorted({int(repeats[station]): station for station in reversed(candidates)}.values())
    slices = [slice_at(form, structure.sections, int(repeats[station])) for station in stations]
    lines, forces = _in_slings(structure, stations)

    sheet = _stress(lines, forces, [each.bead for each in slices], "σ_t", "nominal tension in the worst wall")
    _young_strength(sheet, structure, structure.strengths.f_ctk_along, "along the filament")
    yield sheet.check("lifting-walls", "Lifting in slings, walls", CLAUSE, "σ_t", "f_lift")
    if not form.printed.bonds:
        return
    for kind, symbol, per_unit in (
        ("tension", "σ", [each.bond for each in slices]),
        ("shear", "τ", [each.slip for each in slices]),
    ):
        sheet = _stress(lines, forces, per_unit, f"{symbol}_Ed", f"nominal {kind} in the worst bond")
        strength = _young_strength(sheet, structure, structure.strengths.f_ctk, "across the layers")
        share = sheet.given("c_b", structure.bridge.concrete.bead_bond, "", "bond factor, an assumption")
        sheet.let(f"{symbol}_Rd", "c_b * f_lift", share * strength, "Pa")
        title = f"Lifting in slings, {kind} in the bonds"
        yield sheet.check(f"lifting-bond-{kind}", title, CLAUSE, f"{symbol}_Ed", f"{symbol}_Rd")
