"""The reactions of a model, summed over each whole support: a wall, a line of bearings or a column.

A model splits a wall into as many edge supports as it has plates there. The engineer who designs the wall needs
their sum, under a name that says where the wall is.
"""

from dataclasses import dataclass, field

import numpy as np

from spanwise.analysis.model import Model
from spanwise.analysis.response import Response
from spanwise.core.arrays import Floats
from spanwise.result import Reaction

_ON_LINE = 1e-4
"""m. A point this close to a line of support, in plan, lies on it."""
_DECIMALS = 6
"""Forces are rounded to a micronewton, so that a solver's rounding errors read as zero."""


@dataclass(eq=False)
class _WholeSupport:
    """A point, or a line through `place` along the unit vector `direction`, with the (cases, 3) forces on it."""

    name: str
    place: Floats
    direction: Floats | None = None
    forces: list[Floats] = field(default_factory=list)

    def lies_under(self, *points: Floats) -> bool:
        """Return whether this is a line of support that runs through all the `points` in plan."""
        if self.direction is None:
            return False
        normal = np.array([-self.direction[1], self.direction[0]])
        return all(abs((point - self.place) @ normal) < _ON_LINE for point in points)


def _in_plan(model: Model, node: int) -> Floats:
    return np.array(model.nodes[node].point[:2], dtype=float)


def _whole_supports(model: Model, response: Response) -> list[_WholeSupport]:
    """Join the edge supports on one straight line, and any restraint on that line that only acts in plan."""
    found: list[_WholeSupport] = []
    for index, edge in enumerate(model.edge_supports):
        corners = model.plates[edge.plate].nodes
        start = _in_plan(model, corners[edge.edge])
        end = _in_plan(model, corners[(edge.edge + 1) % 4])
        whole = next((line for line in found if line.lies_under(start, end)), None)
        if whole is None:
            whole = _WholeSupport(edge.name, (start + end) / 2, (end - start) / np.linalg.norm(end - start))
            found.append(whole)
        whole.forces.append(response.edge_reactions[:, index, :3])
    for index, support in enumerate(model.supports):
        place = _in_plan(model, support.node)
        carries_weight = support.stiffness[2] > 0
        whole = None if carries_weight else next((line for line in found if line.lies_under(place)), None)
        if whole is None:
            whole = _WholeSupport(support.name, place)
            found.append(whole)
        whole.forces.append(response.reactions[:, index, :3])
    return found


def _by_name(supports: list[_WholeSupport]) -> dict[str, _WholeSupport]:
    """Name the two ends of a span "start" and "end", and the two edges along it "right" (least y) and "left".

    Supports in any other arrangement, such as columns, keep the names that they have in the model.
    """
    sides = [one for one in supports if one.direction is not None and abs(one.direction[1]) < _ON_LINE]
    ends = [one for one in supports if one not in sides]
    sides.sort(key=lambda support: support.place[1])
    ends.sort(key=lambda support: support.place[0])
    if len(ends) == 2 and len(sides) in (0, 2) and ends[0].place[0] < ends[1].place[0]:
        return dict(zip(("start", "end", "right", "left"), (*ends, *sides), strict=False))
    return {support.name: support for support in supports}


def reactions(model: Model, response: Response) -> tuple[Reaction, ...]:
    """Return the unfactored force in N on the structure from each whole support, for every load case."""
    supports = _by_name(_whole_supports(model, response))
    # Adding zero turns -0.0 into 0.0.
    totals = {name: np.sum(support.forces, axis=0).round(_DECIMALS) + 0.0 for name, support in supports.items()}
    return tuple(
        Reaction(name, case.name, tuple(forces[index].tolist()))
        for index, case in enumerate(model.load_cases)
        for name, forces in totals.items()
    )
