"""A solver's response, combined, at both ends of every printed member."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from spanwise.analysis.beam import local_axes
from spanwise.analysis.combinations import Sums, expand
from spanwise.analysis.model import LimitState
from spanwise.analysis.response import Response
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats, Ints
from spanwise.systems.printed_bridge.stations import Stations
from spanwise.systems.printed_bridge.structure import Structure


@dataclass(frozen=True, eq=False)
class Effects:
    """Each is (combinations, places, 1). `n` is compression, `m_y` sagging, and `m_z` stretches the side at +y.

    `v_z` is the slope of `m_y`. `m_p` is the prestress's part of `m_y`, and `v_p` of `v_z`. `joint` holds the force
    across, along y and along z in the plane x = constant. `sag` is the centroid's deflection and `twist` its turn.
    """

    sums: Sums
    n: Floats
    v_y: Floats
    v_z: Floats
    t: Floats
    m_y: Floats
    m_z: Floats
    m_p: Floats
    v_p: Floats
    joint: tuple[Floats, Floats, Floats]
    sag: Floats
    twist: Floats


@dataclass(frozen=True, eq=False)
class Surplus:
    """The most that a solid adds to a plane section, under any sum of an envelope. Each is (combinations, places, 2).

    `tension` and `compression` are along the span, in the soffit and in the deck. `sag` is downward, and then upward.
    """

    tension: Floats
    compression: Floats
    sag: Floats


@dataclass(frozen=True, eq=False)
class Solved:
    """A structure with its response. A place is one end of a printed member, so a station has one on each side.

    A limit state in `only` has just those of its sums.
    """

    structure: Structure
    response: Response
    only: Mapping[LimitState, Sums] = field(default_factory=dict, kw_only=True)

    @cached_property
    def places(self) -> Ints:
        """(2, places): the member and the station."""
        joints = self.structure.form.joints
        members = np.repeat(np.arange(joints[0], joints[-1]), 2)
        return np.stack([members, members + np.arange(len(members)) % 2])

    @property
    def members(self) -> Ints:
        return np.asarray(self.places[0])

    @property
    def nodes(self) -> Ints:
        return np.asarray(self.places[1])

    @cached_property
    def x(self) -> Floats:
        return self.structure.form.x[self.nodes]

    @cached_property
    def section(self) -> Stations:
        return self.structure.sections.stations.at(self.nodes)

    @property
    def whole(self) -> "Solved":
        """With the forces in the whole section, where this has those in parts of it."""
        return self

    @cached_property
    def width(self) -> Floats:
        """Of the deck that each place stands for."""
        return self.structure.deck.width[self.nodes]

    @cached_property
    def axes(self) -> Floats:
        return local_axes(np.diff(self.structure.deck.points, axis=0))[self.members]

    def forces(self) -> tuple[Floats, Floats]:
        """(cases, places, 6) as `Response.member_forces`, and the global force (cases, places, 3) in the joint."""
        local = self.response.member_forces[:, self.members, self.nodes - self.members]
        return local, np.einsum("cpi,pij->cpj", local[..., :3], self.axes)

    def moves(self) -> tuple[Floats, Floats]:
        """The sag and the twist, each (cases, places)."""
        moves = self.response.displacements[:, self.nodes]
        return -moves[..., 2], moves[..., 3]

    def reactions(self) -> Floats:
        """Return (cases, 2, 3): at each end the force along y and along z, and the moment about x at the centroid."""
        return self.response.reactions[..., 1:4]

    def seat_reactions(self) -> Floats | None:
        """Return the upward force (cases, 2, pieces) on each piece of a bearing, if the model has such pieces."""
        return None

    def surplus(self, state: LimitState) -> Surplus | None:
        """Return what the real section adds to a plane one, if the model knows that."""
        return None

    def deck_stress(self, group: str) -> Floats | None:
        """Return what the other loads add across the deck beside a wheel of this `group`, if the model knows that.

        The first is the most tension in the deck's underside between the webs, and the second in its top at a web.
        """
        return None

    def plane_stress(self, effects: Effects) -> Floats:
        """Return (3, combinations, places): the tension at the centroid, and its growth along y and along z."""
        section = self.section
        cos, sin = np.cos(section.tilt), np.sin(section.tilt)
        first = (effects.m_y * cos + effects.m_z * sin) / section.i_1
        second = (effects.m_z * cos - effects.m_y * sin) / section.i_2
        return np.array([-effects.n / section.area, second * cos + first * sin, second * sin - first * cos])[..., 0]

    @cached_property
    def _by_case(self) -> Floats:
        """(13, cases, places), in the order of `Effects`."""
        (n, v_y, v_z, t, m_y, m_z), (across, along_y, along_z) = (each.transpose(2, 0, 1) for each in self.forces())
        is_prestress = np.array([[case.action == "prestress"] for case in self.structure.model.load_cases])
        parts = (-n, v_y, -v_z, t, -m_y, -m_z, -m_y * is_prestress, -v_z * is_prestress, -across, along_y, along_z)
        return np.stack([*parts, *self.moves()])

    @cached_property
    def aside(self) -> Floats:
        """The y of each place, from the centroid."""
        return np.zeros(len(self.nodes))

    def under(self, factors: Mapping[str, float]) -> Effects:
        """For one plain sum of load cases."""
        model = self.structure.model
        row = [factors.get(case.name, 0.0) for case in model.load_cases]
        return self._combined(Sums(model, np.array([row]), np.zeros(1, np.intp)))

    def of_each_case(self) -> Effects:
        """With the load cases in place of the combinations."""
        count = len(self.structure.model.load_cases)
        return self._combined(Sums(self.structure.model, np.eye(count), np.zeros(count, np.intp)))

    def _combined(self, sums: Sums) -> Effects:
        # The combinations lie innermost in memory: numpy is several times slower on a short inner axis.
        combined = (self._by_case.swapaxes(1, 2) @ sums.factors.T).swapaxes(1, 2)[..., None]
        n, v_y, v_z, t, m_y, m_z, m_p, v_p, across, along_y, along_z, sag, twist = combined
        return Effects(sums, n, v_y, v_z, t, m_y, m_z, m_p, v_p, (across, along_y, along_z), sag, twist)

    @cached_property
    def effects(self) -> dict[LimitState, Effects]:
        states = dict.fromkeys(combination.limit_state for combination in self.structure.model.combinations)
        return {state: self._combined(self.only.get(state) or expand(self.structure.model, state)) for state in states}

    def place(self, index: int) -> str:
        return f"x = {self.x[index]:.3f} m"

    def sheet(self, limit_state: LimitState, details: tuple[str, ...] = ("",), after: Sheet | None = None) -> Sheet:
        """For arrays (combinations, places, k), where `details` words the last axis. It starts with `after`'s lines."""
        return replace(
            after.copy() if after else Sheet(),
            place=lambda place, k: self.place(place) + details[k],
            sums=self.effects[limit_state].sums,
        )
