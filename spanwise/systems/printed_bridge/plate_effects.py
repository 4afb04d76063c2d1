"""A plate's response in a beam's terms: summed over the width, and strip by strip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.analysis.cellular import torque_per_moment
from spanwise.core.arrays import Floats, Ints
from spanwise.geometry.print_path import unit
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.loading import middles
from spanwise.systems.printed_bridge.plating import DIVISIONS, PlateDeck

_SHARES = np.linspace(0, 1, DIVISIONS + 1)
_MEAN = np.array([1, *[4, 2] * (DIVISIONS // 2 - 1), 4, 1]) / (3 * DIVISIONS)
"""Simpson's rule across a strip."""


@dataclass(frozen=True, eq=False)
class Resultants(Solved):
    """The plate's forces on each plane x = constant, summed about the centroid."""

    deck: PlateDeck

    @cached_property
    def places(self) -> Ints:
        """Within a row of plates, both sides of a station are the same place."""
        places = Solved(self.structure, self.response).places
        return places[:, (places[0] == places[1]) | np.isin(places[1], self.deck.cuts)]

    @cached_property
    def rows(self) -> Ints:
        return np.searchsorted(self.deck.cuts, self.members, side="right") - 1

    @cached_property
    def lines(self) -> tuple[Floats, Floats, Floats]:
        """Each row's grid lines in turn: x, and forces and upward moves as (cases, lines, strips, points, ...)."""
        fields, count = self.response.plates, self.deck.strips
        rows = [fields[first : first + count] for first in range(0, len(fields), count)]
        return (
            np.concatenate([row[0].points[:, 0, 0] for row in rows]),
            np.concatenate([np.stack([field.forces for field in row], axis=2) for row in rows], axis=1),
            np.concatenate([np.stack([f.displacements[..., 2] for f in row], axis=2) for row in rows], axis=1),
        )

    @cached_property
    def line(self) -> Ints:
        """The one of `lines` at each place."""
        deck = self.deck
        before = np.append(0, np.cumsum(np.diff(deck.cuts) * deck.steps + 1))
        return np.asarray(before[self.rows] + (self.nodes - deck.cuts[self.rows]) * deck.steps[self.rows])

    @cached_property
    def on_cut(self) -> Floats:
        """(places, strips, 8, 6): from a plate's forces to the global force and moment on a metre of the cut."""
        deck = self.deck
        slope = (np.diff(deck.grid[:, 0, 2]) / np.diff(deck.grid[:, 0, 0]))[self.rows, None]
        cos, sin = np.cos(deck.angles[self.rows]), np.sin(deck.angles[self.rows])
        first = unit(np.stack([cos, sin, cos * slope], axis=-1))
        up = unit(np.stack([-slope + 0 * cos, 0 * cos, 1 + 0 * cos], axis=-1))
        second, outward = np.cross(up, first), np.cross([0.0, 1.0, 0.0], up)
        a, b = ((axis * outward).sum(axis=-1, keepdims=True) for axis in (first, second))
        matrix = np.zeros((*cos.shape, 8, 6))
        matrix[..., :3, :3] = np.stack([a * first, b * second, b * first + a * second], axis=-2)
        matrix[..., 3:6, 3:] = np.cross(up[..., None, :], matrix[..., :3, :3])
        matrix[..., 6:, :3] = np.stack([a * up, b * up], axis=-2)
        return matrix

    @cached_property
    def points_aside(self) -> Floats:
        """(places, strips, points): y from the centroid."""
        edges = self.deck.edges[self.nodes]
        return np.asarray(edges[:, :-1, None] + np.diff(edges)[..., None] * _SHARES)

    def forces(self) -> tuple[Floats, Floats]:
        per_metre = (self.lines[1][:, self.line].transpose(1, 2, 0, 3, 4) @ self.on_cut[:, :, None]).swapaxes(1, 2)
        weights = (self.deck.width[self.nodes] / self.deck.strips)[:, None, None] * _MEAN
        total, levered = (np.einsum("pcsgi,psg->cpi", per_metre, w) for w in (weights, weights * self.points_aside))
        force, moment = total[..., :3], total[..., 3:] + np.cross([0.0, 1.0, 0.0], levered[..., :3])
        return np.concatenate([np.einsum("cpj,pij->cpi", f, self.axes) for f in (force, moment)], axis=-1), force

    def moves(self) -> tuple[Floats, Floats]:
        rise = self.lines[2][:, self.line]
        return -(rise @ _MEAN).mean(axis=-1), (rise[..., -1, -1] - rise[..., 0, 0]) / self.width


