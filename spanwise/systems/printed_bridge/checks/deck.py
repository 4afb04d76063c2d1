"""The deck between two webs, as plain concrete under one wheel or point load."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.concrete import plain_strength
from spanwise.analysis.plate_strip import patch_moments
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats, Ints
from spanwise.core.units import GRAVITY
from spanwise.geometry.print_path import leftward, unit
from spanwise.systems.printed_bridge.checks.bending import FIBRES, fibre_stress
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.structure import Structure

MIN_PANEL = 3
"""Span over thickness. Plate theory gives too little stress in a stockier panel, so it is checked with this span."""

PLACINGS = np.linspace(0, 1, 5)
"""Of a wheel near the edge: the share of its spread on that side that stays on the deck."""


@dataclass(frozen=True)
class Wheel:
    """The heaviest concentrated load of a `group` of load cases, on a square of side `contact`.

    `gamma` is its partial factor when it leads.
    """

    group: str
    force: float
    contact: float
    gamma: float


def wheels(structure: Structure) -> list[Wheel]:
    """Return the point load, and the heaviest wheel of each vehicle."""
    loads = structure.bridge.loads
    traffic = structure.resolved.factors.traffic
    found = [Wheel("point", structure.resolved.point_load, loads.point_contact, traffic)]
    for group, vehicle in loads.vehicles.items():
        found.append(Wheel(group, max(vehicle.axles) / 2, vehicle.contact, 1.0 if vehicle.is_accidental else traffic))
    return found


def _top(outside: Floats, y: float) -> float:
    """The highest level at which the ring `outside` crosses `y`."""
    start, end = outside, np.roll(outside, -1, axis=0)
    crossing = (start[:, 0] > y) != (end[:, 0] > y)
    (y_0, z_0), (y_1, z_1) = start[crossing].T, end[crossing].T
    return float((z_0 + (z_1 - z_0) * (y - y_0) / (y_1 - y_0)).max())


def _panels(structure: Structure) -> tuple[Floats, Floats, Floats]:
    """The x, clear span and thickness of the concrete over the voids, where none is both as wide and as thin."""
    form = structure.form
    printed = slice(form.joints[0], form.joints[-1] + 1)
    corners, bead = form.corners[printed], form.printed.toolpath.bead_width
    along = unit(corners[:, 3] - corners[:, 2])[:, None]
    down, spans, depths = leftward(along), [], []
    for void in form.printed.body.rings[1:]:
        offsets = void[printed] - corners[:, None, 2]
        across, depth = ((offsets @ axis.swapaxes(1, 2))[..., 0] for axis in (along, down))
        # The span is taken below the rounded corners, between the faces of the webs.
        near = depth <= depth.min(axis=1, keepdims=True) + max(bead, structure.resolved.turning_radius)
        spans.append(np.where(near, across, -np.inf).max(axis=1) - np.where(near, across, np.inf).min(axis=1))
        cover = depth.min(axis=1)
        if structure.resolved.drawn:
            # A drawn deck may lie below its outline, and is then thinner than the void is deep. It has one section.
            middle = (void[printed][0, near[0], 0].min() + void[printed][0, near[0], 0].max()) / 2
            dip = corners[0, 2, 1] - _top(form.printed.body.rings[0][printed][0], middle)
            cover = np.maximum(cover - dip, np.minimum(cover, bead))
        depths.append(cover)
    span, thickness = np.ravel(spans).round(9), np.ravel(depths).round(9)
    x = np.tile(form.x[printed], len(spans))
    order = np.lexsort((x, -span, thickness))
    keep = order[np.diff(np.maximum.accumulate(span[order]), prepend=-1) > 0]
    return x[keep], span[keep], thickness[keep]


@dataclass(frozen=True, eq=False)
class _Loaded:
    """The lines that all checks of the deck start from. Arrays broadcast to (loads, panels, placings)."""

    sheet: Sheet
    span: Floats
    thickness: Floats
    spread: Floats
    force: Floats
    contact: Floats
    beside: Floats | None
    """(2, loads, 1, 1): `Solved.deck_stress` for each wheel, and nothing for the crowd, which the solid has itself."""


def _tension(sheet: Sheet, deck: _Loaded, face: int, formula: str, stress: Floats, note: str = "") -> None:
    """Write σ_t in the deck's underside (`face` 0) or top (1), with what the solid knows of the other loads."""
    if deck.beside is not None:
        words = "the most tension there from the other loads, anywhere along the solid"
        formula = f"{formula} + σ_g"
        stress = stress + sheet.given("σ_g", deck.beside[face], "Pa", words)
    sheet.let("σ_t", formula, stress, "Pa", note)


