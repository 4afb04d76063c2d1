"""The bridge's bodies and bearings in the solid model, and how finely they are meshed."""

from itertools import pairwise

import numpy as np

from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.equations import require_room
from spanwise.analysis.solid.mesh import SectionMesh, block_mesh
from spanwise.analysis.solid.meshing import printed_mesh
from spanwise.analysis.solid.model import Fineness
from spanwise.analysis.solid.refinement import crossed, quartered
from spanwise.analysis.solid.splines import Splines
from spanwise.analysis.solid.supports import Seat, soffit_sides
from spanwise.core.arrays import Floats, Ints
from spanwise.core.errors import SpanwiseError
from spanwise.geometry import outline
from spanwise.geometry.shapes import between
from spanwise.systems.printed_bridge.structure import Structure
from spanwise.systems.printed_bridge.wheel_places import local_length

DEGREE = 3

FROM_AN_END = 0.5, 1.15, 1.9, 4, 12, 26, 52
FROM_MID_SPAN = 0.35, 1.1, 2.6, 9, 22, 48
"""Where the splines have their breaks, in units of `wheel_places.local_length`.

They lie close where stresses change quickly: at the ends, and under the wheels that cross the deck.
"""

LONGEST_STEP = 3.0
"""In heights of the deck. Over a longer step the shear stress starts to wave about its true value."""

BLOCK_CELL = 1.5
"""In beads: the side of a cell of an end block."""

AT_A_BLOCKS_FACE = 0.6
"""In units of `wheel_places.local_length`: a block's step along the span, where the printed walls stand on it."""

BLOCK_STEP = 0.22
"""m. Its other steps, unless that makes over five. Longer ones spread the anchors' forces wrongly, by 5% and more."""

STRAY = 0.15
"""In beads: the most that the splines may stray from the real shape at any station."""

FLAT = 0.05
"""In beads: a face that rises further above the soffit, such as a rounded corner, does not bear."""

FEWEST_SEATS = 4
"""The least number of pieces of a strip bearing, each of which must stay in contact."""


def _graded(length: float, places: tuple[float, ...], unit: float) -> Floats:
    """Breaks from 0 at the `places`, in `unit`s, for as long as they stay clear of `length`."""
    breaks = np.array([0, *places]) * unit
    return np.asarray(breaks[1.25 * breaks < length])


def _divided(breaks: Floats, counts: Ints) -> Floats:
    """Each step cut into equal parts."""
    parts = [np.linspace(*step, count, endpoint=False) for step, count in zip(pairwise(breaks), counts, strict=True)]
    return np.concatenate([*parts, breaks[-1:]])


def _splines(breaks: Floats, kinks: list[float], fineness: Fineness) -> Splines:
    if fineness.layered:
        return Splines.between(breaks, 2, breaks)
    return Splines.between(_divided(breaks, np.full(len(breaks) - 1, 1 + fineness.refined)), DEGREE, kinks)


def _kinks(structure: Structure) -> list[float]:
    """Mid-span, if the outline has a corner there."""
    start, middle, end = structure.resolved.corners
    is_bent = np.abs(middle - (start + end) / 2).max() > 1e-9
    geometry = structure.bridge.geometry
    return [geometry.span / 2] if is_bent and geometry.interpolation == "linear" else []


def _printed_body(structure: Structure, mesh: SectionMesh, fineness: Fineness) -> Body:
    """The longest steps are shortened until the splines follow the outline."""
    form, bridge = structure.form, structure.bridge
    bead, kinks, unit = bridge.print.filament_width, _kinks(structure), local_length(bridge)
    start, end = form.x[form.joints[[0, -1]]]
    stations = slice(form.joints[0], form.joints[-1] + 1)
    # Without a block the walls stand on the bearing, and need one more break over it.
    from_end = _graded(0.28 * (end - start), FROM_AN_END if bridge.end_blocks else (0.25, *FROM_AN_END), unit)
    from_middle = _graded(0.24 * (end - start), FROM_MID_SPAN, unit)[1:]
    half = np.concatenate([start + from_end, (start + end) / 2 - from_middle[::-1]])
    fewest = np.concatenate([half, kinks, start + end - half[::-1]])
    at_most = LONGEST_STEP * outline.heights(form.corners).min()
    for longest in np.minimum((end - start) / np.array([3, 6, 9, 13, 19, 27, 40]), at_most):
        breaks = _divided(fewest, np.ceil(np.diff(fewest) / longest - 1e-6).astype(np.intp))
        plain = Body(mesh, Splines.between(breaks, DEGREE, kinks), form.spine[form.joints[0]].material, 0)
        if np.abs(plain.points(form.x[stations]) - mesh.points[stations]).max() < STRAY * bead:
            return Body(mesh, _splines(breaks, kinks, fineness), plain.material, 0)
    cause = "the outline changes too quickly along the span for the solid model's mesh to follow it"
    raise SpanwiseError(cause, "Use fewer or smaller waves.", key="geometry")


def bodies(structure: Structure, fineness: Fineness) -> Solid:
    """Return the printed body and the end blocks. The blocks' ducts are too small to matter, and are left out."""
    form, bead = structure.form, structure.bridge.print.filament_width
    path = form.printed.toolpath.points[len(form.x) // 2]
    # Even the plainest wall needs this much for each bead of its length, so a hopeless size is refused unmeshed.
    require_room(2e5 * np.linalg.norm(np.diff(path, axis=0), axis=1).sum() / bead)
    coarse = printed_mesh(form.printed)
    mesh = quartered(coarse) if fineness.refined else crossed(coarse)
    found = [_printed_body(structure, mesh, fineness)]
    if blocks := structure.bridge.end_blocks:
        first = min(AT_A_BLOCKS_FACE * local_length(structure.bridge), blocks.length / 2)
        steps = min(int(np.ceil((blocks.length - first) / BLOCK_STEP)), 5)
        depths = np.append(0, np.linspace(first, blocks.length, steps + 1))
        cell = BLOCK_CELL * bead / (4 / 3 if fineness.refined else 1)
        for stations, breaks, part in (
            (slice(None, 2), blocks.length - depths[::-1], form.spine[0]),
            (slice(-2, None), form.x[-2] + depths, form.spine[-1]),
        ):
            grid = block_mesh(form.x[stations], form.corners[stations], cell)
            found.append(Body(grid, _splines(breaks, [], fineness), part.material, found[-1].freedoms.stop))
    return Solid(found[0], tuple(found[1:]))


def seats(structure: Structure, solid: Solid) -> list[Seat]:
    """Return the pads, or pieces of the bearings no wider than the deck is high. Both ends have as many, from -y on."""
    form, found = structure.form, []
    widest = max(high - low for bearing in structure.bearings for low, high in bearing.y)
    fewest = FEWEST_SEATS if structure.bridge.bearings.kind == "strip" else 1
    pieces = max(int(np.ceil(widest / outline.heights(form.corners[[0, -1]]).min() - 1e-9)), fewest)
    for end, bearing in enumerate(structure.bearings):
        x = sum(bearing.x) / 2
        soffit = between(form.x, form.corners, x)[:2]
        sides = soffit_sides(solid.end_body(end), x, soffit, FLAT * structure.bridge.print.filament_width)
        for low, high in soffit[0, 0] + np.array(bearing.shares) * (soffit[1, 0] - soffit[0, 0]):
            bounds = np.linspace(low, high, pieces + 1).tolist()
            found += [Seat(end, bearing.x, y, sides, bearing.stiffness) for y in pairwise(bounds)]
    return found
