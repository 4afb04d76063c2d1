"""One mesh of six-node triangles that fits a section at all its stations. A point (y, z) is y + iz."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.analysis.section.mesh import NEXT, Vectors
from spanwise.analysis.solid.triangles import SIDES
from spanwise.core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class SectionMesh:
    """`points` is (stations, nodes) and `triangles` (t, 6), anticlockwise.

    Each of the `cuts` is a chain of nodes along the sides of triangles, square across one bead or along a bond. The
    last `bonds` of them are the bonds, and the first `added` are those that only a refined mesh has.
    """

    stations: Floats
    points: Vectors
    triangles: Ints
    cuts: tuple[Ints, ...] = ()
    bonds: int = 0
    added: int = 0

    @cached_property
    def faces(self) -> Ints:
        """(k, 3): start, middle and end of the sides that only one triangle has, with the material on their left."""
        sides = self.triangles[:, SIDES].reshape(-1, 3)
        return np.asarray(sides[np.bincount(sides[:, 1])[sides[:, 1]] == 1])

    @cached_property
    def top(self) -> Ints:
        """The `faces` that one sees from above."""
        return self.seen_from(1j)

    @cached_property
    def sides(self) -> dict[int, Ints]:
        """The `faces` that one sees from +y (1) and from -y (-1)."""
        return {side: self.seen_from(side) for side in (1, -1)}

    def seen_from(self, direction: complex) -> Ints:
        """Return the `faces` that one sees from far away in a `direction`, such as 1j for above."""
        turned = self.points[len(self.points) // 2] * (1j / direction)
        start, _, end = turned[self.faces].T
        facing = start.real - end.real > 1e-6
        start, end = start[facing], end[facing]
        middle = (start + end)[:, None] / 2
        share = (middle.real - start.real) / (end.real - start.real)
        is_behind = (share >= 0) & (share <= 1) & ((start + share * (end - start)).imag > middle.imag + 1e-6)
        return np.asarray(self.faces[facing][~is_behind.any(axis=1)])


def with_middles(corners: Ints, count: int) -> tuple[Ints, dict[tuple[int, int], int]]:
    """Number a node on each side of the triangles `corners` (t, 3), from `count` on.

    Returns the triangles (t, 6), and the new node between any two corners, in either order.
    """
    low = np.minimum(corners, corners[:, NEXT])
    high = np.maximum(corners, corners[:, NEXT])
    keys, sides = np.unique(low * count + high, return_inverse=True)
    middles = {divmod(key, count): node for node, key in enumerate(keys.tolist(), count)}
    middles |= {(second, first): node for (first, second), node in middles.items()}
    return np.concatenate([corners, count + sides.reshape(-1, 3)], axis=1), middles


def straight_sided(points: Vectors, triangles: Ints) -> Vectors:
    """Return the corners' `points` (stations, k), followed by a node halfway along each side."""
    found = np.zeros((len(points), triangles.max() + 1), complex)
    found[:, : points.shape[1]] = points
    found[:, triangles[:, 3:]] = (points[:, triangles[:, :3]] + points[:, triangles[:, NEXT]]) / 2
    return found


def chained(corners: list[int], middles: dict[tuple[int, int], int]) -> Ints:
    """Return a line of `corners` with the nodes between them."""
    nodes = corners[:1]
    for corner in corners[1:]:
        nodes += [middles[nodes[-1], corner], corner]
    return np.array(nodes)


def block_mesh(stations: Floats, corners: Floats, size: float) -> SectionMesh:
    """Return a grid of cells of about `size` in the quadrilaterals `corners` (stations, 4, 2), in mirror image."""
    right, left, top_left, top_right = (corners @ np.array([1, 1j])).T[..., None, None]
    columns = 2 * int(np.ceil(np.abs(top_left - top_right).max() / size / 2))
    rows = max(int(np.ceil(np.abs(top_right - right).max() / size - 1e-9)), 4)
    up = np.linspace(0, 1, rows + 1)
    across = np.linspace(0, 1, columns + 1)[:, None]
    grid = (right + across * (left - right)) * (1 - up) + (top_right + across * (top_left - top_right)) * up
    numbers = np.arange(grid[0].size).reshape(grid[0].shape)
    cells = np.stack([numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]], axis=-1)
    # The diagonals alternate, so that the mesh has no grain.
    is_odd = np.add.outer(np.arange(columns), np.arange(rows)) % 2 == 1
    cells[is_odd] = np.roll(cells[is_odd], 1, axis=-1)
    triangles, _ = with_middles(cells[..., [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3), numbers.size)
    return SectionMesh(stations, straight_sided(grid.reshape(len(stations), -1), triangles), triangles)
