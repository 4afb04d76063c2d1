"""Where the solid's worst stress lies: in a coloured section, and along the span."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.envelopes import envelopes_of
from spanwise.analysis.section.mesh import Vectors
from spanwise.analysis.section.triangulation import planar
from spanwise.analysis.solid.body import Body
from spanwise.analysis.solid.triangles import SIDES
from spanwise.core.arrays import Floats
from spanwise.core.display import show
from spanwise.geometry.figures import Diagram, Dimension, Drawing, Item, Line, Marker, Series, Shading
from spanwise.systems.printed_bridge.solid.analysis import Analysed
from spanwise.systems.printed_bridge.solid.stresses import Averaged, Peak


def _utilisations(averaged: Averaged, peak: Peak) -> Floats:
    """(windows, the criterion's cuts, 2), under the sum of loads that governs it."""
    stresses = averaged.under(peak.sums.factors[0])[:, averaged.cuts_of(peak.criterion)]
    return np.maximum(peak.criterion.demands(stresses), 0) / peak.criterion.limit


def _walls(body: Body, points: Vectors, cut_ends: Vectors, utilisations: Floats) -> Shading:
    """Each triangle takes the colour of the nearest cut."""
    outlines = points[body.mesh.triangles[:, SIDES[:, :2].ravel()]]
    nearest = np.abs(outlines.mean(axis=1)[:, None] - cut_ends.mean(axis=1)).argmin(axis=1)
    return Shading(planar(outlines), utilisations[nearest], "Utilisation")


def _bonds(cut_ends: Vectors, utilisations: Floats, bead: float) -> Shading:
    """Each bond is a bar, half a bead wide."""
    along = np.diff(cut_ends, axis=1)
    aside = 0.25j * bead * along / np.abs(along)
    outlines = np.hstack([cut_ends - aside, cut_ends[:, ::-1] + aside])
    return Shading(planar(outlines), utilisations, "Utilisation")


def _section(averaged: Averaged, peak: Peak, id: str) -> Drawing:
    """A cut shows the worse of its two ends."""
    analysed, criterion = averaged.analysed, peak.criterion
    body, printed = analysed.supports.solid.printed, analysed.structure.form.printed
    x, worst = averaged.place(peak.window, peak.cut, peak.end)
    points = body.points(np.array([x]))[0]
    cut_ends = points[analysed.solution.stresses.cuts.ends[averaged.cuts_of(criterion)]]
    values = _utilisations(averaged, peak)[peak.window].max(axis=1)
    if criterion.of_bonds:
        shading = _bonds(cut_ends, values, printed.toolpath.bead_width)
    else:
        shading = _walls(body, points, cut_ends, values)
    soffit = points.imag.min()
    items: tuple[Item, ...] = (
        shading,
        *(Line(np.vstack([ring, ring[:1]]), "edge") for ring in printed.body.profile(x).rings),
        Marker((worst.real, worst.imag), "worst"),
        Dimension((points.real.min(), soffit), (points.real.max(), soffit), "below"),
    )
    caption = (
        f"The solid at x = {x:.3f} m, averaged over {show(averaged.length, 'm')} of span, under "
        f"{peak.sums.combination(0).name}. The mark is the worst place, at {peak.utilisation:.2f}. y runs to the right."
    )
    return Drawing(id, f"Worst section: {criterion.title.lower()}", items, caption)


def _worst_of_each(averaged: Averaged) -> dict[str, Peak]:
    groups = {"walls": False, "bonds": True}
    peaks = {name: [p for p in averaged.peaks if p.criterion.of_bonds == kind] for name, kind in groups.items()}
    # Of two that are as high, the first is the plainer.
    return {name: max(own, key=lambda peak: round(peak.utilisation, 3)) for name, own in peaks.items() if own}


def drawings(averaged: Averaged) -> Iterator[Drawing]:
    """Yield the section with the worst wall, and that with the worst bond."""
    for name, peak in _worst_of_each(averaged).items():
        yield _section(averaged, peak, f"stress-{name}")


def along_the_span(averaged: Averaged) -> Diagram:
    """Return the worst wall and bond of each section, in tension under any sum of loads, and under the worst sum."""
    x = averaged.windows.mean(axis=0)
    series = [
        Series(f"{peak.criterion.title.lower()}, envelope", peak.ceilings / peak.criterion.limit)
        for peak in averaged.peaks
        if len(peak.criterion.stresses) == 1
    ]
    series += [
        Series(f"{peak.criterion.title.lower()}, under its worst sum", _utilisations(averaged, peak).max(axis=(1, 2)))
        for peak in _worst_of_each(averaged).values()
        if len(peak.criterion.stresses) > 1
    ]
    title = "Utilisation of the worst wall and the worst bond in the solid"
    return Diagram("solid-utilisation", title, "", x, (*series, Series("limit", np.ones(len(x)), True)))


def reactions(analysed: Analysed) -> Diagram:
    """Return the bounds of the design reaction on each pad or piece of a strip, as if both ends were as wide."""
    least, most = envelopes_of(analysed.structure.model, "ultimate").bounds(analysed.seat_reactions.T)
    across = np.array([seat.across for seat in analysed.seats]).reshape(2, -1, 2)
    widths = np.diff(across, axis=-1)[..., 0]
    y = np.repeat(across[0] - analysed.structure.form.corners[0, 0, 0], 2)
    series = []
    for end, name in enumerate(("start", "end")):
        for bound, forces in (("upper", most.max(axis=1)), ("lower", least.min(axis=1))):
            steps = np.outer(forces.reshape(2, -1)[end] / widths[end], [0, 1, 1, 0])
            series.append(Series(f"{name}, {bound} bound", steps.ravel()))
    title = "Design reaction along the bearings"
    return Diagram("reaction-across", title, "N/m", y, tuple(series), x_label="from the edge at -y")
