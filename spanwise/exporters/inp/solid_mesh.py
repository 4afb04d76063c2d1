"""A layered solid model as C3D15 wedges. They lack the three nodes that ours have in the middle of their long faces."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_diag, csr_array, eye_array, kron

from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.ties import tie
from spanwise.analysis.solid.triangles import SIDES
from spanwise.core.arrays import Floats, Ints
from spanwise.exporters.inp.constraints import Equation


@dataclass(frozen=True, eq=False)
class Wedges:
    """`nodes` is (n, 3). For each body, `elements` is (layers, triangles, 15) and `numbers` is (section nodes, levels).

    `spread` gives the solid's freedoms from the movements of the nodes, so its transpose turns loads into nodal forces.
    """

    solid: Solid
    nodes: Floats
    elements: tuple[Ints, ...]
    numbers: tuple[Ints, ...]
    spread: csr_array

    def ties(self) -> list[Equation]:
        """Return the equations by which the ends of the printed body follow the blocks."""
        equations = []
        for end, block in enumerate(self.solid.blocks):
            found = tie(self.solid.printed, block)
            followers = self.numbers[0][found.nodes, -end]
            leaders = self.numbers[1 + end][found.hosts, end - 1]
            for follower, hosts, weights in zip(followers, leaders, found.weights, strict=True):
                used = np.abs(weights) > 1e-10
                nodes, factors = np.append(follower, hosts[used]), np.append(1.0, -weights[used])
                equations += [(3 * nodes + axis, factors) for axis in range(3)]
        return equations


def _numbers(body: Body) -> Ints:
    """A number for each node of the section at each level, or -1 where a wedge has none."""
    is_used = np.ones(body.shape[:2], bool)
    is_used[body.mesh.triangles[:, 3:], 1::2] = False
    return np.where(is_used, np.cumsum(is_used).reshape(is_used.shape) - 1, -1)


def _interpolation(body: Body, numbers: Ints) -> csr_array:
    """From a value at each node to the splines' coefficients."""
    places = np.arange(numbers.size).reshape(numbers.shape)
    rows, columns, weights = [places[numbers >= 0]], [numbers[numbers >= 0]], [np.ones(numbers.max() + 1)]
    sides = body.mesh.triangles[:, SIDES].reshape(-1, 3)
    start, middle, end = sides[np.unique(sides[:, 1], return_index=True)[1]].T
    # The middle of a face with eight nodes has half of each mid-side, less a quarter of each corner.
    below, between, above = slice(0, -1, 2), slice(1, None, 2), slice(2, None, 2)
    halves = [(middle, below), (middle, above), (start, between), (end, between)]
    quarters = [(corner, level) for corner in (start, end) for level in (below, above)]
    for weight, sources in ((0.5, halves), (-0.25, quarters)):
        for nodes, levels in sources:
            rows.append(places[middle, between].ravel())
            columns.append(numbers[nodes, levels].ravel())
            weights.append(np.full(len(rows[-1]), weight))
    everywhere = csr_array((np.concatenate(weights), (np.concatenate(rows), np.concatenate(columns))))
    fit = np.linalg.inv(body.splines.values(body.splines.centres)).round(12)
    return csr_array(kron(eye_array(len(numbers)), csr_array(fit), format="csr") @ everywhere)


def wedges_of(solid: Solid) -> Wedges:
    """Return the mesh of a solid whose splines are quadratic and have a kink at every break."""
    nodes: list[Floats] = []
    elements, all_numbers, spreads = [], [], []
    for body in solid.bodies:
        numbers, x = _numbers(body), body.splines.centres
        spreads.append(_interpolation(body, numbers))
        points = body.points(x).T
        is_used = numbers >= 0
        numbers = np.where(is_used, numbers + sum(map(len, nodes)), -1)
        nodes.append(np.stack([np.broadcast_to(x, points.shape), points.real, points.imag], axis=-1)[is_used])
        corners, sides = body.mesh.triangles[:, :3], body.mesh.triangles[:, 3:]
        near, middle, far = numbers.T[:-1:2], numbers.T[1::2], numbers.T[2::2]
        parts = [near[:, corners], far[:, corners], near[:, sides], far[:, sides], middle[:, corners]]
        elements.append(np.concatenate(parts, axis=2))
        all_numbers.append(numbers)
    spread = csr_array(kron(block_diag(spreads), eye_array(3), format="csr"))
    return Wedges(solid, np.concatenate(nodes), tuple(elements), tuple(all_numbers), spread)
