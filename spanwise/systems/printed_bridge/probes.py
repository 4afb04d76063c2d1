"""Our results at mid-span, as boxes that a model of the real geometry can average over."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely
from numpy.typing import NDArray

from spanwise.core.arrays import Floats, Point
from spanwise.result import Probe
from spanwise.systems.printed_bridge.effects import Effects, Solved


def _box(
    solved: Solved, section: shapely.Polygon, y: tuple[float, float], z: tuple[float, float]
) -> tuple[Point, Point, Floats]:
    """A slice one bead thick: its corners, and the centre of its concrete from the section's centroid."""
    form = solved.structure.form
    middle, half = len(form.x) // 2, form.printed.toolpath.bead_width / 2
    x = float(form.x[middle])
    centre = shapely.clip_by_rect(section, y[0], z[0], y[1], z[1]).centroid
    offset = np.array([centre.x, centre.y]) - solved.structure.sections.centroid[middle]
    return (x - half, y[0], z[0]), (x + half, y[1], z[1]), offset


def _stress(solved: Solved, effects: Effects, offset: Floats) -> Floats:
    y, z = offset * solved.structure.sections.squash
    mean, along_y, along_z = solved.plane_stress(effects)[..., None]
    return np.asarray(mean + along_y * y + along_z * z)


def probes(solved: Solved) -> Iterator[Probe]:
    structure = solved.structure
    form, cases = structure.form, structure.model.load_cases
    middle, bead = len(form.x) // 2, form.printed.toolpath.bead_width
    here, corners, outside = solved.nodes == middle, form.corners[middle], form.printed.body.rings[0][middle]
    (right, soffit), (left, deck) = (outside.min(axis=0) - bead).tolist(), (outside.max(axis=0) + bead).tolist()
    section = shapely.Polygon(outside, [void[middle] for void in form.printed.body.rings[1:]])
    chord = structure.deck.points[-1] - structure.deck.points[0]
    axis = tuple((chord / np.linalg.norm(chord)).tolist())
    loaded = {c.name: 1.0 for c in cases if c.action in ("self-weight", "permanent") or c.name == "crowd-full"}
    stressed = loaded | {"prestress-final": 1.0}

    def mean(values: Floats, places: NDArray[np.bool_] = here) -> float:
        return float(values[0, places].mean())

    def stress(id: str, label: str, factors: Mapping[str, float], z: tuple[float, float]) -> Probe:
        low, high, offset = _box(solved, section, (right, left), z)
        return Probe(
            id, label, "stress", factors, low, high, mean(_stress(solved, solved.under(factors), offset)), axis
        )

    low, high, _ = _box(solved, section, (right, left), (soffit, deck))
    sag = mean(solved.under(loaded).sag)
    yield Probe("deflection", "Mid-span deflection, permanent load and crowd", "deflection", loaded, low, high, sag)
    top, bottom = (float(corners[2:, 1].min()) - bead, deck), (soffit, float(corners[:2, 1].max()) + bead)
    yield stress("stress-top", "Stress in the deck at mid-span, permanent load and crowd", loaded, top)
    yield stress("stress-bottom", "Stress in the soffit at mid-span, permanent load and crowd", loaded, bottom)
    yield stress("stress-prestressed", "Stress in the soffit at mid-span, with the prestress", stressed, bottom)
    if any(case.name == "crowd-left" for case in cases):
        one_sided = {"crowd-left": 1.0}
        low, high, offset = _box(solved, section, (left - 2 * bead, left), (soffit, deck))
        effects, edge = solved.under(one_sided), here & (solved.aside == solved.aside[here].max())
        sag = mean(effects.sag - effects.twist * (offset[0] - solved.aside[:, None]), edge)
        label = "Edge deflection at mid-span, crowd on that half"
        yield Probe("deflection-edge", label, "deflection", one_sided, low, high, sag)
