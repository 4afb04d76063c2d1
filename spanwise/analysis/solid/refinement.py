"""Two ways to refine a coarse mesh of a printed section, which has two triangles between each two rungs.

Two triangles are too stiff, and lopsided: they overstate stresses near a block by a tenth and more. Four, crossed
through the middle, do nearly as well as eight, and add only nodes that no neighbour shares.
"""

from dataclasses import replace

import numpy as np

from spanwise.analysis.section.mesh import NEXT, TURNS
from spanwise.analysis.solid.mesh import SectionMesh, chained, straight_sided, with_middles
from spanwise.analysis.solid.triangles import NODE_PLACES, shapes
from spanwise.core.arrays import Ints

_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])

_SQUARE = 1.1
"""A cut between two rungs counts if it is no more than this many times as long as they are."""


def _diagonals(mesh: SectionMesh) -> Ints:
    """(k, 2, 6): the pairs of triangles that share their longest inner side, turned so that it is their first."""
    points, triangles = mesh.points[len(mesh.points) // 2], mesh.triangles
    lengths = np.abs(points[triangles[:, :3]] - points[triangles[:, NEXT]])
    lengths[np.isin(triangles[:, 3:], np.concatenate([mesh.faces[:, 1], *mesh.cuts]))] = 0
    turns = TURNS[lengths.argmax(axis=1)]
    turned = np.take_along_axis(triangles, np.hstack([turns, turns + 3]), axis=1)
    paired = turned[(np.bincount(turned[:, 3])[turned[:, 3]] == 2) & (lengths.max(axis=1) > 0)]
    return np.asarray(paired[np.argsort(paired[:, 3], kind="stable")].reshape(-1, 2, 6))


def crossed(mesh: SectionMesh) -> SectionMesh:
    """Return the same shape with each pair of triangles cut along its other diagonal too."""
    pairs = _diagonals(mesh)
    first, second, apex, centre, after, before = np.moveaxis(pairs, -1, 0)
    # A new node halfway from the centre to each corner. A triangle's first corner is the other's second.
    to_first, to_apex = mesh.points.shape[1] + np.arange(2 * first.size).reshape(2, *first.shape)
    to_second = to_first[:, ::-1]
    halves = [(first, centre, apex, to_first, to_apex, before), (centre, second, apex, to_second, after, to_apex)]
    added = mesh.points[:, pairs] @ shapes(np.array([[0.75, 0.25, 0.0], [0.25, 0.25, 0.5]])).T
    whole = mesh.triangles[~np.isin(mesh.triangles[:, 3:], centre).any(axis=1)]
    return replace(
        mesh,
        points=np.hstack([mesh.points, np.moveaxis(added, -1, 1).reshape(len(added), -1)]),
        triangles=np.concatenate([whole, *(np.stack(half, axis=-1).reshape(-1, 6) for half in halves)]),
    )


def _between_rungs(mesh: SectionMesh) -> list[list[int]]:
    """Lines from the middle of one face to that of the other, through the middle of a diagonal."""
    points, found = mesh.points[len(mesh.points) // 2], []
    bead = np.median([abs(points[cut[0]] - points[cut[-1]]) for cut in mesh.cuts[: len(mesh.cuts) - mesh.bonds]])
    on_faces = set(mesh.faces[:, 1].tolist())
    for near, far in _diagonals(mesh).tolist():
        for side in (4, 5):
            start, end = near[side], far[side]
            if {start, end} <= on_faces and 1 / _SQUARE < abs(points[start] - points[end]) / bead < _SQUARE:
                found.append([start, near[3], end])
    return found


def quartered(mesh: SectionMesh) -> SectionMesh:
    """Return the same shape with every triangle cut in four, and with one more cut between each two rungs."""
    triangles, middles = with_middles(mesh.triangles[:, _QUARTERS].reshape(-1, 3), mesh.points.shape[1])
    places = (NODE_PLACES[_QUARTERS] + NODE_PLACES[_QUARTERS[:, NEXT]]).reshape(-1, 3) / 2
    points = straight_sided(mesh.points, triangles)
    points[:, triangles[:, 3:].reshape(-1, len(places))] = mesh.points[:, mesh.triangles] @ shapes(places).T
    added = _between_rungs(mesh)
    cuts = tuple(chained(line, middles) for line in (*added, *(cut.tolist() for cut in mesh.cuts)))
    return SectionMesh(mesh.stations, points, triangles, cuts, mesh.bonds, len(added))
