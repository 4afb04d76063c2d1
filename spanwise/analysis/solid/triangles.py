"""The six-node triangle, with curved sides. Its nodes are the corners, then the middles of sides 01, 12 and 20.

A point or a vector in the section is the complex number y + iz. A place in a triangle is three area coordinates.
"""

from dataclasses import dataclass

import numpy as np

from spanwise.analysis.section.mesh import NEXT, Vectors
from spanwise.core.arrays import Floats

SIDES = np.array([[0, 3, 1], [1, 4, 2], [2, 5, 0]])
"""The start, middle and end of each side."""

NODE_PLACES = np.concatenate([np.eye(3), (np.eye(3) + np.eye(3)[NEXT]) / 2])


def _rule() -> tuple[Floats, Floats]:
    """The six points that integrate a polynomial of degree four, in closed form (Strang and Fix 1973)."""
    signs = np.array([1.0, -1.0])
    near = (8 - np.sqrt(10) + signs * np.sqrt(38 - 44 * np.sqrt(0.4))) / 18
    weights = (620 + signs * np.sqrt(213125 - 53320 * np.sqrt(10))) / 3720
    return np.concatenate([each + (1 - 3 * each) * np.eye(3) for each in near]), np.repeat(weights, 3)


GAUSS_PLACES, GAUSS_WEIGHTS = _rule()


def shapes(places: Floats) -> Floats:
    """Return the weights (k, 6) of the nodes at `places` (k, 3)."""
    return np.concatenate([places * (2 * places - 1), 4 * places * places[:, NEXT]], axis=1)


def side_shapes(share: Floats) -> Floats:
    """Return the weights (..., 3) of a side's start, middle and end, at a `share` of the way along it."""
    return np.stack([(1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)], axis=-1)


def _shape_slopes(places: Floats) -> tuple[Floats, Floats]:
    """Each (k, 6): towards corner 1 and towards corner 2. A central difference is exact for a quadratic."""
    steps = np.array([[-0.5, 0.5, 0.0], [-0.5, 0.0, 0.5]])
    first, second = (shapes(places + step) - shapes(places - step) for step in steps)
    return first, second


@dataclass(frozen=True, eq=False)
class Mapped:
    """At k places in each of t triangles: the `gradients` (t, k, 6) of the shapes, and the `areas` (t, k).

    An area is the one that the triangle would have if it were stretched everywhere as it is at that place.
    """

    gradients: Vectors
    areas: Floats


def stretch(nodes: Vectors, places: Floats) -> Floats:
    """Return `Mapped.areas` alone, for triangles with the `nodes` (..., 6)."""
    first, second = _shape_slopes(places)
    return np.asarray(((nodes @ first.T).conj() * (nodes @ second.T)).imag / 2)


def mapped(nodes: Vectors, places: Floats) -> Mapped:
    """Return the gradients and areas at `places` (k, 3) in triangles with the `nodes` (t, 6)."""
    first, second = _shape_slopes(places)
    along_first = nodes @ first.T
    along_second = nodes @ second.T
    jacobian = (along_first.conj() * along_second).imag
    gradients = (1j * along_first / jacobian)[..., None] * second - (1j * along_second / jacobian)[..., None] * first
    return Mapped(gradients, jacobian / 2)


def swept_gradients(
    nodes: Vectors, drift: Vectors, places: Floats = GAUSS_PLACES, shares: Floats = GAUSS_WEIGHTS
) -> tuple[Floats, Floats]:
    """Return what strain needs at the Gauss points (t, points, 6 nodes, 4), and the points' areas (t, points).

    The nodes move sideways by `drift` per metre of span. The first three entries are the gradient in x, y and z of a
    shape that is carried along with them. The fourth is the shape itself, which a slope along the span multiplies.
    """
    found = mapped(nodes, places)
    weights = shapes(places)
    entries = np.empty((*found.gradients.shape, 4))
    entries[..., 0] = -((drift @ weights.T).conj()[..., None] * found.gradients).real
    entries[..., 1] = found.gradients.real
    entries[..., 2] = found.gradients.imag
    entries[..., 3] = weights
    return entries, found.areas * shares
