"""Where to cut across the bead: like the rungs of a ladder along the print path. A point (y, z) is y + iz.

Arrays of points are (stations, k). Every choice is made at one station, and then holds for all.
"""

from itertools import pairwise

import numpy as np

from spanwise.analysis.section.mesh import Vectors
from spanwise.core.arrays import Floats
from spanwise.geometry.shapes import Toolpath

BEND = np.radians(35)
"""The most that a line may turn within one curved side. A sharper corner is a node."""

_STRAIGHT = 0.5
"""In beads. A longer piece of the path is a straight wall, and not a chord of an arc."""

IN_THE_DECK, IN_A_WALL, ALONG_A_BOND = 0.8, 1.5, 2.5
"""In beads: the most that two rungs lie apart. They are close in the deck, so as not to miss the peak under a wheel."""

SNAP = 0.12
"""In beads. Points that are closer count as one."""


def shares_along(points: Vectors, starts: Vectors, ends: Vectors) -> Floats:
    """Return how far along each line the place nearest to its point lies, from 0 to 1."""
    chords = ends - starts
    return np.asarray(np.clip(((points - starts) * chords.conj()).real / (np.abs(chords) ** 2 + 1e-30), 0, 1))


def splits(turns: Floats, first: int, last: int) -> list[int]:
    """Return the vertices between `first` and `last` at which to part a line, so that no part turns too much."""
    turned = np.cumsum(turns[first + 1 : last])
    if not len(turned) or turned[-1] <= BEND:
        return []
    middle = first + 1 + int(np.searchsorted(turned, turned[-1] / 2 - 1e-9))
    return [*splits(turns, first, middle), middle, *splits(turns, middle, last)]


def _feet(line: Vectors, bond_ends: Vectors, bead: float, station: int) -> list[Floats]:
    """The places on the path beside each end of a bond. A place is the number of a piece plus a share of it."""
    starts, ends = line[station, :-1], line[station, 1:]
    lengths = np.abs(ends - starts)
    shares = shares_along(bond_ends[station, :, None], starts, ends)
    distances = np.abs(starts + shares * (ends - starts) - bond_ends[station, :, None])
    is_nearest = (distances <= np.roll(distances, 1, axis=1)) & (distances <= np.roll(distances, -1, axis=1))
    feet = []
    for end, piece in np.argwhere(is_nearest & (distances < 0.6 * bead)):
        share = shares[end, piece]
        if min(share, 1 - share) * lengths[piece] < SNAP * bead:
            feet.append(np.full(len(line), piece + np.round(share)))
        else:
            feet.append(piece + shares_along(bond_ends[:, end], line[:, piece], line[:, piece + 1]))
    return feet


def _spacing(line: Vectors, bonds: Vectors, middle: complex, direction: complex, bead: float) -> float:
    """In beads, for a straight piece of the path `line` with this `middle`. `bonds` (k, 2) has their ends."""
    starts, ends = bonds.T
    if (np.abs(starts + shares_along(np.array(middle), starts, ends) * (ends - starts) - middle) < 0.52 * bead).any():
        return ALONG_A_BOND
    is_high = middle.imag > line.imag.mean() + np.ptp(line.imag) / 5
    return IN_THE_DECK if is_high and abs(direction.imag) < abs(direction.real) / 2 else IN_A_WALL


def _places(line: Vectors, turns: Floats, feet: list[Floats], bead: float, bonds: Vectors, station: int) -> Floats:
    """(stations, k): the ends of the straight walls, the `feet`, and enough places between them."""
    lengths = np.abs(np.diff(line, axis=1))
    is_straight = np.concatenate([[True], lengths.max(axis=0) > _STRAIGHT * bead, [True]])
    vertices = set(np.flatnonzero(is_straight[:-1] | is_straight[1:] | (turns > BEND)).tolist())
    vertices |= {int(foot[station]) for foot in feet if foot[station].is_integer()}
    for run in pairwise(sorted(vertices)):
        vertices.update(splits(turns, *run))
    fixed = {float(vertex): np.full(len(line), float(vertex)) for vertex in vertices}
    fixed |= {float(foot[station]): foot for foot in feet}
    places = []
    for first, last in pairwise(fixed[key] for key in sorted(fixed)):
        piece = int(first[station])
        length = ((last - first) * lengths[:, piece]).max() if last[station] <= piece + 1 else 0.0
        start, end = line[station, piece : piece + 2]
        middle = start + ((first + last)[station] / 2 - piece) * (end - start)
        count = max(int(np.ceil(length / bead / _spacing(line[station], bonds, middle, end - start, bead) - 1e-6)), 1)
        places += [first + (last - first) * step / count for step in range(count)]
    return np.column_stack([*places, fixed[max(fixed)]])


def rungs(path: Toolpath, bond_ends: Vectors, station: int) -> Vectors:
    """Return both ends (stations, k, 2) of lines square across the bead.

    There is one at each of the `bond_ends`, which come in pairs, where the stress in a bead is highest.
    """
    points = path.points @ np.array([1, 1j])
    line = np.concatenate([points, points[:, :1]], axis=1) if path.closed else points
    along = np.diff(line, axis=1) / np.abs(np.diff(line, axis=1))
    before, after = (along[:, -1:], along[:, :1]) if path.closed else (along[:, :1], along[:, -1:])
    into = np.concatenate([before, along], axis=1)
    out = np.concatenate([along, after], axis=1)
    turns = np.abs(np.angle(out / into)).max(axis=0)
    feet = _feet(line, bond_ends, path.bead_width, station)
    bonds = bond_ends[station].reshape(-1, 2)
    places = _places(line, turns, feet, path.bead_width, bonds, station)[:, : -1 if path.closed else None]

    pieces = np.minimum(places[station].astype(np.intp), along.shape[1] - 1)
    centres = line[:, pieces] + (places - pieces) * (line[:, pieces + 1] - line[:, pieces])
    vertices = np.round(places[station]).astype(np.intp)
    mitres = (into + out) / np.maximum(1 + (into * out.conj()).real, 0.1)
    directions = np.where(places[station] == vertices, mitres[:, vertices], along[:, pieces])
    return np.asarray(centres[..., None] + 0.5j * path.bead_width * directions[..., None] * np.array([-1, 1]))
