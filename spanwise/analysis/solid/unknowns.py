"""Choose the unknowns that stand for a solid's freedoms.

Where the printed body meets a block it follows the block. And a solid that is its own mirror image about mid-span
falls apart into two problems of half the size, one symmetric and one antisymmetric. Together they are exact for any
load, at about a quarter of the work.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.ties import tie
from spanwise.core.arrays import Floats, Ints

_MIRRORED_AXES = np.array([-1.0, 1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Unknowns:
    """`spread` (freedoms, unknowns) gives the freedoms, and `groups` has each unknown's group, in rising order.

    The first groups are the printed body's nodes. `fold` (splines, 3, k) gives a node's freedoms along each axis from
    the k unknowns that it has for that axis.
    """

    spread: csr_array
    groups: Ints
    fold: Floats


def _are_mirrored(first: Body, second: Body, span: float) -> bool:
    return (
        first.shape == second.shape
        and first.material == second.material
        and np.array_equal(first.mesh.triangles, second.mesh.triangles)
        and np.allclose(first.splines.knots, span - second.splines.knots[::-1], rtol=0, atol=1e-9)
        and np.allclose(first.coefficients, second.coefficients[::-1], rtol=0, atol=1e-8)
    )


def _mirror(solid: Solid, springs: csr_array) -> csr_array | None:
    """The matrix that mirrors the displacements about mid-span, if the solid and its `springs` are symmetric."""
    twins = list(zip(solid.bodies, (solid.printed, *solid.blocks[::-1]), strict=True))
    if not all(_are_mirrored(body, twin, solid.end_x(1)) for body, twin in twins):
        return None
    images = np.concatenate([np.arange(solid.size)[t.freedoms].reshape(t.shape)[:, ::-1].ravel() for _, t in twins])
    mirror = csr_array((np.tile(_MIRRORED_AXES, solid.size // 3), (np.arange(solid.size), images)))
    return mirror if abs(mirror @ springs @ mirror - springs).max() < 1e-7 * springs.max() else None


def _tied(solid: Solid, ends: int, splines: Ints) -> tuple[csr_array, Ints]:
    """`Unknowns.spread` and `groups`, for some `splines` of the printed body and for the first `ends` blocks."""
    printed, nodes = solid.printed, np.arange(solid.printed.shape[0])
    groups = np.full(solid.size, -1)
    groups[printed.numbers(nodes[:, None], splines)] = nodes[:, None, None]
    followers, leaders, weights = [], [], []
    for end, block in enumerate(solid.blocks[:ends]):
        own = np.array(end * (printed.splines.count - 1))
        face = np.array((1 - end) * (block.splines.count - 1))
        # Only a block's face touches the printed body, so it is a group apart from what lies behind it.
        is_face = np.arange(block.splines.count) == face
        groups[block.freedoms] = groups.max() + 1 + np.repeat(2 * np.arange(block.shape[0])[:, None] + is_face, 3)
        groups[printed.numbers(nodes, own)] = groups.max() + 1 + nodes[:, None]
        found = tie(printed, block)
        leaders.append(block.numbers(found.hosts, face))
        followers.append(np.broadcast_to(printed.numbers(found.nodes[:, None], own), leaders[-1].shape))
        weights.append(np.broadcast_to(found.weights[..., None], leaders[-1].shape))
        groups[followers[-1]] = -1
    free = np.flatnonzero(groups >= 0)
    free = free[np.argsort(groups[free], kind="stable")]
    numbers = np.empty(solid.size, np.intp)
    numbers[free] = np.arange(len(free))
    rows = np.concatenate([free, *(each.ravel() for each in followers)])
    columns = numbers[np.concatenate([free, *(each.ravel() for each in leaders)])]
    values = np.concatenate([np.ones(len(free)), *(each.ravel() for each in weights)])
    spread = csr_array((values, (rows, columns)), shape=(solid.size, len(free)))
    return spread, np.unique(groups[free], return_inverse=True)[1]


def unknowns(solid: Solid, springs: csr_array) -> list[Unknowns]:
    """Return the unknowns of each problem that must be solved. They share their groups, and their solutions add up."""
    count, tied = solid.printed.splines.count, int(bool(solid.blocks))
    mirror = _mirror(solid, springs)
    splines = np.arange(tied, count - tied if mirror is None else (count + 1) // 2)
    spread, groups = _tied(solid, 2 if mirror is None else 1, splines)
    fold = np.repeat(np.eye(count)[:, None, splines], 3, axis=1)
    if mirror is None:
        return [Unknowns(spread, groups, fold)]
    image, folded = mirror @ spread, fold[::-1] * _MIRRORED_AXES[:, None]
    return [Unknowns(csr_array(spread + sign * image), groups, fold + sign * folded) for sign in (1, -1)]
