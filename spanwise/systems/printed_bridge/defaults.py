"""The inputs whose defaults follow from other inputs."""

import math
from dataclasses import asdict, dataclass, field, replace
from typing import TypeVar

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.core.design_file import as_toml
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.geometry import outline
from spanwise.geometry.bead import Print
from spanwise.geometry.drawn_path import drawn_print
from spanwise.geometry.tendons import Row, count_voids
from spanwise.materials.factors import FOOTBRIDGE, LoadFactors, Psi
from spanwise.systems.printed_bridge.inputs import Bridge, Geometry
from spanwise.systems.printed_bridge.printed_concrete import Strengths, strengths

STRAND_FILL = 0.775
"""The steel's share of a strand's circle: 150 mm² in 15.7 mm."""

GEMERT_PITCH = 16 / 3
"""Filament widths to a loop: 320 mm for a 60 mm bead."""

Number = TypeVar("Number", int, float, Psi)


@dataclass(frozen=True, eq=False)
class Resolved:
    """`corners` is (3, 4, 2), at the start, the middle and the end. `derived` has the text of each default used.

    `drawn` is the section that the user's own path gives. `anchor_plate` is the side of the square plate that each
    tendon presses on the end face: of the end block, or else of the printed walls.
    """

    corners: Floats
    drawn: Print | None
    loops: int
    turning_radius: float
    min_turning_radius: float
    strengths: Strengths
    f_p01k: float
    initial_force: float
    diameter: float
    rows: tuple[Row, Row]
    anchor_plate: float
    point_load: float
    rail_load: float
    slings: int
    factors: LoadFactors
    psi: dict[str, Psi]
    derived: dict[str, str]


@dataclass(frozen=True)
class _Defaults:
    used: dict[str, str] = field(default_factory=dict)

    def pick(self, key: str, given: Number | None, default: Number, unit: str = "") -> Number:
        if given is not None:
            return given
        self.used[key] = as_toml(default) if isinstance(default, tuple) else show(default, unit)
        return default


def _corners(geometry: Geometry, defaults: _Defaults) -> Floats:
    if given := geometry.corners:
        return np.array([outline.ordered(np.array(points)) for points in (given.start, given.middle, given.end)])
    if geometry.width is None or geometry.height is None:
        key, example = ("width", "3.52 m") if geometry.width is None else ("height", "0.8 m")
        fix = f'Add it, for example {key} = "{example}", or give [geometry.corners].'
        raise SpanwiseError("this key is missing", fix, key=f"geometry.{key}")
    width = defaults.pick("geometry.end_width", geometry.end_width, geometry.width, "m")
    height = defaults.pick("geometry.end_height", geometry.end_height, geometry.height, "m")
    end = outline.rectangle(width, height, geometry.height)
    return np.array([end, outline.rectangle(geometry.width, geometry.height, geometry.height), end])


def _drawn(bridge: Bridge, path: Floats) -> tuple[Print, Floats]:
    geometry, printing = bridge.geometry, bridge.print
    if varying := [key for key in ("end_width", "end_height", "wave_amplitude", "corners") if getattr(geometry, key)]:
        fix = "Leave this key out, or use a built-in print.pattern."
        raise SpanwiseError("a path of your own gives one section for the whole span", fix, f"geometry.{varying[0]}")
    try:
        if len(path) < 4:
            raise SpanwiseError("the path has fewer than four points", "Draw the whole centre line of one layer.")
        size = (geometry.width, geometry.height)
        printed, corners = drawn_print(path, size, printing.filament_width, printing.layer_height)
    except SpanwiseError as error:
        raise error.within(key="print.path") from None
    return printed, np.array([corners] * 3)


def _require_consistent(bridge: Bridge, resolved: Resolved) -> None:
    bead, tendons = bridge.print.filament_width, bridge.tendons
    mix = resolved.strengths
    steel = math.sqrt(4 * tendons.area / math.pi)
    rules = (
        (resolved.turning_radius >= 0.55 * bead, "print.turning_radius", "the bead folds on itself in such a turn",
         f"Give at least {show(0.55 * bead, 'm')}."),
        (bridge.print.layer_height <= bead, "print.layer_height", "a layer is higher than the bead is wide",
         f"Give at most {show(bead, 'm')}."),
        (resolved.f_p01k <= tendons.f_pk, "tendons.f_p01k", "the proof stress is above the tensile strength",
         f"Give at most {show(tendons.f_pk, 'Pa')}."),
        (resolved.diameter >= steel, "tendons.diameter", "the steel area does not fit in this diameter",
         f"Give at least {show(steel, 'm')}."),
        (resolved.rows[0].count > 0, "tendons.bottom.count", "nothing holds the segments together at the soffit",
         "Give at least 1."),
        (max(mix.f_ctk, mix.f_ctk_along) <= mix.f_ck / 4, "concrete.f_ck",
         "a tensile strength is over a quarter of this, which no plain concrete has",
         "Check f_ck, f_ctk and f_ctk_along."),
    )  # fmt: skip
    for holds, key, cause, fix in rules:
        if not holds:
            raise SpanwiseError(cause, fix, key=key)