def _loaded(solved: Solved) -> _Loaded:
    structure = solved.structure
    bridge, factors, loads = structure.bridge, structure.resolved.factors, structure.bridge.loads
    x, span, thickness = _panels(structure)
    span, thickness, each = span[:, None], thickness[:, None], wheels(structure)
    names = [*(f"{wheel.group} load" for wheel in each), "crowd"]
    sheet = Sheet(lambda load, panel, _: f"x = {x[panel]:.3f} m, under the {names[load]}")
    sheet.given("l", span, "m", "clear span between the webs")
    sheet.given("t", thickness, "m", "thickness of the deck")
    gamma_g = sheet.given("γ_G", factors.permanent_alone, "", "the larger of (6.10a) and (6.10b)")
    gamma_q = np.array([*(wheel.gamma for wheel in each), factors.traffic])[:, None, None]
    sheet.given("γ_Q", gamma_q, "", "partial factor for traffic, or 1 for the accidental vehicle")
    dead = sheet.given(
        "g", loads.finish + bridge.concrete.density * GRAVITY * thickness, "N/m2", "finish and own weight"
    )
    crowd = np.array([0.0] * len(each) + [loads.crowd])[:, None, None]
    weather = factors.other * (loads.wind_vertical + loads.snow)
    live = sheet.given("q_v", gamma_q * crowd + weather, "N/m2", "design value of crowd, wind and snow, all in full")
    spread = sheet.let("q_d", "γ_G * g + q_v", gamma_g * dead + live, "N/m2")
    force = sheet.given("Q", np.array([*(wheel.force for wheel in each), 0.0])[:, None, None], "N", "concentrated load")
    contact = np.array([*(wheel.contact for wheel in each), each[0].contact])[:, None, None]
    sheet.given("a_0", contact, "m", "side of its print")
    sheet.given("t_f", loads.finish_thickness, "m", "thickness of the finish")
    known = [stress for wheel in each if (stress := solved.deck_stress(wheel.group)) is not None]
    beside = np.array([*known, np.zeros(2)]).T[..., None, None] if known else None
    return _Loaded(sheet, span, thickness, spread, gamma_q * force, contact, beside)


