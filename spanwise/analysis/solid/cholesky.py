"""A multifrontal Cholesky factorisation on dense LAPACK routines.

scipy has only a general sparse LU, which takes several times the time and memory for a solid. Matrices here hold their
lower triangle, row by row. LAPACK sees that as the upper triangle, column by column, so it gets their transposes.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import blas, lapack

from spanwise.analysis.solid.elimination import Plan
from spanwise.core.arrays import Floats, Ints


def _ranges(starts: Ints, sizes: Ints) -> Ints:
    """The numbers of several ranges, one after the other."""
    return np.asarray(np.repeat(starts - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum()))


@dataclass(frozen=True, eq=False)
class Factor:
    """`values` holds a panel for each front: a row for each of its unknowns, and a column for each that it eliminates.

    Add the matrix into `values` at the `places` of its entries, then `factorise` it once, and `solve` at will.
    """

    plan: Plan
    values: Floats

    @cached_property
    def _offsets(self) -> Ints:
        return np.concatenate([[0], np.cumsum(self.plan.pivots * (self.plan.pivots + self.plan.rest))])

    @cached_property
    def _borders(self) -> list[Ints]:
        """The unknowns that each front passes on."""
        sizes = np.diff(self.plan.starts)
        return [_ranges(self.plan.starts[border], sizes[border]) for border in self.plan.borders]

    def _panel(self, front: int) -> Floats:
        return self.values[self._offsets[front] : self._offsets[front + 1]].reshape(-1, self.plan.pivots[front])

    @cached_property
    def _rows(self) -> tuple[Ints, Ints]:
        """A rising key for each rank in each front, and the row of the front's panel at which that rank starts."""
        plan = self.plan
        members = [np.append(np.arange(*plan.bounds[i : i + 2]), border) for i, border in enumerate(plan.borders)]
        fronts = np.repeat(np.arange(len(members)), [len(each) for each in members])
        ranks = np.concatenate(members)
        rows = np.concatenate([[0], np.cumsum(np.diff(plan.starts)[ranks])])[:-1]
        return fronts * len(plan.order) + ranks, rows - rows[np.searchsorted(fronts, fronts)]

    def places(self, later: Ints, earlier: Ints) -> tuple[Ints, Ints]:
        """Return where the block of two ranks starts in `values`, and the step from one of its rows to the next."""
        plan, (keys, rows) = self.plan, self._rows
        front = np.searchsorted(plan.bounds, earlier, side="right") - 1
        row = rows[np.searchsorted(keys, front * len(plan.order) + later)]
        column = plan.starts[earlier] - plan.starts[plan.bounds[front]]
        return self._offsets[front] + row * plan.pivots[front] + column, plan.pivots[front]

    def _pass_on(self, child: int, update: Floats, front: int, rest: Floats) -> None:
        """Add what a `child` has left into its parent's panel and `rest`, one run of adjoining unknowns at a time."""
        panel, pivots = self._panel(front), int(self.plan.pivots[front])
        unknowns = self._borders[child]
        own = unknowns - self.plan.starts[self.plan.bounds[front]]
        targets = np.where(own < pivots, own, pivots + np.searchsorted(self._borders[front], unknowns))
        firsts = np.flatnonzero((np.diff(targets, prepend=-2) != 1) | (targets == pivots)).tolist()
        runs = list(zip(firsts, [*firsts[1:], len(targets)], targets[firsts].tolist(), strict=True))
        for index, (left, right, column) in enumerate(runs):
            into, shift = (panel, 0) if column < pivots else (rest, pivots)
            columns = into[:, column - shift : column - shift + right - left]
            if right - left < 16:
                columns[targets[left:] - shift] += update[left:, left:right]
                continue
            for top, bottom, row in runs[index:]:
                columns[row - shift : row - shift + bottom - top] += update[top:bottom, left:right]

    def factorise(self) -> None:
        """Replace the matrix by its factor, or raise `LinAlgError` if it is not positive definite."""
        waiting: list[tuple[int, Floats]] = []
        for front, (pivots, count) in enumerate(zip(self.plan.pivots.tolist(), self.plan.rest.tolist(), strict=True)):
            panel, rest = self._panel(front), np.zeros((count, count))
            while waiting and self.plan.parents[waiting[-1][0]] == front:
                self._pass_on(*waiting.pop(), front, rest)
            head, below = panel[:pivots].T, panel[pivots:].T
            if lapack.dpotrf(head, overwrite_a=True, clean=False)[1]:
                raise np.linalg.LinAlgError("the solid model is not stable")
            # The inverse is kept, since multiplying by it is much quicker than solving with it.
            lapack.dtrtri(head, overwrite_c=True)
            if count:
                blas.dtrmm(1.0, head, below, trans_a=True, overwrite_b=True)
                blas.dsyrk(-1.0, below, 1.0, rest.T, trans=True, overwrite_c=True)
                waiting.append((front, rest))

    def solve(self, loads: Floats) -> None:
        """Replace the `loads` (unknowns, cases), which lie in the plan's order, by the displacements."""
        starts = self.plan.starts[self.plan.bounds].tolist()
        fronts = [
            (self._panel(front), loads[starts[front] : starts[front + 1]], border)
            for front, border in enumerate(self._borders)
        ]
        for panel, own, border in fronts:
            head, below = panel[: len(own)], panel[len(own) :]
            # Most cases are wheels, which reach few fronts on the way up.
            cases = np.flatnonzero(own.any(axis=0))
            if len(cases):
                loaded = slice(cases[0], cases[-1] + 1)
                own[:, loaded] = blas.dtrmm(1.0, head.T, own[:, loaded].T, side=True).T
                loads[border, loaded] -= below @ own[:, loaded]
        for panel, own, border in reversed(fronts):
            head, below = panel[: len(own)], panel[len(own) :]
            if len(border):
                blas.dgemm(-1.0, loads[border].T, below.T, 1.0, own.T, trans_b=True, overwrite_c=True)
            blas.dtrmm(1.0, head.T, own.T, side=True, trans_a=True, overwrite_b=True)