def _loops(bridge: Bridge, corners: Floats) -> int:
    """Return the default number of loops. In the even layout none is wider than the pitch, anywhere along the span."""
    bead = bridge.print.filament_width
    widths = outline.widths(corners)
    pitch = GEMERT_PITCH * bead if bridge.print.pattern == "loops" else max(outline.heights(corners)[1], 6 * bead)
    if bridge.print.layout == "even":
        count = math.ceil((widths.max() + 2 * bridge.geometry.wave_amplitude) / pitch - 1e-9)
    else:
        count = round(widths[1] / pitch)
    return int(np.clip(count, 2, 100))


def _tendons(bridge: Bridge, row: Row, loops: int) -> int:
    """Return the default number of tendons in `row`.

    The two half voids at the edges are half as far from their neighbours, so tendons in them would press unevenly.
    They lie in the bottom row of a meander, and in the top row of a truss.
    """
    is_meander = bridge.print.pattern == "loops" and bridge.print.path is None
    if not row.top:
        return loops - 1 if is_meander else loops
    if bridge.print.layout == "gemert":
        return (loops + 1) // 2
    return loops if is_meander else loops - 1


def resolve(bridge: Bridge) -> Resolved:
    defaults, printing, tendons, rules = _Defaults(), bridge.print, bridge.tendons, FOOTBRIDGE[bridge.code.annex]
    bead, own = printing.filament_width, bridge.code.factors
    if printing.path is None:
        drawn, corners = None, _corners(bridge.geometry, defaults)
    else:
        drawn, corners = _drawn(bridge, np.array(printing.path))
    outline.require_convex(corners, bridge.geometry.span * np.array([0, 0.5, 1]))
    loops = defaults.pick("print.loops", printing.loops, _loops(bridge, corners))
    strand = math.sqrt(4 * tendons.area / math.pi / STRAND_FILL)
    diameter = defaults.pick("tendons.diameter", tendons.diameter, strand, "m")
    end_height = float(outline.heights(corners)[::2].min())
    rows = []
    for name, given in (("bottom", tendons.bottom), ("top", tendons.top)):
        from_face = defaults.pick(f"tendons.{name}.from_face", given.from_face, end_height / 4, "m")
        row = Row(name, name == "top", 0, from_face, widest=printing.layout == "even" and given.count is None)
        if drawn and row.widest:
            # With one tendon and no void for it, the placing says what is lacking.
            count = max(count_voids(drawn.body.rings[1:], corners[0], row, diameter / 2 + tendons.cover), 1)
        else:
            count = _tendons(bridge, row, loops)
        rows.append(replace(row, count=defaults.pick(f"tendons.{name}.count", given.count, count)))
    if bridge.end_blocks:
        anchor_plate = bridge.end_blocks.anchor_plate
    else:
        anchor_plate = defaults.pick("tendons.anchor_plate", tendons.anchor_plate, end_height / 2, "m")
    rail_load = 0.0
    if bridge.parapet:
        rail_load = defaults.pick("parapet.line_load", bridge.parapet.line_load, rules.rail_load, "N/m")
    found = strengths(bridge.concrete)
    for key in ("f_ck", "f_ctk", "f_ctk_along"):
        defaults.pick(f"concrete.{key}", getattr(bridge.concrete, key), getattr(found, key), "Pa")
    factors = asdict(rules.factors[bridge.code.consequence_class])
    resolved = Resolved(
        corners=corners,
        drawn=drawn,
        loops=loops,
        turning_radius=defaults.pick("print.turning_radius", printing.turning_radius, bead * 5 / 6, "m"),
        min_turning_radius=defaults.pick(
            "printer.min_turning_radius", bridge.printer.min_turning_radius, bead / 2, "m"
        ),
        strengths=found,
        f_p01k=defaults.pick("tendons.f_p01k", tendons.f_p01k, 0.85 * tendons.f_pk, "Pa"),
        initial_force=defaults.pick(
            "tendons.initial_force", tendons.initial_force, 0.65 * tendons.f_pk * tendons.area, "N"
        ),
        diameter=diameter,
        rows=(rows[0], rows[1]),
        anchor_plate=anchor_plate,
        rail_load=rail_load,
        slings=defaults.pick("lifting.slings", bridge.lifting.slings, max((loops + 1) // 2, 2)),
        point_load=defaults.pick("loads.point", bridge.loads.point, rules.point_load, "N"),
        factors=LoadFactors(**{k: defaults.pick(f"code.factors.{k}", getattr(own, k), v) for k, v in factors.items()}),
        psi={k: defaults.pick(f"code.factors.psi_{k}", getattr(own, f"psi_{k}"), v) for k, v in rules.psi.items()},
        derived=defaults.used,
    )
    _require_consistent(bridge, resolved)
    return resolved
