"""Gather the stiffness of a solid, and solve for its displacements.

All the unknowns of one node of the printed section form one dense group. Thin walls couple few such groups, which is
what makes the factorisation quick.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, coo_array, csr_array, hstack

from spanwise.analysis.solid.body import Solid
from spanwise.analysis.solid.cholesky import Factor
from spanwise.analysis.solid.elimination import Plan, plan
from spanwise.analysis.solid.stiffness import Stiffness, stiffness
from spanwise.analysis.solid.unknowns import Unknowns, unknowns
from spanwise.core import limits
from spanwise.core.arrays import Floats, Ints
from spanwise.core.errors import SpanwiseError

_ALIKE = 1e-8

_PAIRS_AT_A_TIME = 300
"""So few that their entries stay in the processor's cache."""


def require_room(size: float) -> None:
    """Refuse a model that needs `size` bytes, if that is past the limit."""
    if size > limits.SOLID_BYTES:
        raise SpanwiseError(
            f"the solid model of this bridge needs over {size / 1e9:.1f} GB, and the limit is "
            f"{limits.SOLID_BYTES / 1e9:g} GB",
            'Use fewer loops, a wider bead or a smaller deck. analysis.model = "plate" can screen it, not confirm it.',
            key="geometry",
        )


def _places(plan: Plan, groups: Ints) -> tuple[Ints, Ints]:
    """For each unknown, the rank of its group and its place within that."""
    return plan.ranks[groups], np.arange(len(groups)) - np.searchsorted(groups, groups)


