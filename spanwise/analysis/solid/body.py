"""The bodies of a solid model, and the numbering of their freedoms."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.analysis.section.mesh import Vectors
from spanwise.analysis.solid.mesh import SectionMesh
from spanwise.analysis.solid.splines import Splines
from spanwise.core.arrays import Floats, Ints
from spanwise.materials.material import Material


@dataclass(frozen=True, eq=False)
class Body:
    """A section's mesh carried along the span. The `splines` describe both its shape and its displacements.

    A freedom is the coefficient of one spline, for one axis, at one node of the section. They are numbered from
    `first`, in the order of `shape`.
    """

    mesh: SectionMesh
    splines: Splines
    material: Material
    first: int

    @property
    def shape(self) -> tuple[int, int, int]:
        """The number of nodes, of splines and of axes."""
        return self.mesh.points.shape[1], self.splines.count, 3

    @property
    def freedoms(self) -> slice:
        return slice(self.first, self.first + int(np.prod(self.shape)))

    @property
    def start(self) -> float:
        return float(self.splines.knots[0])

    @property
    def end(self) -> float:
        return float(self.splines.knots[-1])

    def numbers(self, nodes: Ints, splines: Ints) -> Ints:
        """Return the freedoms (..., 3) of `nodes` and `splines`, which broadcast."""
        return np.asarray(self.first + 3 * (nodes * self.splines.count + splines)[..., None] + np.arange(3))

    @cached_property
    def coefficients(self) -> Vectors:
        """(splines, nodes): the shape, as y + iz."""
        stations = self.mesh.stations
        weights = np.array([np.interp(self.splines.samples, stations, row) for row in np.eye(len(stations))])
        return np.asarray(self.splines.fit @ weights.T @ self.mesh.points)

    @cached_property
    def is_prism(self) -> bool:
        """Whether the section stays the same, and moves along a straight line if at all."""
        slopes = np.diff(self.coefficients, axis=0) / np.diff(self.splines.centres)[:, None]
        return bool(np.abs(slopes - slopes[0, 0]).max() < 1e-6)

    def points(self, x: Floats, nodes: Ints | slice = slice(None)) -> Vectors:
        """Return the places (x, ...) of the `nodes`, as y + iz."""
        return np.asarray(np.tensordot(self.splines.values(x), self.coefficients[:, nodes], axes=1))

    def drift(self, x: Floats) -> Vectors:
        """Return how far each node (x, nodes) moves sideways per metre of span."""
        return np.asarray(self.splines.slopes(x) @ self.coefficients)


@dataclass(frozen=True, eq=False)
class Solid:
    """A `printed` body, with either no `blocks` or one cast against each of its ends."""

    printed: Body
    blocks: tuple[Body, ...]

    @property
    def bodies(self) -> tuple[Body, ...]:
        """In the order of their freedoms."""
        return (self.printed, *self.blocks)

    @property
    def size(self) -> int:
        return int(self.bodies[-1].freedoms.stop)

    def end_body(self, end: int) -> Body:
        """Return the body at the start (0) or at the far end (1)."""
        return self.blocks[end] if self.blocks else self.printed

    def end_x(self, end: int) -> float:
        """Return the x of the start (0) or of the far end (1)."""
        return self.end_body(1).end if end else self.end_body(0).start
