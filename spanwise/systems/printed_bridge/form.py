"""The bridge's geometry: outline, print path, tendons, and the parts that they make."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from spanwise.core.arrays import Floats, Ints
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.geometry import outline, patterns
from spanwise.geometry.bead import Print, carried, lay_bead
from spanwise.geometry.shapes import Rod, Sweep
from spanwise.geometry.tendons import Tendon, place_tendons
from spanwise.materials.material import Material
from spanwise.materials.steel import STEEL_DENSITY
from spanwise.result import Part, Role
from spanwise.systems.printed_bridge.defaults import Resolved
from spanwise.systems.printed_bridge.inputs import Bridge, Shell

DUCT_SIDES = 12


@dataclass(frozen=True, eq=False)
class Form:
    """`corners` and `printed` run over the whole span, also through the end blocks.

    `joints` are the stations at the faces of the segments. Between each two stations, `spine` has the part, and
    `mass` and `shell_mass` are in kg, without the tendons.
    """

    x: Floats
    corners: Floats
    joints: Ints
    printed: Print
    tendons: tuple[Tendon, ...]
    spine: tuple[Part, ...]
    mass: Floats
    shell_mass: Floats
    parts: tuple[Part, ...]


def edge_lengths(form: Form, side: int) -> Floats:
    """Return the true length of the deck's edge between each two stations. `side` is 1 for the edge at +y, or -1."""
    edge = np.column_stack([form.x, form.corners[:, 2 if side > 0 else 3]])
    return np.asarray(np.linalg.norm(np.diff(edge, axis=0), axis=1))


def path_points(form: Form, station: int) -> Floats:
    """Return points (n, 2) evenly along the print path, at most half a bead apart. Each stands for as much concrete."""
    path = form.printed.toolpath
    line = np.concatenate([path.points[station], path.points[station, : int(path.closed)]])
    run = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
    count = int(np.ceil(2 * run[-1] / path.bead_width))
    at = (np.arange(count) + 0.5) * run[-1] / count
    return np.stack([np.interp(at, run, column) for column in line.T], axis=1)


def _stations(bridge: Bridge, corners: Floats) -> tuple[Floats, Ints]:
    """The joints, mid-span, and enough between them to follow the outline and the forces."""
    geometry, block = bridge.geometry, bridge.end_blocks.length if bridge.end_blocks else 0.0
    length = geometry.span - 2 * block
    if length < geometry.segments * 5 * bridge.print.layer_height:
        raise SpanwiseError(
            f"{geometry.segments} segments do not fit in the {show(max(length, 0), 'm')} that is left to print",
            "Use fewer segments or shorter end blocks: a segment needs at least five layers.",
            key="geometry.segments",
        )
    wanted = 12.0 if np.allclose(corners, corners[0], rtol=0, atol=1e-9) else 24.0
    for wavy in (geometry, bridge.shell):
        if wavy and wavy.wave_amplitude:
            wanted = max(wanted, 24, 16 * wavy.waves)
    each = math.ceil(wanted / geometry.segments)
    each += each * geometry.segments % 2
    x = np.linspace(block, geometry.span - block, each * geometry.segments + 1)
    joints = np.arange(0, len(x), each)
    return (np.concatenate([[0.0], x, [geometry.span]]), joints + 1) if block else (x, joints)


def _outline(bridge: Bridge, given: Floats, x: Floats) -> Floats:
    geometry = bridge.geometry
    corners = outline.interpolate(given, x / geometry.span, smooth=geometry.interpolation == "smooth")
    corners = outline.with_waves(corners, x / geometry.span, geometry.wave_amplitude, geometry.waves)
    outline.require_convex(corners, x)
    return outline.with_skew(corners, x - geometry.span / 2, geometry.skew)


def _pieces(name: str, role: Role, material: Material, printed: Print, joints: Ints) -> Iterator[Part]:
    """The printed body cut at the joints, without the stations that add nothing to its shape."""
    x, path = printed.body.stations, printed.toolpath
    slopes = np.diff(path.points, axis=0) / np.diff(x)[:, None, None]
    kinks = 1 + np.flatnonzero(np.abs(np.diff(slopes, axis=0)).max(axis=(1, 2)) > 1e-7)
    for number, (first, last) in enumerate(pairwise(joints), 1):
        keep = [first, *kinks[(first < kinks) & (kinks < last)], last]
        body = Sweep(x[keep], tuple(ring[keep] for ring in printed.body.rings))
        yield Part(f"{name}-{number}", role, material, body, replace(path, stations=x[keep], points=path.points[keep]))


def _end_block(
    name: str, material: Material, x: Floats, corners: Floats, tendons: tuple[Tendon, ...], duct: float
) -> Part:
    angles = -2 * np.pi * np.arange(DUCT_SIDES) / DUCT_SIDES
    circle = duct / 2 / math.cos(math.pi / DUCT_SIDES) * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    return Part(name, "end-block", material, Sweep(x, (corners, *(t.at(x)[:, None] + circle for t in tendons))))


