"""How the anchors' forces get into the printed section, which the beam model takes as stressed all over."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.concrete import plain_strength
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.systems.printed_bridge.form import Form, path_points
from spanwise.systems.printed_bridge.structure import Structure


def _bead(form: Form, station: int) -> tuple[Floats, Floats]:
    """Return points (n, 2) evenly along the print path, and their offsets (2, tendons, n) from the tendons."""
    points = path_points(form, station)
    tendons = np.array([tendon.at(form.x[[station]])[0] for tendon in form.tendons])
    return points, np.abs(points.T[:, None] - tendons.T[..., None])


def _spread(structure: Structure, stations: list[int], beads: list[tuple[Floats, Floats]]) -> Check:
    form, blocks = structure.form, structure.bridge.end_blocks
    gaps = [np.maximum(*offsets).min(axis=0) for _, offsets in beads]
    y, z = np.transpose([points[gap.argmax()] for (points, _), gap in zip(beads, gaps, strict=True)])
    x = form.x[stations]
    sheet = Sheet(lambda end: f"joint at x = {x[end]:.3f} m, at y = {y[end]:.2f} m, z = {z[end]:.2f} m")
    gap = np.array([gap.max() for gap in gaps])
    sheet.given("d", gap, "m", "the furthest that the print path is from its nearest tendon, along y or z")
    bead = sheet.given("t_w", form.printed.toolpath.bead_width, "m", "width of the bead")
    sheet.let("r_req", "d + t_w / 2", gap + bead / 2, "m")
    length = sheet.given("l_j", np.abs(x - form.x[[0, -1]]), "m", "from the anchors to the first joint")
    if blocks:
        plate = sheet.given("a", blocks.anchor_plate, "m", "side of the anchor plate")
        stiff = sheet.given("E_b", blocks.modulus, "Pa", "modulus of the block")
        soft = sheet.given("E_c", structure.bridge.concrete.modulus, "Pa", "modulus of the printed concrete")
        note = "reach at 45°, through a layer of printed concrete as stiff in bending as the block"
        sheet.let("r", "a / 2 + l_j * (E_b / E_c)^(1 / 3)", plate / 2 + length * (stiff / soft) ** (1 / 3), "m", note)
    else:
        sheet.let("r", "l_j", length, "m", "reach at 45°")
    title = "Prestress reaches all of the first joint"
    return sheet.check("prestress-spread", title, "Spread at 45°; a condition of the model", "r_req", "r")


def _walls(structure: Structure) -> Check:
    """The first printed concrete that an anchor meets is behind the end block, or else straight under its plate."""
    form = structure.form
    factors = structure.bridge.code.factors
    blocks = structure.bridge.end_blocks
    stations = form.joints[[0, -1]].tolist()
    where = "behind end block" if blocks else "under its plate at end"
    sheet = Sheet(lambda end, tendon: f"tendon {form.tendons[tendon].name}, {where} {end + 1}")
    jacking = sheet.given("P_max", structure.losses.jacking, "N", "force at the jack")
    gamma = sheet.given("γ_P", factors.prestress_unfavourable, "", "partial factor for prestress")
    force = sheet.let("F_Ed", "γ_P * P_max", gamma * jacking, "N")
    plate = sheet.given("a", structure.resolved.anchor_plate, "m", "side of the anchor plate")
    if blocks:
        sheet.given("l_b", blocks.length, "m", "length of the block")
        side = sheet.let("s", "a + l_b", plate + blocks.length, "m", "square that it loads, as in 6.7")
    else:
        side = sheet.let("s", "a", plate, "m", "square that it loads; the plate is taken as rigid")
    areas = []
    for station in stations:
        points, offsets = _bead(form, station)
        # Each point stands for a square of one bead, which may lie partly inside. Tendons as near share it.
        inside = np.clip((side / 2 - offsets) / form.printed.toolpath.bead_width + 0.5, 0, 1).prod(axis=0)
        distance = (offsets**2).sum(axis=0)
        nearest = distance <= distance.min(axis=0) + 1e-9
        each = structure.sections.stations.area[station, 0] / len(points)
        areas.append(each * (inside * nearest / nearest.sum(axis=0)).sum(axis=1))
    area = np.maximum(areas, 1e-12)
    sheet.given("A_w", area, "m2", "printed concrete in that square that is nearer to this tendon than to any other")
    sheet.let("σ_c", "F_Ed / A_w", force / area, "Pa")
    plain_strength(sheet, "f_cd", structure.strengths.f_ck, factors.concrete, "across the layers")
    return sheet.check("anchor-walls", "Printed walls behind the anchors", "EN 1992-1-1 12.3.1, 6.7", "σ_c", "f_cd")


def checks(structure: Structure) -> Iterator[Check]:
    """The face of an end block is a joint too."""
    blocks = structure.bridge.end_blocks
    stations = structure.form.joints[[0, -1] if blocks else [1, -2]].tolist()
    beads = [_bead(structure.form, station) for station in stations]
    yield _spread(structure, stations, beads)
    yield _walls(structure)
