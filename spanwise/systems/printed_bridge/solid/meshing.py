"""The bridge's bodies and bearings in the solid model, and how finely they are meshed."""

from itertools import pairwise

import numpy as np

from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.equations import require_room
from spanwise.analysis.solid.mesh import SectionMesh, block_mesh, quartered
from spanwise.analysis.solid.meshing import printed_mesh
from spanwise.analysis.solid.model import Fineness
from spanwise.analysis.solid.splines import Splines
from spanwise.analysis.solid.supports import Seat, soffit_sides
from spanwise.core.arrays import Floats
from spanwise.core.errors import SpanwiseError
from spanwise.geometry import outline
from spanwise.geometry.shapes import between
from spanwise.systems.printed_bridge.structure import Structure
from spanwise.systems.printed_bridge.wheel_places import wheel_inset

DEGREE = 3

GROWTH = 1.0
"""How much longer a step along the span may be, for each metre that it lies further from a finely meshed place."""

BLOCK_CELL = 2.0
"""In beads: the side of a cell of an end block."""

STRAY = 0.15
"""In beads: the most that the splines may stray from the real shape at any station."""

FEWEST_SEATS = 4
"""The least number of pieces of a strip bearing, each of which must stay in contact."""


def _graded(length: float, fine: list[tuple[float, float]], longest: float) -> Floats:
    """Breaks from 0 to `length`, whose steps grow with the distance from each of the `fine` (place, step)."""
    x = np.linspace(0, length, 2001)
    steps = np.min([step + GROWTH * np.abs(x - place) for place, step in fine], axis=0).clip(max=longest)
    counted = np.append(0, np.cumsum(np.diff(x) / steps[1:]))
    return np.interp(np.linspace(0, counted[-1], max(round(counted[-1]), 1) + 1), counted, x)


def _splines(breaks: Floats, kinks: list[float], fineness: Fineness) -> Splines:
    if fineness.layered:
        return Splines.between(breaks, 2, breaks)
    halves = 2**fineness.refinements
    halved = np.interp(np.arange((len(breaks) - 1) * halves + 1) / halves, np.arange(len(breaks)), breaks)
    return Splines.between(halved, DEGREE, kinks)


def _kinks(structure: Structure) -> list[float]:
    """Mid-span, if the outline has a corner there."""
    start, middle, end = structure.resolved.corners
    is_bent = np.abs(middle - (start + end) / 2).max() > 1e-9
    geometry = structure.bridge.geometry
    return [geometry.span / 2] if is_bent and geometry.interpolation == "linear" else []


def _printed_body(structure: Structure, mesh: SectionMesh, fineness: Fineness) -> Body:
    """The steps are short where stresses change quickly: at the ends, and under the wheels that cross the deck."""
    form, bridge = structure.form, structure.bridge
    bead, kinks = bridge.print.filament_width, _kinks(structure)
    start, end = form.x[form.joints[[0, -1]]]
    stations = slice(form.joints[0], form.joints[-1] + 1)
    step = min(bridge.analysis.averaging, 3.5 * bead) / 2
    fine = [(0.0, 0.6 * step), (wheel_inset(bridge), 1.2 * step), ((end - start) / 2, 0.7 * step)]
    if not bridge.end_blocks:
        fine.append((bridge.bearings.length, 0.6 * step))
    for longest in (end - start) / np.array([5, 8, 12, 18, 26, 40]):
        half = start + _graded((end - start) / 2, fine, longest)
        breaks = np.concatenate([half, start + end - half[-2::-1]])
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
    mesh = printed_mesh(form.printed)
    for _ in range(fineness.refinements):
        mesh = quartered(mesh)
    found = [_printed_body(structure, mesh, fineness)]
    if blocks := structure.bridge.end_blocks:
        depths = _graded(blocks.length, [(0.0, 0.8 * bead)], np.inf)
        cell = BLOCK_CELL * bead / 1.5**fineness.refinements
        for stations, breaks, part in (
            (slice(None, 2), blocks.length - depths[::-1], form.spine[0]),
            (slice(-2, None), form.x[-2] + depths, form.spine[-1]),
        ):
            grid = block_mesh(form.x[stations], form.corners[stations], cell)
            splines = _splines(breaks, [], Fineness(0, fineness.layered))
            found.append(Body(grid, splines, part.material, found[-1].freedoms.stop))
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
        sides = soffit_sides(solid.end_body(end), x, soffit, structure.bridge.print.filament_width / 6)
        for low, high in soffit[0, 0] + np.array(bearing.shares) * (soffit[1, 0] - soffit[0, 0]):
            bounds = np.linspace(low, high, pieces + 1).tolist()
            found += [Seat(end, bearing.x, y, sides, bearing.stiffness) for y in pairwise(bounds)]
    return found
