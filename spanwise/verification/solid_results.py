"""From CalculiX's stresses at its integration points to the nominal stresses on the cuts of a solid model."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from spanwise.analysis.solid.cuts import ALONG, STRESSES
from spanwise.analysis.solid.model import Outcome, SolidRecord
from spanwise.analysis.solid.triangles import swept_gradients
from spanwise.core.arrays import Floats
from spanwise.exporters.inp import wedges
from spanwise.exporters.inp.solid_job import SolidJob
from spanwise.result import Comparison

_TENSOR = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])
"""Where each entry of the stress tensor stands among xx, yy, zz, xy, xz and yz."""


def _on_cuts(job: SolidJob, x: float, stresses: Floats) -> Floats:
    """(steps, cuts, 7), from the `stresses` (steps, entries of the cuts, 3 points, 3, 3) in the plane at `x`."""
    body, cuts, at = job.wedges.solid.printed, job.cuts, np.array([x])
    points, drift, triangles = body.points(at)[0], body.drift(at)[0], body.mesh.triangles
    entries, areas = swept_gradients(points[triangles], drift[triangles], wedges.TRIANGLE_RULE, np.full(3, 1 / 3))
    areas = areas[cuts.triangles]
    forces = np.einsum("sepij,epj->sei", stresses, entries[cuts.triangles, :, cuts.corners, :3] * areas[..., None])
    levers, axis = cuts.levers(points, drift)
    found = np.zeros((len(cuts.ends), len(stresses), STRESSES))
    np.add.at(found, cuts.cuts, np.einsum("eki,sei->esk", levers, forces))
    # Along the span only the mean of the triangles that lie against the cut is compared.
    weights = areas * (cuts.corners >= 3)[:, None]
    weights /= np.bincount(cuts.cuts, weights.sum(axis=1))[cuts.cuts, None]
    direction = axis[cuts.cuts, :, None] * axis[cuts.cuts, None]
    np.add.at(found[..., ALONG], cuts.cuts, np.einsum("sepij,eij,ep->es", stresses, direction, weights)[..., None])
    return found.swapaxes(0, 1)


def _window_weights(breaks: Floats, windows: Floats) -> Floats:
    """(windows, layers * 3): the mean over each window of the parabola through each layer's three planes."""
    starts, lengths = breaks[:-1], np.diff(breaks)
    low, high = (np.clip(2 * (bound[:, None] - starts) / lengths - 1, -1, 1)[..., None] for bound in windows)
    places = (low + high + (high - low) * wedges.GAUSS) / 2
    shares = (high - low) * wedges.GAUSS_WEIGHTS * lengths[:, None]
    weights = np.einsum("wlg,wlgp->wlp", shares, wedges.along(places / wedges.GAUSS[-1])).reshape(len(low), -1)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def outcomes(job: SolidJob, windows: Floats, steps: Sequence[Mapping[str, Floats]]) -> Iterator[Outcome]:
    """Yield the outcome of each load step, from its printed tables."""
    breaks, bed = job.wedges.solid.printed.splines.breaks, job.model.supports
    touching, rows = np.unique(job.cuts.triangles, return_inverse=True)
    tables = np.array([step["S"].reshape(len(breaks) - 1, len(touching), 3, 3, 6) for step in steps])
    planes = [
        _on_cuts(job, (start + end + zeta * (end - start)) / 2, tables[:, layer, :, plane][:, rows][..., _TENSOR])
        for layer, (start, end) in enumerate(pairwise(breaks))
        for plane, zeta in enumerate(wedges.GAUSS)
    ]
    stresses = np.tensordot(_window_weights(breaks, windows), planes, axes=1)
    for number, step in enumerate(steps):
        moves = np.zeros((len(job.wedges.nodes) + len(bed.areas), 3))
        moves[job.deck.printed["U"]] = step["U"]
        reactions = np.bincount(bed.ends, -bed.stiffness * moves[len(job.wedges.nodes) :, 0]).astype(float)
        yield Outcome(stresses[:, number], reactions, job.gauges @ moves[: len(job.wedges.nodes)].ravel())


def comparisons(job: SolidJob, record: SolidRecord, steps: Sequence[Mapping[str, Floats]]) -> Iterator[Comparison]:
    """Yield each of the `record`'s readings beside the same figure from the printed `steps`."""
    found = list(outcomes(job, record.windows, steps))
    sums = [step.factors for step in job.steps]
    for reading in record.readings:
        other = reading.read(found[sums.index(reading.factors)])
        yield Comparison(reading.id, reading.label, reading.own, other, reading.unit, reading.scale, reading.is_limit)
