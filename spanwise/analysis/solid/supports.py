"""Bearings under a solid: a bed of upright springs, and just enough restraint in plan.

A bearing rocks freely. Each spring feels the mean movement over the bearing's length, so it presses evenly there and
does not clamp the deck. In plan the start is held along x, and both ends along y, each in the mean over its bearings.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.loads import band
from spanwise.core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Seat:
    """One pad, or a piece of a strip, at the start (`end` 0) or the far end. It bears on the `sides` of the mesh.

    `along` is its range of x, and `across` its range of y halfway along that. `modulus` is pressure over sinking.
    """

    end: int
    along: tuple[float, float]
    across: tuple[float, float]
    sides: Ints
    modulus: float


@dataclass(frozen=True, eq=False)
class Supports:
    """One entry for each spring. `along_x` (springs, freedoms) gives its mean movement along x.

    `seats` and `ends` say where it belongs, `areas` what it stands for, and `points` (springs, 3) where it is.
    """

    solid: Solid
    along_x: csr_array
    seats: Ints
    ends: Ints
    areas: Floats
    stiffness: Floats
    points: Floats

    def moves(self, axis: int) -> csr_array:
        """Return the matrix from the freedoms to each spring's movement along an `axis`."""
        return csr_array((self.along_x.data, self.along_x.indices + axis, self.along_x.indptr), self.along_x.shape)

    def end_resultants(self, reactions: Floats) -> Floats:
        """Return the resultant (cases, 2, 6) about the origin of the `reactions` (cases, springs, 3) at each end."""
        forces_and_moments = np.concatenate([reactions, np.cross(self.points, reactions)], axis=-1)
        return np.asarray((self.ends == np.arange(2)[:, None]) @ forces_and_moments)

    @cached_property
    def shares(self) -> Floats:
        """(2, springs): each spring's share of the area at the start and at the far end."""
        areas = self.areas * (self.ends == np.arange(2)[:, None])
        return np.asarray(areas / areas.sum(axis=1, keepdims=True))

    @cached_property
    def held(self) -> csr_array:
        """(3, freedoms): the movements in plan that stay zero: x and y at the start, and y at the far end."""
        rows = [csr_array(self.shares[[end]]) @ self.moves(axis) for end, axis in ((0, 0), (0, 1), (1, 1))]
        return csr_array(vstack(rows))

    @cached_property
    def sliding(self) -> Floats:
        """(freedoms, 3): the movements of the whole solid in plan that each move one of `held` by 1."""
        pieces = []
        for body in self.solid.bodies:
            moves = np.zeros((*body.shape, 3))
            moves[..., 0, 0] = moves[..., 1, 1] = 1
            moves[..., 0, 2] = -body.coefficients.real.T
            moves[..., 1, 2] = body.splines.centres
            pieces.append(moves.reshape(-1, 3))
        rigid = np.concatenate(pieces)
        return np.asarray(rigid @ np.linalg.inv(self.held @ rigid))

    def springs(self) -> csr_array:
        """Return the stiffness (freedoms, freedoms) of the bed, with three springs that stop the solid from sliding.

        Statics gives the reactions in plan. They are applied as loads, so those three springs stay unstrained.
        """
        first, last = (np.flatnonzero(self.ends == end) for end in (0, 1))
        near, far = first[[len(first) // 2]], last[[len(last) // 2]]
        along = self.moves(0)[near] + self.moves(0)[far]
        rows = vstack([self.moves(2), along, self.moves(1)[near], self.moves(1)[far]])
        stiffness = np.append(self.stiffness, np.full(3, self.stiffness.sum()))
        return csr_array(rows.T @ rows.multiply(stiffness[:, None]))


def soffit_sides(body: Body, x: float, soffit: Floats, gap: float) -> Ints:
    """Return the faces that lie within `gap` of the line `soffit` (2, 2), which are all that can bear."""
    sides = body.mesh.seen_from(-1j)
    start, end = soffit @ np.array([1, 1j])
    heights = ((body.points(np.array([x]), sides)[0] - start) * abs(end - start) / (end - start)).imag
    return np.asarray(sides[heights.max(axis=1) < gap])


def supports(solid: Solid, seats: Sequence[Seat]) -> Supports:
    """Return a spring at each Gauss point of the faces that rest on the `seats`."""
    rows, areas, points = [], [], []
    for seat in seats:
        body = solid.end_body(seat.end)
        (start, end), (low, high) = np.array(seat.along)[:, None], np.array(seat.across)[:, None]
        under = band(body, seat.sides, (start + end) / 2, low, high)
        means = body.splines.means(start, end)[0]
        used = np.flatnonzero(means > 1e-12)
        weights = under.shapes[0].reshape(-1, 3)
        nodes = np.repeat(under.nodes, under.shapes.shape[2], axis=0)
        columns = body.numbers(nodes[..., None], used)[..., 0].ravel()
        values = (weights[..., None] * means[used]).ravel()
        springs = np.repeat(np.arange(len(nodes)), 3 * len(used))
        rows.append(csr_array((values, (springs, columns)), shape=(len(nodes), solid.size)))
        areas.append(under.shares.ravel() * under.widths * (end - start))
        places = ((means @ body.coefficients)[nodes] * weights).sum(axis=1)
        points.append(np.column_stack([np.repeat(under.x, len(places)), places.real, places.imag]))
    numbers = np.repeat(np.arange(len(seats)), [len(each) for each in areas])
    ends = np.array([seat.end for seat in seats])[numbers]
    moduli = np.array([seat.modulus for seat in seats])[numbers]
    area = np.concatenate(areas)
    return Supports(solid, csr_array(vstack(rows)), numbers, ends, area, moduli * area, np.concatenate(points))