def _shell(bridge: Bridge, shell: Shell, resolved: Resolved, x: Floats, corners: Floats) -> dict[str, Print]:
    """A hollow panel along each side, as thin as its corners allow. Left is +y, looking along the span."""
    bead, radius = bridge.print.filament_width, resolved.turning_radius
    if resolved.drawn:
        # A drawn side may bulge beyond the outline, so the panel hangs plumb from the deck's edge.
        corners = np.stack([corners[:, [3, 2, 2, 3], 0], corners[..., 1]], axis=-1)
    swell = shell.wave_amplitude * (1 - np.cos(2 * np.pi * shell.waves * x / x[-1]))
    panels = {}
    for side, face, sign in (("right", corners[:, [0, 3]], -1.0), ("left", corners[:, [1, 2]], 1.0)):
        edge = face[:, 1] - face[:, 0]
        # A leaning side needs a wider panel for the same thickness.
        lean = np.hypot(*edge.T) / edge[:, 1]
        inner = face + np.array([sign * shell.gap, 0.0])
        outer = inner + (lean * (bead + 2.4 * radius * lean) + swell)[:, None, None] * np.array([sign, 0.0])
        low, high = (inner, outer) if sign > 0 else (outer, inner)
        quadrilateral = np.stack([low[:, 0], high[:, 0], high[:, 1], low[:, 1]], axis=1)
        panels[side] = lay_bead(patterns.panel(quadrilateral, bead), x, bead, radius, bridge.print.layer_height)
    return panels


def _tendon_parts(bridge: Bridge, resolved: Resolved, tendons: tuple[Tendon, ...]) -> Iterator[Part]:
    given = bridge.tendons
    steel = Material("Prestressing steel", "prestressing-steel", STEEL_DENSITY, given.modulus, 0.3, given.f_pk)
    properties = {
        "force": resolved.initial_force,
        "nominal_diameter": resolved.diameter,
        "anchor_set": given.anchor_set,
    }
    for tendon in tendons:
        rod = Rod(tendon.start, tendon.end, math.sqrt(4 * given.area / math.pi))
        yield Part(f"tendon-{tendon.name}", "tendon", steel, rod, properties=properties)


def _print(bridge: Bridge, resolved: Resolved, x: Floats, corners: Floats) -> Print:
    if resolved.drawn:
        return carried(resolved.drawn, x, corners[:, 0] - resolved.corners[0, 0])
    bead, radius = bridge.print.filament_width, resolved.turning_radius
    pattern = {"loops": patterns.loops, "truss": patterns.truss}[bridge.print.pattern]
    shifts = corners - corners[0]
    uniform = np.ptp(shifts, axis=1).max() < 1e-12
    at = slice(1 if uniform else None)
    laid = lay_bead(
        pattern(corners[at], x[at], resolved.loops, bead, radius), x[at], bead, radius, bridge.print.layer_height
    )
    return carried(laid, x, shifts[:, 0]) if uniform else laid


def form(bridge: Bridge, resolved: Resolved) -> Form:
    x, joints = _stations(bridge, resolved.corners)
    mix = bridge.concrete
    try:
        corners = _outline(bridge, resolved.corners, x)
        printed = _print(bridge, resolved, x, corners)
        panels = _shell(bridge, bridge.shell, resolved, x, corners) if bridge.shell else {}
    except SpanwiseError as error:
        raise error.within(key="geometry") from None
    tendons = place_tendons(printed.body, corners, resolved.rows, resolved.diameter, bridge.tendons.cover)

    concrete = Material("Printed concrete", "concrete", mix.density, mix.modulus, mix.poisson, resolved.strengths.f_ck)
    parts = list(_pieces("segment", "segment", concrete, printed, joints))
    spine = [part for part, count in zip(parts, np.diff(joints), strict=True) for _ in range(count)]
    mass, shell_mass = printed.body.volumes * mix.density, np.zeros(len(x) - 1)
    if blocks := bridge.end_blocks:
        cast = Material("Cast concrete", "concrete", blocks.density, blocks.modulus, mix.poisson, blocks.f_ck)
        first = _end_block("end-block-1", cast, x[:2], corners[:2], tendons, resolved.diameter)
        last = _end_block("end-block-2", cast, x[-2:], corners[-2:], tendons, resolved.diameter)
        parts, spine = [first, *parts, last], [first, *spine, last]
        mass[[0, -1]] = first.mass, last.mass
    parts += _tendon_parts(bridge, resolved, tendons)
    for side, panel in panels.items():
        parts += _pieces(f"shell-{side}", "cladding", replace(concrete, name="Printed shell"), panel, joints)
        shell_mass[joints[0] : joints[-1]] += panel.body.volumes[joints[0] : joints[-1]] * mix.density
    return Form(x, corners, joints, printed, tendons, tuple(spine), mass, shell_mass, tuple(parts))
