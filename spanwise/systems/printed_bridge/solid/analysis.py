"""Solve the bridge's solid, and sum its loads and reactions into the forces on each section."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spanwise.analysis.solid.loads import Forces
from spanwise.analysis.solid.model import Fineness, SolidModel
from spanwise.analysis.solid.solution import Solution, solve
from spanwise.analysis.solid.stresses import CutStresses
from spanwise.analysis.solid.supports import Seat, Supports, supports
from spanwise.core.arrays import Floats
from spanwise.systems.printed_bridge import actions
from spanwise.systems.printed_bridge.solid.loading import SolidLoading
from spanwise.systems.printed_bridge.solid.meshing import bodies, seats
from spanwise.systems.printed_bridge.structure import Structure


@dataclass(frozen=True, eq=False)
class Analysed:
    """`loads_before` (cases, stations, 2, 6) is the resultant about the origin of all loads before each station.

    On its third axis, a wheel on the station counts as beyond it, and then as before it. `of_tendons` has the
    stresses for a unit force in each tendon alone.
    """

    structure: Structure
    seats: tuple[Seat, ...]
    supports: Supports
    solution: Solution
    loads_before: Floats
    of_tendons: CutStresses

    @cached_property
    def end_reactions(self) -> Floats:
        """(cases, 2, 6): the resultant about the origin of the bearings at each end."""
        return self.supports.end_resultants(self.solution.reactions)

    @cached_property
    def seat_reactions(self) -> Floats:
        """(cases, seats), upward."""
        return np.asarray(self.solution.reactions[..., 2] @ (self.supports.seats[:, None] == range(len(self.seats))))


def solid_model(structure: Structure, fineness: Fineness) -> SolidModel:
    """Return the solid with its bearings and loads, unsolved."""
    solid = bodies(structure, fineness)
    return SolidModel(
        supports(solid, seats(structure, solid)),
        SolidLoading(structure, solid).case,
        actions.weight_cases(structure.cases),
    )


def _before(stations: Floats, load: actions.PhysicalLoad, pieces: list[Forces]) -> Floats:
    """One load's part of `Analysed.loads_before`. A wheel counts as a point, which gives the greater shear force."""
    x = np.concatenate([forces.x for forces in pieces])
    if isinstance(load, actions.Wheel):
        x = np.full(len(x), load.x)
    bounds = np.clip(stations[:, None] + np.array([-1e-7, 1e-7]), 1e-7, stations[-1] - 1e-7)
    return np.asarray((x < bounds[..., None]) @ np.concatenate([forces.resultants for forces in pieces]))


def analyse(structure: Structure, fineness: Fineness) -> Analysed:
    """Return the solid's response to every load case."""
    solid = bodies(structure, fineness)
    resting, loading = seats(structure, solid), SolidLoading(structure, solid)
    before = np.zeros((len(structure.cases), len(structure.form.x), 2, 6))
    cases: dict[str, list[Forces]] = {}
    for number, case in enumerate(structure.cases):
        cases[case.name] = []
        for load in case.loads:
            pieces = loading.forces(load)
            cases[case.name] += pieces
            before[number] += _before(structure.form.x, load, pieces)
    bed = supports(solid, resting)
    weights = [forces for name in actions.weight_cases(structure.cases) for forces in cases[name]]
    both = solve(bed, [*cases.values(), *loading.unit_anchors], weights)
    count, stresses = len(cases), both.stresses
    of_cases = replace(stresses, values=np.ascontiguousarray(stresses.values[..., :count]))
    solution = Solution(both.reactions[:count], of_cases, both.rise[..., :count], both.frequencies)
    of_tendons = replace(stresses, values=stresses.values[..., count:].copy())
    return Analysed(structure, tuple(resting), bed, solution, before, of_tendons)
