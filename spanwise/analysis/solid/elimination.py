"""Plan a Cholesky factorisation whose unknowns come in groups, such as all those of one node of the section."""

import heapq
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.core.arrays import Ints

_OVERHEAD = 60
"""The cost of moving one entry from a front to its parent, in arithmetic operations."""


@dataclass(frozen=True, eq=False)
class Plan:
    """The `order` in which the groups are eliminated, and the dense fronts that do it, children first.

    Groups are known by their rank in that order. Front i eliminates the ranks from `bounds[i]` up to the next, and
    passes what is left of its `borders[i]` to `parents[i]`. `starts` has each rank's first unknown.
    """

    order: Ints
    starts: Ints
    bounds: Ints
    borders: tuple[Ints, ...]
    parents: Ints

    @cached_property
    def ranks(self) -> Ints:
        return np.argsort(self.order)

    @cached_property
    def pivots(self) -> Ints:
        """How many unknowns each front eliminates."""
        return np.diff(self.starts[self.bounds])

    @cached_property
    def rest(self) -> Ints:
        """How many unknowns each front passes on."""
        sizes = np.diff(self.starts)
        return np.array([sizes[border].sum() for border in self.borders])

    @property
    def entries(self) -> int:
        """The size of the factor."""
        return int(self.pivots @ (self.pivots + self.rest))


def _minimum_degree(sizes: list[int], neighbours: list[set[int]]) -> list[tuple[list[int], set[int]]]:
    """Return the groups that each step eliminates, and those that they then touch. `neighbours` is used up."""
    size_of = sizes.__getitem__
    degrees = [sum(map(size_of, around)) + size for around, size in zip(neighbours, sizes, strict=True)]
    queue = [(degree, group) for group, degree in enumerate(degrees)]
    heapq.heapify(queue)
    steps = []
    while queue:
        degree, group = heapq.heappop(queue)
        if degree != degrees[group]:
            continue
        around = neighbours[group]
        around.add(group)
        # A neighbour that touches nothing else goes with it at no cost.
        gone = [other for other in around if neighbours[other] <= around]
        border = around.difference(gone)
        lost = sum(map(size_of, gone))
        for other in gone:
            degrees[other] = -1
        for other in border:
            gained = border - neighbours[other]
            gained.discard(other)
            neighbours[other].difference_update(gone)
            neighbours[other] |= gained
            degrees[other] += sum(map(size_of, gained)) - lost
            heapq.heappush(queue, (degrees[other], other))
        steps.append((gone, border))
    return steps


def _work(pivots: int, rest: int) -> float:
    return pivots**3 / 3 + pivots**2 * rest + (pivots + _OVERHEAD) * rest**2 + 1e6


def plan(sizes: Ints, first: Ints, second: Ints) -> Plan:
    """Return the plan for groups of these `sizes`, where each of `first` is coupled to its `second`."""
    neighbours: list[set[int]] = [set() for _ in sizes]
    for a, b in zip(first[first != second].tolist(), second[first != second].tolist(), strict=True):
        neighbours[a].add(b)
        neighbours[b].add(a)
    size_list = sizes.tolist()
    steps = _minimum_degree(size_list, neighbours)
    step_of = {group: step for step, (gone, _) in enumerate(steps) for group in gone}
    groups = [gone for gone, _ in steps]
    pivots = [sum(size_list[group] for group in gone) for gone in groups]
    rest = [sum(size_list[group] for group in border) for _, border in steps]
    children: list[list[int]] = [[] for _ in range(len(steps) + 1)]
    for step, (_, border) in enumerate(steps):
        for child in list(children[step]):
            apart = _work(pivots[child], rest[child]) + _work(pivots[step], rest[step])
            if _work(pivots[child] + pivots[step], rest[step]) < apart:
                groups[step] = groups[child] + groups[step]
                pivots[step] += pivots[child]
                children[step].remove(child)
                children[step] += children[child]
        children[min(map(step_of.__getitem__, border), default=len(steps))].append(step)

    # Depth first, so that few results wait for their parent at any time.
    visited, waiting = [], list(children[-1])
    while waiting:
        visited.append(waiting.pop())
        waiting += children[visited[-1]]
    visited.reverse()
    order = np.array([group for step in visited for group in groups[step]])
    ranks = np.argsort(order)
    bounds = np.cumsum([0, *(len(groups[step]) for step in visited)])
    borders = tuple(np.sort(ranks[list(steps[step][1])]) for step in visited)
    parents = np.searchsorted(bounds, [border[0] if len(border) else -1 for border in borders], side="right") - 1
    return Plan(order, np.concatenate([[0], np.cumsum(sizes[order])]), bounds, borders, parents)
