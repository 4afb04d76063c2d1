"""The stiffness of a body, as a block for each two nodes of the section that share a triangle."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, csr_array

from spanwise.analysis.solid.body import Body
from spanwise.analysis.solid.splines import gauss_points
from spanwise.analysis.solid.triangles import swept_gradients
from spanwise.core.arrays import Bools, Floats, Ints
from spanwise.core.errors import SpanwiseError
from spanwise.materials.material import Material

AXIS_OF_ENTRY = np.array([0, 1, 2, 0])
"""The axis along which each entry of `swept_gradients` is a gradient."""


def elasticity(material: Material) -> Floats:
    """Return Hooke's law (3, 3, 3, 3), from a displacement's gradient to the stress."""
    shear = material.modulus / (2 + 2 * material.poisson)
    lame = 2 * shear * material.poisson / (1 - 2 * material.poisson)
    pairs = np.multiply.outer(np.eye(3), np.eye(3))
    return np.asarray(lame * pairs + shear * (pairs.transpose(0, 2, 1, 3) + pairs.transpose(0, 2, 3, 1)))


@dataclass(frozen=True, eq=False)
class Stiffness:
    """`values` is (node pairs, spline pairs, 3, 3). Each pair of `nodes` (2, k) stands once, the higher one first.

    `splines` (2, k) lists every two that overlap, in both orders.
    """

    body: Body
    nodes: Ints
    splines: Ints
    values: Floats

    def as_sparse(self, wanted: Bools, size: int) -> bsr_array:
        """Return the symmetric matrix of the `wanted` pairs of splines among `size` freedoms, in blocks of 3 × 3."""
        rows, columns = self.body.numbers(self.nodes[..., None], self.splines[:, None, wanted])[..., 0] // 3
        values, apart = self.values[:, wanted], self.nodes[0] != self.nodes[1]
        rows, columns = np.append(rows, columns[apart]), np.append(columns, rows[apart])
        values = np.concatenate([values, values[apart].swapaxes(2, 3)]).reshape(-1, 3, 3)
        pattern = csr_array((np.arange(len(rows)), (rows, columns)), shape=(size // 3, size // 3))
        return bsr_array((values[pattern.data], pattern.indices, pattern.indptr), shape=(size, size))


def _node_pairs(triangles: Ints, count: int) -> tuple[Ints, csr_array]:
    """The pairs, and the matrix that sums into them what each triangle has for each two of its nodes."""
    first, second = np.repeat(triangles, 6, axis=1).ravel(), np.tile(triangles, 6).ravel()
    lower = np.flatnonzero(first >= second)
    keys, pair = np.unique(first[lower] * count + second[lower], return_inverse=True)
    summing = csr_array((np.ones(len(lower)), (pair, lower)), shape=(len(keys), len(first)))
    return np.array(np.divmod(keys, count)), summing


def _section_integrals(body: Body, x: float, summing: csr_array) -> Floats:
    """(node pairs, 16): the integral over the section of each product of two entries of `swept_gradients`."""
    at, triangles = np.array([x]), body.mesh.triangles
    entries, areas = swept_gradients(body.points(at)[0, triangles], body.drift(at)[0, triangles])
    if areas.min() <= 0:
        cause = f"at x = {x:.3g} m the solid model's mesh folds over, so it cannot be trusted"
        raise SpanwiseError(cause, "Let the section change less along the span.", key="geometry")
    flat = entries.reshape(len(triangles), -1, 24)
    products = (flat * areas[..., None]).swapaxes(1, 2) @ flat
    return np.asarray(summing @ products.reshape(-1, 6, 4, 6, 4).swapaxes(2, 3).reshape(-1, 16))


def stiffness(body: Body) -> Stiffness:
    """Return the stiffness of one body, without supports."""
    splines, each = body.splines, body.splines.degree + 1
    nodes, summing = _node_pairs(body.mesh.triangles, body.shape[0])
    x, lengths = gauss_points(splines.breaks, each)
    values, slopes = splines.values(x), splines.slopes(x)
    pairs = np.array(np.nonzero(values.T @ values))
    along = np.stack([values, values, values, slopes], axis=1)
    law = elasticity(body.material)[:, AXIS_OF_ENTRY][..., AXIS_OF_ENTRY]
    # For each Gauss point along the span: from the section's 16 integrals to the stiffness.
    weights = np.einsum("g,gap,gbp,iajb->gabpij", lengths, along[..., pairs[0]], along[..., pairs[1]], law)
    weights = weights.reshape(len(x), 16, -1)
    if body.is_prism:
        blocks = _section_integrals(body, x[0], summing) @ weights.sum(axis=0)
    else:
        blocks = np.zeros((nodes.shape[1], weights.shape[2]))
        for points in np.arange(len(x)).reshape(-1, each):
            integrals = np.hstack([_section_integrals(body, x[point], summing) for point in points])
            reached = np.flatnonzero(weights[points].any(axis=(0, 1)))
            columns = slice(reached[0], reached[-1] + 1)
            blocks[:, columns] += integrals @ np.vstack(list(weights[points, :, columns]))
    return Stiffness(body, nodes, pairs, blocks.reshape(len(blocks), -1, 3, 3))
