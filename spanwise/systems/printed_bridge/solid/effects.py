"""The solid's response in a beam's terms, with what it adds to plane sections."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spanwise.analysis.envelopes import envelopes_of
from spanwise.analysis.model import LimitState
from spanwise.analysis.response import Response
from spanwise.analysis.solid.cuts import ACROSS, ALONG
from spanwise.core.arrays import Bools, Floats, Ints
from spanwise.geometry.shapes import between
from spanwise.systems.printed_bridge.effects import Solved, Surplus
from spanwise.systems.printed_bridge.solid.analysis import Analysed
from spanwise.systems.printed_bridge.wheel_places import local_length

FLANGE = 2.0
"""In beads: a cut whose middle lies this near the deck or the soffit is part of it."""


@dataclass(frozen=True, eq=False)
class SolidSolved(Solved):
    """The forces on each whole section, by statics from the solid's loads and reactions.

    `sags` and `twists` (cases, stations) fit a straight line to the deck's deflection across its width.
    """

    analysed: Analysed
    sags: Floats
    twists: Floats
    surpluses: Mapping[LimitState, Surplus]
    deck_stresses: Mapping[str, Floats]

    def forces(self) -> tuple[Floats, Floats]:
        # The bearing at the start counts as before every section, so that the first has the full shear force.
        before = self.analysed.loads_before[:, self.nodes, 1 + self.members - self.nodes]
        before = before + self.analysed.end_reactions[:, :1]
        force = -before[..., :3]
        moment = -before[..., 3:] - np.cross(self.structure.deck.points[self.nodes], force)
        local = [np.einsum("cpj,pij->cpi", each, self.axes) for each in (force, moment)]
        return np.concatenate(local, axis=-1), force

    def moves(self) -> tuple[Floats, Floats]:
        return self.sags[:, self.nodes], self.twists[:, self.nodes]

    def surplus(self, state: LimitState) -> Surplus | None:
        return self.surpluses[state]

    def deck_stress(self, group: str) -> Floats | None:
        return self.deck_stresses.get(group, np.zeros(2))

    def reactions(self) -> Floats:
        found, ends = self.analysed.end_reactions, self.structure.deck.points[[0, -1]]
        torque = found[..., 3] - np.cross(ends, found[..., :3])[..., 0]
        return np.stack([found[..., 1], found[..., 2], torque], axis=-1)

    def seat_reactions(self) -> Floats | None:
        return self.analysed.seat_reactions.reshape(len(self.structure.cases), 2, -1)


def flanges(analysed: Analysed, x: float) -> tuple[Floats, Bools]:
    """Return the middle (cuts, 2) of each cut at `x`, and which cuts (2, cuts) cross the soffit and the deck."""
    form, cuts = analysed.structure.form, analysed.solution.stresses.cuts
    middles = analysed.supports.solid.printed.points(np.array([x]), cuts.ends)[0].mean(axis=1)
    corners = between(form.x, form.corners, x) @ np.array([1, 1j])
    starts, sides = corners[::2, None], (corners[1::2] - corners[::2])[:, None]
    depths = ((middles - starts) * np.abs(sides) / sides).imag
    is_wall = np.arange(len(middles)) < len(middles) - cuts.mesh.bonds
    # The nearest cut counts in any case, since a drawn flange may lie well within its outline.
    reach = np.maximum(depths[:, is_wall].min(axis=1, keepdims=True), FLANGE * form.printed.toolpath.bead_width)
    return np.column_stack([middles.real, middles.imag]), is_wall & (depths <= reach)


def _deck_sags(analysed: Analysed) -> tuple[Floats, Floats, Floats]:
    """The sag and twist (cases, stations), and the rest (stations, nodes, cases). Sinking bearings do not count."""
    structure, body, bed = analysed.structure, analysed.supports.solid.printed, analysed.supports
    x, nodes = structure.form.x, np.unique(body.mesh.top[:, ::2])
    sinking = (analysed.solution.reactions[..., 2] / bed.stiffness) @ bed.shares.T
    down = -np.tensordot(body.splines.values(x), analysed.solution.rise[nodes], axes=(1, 1))
    down -= (np.column_stack([1 - x / x[-1], x / x[-1]]) @ sinking.T)[:, None]
    y = body.points(x, nodes).real
    y -= y.mean(axis=1, keepdims=True)
    sags = down.mean(axis=1)
    twists = -np.einsum("sn,snc->sc", y / (y**2).sum(axis=1, keepdims=True), down)
    return sags.T, twists.T, down - sags[:, None] + y[..., None] * twists[:, None]


def _stress_beyond_plane(solved: SolidSolved, place: int, plane: Floats) -> list[Floats]:
    """For the soffit and the deck, (cuts, cases): the stress along the span, less that of a plane section."""
    structure, stresses, x = solved.structure, solved.analysed.solution.stresses, solved.x[[place]]
    middles, are_flanges = flanges(solved.analysed, float(x[0]))
    y, z = ((middles - structure.sections.centroid[solved.nodes[place]]) * structure.sections.squash).T
    weights = stresses.weights(x, structure.bridge.analysis.averaging)[0]
    return [
        np.tensordot(weights, stresses.values[:, cuts, ALONG], axes=1).mean(axis=1)
        - np.column_stack([np.ones(len(y)), y, z])[cuts] @ plane[:, :, place]
        for cuts in are_flanges
    ]


def _surpluses(solved: SolidSolved, sags: Floats) -> dict[LimitState, Surplus]:
    """For each combination, the most that the solid adds at each place."""
    model, joints = solved.structure.model, solved.structure.form.joints
    # Without end blocks the first segment spreads the anchors' forces, and has no joint. The walls' checks cover it.
    first, last = joints[[0, -1] if solved.structure.bridge.end_blocks else [1, -2]]
    plane = solved.plane_stress(solved.of_each_case())
    places = np.flatnonzero((first <= solved.nodes) & (solved.nodes <= last)).tolist()
    beyond = {place: _stress_beyond_plane(solved, place, plane) for place in places}
    found = {}
    for state in dict.fromkeys(combination.limit_state for combination in model.combinations):
        envelopes = envelopes_of(model, state)
        tension, compression, sag = np.zeros((3, len(model.combinations), len(solved.nodes), 2))
        for place, both in beyond.items():
            for flange, stresses in enumerate(both):
                least, most = envelopes.bounds(stresses)
                tension[envelopes.combinations, place, flange] = most.max(axis=0, initial=0)
                compression[envelopes.combinations, place, flange] = -least.min(axis=0, initial=0)
        least, most = envelopes.bounds(sags)
        sag[envelopes.combinations] = np.stack([most.max(axis=1), -least.min(axis=1)])[:, solved.nodes].T
        found[state] = Surplus(tension, compression, sag)
    return found


def _deck_faces(analysed: Analysed) -> list[tuple[Ints, Ints]]:
    """The cuts and their rows of stress: in the deck's underside between the webs, and in its top where it is flat."""
    body, x = analysed.supports.solid.printed, analysed.structure.bridge.geometry.span / 2
    cuts = np.flatnonzero(flanges(analysed, x)[1][1])
    # A wheel's stress at mid-panel is added to these, so a finer mesh must not bring them nearer to the webs.
    cuts = cuts[cuts >= body.mesh.added]
    first, last = body.points(np.array([x]), analysed.solution.stresses.cuts.ends[cuts])[0].T
    left, right = between(analysed.structure.form.x, analysed.structure.form.corners, x)[2:] @ np.array([1, 1j])
    upright = np.sin(np.angle((last - first) / (left - right)))
    found = []
    # The cut at which the path starts to turn leans a little, and is no longer between the webs.
    for lean, is_lower in ((0.002, True), (0.02, False)):
        is_flat = np.abs(upright) >= np.abs(upright).max() - lean
        found.append((cuts[is_flat], ACROSS.start + ((upright[is_flat] < 0) == is_lower)))
    return found


