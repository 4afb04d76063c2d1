"""Where the solid's worst stress lies: in a coloured section, and along the span."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.envelopes import envelopes_of
from spanwise.analysis.solid.triangles import SIDES
from spanwise.core.arrays import Floats
from spanwise.core.display import show
from spanwise.geometry.figures import Diagram, Drawing, Marker, Series, Shading
from spanwise.systems.printed_bridge.solid.analysis import Analysed
from spanwise.systems.printed_bridge.solid.stresses import Averaged, Peak


def _utilisations(averaged: Averaged, peak: Peak) -> Floats:
    """(windows, the criterion's cuts, 2), under the sum of loads that governs it."""
    stresses = averaged.under(peak.sums.factors[0])[:, averaged.cuts_of(peak.criterion)]
    return np.maximum(peak.criterion.demands(stresses), 0) / peak.criterion.limit


def _section(averaged: Averaged, peak: Peak, id: str) -> Drawing:
    """Each triangle takes the colour of the nearest end of a cut. Away from every bond it has that of no stress."""
    body, criterion = averaged.analysed.supports.solid.printed, peak.criterion
    x, worst = averaged.place(peak.window, peak.cut, peak.end)
    points = body.points(np.array([x]))[0]
    outlines = points[body.mesh.triangles[:, SIDES[:, :2].ravel()]]
    cuts = averaged.analysed.solution.stresses.cuts
    own = averaged.cuts_of(criterion)
    nearest = np.abs(outlines.mean(axis=1)[:, None] - points[cuts.ends[own]].ravel()).argmin(axis=1)
    values = _utilisations(averaged, peak)[peak.window].ravel()[nearest]
    if criterion.of_bonds:
        values *= np.isin(np.arange(len(values)), cuts.triangles[np.isin(cuts.cuts, own)])
    items = (
        Shading(np.stack([outlines.real, outlines.imag], axis=-1), values, "Utilisation"),
        Marker((worst.real, worst.imag), "worst"),
    )
    caption = (
        f"The solid at x = {x:.3f} m, averaged over {show(averaged.length, 'm')} of span, under "
        f"{peak.sums.combination(0).name}. The mark is the worst place, at {peak.utilisation:.2f}."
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
        Series(f"{peak.criterion.title.lower()}, any combination", peak.ceilings / peak.criterion.limit)
        for peak in averaged.peaks
        if len(peak.criterion.stresses) == 1
    ]
    series += [
        Series(f"{peak.criterion.title.lower()}, governing combination", _utilisations(averaged, peak).max(axis=(1, 2)))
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