def _entries(factor: Factor, problem: Unknowns, matrix: bsr_array) -> tuple[Ints, Floats]:
    """Where a `matrix` among the freedoms goes in the `factor`, and what it adds there."""
    ranks, within = _places(factor.plan, problem.groups)
    own = problem.spread.T.tobsr((3, 3)) @ (matrix @ problem.spread.tobsr((3, 3)))
    rows, columns = 3 * np.repeat(np.arange(len(ranks) // 3), np.diff(own.indptr)), 3 * own.indices
    is_lower = ranks[rows] >= ranks[columns]
    rows, columns = rows[is_lower], columns[is_lower]
    starts, steps = factor.places(ranks[rows], ranks[columns])
    starts = (starts + within[columns])[:, None] + steps[:, None] * (within[rows, None] + np.arange(3))
    return starts[..., None] + np.arange(3), own.data[is_lower]


@dataclass(frozen=True, eq=False)
class _System:
    """The stiffness of the `printed` body's inner splines, of the blocks with the tied `ends`, and of the `springs`."""

    printed: Stiffness
    ends: bsr_array
    springs: bsr_array

    def plan(self, problem: Unknowns) -> Plan:
        spread, groups = problem.spread.tocoo(), problem.groups
        shape = (spread.shape[0] // 3, groups[-1] + 1)
        members = csr_array((np.ones(spread.nnz), (spread.row // 3, groups[spread.col])), shape)
        first, second = (
            csr_array((np.ones(len(each.indices)), each.indices, each.indptr), shape[:1] * 2)
            for each in (self.ends, self.springs)
        )
        links = coo_array(members.T.tocsr() @ ((first + second) @ members))
        return plan(np.bincount(groups), *np.hstack([links.coords, self.printed.nodes]))

    def has_same_ends(self, first: Unknowns, second: Unknowns) -> bool:
        """Whether two problems differ only away from the ends. They do unless the printed body is very short."""
        touched = np.flatnonzero(np.repeat(np.diff(self.ends.indptr), 3))
        return bool((first.spread[touched] != second.spread[touched]).nnz == 0)

    def _add_printed(self, factor: Factor, fold: Floats) -> None:
        near, far = fold[self.printed.splines]
        count = 3 * fold.shape[2]
        # From the entries of a block of splines to those of a block of unknowns.
        pair, axis, other_axis, row, column = np.nonzero(near[:, :, None, :, None] * far[:, None, :, None, :])
        entries, entry = np.unique((3 * row + axis) * count + 3 * column + other_axis, return_inverse=True)
        weights = near[pair, axis, row] * far[pair, other_axis, column]
        folding = csr_array((weights, (9 * pair + 3 * axis + other_axis, entry)), (9 * len(near), len(entries)))
        rows, columns = np.divmod(entries, count)

        first, second = factor.plan.ranks[self.printed.nodes]
        starts, steps = factor.places(np.maximum(first, second), np.minimum(first, second))
        for down, across, pairs in ((rows, columns, first >= second), (columns, rows, first < second)):
            for some in np.array_split(np.flatnonzero(pairs), 1 + len(pairs) // (2 * _PAIRS_AT_A_TIME)):
                places = np.multiply.outer(steps[some], down) + across
                places += starts[some, None]
                factor.values[places] = self.printed.values[some].reshape(len(some), folding.shape[0]) @ folding

    def factorise(self, factor: Factor, problem: Unknowns, of_ends: tuple[Ints, Floats]) -> Ints:
        """Fill and factorise the empty `factor`, and return the place of each unknown in its order."""
        self._add_printed(factor, problem.fold)
        for places, values in (of_ends, _entries(factor, problem, self.springs)):
            factor.values[places] += values
        ranks, within = _places(factor.plan, problem.groups)
        # In the plane of symmetry some unknowns move nothing. They only need a pivot.
        idle = np.flatnonzero(abs(problem.spread).sum(axis=0) == 0)
        starts, steps = factor.places(ranks[idle], ranks[idle])
        factor.values[starts + within[idle] * (steps + 1)] = 1.0
        factor.factorise()
        return np.asarray(factor.plan.starts[ranks] + within)


def _system(solid: Solid, springs: csr_array, is_mirrored: bool) -> _System:
    """A mirrored solid's far block and its tie would only repeat the near ones, which so count twice."""
    printed, ends = stiffness(solid.printed), bsr_array(springs.shape, blocksize=(3, 3))
    for end, block in enumerate(map(stiffness, solid.blocks[: 1 if is_mirrored else 2])):
        is_tied = np.logical_or(*(printed.splines == end * (solid.printed.splines.count - 1)))
        both = printed.as_sparse(is_tied, solid.size) + block.as_sparse(block.splines[0] >= 0, solid.size)
        ends = ends + both if end else both
    ends.data *= 2 if is_mirrored else 1
    return _System(printed, ends, springs.tobsr((3, 3)))


def _distinct(loads: csr_array, whole: csr_array) -> tuple[csr_array, tuple[Ints, Floats]]:
    """The `loads` that must be solved, and for each case which of them it is a multiple of, and what multiple.

    A wheel and its mirror image load a half problem alike, and a symmetric load leaves the other half unloaded.
    Loads are compared by their sums under a few sets of random weights.
    """
    marks = loads @ np.random.default_rng(0).standard_normal((loads.shape[1], 6))
    sizes = np.linalg.norm(marks, axis=1)
    is_loaded = sizes > _ALIKE * np.sqrt(whole.multiply(whole).sum(axis=1))
    multiples = np.where(is_loaded, np.copysign(sizes, marks[:, 0]), np.inf)
    shapes = marks / multiples[:, None]
    firsts = (np.abs(shapes[:, None] - shapes).max(axis=-1) < _ALIKE).argmax(axis=1)
    kept, case = np.unique(firsts, return_inverse=True)
    return csr_array(loads[kept]), (case, np.where(is_loaded, multiples, 0) / multiples[firsts])


def displacements(solid: Solid, springs: csr_array, loads: csr_array) -> Floats:
    """Return the displacements (freedoms, cases) under `loads` (cases, freedoms), on supports with these `springs`."""
    results = 3 * 8 * solid.size * loads.shape[0]
    require_room(results)
    problems = unknowns(solid, springs)
    system = _system(solid, springs, len(problems) > 1)
    found = system.plan(problems[0])
    require_room(8 * found.entries + results / 3)

    factor = Factor(found, np.zeros(found.entries))
    of_ends = _entries(factor, problems[0], system.ends)
    spreads, solutions, mixes = [], [], []
    for problem in problems:
        if problem is not problems[0]:
            factor.values.fill(0)
            if not system.has_same_ends(problems[0], problem):
                of_ends = _entries(factor, problem, system.ends)
        spreads.append(problem.spread[:, np.argsort(system.factorise(factor, problem, of_ends))])
        distinct, mix = _distinct(csr_array(loads @ spreads[-1]), loads)
        solutions.append(distinct.T.tocsr().toarray())
        factor.solve(solutions[-1])
        mixes.append(mix)
    # The factor is by far the largest array, and must go before the next ones come.
    del factor, system, of_ends
    solved = np.empty((len(problems), len(problems[0].groups), loads.shape[0]))
    for moves, (case, multiple) in zip(solved, mixes, strict=True):
        np.take(solutions.pop(0), case, axis=1, out=moves, mode="clip")
        moves *= multiple
    return np.asarray(hstack(spreads, format="csr") @ solved.reshape(-1, loads.shape[0]))