def _deck_stresses(analysed: Analysed) -> dict[str, Floats]:
    """For each group of wheels, `Solved.deck_stress`: the worst along the span, in any envelope that has the group."""
    structure, stresses = analysed.structure, analysed.solution.stresses
    breaks = stresses.splines.breaks
    # An end block carries the wheels beside it, and the solid's own checks have those.
    clear = local_length(structure.bridge) if structure.bridge.end_blocks else 0.0
    centres = np.clip(np.append(breaks, (breaks[1:] + breaks[:-1]) / 2), breaks[0] + clear, breaks[-1] - clear)
    weights = stresses.weights(centres, structure.bridge.analysis.averaging)
    groups = np.array([case.group for case in structure.cases])
    wheels = {case.group for case in structure.cases if case.has_wheels}
    others, envelopes = ~np.isin(groups, list(wheels)), envelopes_of(structure.model, "ultimate")
    most = np.array(
        [
            envelopes.bounds(np.tensordot(weights, stresses.values[:, cuts, rows] * others, axes=1))[1].max(axis=(0, 1))
            for cuts, rows in _deck_faces(analysed)
        ]
    )
    has = {group: [groups[cases[0]] == group for cases in envelopes.groups] @ envelopes.factors > 0 for group in wheels}
    return {group: most[:, acting].max(axis=1, initial=0) for group, acting in has.items()}


def solid_solved(analysed: Analysed, response: Response) -> SolidSolved:
    """Return what the checks along the span need. Of the beam's or plate's `response`, they use nothing."""
    sags, twists, rest = _deck_sags(analysed)
    own = replace(response, frequencies=analysed.solution.frequencies)
    plain = SolidSolved(analysed.structure, own, analysed, sags, twists, {}, {})
    return replace(plain, surpluses=_surpluses(plain, rest), deck_stresses=_deck_stresses(analysed))