def _plate(structure: Structure, deck: _Loaded) -> tuple[Sheet, Sheet, Floats]:
    """At mid-panel: the lines up to σ_t across the deck, the lines up to σ_x along the span, and σ_x."""
    sheet, finish, t = deck.sheet.copy(), structure.bridge.loads.finish_thickness, deck.thickness
    span = sheet.let("l_p", f"max(l, {MIN_PANEL} * t)", np.maximum(deck.span, MIN_PANEL * t), "m", "span of the plate")
    bead = sheet.given("t_w", structure.form.printed.toolpath.bead_width, "m", "thickness of a web: one bead")
    side = sheet.let("a", "a_0 + 2 * t_f", deck.contact + 2 * finish, "m", "spread at 45° through the finish")
    # Every panel is taken as the one at the edge. The last placing is the middle of the panel, or as near as fits.
    width = side - finish * (1 - np.append(PLACINGS, 1))
    edge = span / 2 + bead
    end = np.where(np.arange(len(PLACINGS) + 1) < len(PLACINGS), edge, np.minimum(side / 2, edge))
    sheet.given("a_y", width, "m", "the same across the deck, less what would fall beyond the edge")
    sheet.given("e", end - width / 2, "m", "from the middle of the panel to that of the load, at its worst")
    pressure = sheet.let("p", "γ_Q * Q / (a * a_y)", deck.force / (side * width), "Pa")
    walls = np.stack([(bead / t) ** 3, np.zeros_like(t)])[:, None]
    (across, _), (_, along) = patch_moments(
        (end - width) / span, end / span, side / span, walls, structure.bridge.concrete.poisson
    )
    formula, note = "6 * m_Ed / t^2 + p / 5", "underside; p / 5 is what elasticity adds in a deep strip"

    lengthwise = sheet.copy()
    lengthwise.given("β_x", along, "", "moment along the span, by Lévy, in a long plate that is hinged at the webs")
    moment = lengthwise.let("m_Ed", "β_x * p * l_p^2", along * pressure * span**2, "Nm/m")
    stress = lengthwise.let("σ_x", formula, 6 * moment / t**2 + pressure / 5, "Pa", note)

    sheet.given("β", across, "", "by Lévy, in a long plate whose edges are held by endless webs of thickness t_w")
    moment = (across * pressure + deck.spread / 12) * span**2
    sheet.let("m_Ed", "β * p * l_p^2 + q_d * l_p^2 / 12", moment, "Nm/m", "at mid-panel; the webs half clamp it")
    _tension(sheet, deck, 0, formula, 6 * moment / t**2 + pressure / 5, note)
    return sheet, lengthwise, stress


def clamped_moment(span: Floats, loaded: Floats) -> Floats:
    """For a unit load over `loaded` of a clamped `span`, wherever it stands: an upper bound of the end moment.

    It is exact for a point (4/27) and for the full span (1/12).
    """
    return span * (4 / 27 - 7 / 108 * (loaded / span) ** 2)


def _strip(structure: Structure, deck: _Loaded) -> Iterator[Check]:
    """At the webs the worst is a deck that they clamp fully, and that carries the wheel on its own width alone."""
    gamma_c, finish = structure.bridge.code.factors.concrete, structure.bridge.loads.finish_thickness
    strip, span, t = deck.sheet.copy(), deck.span, deck.thickness
    side = deck.contact + 2 * finish + t
    strip.let("a", "a_0 + 2 * t_f + t", side, "m", "spread at 45° to the middle of the deck")

    sheet = strip.copy()
    loaded = sheet.let("c", "min(a, l)", np.minimum(side, span), "m", "loaded length of the strip")
    line = sheet.let("F_d", "γ_Q * Q * c / a^2", deck.force * loaded / side**2, "N/m", "per metre of strip")
    moment = line * clamped_moment(span, loaded) + deck.spread * span**2 / 12
    formula = "F_d * l * (4 / 27 - 7 / 108 * (c / l)^2) + q_d * l^2 / 12"
    sheet.let("m_Ed", formula, moment, "Nm/m", "at a clamped edge")
    _tension(sheet, deck, 1, "6 * m_Ed / t^2", 6 * moment / t**2)
    plain_strength(sheet, "f_ctd", structure.strengths.f_ctk_along, gamma_c, "along the filament")
    yield sheet.check("deck-hogging", "Deck at the webs, bending", "EN 1992-1-1 12.3.1", "σ_t", "f_ctd")

    sheet = strip.copy()
    width = sheet.let("a_y", "a_0 + t_f + t / 2", side - finish - t / 2, "m", "across the deck, at its edge")
    loaded = sheet.let("c", "min(a_y, l)", np.minimum(width, span), "m", "loaded length of the strip")
    line = sheet.let("F_d", "γ_Q * Q * c / (a * a_y)", deck.force * loaded / (side * width), "N/m", "per metre")
    shear = line * (1 - (loaded / span) ** 2 / 2) + deck.spread * span / 2
    sheet.let("v_Ed", "F_d * (1 - (c / l)^2 / 2) + q_d * l / 2", shear, "N/m", "with the load against a web")
    sheet.let("τ_Ed", "1.5 * v_Ed / t", 1.5 * shear / t, "Pa", "(12.4)")
    plain_strength(sheet, "f_ctd", structure.strengths.f_ctk, gamma_c, "across the layers")
    yield sheet.check("deck-shear", "Deck between the webs, shear", "EN 1992-1-1 12.6.3", "τ_Ed", "f_ctd")