@dataclass(frozen=True, eq=False)
class Strips(Solved):
    """Each strip's mean forces per metre, times the width: the section as if it were all loaded as that strip is.

    The places of the first strip come first. The part of n_x that is linear across the width is kept apart, as `m_z`.
    """

    summed: Resultants

    @property
    def whole(self) -> Solved:
        return self.summed

    @cached_property
    def places(self) -> Ints:
        return np.tile(self.summed.places, self.summed.deck.strips)

    @cached_property
    def aside(self) -> Floats:
        return middles(self.summed.deck.edges[self.summed.nodes].T).ravel()

    @cached_property
    def width(self) -> Floats:
        return self.structure.deck.width[self.nodes] / self.summed.deck.strips

    def place(self, index: int) -> str:
        strip, count = index // len(self.summed.nodes), self.summed.deck.strips
        return f"{super().place(index)}, strip {strip + 1} of {count}"

    @staticmethod
    def _by_place(values: Floats) -> Floats:
        """From (cases, stations' sides, strips, ...)."""
        return values.swapaxes(1, 2).reshape(len(values), -1, *values.shape[3:])

    def forces(self) -> tuple[Floats, Floats]:
        summed, deck = self.summed, self.summed.deck
        means = _MEAN @ summed.lines[1][:, summed.line]
        n_x, _, n_xy, m_x, _, m_xy, v_x, _ = np.moveaxis(means, -1, 0)
        squash = deck.sections.squash[0]
        width, y = summed.width[:, None] * squash, summed.points_aside @ _MEAN * squash
        centre = y.mean(axis=1, keepdims=True)
        slope = (n_x * (y - centre)).sum(axis=-1, keepdims=True) / ((y - centre) ** 2).sum(axis=1, keepdims=True)
        n = (n_x - slope * (y - centre)) * width
        m_z = -slope * width**3 / 12 - centre * n.mean(axis=-1, keepdims=True) + 0 * n
        plates = [deck.plate_sections[member] for member in summed.members]
        torque = -m_xy * [[torque_per_moment(plate, b)] for plate, b in zip(plates, width[:, 0], strict=True)]
        local = np.stack([n, n_xy * width, v_x * width, torque, m_x * width, m_z], axis=-1)
        joint = np.einsum("cpsi,psij->cpsj", means, summed.on_cut[..., :3]) * summed.width[:, None, None]
        return self._by_place(local), self._by_place(joint)

    def moves(self) -> tuple[Floats, Floats]:
        rise = self.summed.lines[2][:, self.summed.line]
        right, left = self._by_place(rise[..., 0]), self._by_place(rise[..., -1])
        return -(right + left) / 2, (left - right) / self.width

    def seat_reactions(self) -> Floats | None:
        return self.response.edge_reactions[..., 2].reshape(-1, 2, self.summed.deck.strips)

    def reactions(self) -> Floats:
        deck = self.summed.deck
        edges = self.response.edge_reactions.reshape(-1, 2, deck.strips, 6)
        moment = edges[..., 3] + edges[..., 2] * (deck.edges[[0, -1], 1:] + deck.edges[[0, -1], :-1]) / 2
        return np.stack([self.response.reactions[..., 1], edges[..., 2].sum(axis=-1), moment.sum(axis=-1)], axis=-1)

    @property
    def shear_by_case(self) -> Floats:
        """(cases, places): `v_z` of the `Effects`."""
        return np.asarray(self._by_case[2])

    @cached_property
    def across(self) -> Floats:
        """(cases, places, 3): n_y, m_y and v_y, averaged over the strip and over as much printed span as it is high."""
        summed = self.summed
        x, forces, _ = summed.lines
        start, end, half = summed.x[0], summed.x[-1], summed.section.height / 2
        centre = np.clip(summed.x[:, None], start + half, end - half)
        low, high = np.maximum(centre - half, start), np.minimum(centre + half, end)
        # The share of each interval between two lines that lies in the window, and where the middle of that is.
        first, last = np.clip(x[:-1], low, high), np.clip(x[1:], low, high)
        share, at = (last - first) / (high - low), ((first + last) / 2 - x[:-1]) / np.maximum(np.diff(x), 1e-12)
        weights = np.pad(share * (1 - at), ((0, 0), (0, 1))) + np.pad(share * at, ((0, 0), (1, 0)))
        return self._by_place(np.einsum("pl,clsi->cpsi", weights, _MEAN @ forces[..., 1::3], optimize=True))
