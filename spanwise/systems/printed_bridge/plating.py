"""The bridge as an orthotropic plate: strips side by side, on the level of the centroids."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from spanwise.analysis.bead_slice import Across, across
from spanwise.analysis.cellular import equivalent_plate, solid_flexibility
from spanwise.analysis.model import (
    RIGID,
    AreaLoad,
    EdgeLoad,
    EdgeSupport,
    Load,
    Model,
    Node,
    NodeLoad,
    PatchLoad,
    Plate,
    PlateSection,
    Support,
)
from spanwise.analysis.section import SectionProperties
from spanwise.core.arrays import Floats, Ints, Point
from spanwise.geometry import outline
from spanwise.systems.printed_bridge import actions, tendon_rows
from spanwise.systems.printed_bridge.form import Form, edge_lengths
from spanwise.systems.printed_bridge.loading import Deck, middles
from spanwise.systems.printed_bridge.stations import REMEMBERED, Sections

STRIPS = (4, 16)
"""The fewest and the most. Between them a strip is no wider than the deck is high."""

DIVISIONS = 2
"""Of the result grid across one strip. It is even, for Simpson's rule."""

RIGHT, FAR, LEFT, NEAR = range(4)
"""A plate's edges."""


@lru_cache(maxsize=REMEMBERED)
def _slice(section: SectionProperties, bonds: bytes, bead: float, corners: bytes, poisson: float) -> Across:
    ends, points = np.frombuffer(bonds).reshape(-1, 2, 2), np.frombuffer(corners).reshape(-1, 2)
    return across(section.fields, ends, bead, points, poisson)


def slice_at(form: Form, sections: Sections, station: int) -> Across:
    """Return how the section at `station`, square to the axis, responds to unit forces across its width."""
    centroid = sections.centroid[station]
    bead = form.printed.toolpath.bead_width * sections.squash.min()
    ends = np.array([bond.ends[station] for bond in form.printed.bonds]).reshape(-1, 2, 2)
    bonds = (ends - centroid) * sections.squash
    corners = (form.corners[station] - centroid) * sections.squash
    poisson = form.spine[0].material.poisson
    return _slice(sections.properties[station], bonds.tobytes(), bead, corners.tobytes(), poisson)