def _along(solved: Solved, deck: _Loaded, local: Sheet, stress: Floats) -> Iterator[Check]:
    """The worst wheel on the worst panel, against the least compression that any combination leaves in the deck."""
    bridge, form = solved.structure.bridge, solved.structure.form
    wheel = local.steps(tuple(map(int, np.unravel_index(stress.argmax(), stress.shape))))
    beam, sums = Sheet(), solved.effects["ultimate"].sums
    σ_n, σ_m = fibre_stress(solved, beam, "ultimate", 1)
    # The underside of the deck lies between the top fibre and the centroid.
    top = [corner for corner, fibre in enumerate(FIBRES) if "top" in fibre]
    left = σ_n[..., 0] - np.maximum(np.maximum(σ_m[..., top[0]], σ_m[..., top[1]]), 0)
    least = left.min(axis=0).round(3)

    def weakest(places: Ints) -> tuple[Sheet, float]:
        place = int(places[least[places].argmin()])
        row = int(left[:, place].argmin())
        sheet = Sheet(
            lambda: f"{solved.place(place)}, in the deck",
            replace(sums, factors=sums.factors[[row]], origin=sums.origin[[row]]),
        )
        for step in (*wheel, *beam.steps((row, place, top[σ_m[row, place, top].argmax()]))):
            sheet.let(step.symbol, step.formula, step.value, step.unit, step.note)
        sheet.let("σ_cp", "σ_N - max(σ_M, 0)", left[[row], place], "Pa", "least compression in the deck")
        return sheet, float(left[row, place])

    layers, held = weakest(np.arange(len(least)))
    f_ctd = plain_strength(
        layers, "f_ctd", solved.structure.strengths.f_ctk, bridge.code.factors.concrete, "across the layers"
    )
    layers.let("σ_Rd", "σ_cp + f_ctd", held + f_ctd, "Pa")
    title = "Deck under a wheel, across the layers"
    yield layers.check("deck-layers", title, "EN 1992-1-1 12.3.1", "σ_x", "σ_Rd")

    sheet, _ = weakest(np.flatnonzero(np.isin(solved.nodes, form.joints if bridge.end_blocks else form.joints[1:-1])))
    side = deck.contact + 2 * bridge.loads.finish_thickness + deck.thickness
    shear = float((deck.force / (2 * side * deck.thickness)).max())
    sheet.given("τ", shear, "Pa", "half the design wheel load over t and its spread to the middle of the deck")
    friction = sheet.given("μ", bridge.concrete.joint_friction, "", "friction, with no cohesion")
    sheet.let("σ_req", "max(σ_x, τ / μ)", max(float(stress.max()), shear / friction), "Pa", "neither opens nor slips")
    title, clause = "Deck under a wheel, at a joint", "No tension in a joint; a condition of the model"
    yield sheet.check("deck-joint", title, clause, "σ_req", "σ_cp")


def checks(solved: Solved) -> Iterator[Check]:
    structure = solved.structure
    deck = _loaded(solved)
    across, along, stress = _plate(structure, deck)
    gamma_c = structure.bridge.code.factors.concrete
    plain_strength(across, "f_ctd", structure.strengths.f_ctk_along, gamma_c, "along the filament")
    yield across.check("deck-bending", "Deck between the webs, bending", "EN 1992-1-1 12.3.1", "σ_t", "f_ctd")
    yield from _strip(structure, deck)
    yield from _along(solved, deck, along, stress)
