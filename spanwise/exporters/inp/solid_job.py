"""The deck of a design that has a solid model of its own: the same bearings, anchors and loads, on wedges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from spanwise.analysis.solid.cuts import Cuts, cuts_of
from spanwise.analysis.solid.loads import as_matrix, sag_gauges
from spanwise.analysis.solid.model import Fineness, SolidModel, SolidRecord
from spanwise.core.arrays import Floats, Ints
from spanwise.core.units import GRAVITY
from spanwise.exporters.inp import keywords
from spanwise.exporters.inp.constraints import Constraints, Equation, independent
from spanwise.exporters.inp.job import lumped
from spanwise.exporters.inp.solid_mesh import Wedges, wedges_of
from spanwise.exporters.inp.steps import LoadStep


@dataclass(frozen=True, eq=False)
class SolidJob:
    """`gauges` (2, freedoms) gives the deflections of an `Outcome` from the nodes' movements."""

    model: SolidModel
    wedges: Wedges
    cuts: Cuts
    steps: tuple[LoadStep, ...]
    gauges: csr_array
    deck: keywords.Deck

    @property
    def description(self) -> str:
        elements = sum(each[..., 0].size for each in self.wedges.elements)
        return f"{elements} quadratic solid elements with {len(self.wedges.nodes)} nodes"


def _nodal_forces(model: SolidModel, wedges: Wedges, names: Sequence[str]) -> dict[str, Floats]:
    forces = as_matrix(wedges.solid, [model.forces(name) for name in names]) @ wedges.spread
    return dict(zip(names, forces.toarray().reshape(len(names), -1, 3), strict=True))


def _constraints(model: SolidModel, wedges: Wedges) -> Constraints:
    """Each spring has a node of its own, which moves as the mean of the soffit over the bearing's length."""
    bed, equations = model.supports, list[Equation]()
    sinking = csr_array(bed.moves(2) @ wedges.spread)
    for spring in range(sinking.shape[0]):
        row = slice(*sinking.indptr[spring : spring + 2])
        used = np.abs(sinking.data[row]) > 1e-10
        freedoms = np.append(3 * (len(wedges.nodes) + spring), sinking.indices[row][used])
        equations.append((freedoms, np.append(1.0, -sinking.data[row][used])))
    for row in (bed.held @ wedges.spread).toarray():
        freedoms = np.flatnonzero(np.abs(row) > 1e-10)
        equations += independent(row[None, freedoms], freedoms, len(freedoms))
    springs = tuple(zip(bed.points, bed.stiffness.tolist(), strict=True))
    return Constraints(np.zeros(0, np.intp), (*wedges.ties(), *equations), springs, ())


def _cards(model: SolidModel, wedges: Wedges, weights: dict[str, Floats]) -> Iterator[str]:
    constraints, first = _constraints(model, wedges), 0
    own, *others = (-weights[name][:, 2] / GRAVITY for name in model.weights)
    yield from keywords.node_cards(wedges.nodes, constraints)
    for number, (body, elements) in enumerate(zip(wedges.solid.bodies, wedges.elements, strict=True), 1):
        numbers = first + np.arange(elements[..., 0].size)
        yield from keywords.body_cards(number, body.material, (body.start, body.end), numbers, elements.reshape(-1, 15))
        first += len(numbers)
    added = lumped(sum(others, np.zeros_like(own)))
    yield from keywords.mass_cards(added, first)
    yield from keywords.constraint_cards(constraints, len(wedges.nodes), first + int(np.count_nonzero(added)))


def _printed(model: SolidModel, wedges: Wedges, cuts: Cuts, gauges: csr_array) -> dict[str, Ints]:
    """The nodes of the gauges and of the springs, and every wedge that touches a cut."""
    layers, triangles, _ = wedges.elements[0].shape
    springs = len(wedges.nodes) + np.arange(len(model.supports.areas))
    touching = np.add.outer(np.arange(layers) * triangles, np.unique(cuts.triangles))
    return {"U": np.append(np.unique(gauges.indices // 3), springs), "S": touching.ravel()}


def prepare(name: str, record: SolidRecord, refined: bool) -> SolidJob:
    """Return the job with a load step for each sum of loads that the `record` has a reading of."""
    model = record.model(Fineness(refined, layered=True))
    wedges = wedges_of(model.supports.solid)
    sums = list({tuple(reading.factors.items()): reading.factors for reading in record.readings}.values())
    forces = _nodal_forces(model, wedges, list(dict.fromkeys([*model.weights, *(n for each in sums for n in each)])))
    steps = tuple(
        LoadStep(factors, np.sum([factor * forces[case] for case, factor in factors.items()], axis=0))
        for factors in sums
    )
    cuts = cuts_of(wedges.solid.printed.mesh)
    gauges = csr_array(as_matrix(wedges.solid, [[gauge] for gauge in sag_gauges(wedges.solid)]) @ wedges.spread)
    printed = _printed(model, wedges, cuts, gauges)
    deck = keywords.with_steps(name, list(_cards(model, wedges, forces)), steps, printed, np.full(len(printed["S"]), 9))
    return SolidJob(model, wedges, cuts, steps, gauges, deck)