@dataclass(frozen=True, eq=False)
class PlateDeck(Deck):
    """A row is the stretch between two `cuts`, and has one plate for each strip, counted from -y."""

    @cached_property
    def strips(self) -> int:
        ratio = self.width.max() * self.sections.squash[0] / outline.heights(self.form.corners).min()
        return int(np.clip(2 * math.ceil(ratio / 2 - 1e-9), *STRIPS))

    @cached_property
    def edges(self) -> Floats:
        """(stations, strips + 1): the y of the strips' edges, from the centroid."""
        return self.centre[:, None] + self.width[:, None] * np.linspace(-0.5, 0.5, self.strips + 1)

    @cached_property
    def cuts(self) -> Ints:
        """The stations at the supports, at mid-span, and wherever the section, the axis or the weight changes."""
        members, run = self.sections.members, np.diff(self.form.x)
        traits = np.column_stack([np.diff(self.points, axis=0), np.diff(self.width), self.form.shell_mass])
        changes = np.abs(np.diff(traits / run[:, None], axis=0)).max(axis=1) > 1e-7
        changes |= [before is not after for before, after in pairwise(members)]
        changes[len(members) // 2 - 1] = True
        return np.flatnonzero([True, *changes, True])

    @cached_property
    def steps(self) -> Ints:
        """For each row, the divisions of the result grid from one station to the next."""
        wanted = 2 * self.width.min() / self.strips / DIVISIONS
        return np.asarray(np.clip(np.round(self.lengths[self.cuts[:-1]] / wanted), 1, 2 * DIVISIONS), dtype=np.intp)

    @cached_property
    def slices(self) -> tuple[Across, ...]:
        """At each station, square to the axis."""
        repeats = self.form.printed.body.repeats.tolist()
        distinct = {station: slice_at(self.form, self.sections, station) for station in set(repeats)}
        return tuple(distinct[station] for station in repeats)

    @cached_property
    def plate_sections(self) -> tuple[PlateSection, ...]:
        """For each interval between stations."""
        sizes = np.column_stack([self.width, outline.heights(self.form.corners)])
        widths, depths = (middles(sizes) * self.sections.squash).T
        made: dict[str, PlateSection] = {}
        for i, (section, part) in enumerate(zip(self.sections.members, self.form.spine, strict=True)):
            if section.name not in made:
                cells = (self.slices[i].flexibility + self.slices[i + 1].flexibility) / 2
                flexibility = solid_flexibility(depths[i], part.material.poisson) if part.role == "end-block" else cells
                name = f"PS{len(made) + 1}"
                made[section.name] = equivalent_plate(name, section, float(widths[i]), float(depths[i]), flexibility)
        return tuple(made[section.name] for section in self.sections.members)

    @cached_property
    def grid(self) -> Floats:
        """(cuts, strips + 1, 3): the nodes."""
        return np.asarray(self.points[self.cuts, None] + self.edges[self.cuts, :, None] * [0.0, 1.0, 0.0])

    @cached_property
    def angles(self) -> Floats:
        """(rows, strips): the cells' direction in plan, which fans out where the deck widens."""
        chords = np.diff(self.grid[:, 1:] + self.grid[:, :-1], axis=0)
        return np.asarray(np.arctan2(chords[..., 1], chords[..., 0]).round(12))

    def model(self) -> Model:
        rows, strips, distinct = len(self.cuts) - 1, self.strips, list(dict.fromkeys(self.plate_sections))
        plates = tuple(
            Plate(
                f"P{row * strips + strip + 1}",
                (node, node + strips + 1, node + strips + 2, node + 1),
                distinct.index(self.plate_sections[first]),
                (int(self.steps[row]) * (last - first), DIVISIONS),
                float(self.angles[row, strip]),
                self.form.spine[(first + last) // 2].name,
            )
            for row, (first, last) in enumerate(pairwise(self.cuts.tolist()))
            for strip in range(strips)
            for node in [row * (strips + 1) + strip]
        )
        points = self.grid.reshape(-1, 3).round(12).tolist()
        return Model(
            nodes=tuple(Node(f"N{i + 1}", (x, y, z)) for i, (x, y, z) in enumerate(points)),
            sections=(),
            members=(),
            # The bearings slide, and three restraints in plan leave the deck free to shorten and to swell.
            supports=(
                Support("pin", strips // 2, (RIGID, RIGID, 0.0, 0.0, 0.0, 0.0)),
                Support("guide", len(points) - 1 - strips // 2, (0.0, RIGID, 0.0, 0.0, 0.0, 0.0)),
            ),
            load_cases=(),
            combinations=(),
            plate_sections=tuple(distinct),
            plates=plates,
            edge_supports=tuple(
                EdgeSupport(f"bearing-{end}-{strip + 1}", first + strip, edge, (0.0, 0.0, RIGID, 0.0, 0.0, 0.0))
                for end, first, edge in ((1, 0, NEAR), (2, (rows - 1) * strips, FAR))
                for strip in range(strips)
            ),
        )

    def _on_plates(self, forces: Floats, direction: tuple[float, float, float]) -> tuple[Load, ...]:
        """`forces` (intervals, strips) as area loads."""
        chords = np.diff(self.grid[:, 0], axis=0)
        areas = np.hypot(chords[:, 0], chords[:, 2]) * middles(self.width[self.cuts]) / self.strips
        pressures = (np.add.reduceat(forces, self.cuts[:-1]) / areas[:, None]).ravel().round(7)
        loads = enumerate((pressures[:, None] * direction + 0.0).tolist())
        return tuple(AreaLoad(plate, tuple(pressure)) for plate, pressure in loads if any(pressure))

    def _shifted(self, shares: Floats, to: Floats) -> Floats:
        """`shares` (..., strips), tilted so that their resultant lies `to` widths from the deck's middle."""
        at = middles(np.linspace(-0.5, 0.5, self.strips + 1))
        return np.asarray(shares + (to - shares @ at)[..., None] * at / (at @ at))

    def spread(self, weights: Floats, side: int | None = 0) -> tuple[Load, ...]:
        shares = np.full(self.strips, 1 / self.strips)
        if side is None:
            shares = self._shifted(shares, -middles(self.centre) / middles(self.width))
        elif side:
            shares = shares * (1 + side * np.repeat([-1, 1], self.strips // 2))
        return self._on_plates(weights[:, None] * shares, (0.0, 0.0, -1.0))

    def central(self, weights: Floats) -> tuple[Load, ...]:
        shares = 2 * np.diff(np.linspace(0, 1, self.strips + 1).clip(0.25, 0.75))
        return self._on_plates(weights[:, None] * shares, (0.0, 0.0, -1.0))

    def hung(self, weights: Floats) -> tuple[Load, ...]:
        halves = np.add.reduceat(weights, self.cuts[:-1]) / 2
        return tuple(
            EdgeLoad(row * self.strips + strip, edge, (0.0, 0.0, -q))
            for strip, edge, line in ((0, RIGHT, 0), (self.strips - 1, LEFT, -1))
            for row, q in enumerate((halves / np.linalg.norm(np.diff(self.grid[:, line], axis=0), axis=1)).tolist())
            if q
        )

    def sideways(self, per_length: Floats) -> tuple[Load, ...]:
        forces = np.repeat((per_length * self.lengths / self.strips)[:, None], self.strips, axis=1)
        return self._on_plates(forces, (0.0, 1.0, 0.0))

    def _on_edge(self, strip: int, edge: int, forces: Floats, direction: Point, heights: Floats) -> list[Load]:
        """Return each interval's force as loads along a strip's RIGHT or LEFT `edge`, at `heights` above the plate."""
        line = self.grid[:, strip + (edge == LEFT)]
        totals = np.add.reduceat(forces, self.cuts[:-1])
        per_metre = totals / np.linalg.norm(np.diff(line, axis=0), axis=1)
        offsets = middles(heights[self.cuts]).round(12).tolist()
        return [
            EdgeLoad(row * self.strips + strip, edge, tuple(force), offsets[row])
            for row, force in enumerate((per_metre[:, None] * direction + 0.0).tolist())
            if any(force)
        ]

    def along(self, forces: Floats) -> tuple[Load, ...]:
        """Return the loads for each interval's force along x, on top of the deck.

        The real bearing holds it along the whole soffit, where the model has one pin. So that reaction is a load here,
        and the pin gets the force directly.
        """
        forward = (1.0, 0.0, 0.0)
        each = forces / self.strips
        total = float(forces.sum())
        loads = self._on_edge(0, RIGHT, each / 2, forward, self.to_deck())
        for strip in range(self.strips):
            loads += self._on_edge(strip, LEFT, each / 2 if strip == self.strips - 1 else each, forward, self.to_deck())
            loads.append(EdgeLoad(strip, NEAR, (-total / float(self.width[0]), 0.0, 0.0), -self.to_soffit()))
        return (*loads, NodeLoad(self.strips // 2, (total, 0.0, 0.0)))

    def on_parapet(self, load: actions.ParapetLoad) -> tuple[Load, ...]:
        """Return the loads for one parapet. The outer strip's two edges share its weight by the lever rule."""
        strip, outer, inner = (self.strips - 1, LEFT, RIGHT) if load.side > 0 else (0, RIGHT, LEFT)
        lengths = edge_lengths(self.form, load.side)
        inner_share = load.width / 2 / (middles(self.width) / self.strips)
        down = (0.0, 0.0, -1.0)
        level = np.zeros(len(self.form.x))
        return (
            *self._on_edge(strip, outer, load.downward * lengths * (1 - inner_share), down, level),
            *self._on_edge(strip, inner, load.downward * lengths * inner_share, down, level),
            *self._on_edge(strip, outer, load.outward * lengths, (0.0, load.side, 0.0), self.to_rail(load)),
        )

    def axle(self, wheels: Sequence[actions.Wheel]) -> tuple[Load, ...]:
        return tuple(
            PatchLoad((wheel.x, wheel.y), (wheel.contact, wheel.contact), (0.0, 0.0, -wheel.force)) for wheel in wheels
        )

    def anchored(self, end: int, anchors: Floats, forces: Floats) -> tuple[Load, ...]:
        """Each row of tendons on the strips' ends."""
        width, bounds = float(self.width[end]), np.linspace(-0.5, 0.5, self.strips + 1)
        at = (anchors[:, 1] - self.points[end, 1] - self.centre[end]) / width
        first, loads = (len(self.cuts) - 2) * self.strips if end else 0, []
        for row in tendon_rows.rows(self.form):
            shares = np.diff(tendon_rows.pressed(at[row], bounds), axis=1)
            shares = self._shifted(shares / shares.sum(axis=1, keepdims=True), at[row])
            lines = (shares.T @ forces[row] * self.strips / width).round(6).tolist()
            level = np.average(anchors[row, 2], weights=forces[row, 0]) - self.points[end, 2]
            load = EdgeLoad(0, FAR if end else NEAR, (0.0, 0.0, 0.0), round(float(level / self._upright(end)), 12))
            loads += [replace(load, plate=first + i, force=tuple(q)) for i, q in enumerate(lines) if any(q)]
        return tuple(loads)

    def _upright(self, end: int) -> float:
        """The z of the plates' normal at an `end`."""
        run, _, rise = np.diff(self.points, axis=0)[end]
        return float(run / math.hypot(run, rise))
