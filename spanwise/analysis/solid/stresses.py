"""The nominal stresses of every cut along the whole printed body, from its displacements."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from spanwise.analysis.solid.body import Body
from spanwise.analysis.solid.cuts import ACROSS, ALONG, STRESSES, Cuts, cuts_of
from spanwise.analysis.solid.splines import Splines
from spanwise.analysis.solid.stiffness import AXIS_OF_ENTRY, elasticity
from spanwise.analysis.solid.triangles import swept_gradients
from spanwise.core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class CutStresses:
    """`values` (samples, cuts, 7, cases) are those at the samples of the `splines`, which interpolate them."""

    cuts: Cuts
    splines: Splines
    values: Floats

    def windows(self, centres: Floats, length: float) -> tuple[Floats, Floats]:
        """Return the starts and ends of stretches of `length` round the `centres`, moved to lie within the body."""
        first, last = self.splines.knots[[0, -1]]
        length = min(length, last - first)
        starts = np.clip(centres - length / 2, first, last - length)
        return starts, starts + length

    def weights(self, centres: Floats, length: float) -> Floats:
        """Return the matrix (windows, samples) that averages the `values` over each of the `windows`."""
        return np.asarray(self.splines.means(*self.windows(centres, length)) @ self.splines.fit)


@dataclass(frozen=True, eq=False)
class _Reach:
    """The `nodes` on which each cut's stresses depend, listed cut by cut from its place in `starts`.

    `summing` gathers into that list what each entry of the cuts has for each node of its triangle.
    """

    nodes: Ints
    starts: Ints
    summing: csr_array
    ends: Ints


def _reach(cuts: Cuts, count: int) -> _Reach:
    keys, pair = np.unique(cuts.cuts[:, None] * count + cuts.mesh.triangles[cuts.triangles], return_inverse=True)
    summing = csr_array((np.ones(pair.size), (pair.ravel(), np.arange(pair.size))))
    firsts = np.arange(len(cuts.ends) + 1) * count
    return _Reach(
        keys % count, np.searchsorted(keys, firsts), summing, np.searchsorted(keys, firsts[:-1, None] + cuts.ends)
    )


def _influence(body: Body, cuts: Cuts, reach: _Reach, x: float) -> Floats:
    """(reach, 2, 3, 7): each stress at `x`, for a unit displacement of a node and for a unit slope of it along x."""
    points, drift = body.points(np.array([x]))[0], body.drift(np.array([x]))[0]
    entries, areas = swept_gradients(points[body.mesh.triangles], drift[body.mesh.triangles])
    own = entries[cuts.triangles, :, cuts.corners, :3] * areas[cuts.triangles, :, None]
    products = (entries.reshape(len(entries), -1, 24)[cuts.triangles].swapaxes(1, 2) @ own).reshape(-1, 12)
    law = np.zeros((4, 3, 2, 3, 3))
    for entry, hooke in enumerate(elasticity(body.material).transpose(3, 1, 2, 0)[AXIS_OF_ENTRY]):
        law[entry, :, entry // 3] = hooke
    forces = (products @ law.reshape(12, -1)).reshape(len(own), -1, 3)
    levers, axis = cuts.levers(points, drift)
    found = (reach.summing @ (forces @ levers.swapaxes(1, 2)).reshape(-1, 6 * STRESSES)).reshape(-1, 2, 3, STRESSES)
    # A face is free, so the stress along the span follows there from the strain and the stress across.
    found[..., ALONG] = body.material.poisson * found[..., ACROSS]
    for face in range(2):
        found[reach.ends[:, face], 1, :, ALONG.start + face] += body.material.modulus * axis * axis[:, :1]
    return np.asarray(found)


def cut_stresses(body: Body, moves: Floats) -> CutStresses:
    """Return the stresses for the displacements `moves` (nodes, splines, 3, cases) of a printed `body`."""
    cuts, splines = cuts_of(body.mesh), body.splines.broken
    reach, x, cases = _reach(cuts, len(moves)), splines.samples, moves.shape[-1]
    along = np.stack([body.splines.values(x), body.splines.slopes(x)], axis=1)
    values = np.empty((len(x), len(cuts.ends), STRESSES, cases))
    pieces = [slice(*reach.starts[cut : cut + 2]) for cut in range(len(cuts.ends))]
    if body.is_prism:
        influence = _influence(body, cuts, reach, x[0])
        along = along.swapaxes(1, 2).reshape(len(x), -1)
        for cut, piece in enumerate(pieces):
            local = moves[reach.nodes[piece]].swapaxes(0, 1).reshape(body.splines.count, -1, cases)
            by_spline = influence[piece].transpose(1, 3, 0, 2).reshape(2 * STRESSES, -1) @ local
            values[:, cut] = (along @ by_spline.reshape(along.shape[1], -1)).reshape(len(x), STRESSES, cases)
        return CutStresses(cuts, splines, values)
    for sample, weights in enumerate(along):
        influence = _influence(body, cuts, reach, x[sample]).reshape(-1, 6, STRESSES)
        used = np.flatnonzero(weights.any(axis=0))
        near = slice(used[0], used[-1] + 1)
        here = weights[:, near] @ moves.reshape(len(moves), body.splines.count, -1)[:, near]
        for cut, piece in enumerate(pieces):
            local = here[reach.nodes[piece]].reshape(-1, cases)
            np.dot(influence[piece].reshape(-1, STRESSES).T, local, out=values[sample, cut])
    return CutStresses(cuts, splines, values)
