"""Nominal stresses on the cuts across a body's beads and along its bonds: N / t ± 6 M / t², and V / t.

Where two beads meet they leave a notch as sharp as a crack, so a peak stress would only measure the mesh. The forces
on a cut do converge. They are summed from the forces that the triangles on either side put on its nodes.

A cut sweeps a surface along the span. Its frame is the wall's own: `axis` runs with the wall along the span, `normal`
is square to the cut, and `through` goes through the wall's thickness, or along the bond.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.analysis.section.mesh import Vectors
from spanwise.analysis.solid.mesh import SectionMesh
from spanwise.analysis.solid.triangles import SIDES
from spanwise.core.arrays import Floats, Ints
from spanwise.geometry.print_path import unit

ACROSS, ALONG, SHEAR, SLIP = slice(0, 2), slice(2, 4), slice(4, 6), 6
"""The stresses of a cut. At each of its two ends: normal to it, along the span, and the shear along the span. Last,
the mean shear along the cut itself."""

STRESSES = 7


def _in_space(x: float, vectors: Vectors) -> Floats:
    return np.stack([np.full(vectors.shape, x), vectors.real, vectors.imag], axis=-1)


@dataclass(frozen=True, eq=False)
class Cuts:
    """One entry for each node of a cut in each triangle that touches it.

    `corners` is the node's number within the triangle. `signs` is 1 for a triangle on the left, and -1 on the right.
    """

    mesh: SectionMesh
    cuts: Ints
    triangles: Ints
    corners: Ints
    signs: Floats

    @cached_property
    def ends(self) -> Ints:
        """(cuts, 2): the first and the last node."""
        return np.array([cut[[0, -1]] for cut in self.mesh.cuts])

    def levers(self, points: Vectors, drift: Vectors) -> tuple[Floats, Floats]:
        """Return the stresses (entries, 7, 3) for a unit force of each entry, and each cut's axis (cuts, 3).

        The forces are per metre of x. The stresses along the span are left zero.
        """
        first, last = points[self.ends].T
        sweep = _in_space(1.0, drift[self.ends].mean(axis=1))
        axis = unit(sweep)
        chord = _in_space(0.0, last - first)
        through = unit(chord - axis * (chord * axis).sum(axis=1, keepdims=True))
        normal = np.cross(through, axis)
        thickness = (chord * through).sum(axis=1)
        nodes = self.mesh.triangles[self.triangles, self.corners]
        arms = (_in_space(0.0, points[nodes] - (first + last)[self.cuts] / 2) * through[self.cuts]).sum(axis=1)
        # Each side gives the whole force, so the two are averaged.
        mean = self.signs / 2 / (thickness * np.linalg.norm(sweep, axis=1))[self.cuts]
        at_faces = mean[:, None] * (1 + 6 * (arms / thickness[self.cuts])[:, None] * np.array([-1, 1]))
        levers = np.zeros((len(nodes), STRESSES, 3))
        levers[:, ACROSS] = at_faces[..., None] * normal[self.cuts, None]
        # A bond is not a plate's thickness, so its shear is taken as even.
        is_bond = self.cuts >= len(self.ends) - self.mesh.bonds
        levers[:, SHEAR] = np.where(is_bond[:, None], mean[:, None], at_faces)[..., None] * axis[self.cuts, None]
        levers[:, SLIP] = mean[:, None] * through[self.cuts]
        return levers, axis


def cuts_of(mesh: SectionMesh) -> Cuts:
    """Find the triangles on each side of every cut, by walking round its corners up to a face or the cut itself."""
    sides = {
        (start, end): (triangle, side)
        for triangle, own in enumerate(mesh.triangles[:, SIDES[:, ::2]].tolist())
        for side, (start, end) in enumerate(own)
    }
    corners = mesh.triangles[:, :3].tolist()
    entries = []
    for number, cut in enumerate(mesh.cuts):
        for sign, line in ((1, cut[::2].tolist()), (-1, cut[::-2].tolist())):
            for index, node in enumerate(line[:-1]):
                triangle, side = sides[node, line[index + 1]]
                entries.append((number, triangle, 3 + side, sign))
                # Anticlockwise round the start of this piece.
                found: tuple[int, int] | None = (triangle, side)
                while found:
                    entries.append((number, *found, sign))
                    behind = corners[found[0]][found[1] - 1]
                    found = None if index and behind == line[index - 1] else sides.get((node, behind))
            # Clockwise round the end of the last piece.
            found = sides[line[-2], line[-1]]
            while found:
                entries.append((number, found[0], (found[1] + 1) % 3, sign))
                found = sides.get((corners[found[0]][found[1] - 1], line[-1]))
    numbers, triangles, nodes, signs = np.array(entries).T
    return Cuts(mesh, numbers, triangles, nodes, signs.astype(float))
