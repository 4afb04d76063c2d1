"""The bridge's load cases as forces on the solid."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.loads import Band, Forces, band, on_plate, own_weight, stretches
from spanwise.core.arrays import Floats
from spanwise.core.units import GRAVITY
from spanwise.systems.printed_bridge import actions
from spanwise.systems.printed_bridge.form import edge_lengths
from spanwise.systems.printed_bridge.structure import Structure
from spanwise.systems.printed_bridge.wheel_places import lines_across

ALONG, ASIDE, UP = np.eye(3)

_TOP_CORNER = {1: 2, -1: 3}
_BOTTOM_CORNER = {1: 1, -1: 0}


@dataclass(frozen=True, eq=False)
class SolidLoading:
    """Puts each load on the faces that it really acts on. A `side` is 1 for the edge at +y, and -1 for the other."""

    structure: Structure
    solid: Solid

    def _corner(self, x: Floats, corner: int, axis: int = 0) -> Floats:
        form = self.structure.form
        return np.interp(x, form.x, form.corners[:, corner, axis])

    def _per_metre(self, x: Floats, totals: Floats) -> Floats:
        """At each x, from the `totals` between each two stations."""
        stations = self.structure.form.x
        return np.asarray((totals / np.diff(stations))[np.searchsorted(stations, x) - 1])

    def _stretches(self, start: float = 0.0, end: float = np.inf) -> Iterator[tuple[Body, Floats, Floats]]:
        return stretches(self.solid, start, end, self.structure.form.x)

    def _along_edge(self, body: Body, x: Floats, side: int, width: float) -> Band:
        edge = self._corner(x, _TOP_CORNER[side])
        return band(body, body.mesh.top, x, *np.sort([edge, edge - side * width], axis=0))

    def _on_side(self, body: Body, x: Floats, side: int, low: Floats, high: Floats) -> Band:
        return band(body, body.mesh.sides[side], x, low, high, upright=True)

    def _own_weight(self) -> list[Forces]:
        """The tendons weigh little, and are spread with the concrete."""
        masses = own_weight(self.solid, self.structure.form.x)
        factor = self.structure.deck.self_weight.sum() / -sum(each.values.sum() for each in masses)
        return [each.times(factor) for each in masses]

    def _on_deck(self, stress: Floats, start: float, end: float, shares: tuple[float, float]) -> Iterator[Forces]:
        for body, x, lengths in self._stretches(start, end):
            right, left = self._corner(x, 3), self._corner(x, 2)
            low, high = (right + share * (left - right) for share in shares)
            yield band(body, body.mesh.top, x, low, high).spread(np.outer(lengths * (high - low), stress))

    def _side_pressure(self, pressure: float) -> Iterator[Forces]:
        side = -1 if pressure > 0 else 1
        for body, x, lengths in self._stretches():
            low, high = self._corner(x, _BOTTOM_CORNER[side], 1), self._corner(x, _TOP_CORNER[side], 1)
            areas = lengths * self._per_metre(x, self.structure.deck.lengths) * (high - low)
            yield self._on_side(body, x, side, low, high).spread(np.outer(pressure * areas, ASIDE))

    def _shell(self) -> Iterator[Forces]:
        """Each panel hangs from the deck's edge, and is held off the side at the deck and at the soffit."""
        bridge, form = self.structure.bridge, self.structure.form
        assert bridge.shell
        bead = bridge.print.filament_width
        overhang = bridge.shell.gap + bead + 1.2 * self.structure.resolved.turning_radius + bridge.shell.wave_amplitude
        body, x, lengths = next(self._stretches())
        weights = GRAVITY * lengths * self._per_metre(x, form.shell_mass) / 2
        for side in (1, -1):
            low, high = self._corner(x, _BOTTOM_CORNER[side], 1), self._corner(x, _TOP_CORNER[side], 1)
            pull = np.outer(side * weights * overhang / (high - low - bead), ASIDE)
            yield self._on_side(body, x, side, high - bead, high).spread(pull - np.outer(weights, UP))
            yield self._on_side(body, x, side, low, low + bead).spread(-pull)

    def _parapet_bases(self, width: float) -> Iterator[tuple[Body, Floats, Floats]]:
        """Yield where a parapet bears, and the length of parapet that each of those points carries.

        A post stands on each of the three lines where the mesh is fine, and carries a whole spacing. Between them the
        mesh could not tell posts from a continuous base.
        """
        bridge = self.structure.bridge
        assert bridge.parapet
        span = bridge.geometry.span
        spacing = min(bridge.parapet.post_spacing, span)
        if spacing <= width:
            yield from self._stretches()
            return
        at_an_end = min(spacing, (span - spacing) / 2)
        yield from self._stretches(at_an_end, (span - spacing) / 2)
        yield from self._stretches((span + spacing) / 2, span - at_an_end)
        for post, carried in zip(
            lines_across(bridge, self.structure.form), (at_an_end, spacing, at_an_end), strict=True
        ):
            pieces = list(self._stretches(post - width / 2, post + width / 2))
            base = sum(lengths.sum() for _, _, lengths in pieces)
            yield from ((body, x, lengths * carried / base) for body, x, lengths in pieces)

    def _parapet(self, load: actions.ParapetLoad) -> Iterator[Forces]:
        """A base is stiff, so the rail's moment gives a pressure that varies linearly across it."""
        for body, x, lengths in self._parapet_bases(load.width):
            edge = lengths * self._per_metre(x, edge_lengths(self.structure.form, load.side))
            base = self._along_edge(body, x, load.side, load.width)
            yield base.spread(np.outer(edge, load.side * load.outward * ASIDE - load.downward * UP))
            if load.outward:
                yield base.couple(np.outer(edge, -load.side * load.outward * load.height * UP))

    def _wheel(self, wheel: actions.Wheel) -> Iterator[Forces]:
        """The load spreads at 45° through the finish, and all of it stays on the deck."""
        reach = wheel.contact / 2 + self.structure.bridge.loads.finish_thickness
        pieces = list(stretches(self.solid, wheel.x - reach, wheel.x + reach, np.array([wheel.x])))
        length = sum(lengths.sum() for _, _, lengths in pieces)
        for body, x, lengths in pieces:
            # The print follows the edge of a skewed deck, so that no corner of it hangs over.
            edges = [self._corner(np.append(x, wheel.x), corner) for corner in (2, 3)]
            middle = (edges[0] + edges[1]) / 2
            y = wheel.y + middle[:-1] - middle[-1]
            patch = band(body, body.mesh.top, x, y - reach, y + reach)
            yield patch.spread(np.outer(-wheel.force * lengths / length, UP))

    @cached_property
    def unit_anchors(self) -> list[list[Forces]]:
        """For each tendon, the forces on its two anchors when it holds 1 N."""
        found, plate = [], self.structure.resolved.anchor_plate
        for tendon in self.structure.form.tendons:
            pull = np.subtract(tendon.end, tendon.start)
            pull /= np.linalg.norm(pull)
            ends = ((0, tendon.start, pull), (1, tendon.end, -pull))
            found.append([on_plate(self.solid.end_body(end), x, complex(y, z), plate, f) for end, (x, y, z), f in ends])
        return found

    def forces(self, load: actions.PhysicalLoad) -> list[Forces]:
        """Return one load as forces on the solid."""
        match load:
            case actions.OwnWeight():
                return self._own_weight()
            case actions.ShellWeight():
                return list(self._shell())
            case actions.DeckPressure():
                return list(self._on_deck(-load.pressure * UP, load.start, load.end, load.shares))
            case actions.DeckTraction():
                return list(self._on_deck(load.force / self.structure.deck.areas.sum() * ALONG, 0.0, np.inf, (0, 1)))
            case actions.SidePressure():
                return list(self._side_pressure(load.pressure))
            case actions.ParapetLoad():
                return list(self._parapet(load))
            case actions.Wheel():
                return list(self._wheel(load))
            case actions.Anchors():
                return [each.times(load.force) for anchors in self.unit_anchors for each in anchors]

    def case(self, name: str) -> list[Forces]:
        """Return all the forces of the load case with this `name`."""
        (case,) = (case for case in self.structure.cases if case.name == name)
        return [forces for load in case.loads for forces in self.forces(load)]
