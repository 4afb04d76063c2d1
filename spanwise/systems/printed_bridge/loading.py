"""The bridge as a beam: a line of members through the centroids, and its load cases as loads on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.analysis.model import (
    RIGID,
    LineLoad,
    Load,
    LoadCase,
    Member,
    Model,
    Node,
    NodeLoad,
    PointLoad,
    Support,
)
from spanwise.core.arrays import Floats
from spanwise.core.units import GRAVITY
from spanwise.geometry import outline
from spanwise.systems.printed_bridge import actions
from spanwise.systems.printed_bridge.form import Form, edge_lengths
from spanwise.systems.printed_bridge.stations import Sections


def middles(values: Floats) -> Floats:
    return (values[1:] + values[:-1]) / 2


@dataclass(frozen=True, eq=False)
class Deck:
    """Turns what lies on the deck into loads on the members. Forces here are positive downward."""

    form: Form
    sections: Sections

    @cached_property
    def points(self) -> Floats:
        return np.column_stack([self.form.x, self.sections.centroid])

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    @cached_property
    def width(self) -> Floats:
        return outline.widths(self.form.corners)

    @cached_property
    def centre(self) -> Floats:
        """The y of the deck's middle, from the centroid."""
        return np.asarray(self.form.corners[:, 2:, 0].mean(axis=1) - self.sections.centroid[:, 0])

    @cached_property
    def areas(self) -> Floats:
        """In plan, for each member."""
        return middles(self.width) * np.diff(self.form.x)

    @cached_property
    def self_weight(self) -> Floats:
        steel = sum(part.mass for part in self.form.parts if part.role == "tendon")
        return np.asarray(GRAVITY * (self.form.mass + steel * np.diff(self.form.x) / self.form.x[-1]))

    def model(self) -> Model:
        """Without its loads."""
        distinct = list(dict.fromkeys(self.sections.members))
        return Model(
            nodes=tuple(Node(f"N{i + 1}", tuple(point)) for i, point in enumerate(self.points.round(12).tolist())),
            sections=tuple(distinct),
            members=tuple(
                Member(f"B{i + 1}", i, i + 1, distinct.index(section), part.name)
                for i, (section, part) in enumerate(zip(self.sections.members, self.form.spine, strict=True))
            ),
            # Each end bears along a line parallel to y, which holds it against turning about x.
            supports=(
                Support("pin", 0, (RIGID, RIGID, RIGID, RIGID, 0.0, 0.0)),
                Support("roller", len(self.points) - 1, (0.0, RIGID, RIGID, RIGID, 0.0, 0.0)),
            ),
            load_cases=(),
            combinations=(),
        )

    def spread(self, weights: Floats, side: int | None = 0) -> tuple[Load, ...]:
        """Each interval's weight: over the deck, over its half on `side` (1 is +y) or, with None, at the centroid."""
        offsets = (
            0 * weights if side is None else middles(self.centre + side * self.width / 4) * self.sections.squash[0]
        )
        pairs = zip((weights / self.lengths).tolist(), offsets.round(12).tolist(), strict=True)
        return tuple(LineLoad(member, (0.0, 0.0, -q), offset) for member, (q, offset) in enumerate(pairs) if q)

    def central(self, weights: Floats) -> tuple[Load, ...]:
        """Each interval's weight, over the middle half of the width."""
        return self.spread(weights)

    def hung(self, weights: Floats) -> tuple[Load, ...]:
        """Each interval's weight, half from each edge."""
        return self.spread(weights)

    def sideways(self, per_length: Floats) -> tuple[Load, ...]:
        return tuple(LineLoad(member, (0.0, q, 0.0)) for member, q in enumerate(per_length.tolist()))

    def to_deck(self) -> Floats:
        """Return the height of the deck's middle above the centroid, at each station."""
        return np.asarray(self.form.corners[:, 2:, 1].mean(axis=1) - self.sections.centroid[:, 1])

    def to_soffit(self) -> float:
        """Return the depth of the bearing at x = 0 below the centroid."""
        return float(self.sections.centroid[0, 1] - self.form.corners[0, :2, 1].mean())

    def to_rail(self, load: actions.ParapetLoad) -> Floats:
        """Return the height of the load's outward force above the centroid, at each station."""
        edge = self.form.corners[:, 2 if load.side > 0 else 3, 1]
        return np.asarray(edge + load.height - self.sections.centroid[:, 1])

    def along(self, forces: Floats) -> tuple[Load, ...]:
        """Return the loads for each interval's force along x, on top of the deck.

        The pin lies on the centroid and the real bearing under the soffit, so the pin's node takes the couple between.
        """
        couples = forces * middles(self.to_deck())
        moments = (np.append(couples, 0) + np.append(0, couples)) / 2
        moments[0] += forces.sum() * self.to_soffit()
        offsets = (middles(self.centre) * self.sections.squash[0]).round(12).tolist()
        return (
            *(LineLoad(i, (q, 0.0, 0.0), offsets[i]) for i, q in enumerate((forces / self.lengths).tolist())),
            *(NodeLoad(node, moment=(0.0, moment, 0.0)) for node, moment in enumerate(moments.tolist())),
        )

    def on_parapet(self, load: actions.ParapetLoad) -> tuple[Load, ...]:
        """Return the loads for one parapet. An outward force twists the deck, as a couple on its two edges does."""
        stretch = edge_lengths(self.form, load.side) / self.lengths
        half = load.side * middles(self.width) / 2
        couple = load.outward * middles(self.to_rail(load)) / middles(self.width)
        loads: list[Load] = []
        for downward, aside in ((load.downward, half - load.side * load.width / 2), (couple, half), (-couple, -half)):
            offsets = ((middles(self.centre) + aside) * self.sections.squash[0]).round(12).tolist()
            forces = (downward * stretch).tolist()
            loads += [LineLoad(member, (0.0, 0.0, -q), offsets[member]) for member, q in enumerate(forces) if q]
        if load.outward:
            loads += self.sideways(load.side * load.outward * stretch)
        return tuple(loads)

    def axle(self, wheels: Sequence[actions.Wheel]) -> tuple[Load, ...]:
        """Return the loads for equal `wheels` that stand at the same x."""
        stations = self.form.x
        x = wheels[0].x
        force = sum(wheel.force for wheel in wheels)
        y = sum(wheel.y for wheel in wheels) / len(wheels)
        aside = y - float(np.interp(x, stations, self.sections.centroid[:, 0]))
        node = int(np.argmin(np.abs(stations - x)))
        if abs(stations[node] - x) < 1e-9 and 0 < node < len(stations) - 1:
            return (NodeLoad(node, (0.0, 0.0, -force), (-force * aside, 0.0, 0.0)),)
        member = int(np.clip(np.searchsorted(stations, x) - 1, 0, len(stations) - 2))
        position = float((x - stations[member]) / (stations[member + 1] - stations[member]))
        return (PointLoad(member, position, (0.0, 0.0, -force), aside * float(self.sections.squash[0])),)

    def anchored(self, end: int, anchors: Floats, forces: Floats) -> tuple[Load, ...]:
        """The `forces` (tendons, 3) on the `anchors` at an `end`, which is 0 or -1."""
        force, moment = forces.sum(axis=0), np.cross(anchors - self.points[end], forces).sum(axis=0)
        return (NodeLoad(end % len(self.points), tuple(force.round(6).tolist()), tuple(moment.round(6).tolist())),)

    def _prestress(self, force: float) -> tuple[Load, ...]:
        starts = np.array([tendon.start for tendon in self.form.tendons])
        ends = np.array([tendon.end for tendon in self.form.tendons])
        pulls = force * (ends - starts) / np.linalg.norm(ends - starts, axis=1, keepdims=True)
        return (*self.anchored(0, starts, pulls), *self.anchored(-1, ends, -pulls))

    def _translated(self, load: actions.PhysicalLoad) -> tuple[Load, ...]:
        match load:
            case actions.OwnWeight():
                return self.spread(self.self_weight, None)
            case actions.ShellWeight():
                return self.hung(GRAVITY * self.form.shell_mass)
            case actions.DeckPressure():
                x = middles(self.form.x)
                share = ((load.start < x) & (x < load.end)) * (load.shares[1] - load.shares[0])
                weights = load.pressure * share * self.areas
                return self.central(weights) if load.is_central else self.spread(weights, load.side)
            case actions.DeckTraction():
                return self.along(load.force * self.areas / self.areas.sum())
            case actions.SidePressure():
                return self.sideways(load.pressure * middles(outline.heights(self.form.corners)))
            case actions.ParapetLoad():
                return self.on_parapet(load)
            case actions.Wheel():
                return self.axle([load])
            case actions.Anchors():
                return self._prestress(load.force)

    def load_case(self, case: actions.Case) -> LoadCase:
        """Return `case` as loads on this model. The wheels of one axle go together."""
        loads: list[Load] = []
        axles: dict[float, list[actions.Wheel]] = {}
        for load in case.loads:
            if isinstance(load, actions.Wheel):
                axles.setdefault(load.x, []).append(load)
            else:
                loads += self._translated(load)
        for wheels in axles.values():
            loads += self.axle(wheels)
        return LoadCase(case.name, case.action, tuple(loads), case.group, case.description)
