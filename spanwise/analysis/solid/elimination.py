"""Plan a Cholesky factorisation whose unknowns come in groups, such as all those of one node of the section."""

import heapq
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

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


def _members(bits: int) -> list[int]:
    """The numbers of the bits that are set."""
    octets = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    members: list[int] = np.unpackbits(octets, bitorder="little").view(bool).nonzero()[0].tolist()
    return members


def _as_bits(members: Ints) -> int:
    flags = np.zeros(members.max() + 1, bool)
    flags[members] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _fill(reached: int, joined: int, own: int) -> int:
    """Twice the entries that a group would add among the unknowns that it has `reached`, of which some are `joined`."""
    return (reached - own) ** 2 - (joined - own) ** 2


def _least_fill(sizes: Ints, first: Ints, second: Ints) -> list[tuple[list[int], list[int]]]:
    """Return the groups that each step eliminates, and those that they then touch.

    Each step takes the group that is likely to add the fewest entries. A set of groups is the bits of one integer.
    """
    everyone = np.arange(len(sizes))
    rows, columns = np.concatenate([first, second, everyone]), np.concatenate([second, first, everyone])
    graph = csr_array((np.ones(len(rows)), (rows, columns)))
    neighbours = [_as_bits(graph.indices[start:end]) for start, end in pairwise(graph.indptr.tolist())]
    by_size = [(size, _as_bits(np.flatnonzero(sizes == size))) for size in np.unique(sizes).tolist()]
    size_of = sizes.tolist()

    def unknowns(groups: int) -> int:
        return sum([size * (groups & alike).bit_count() for size, alike in by_size])

    scores = [_fill(unknowns(around), size, size) for around, size in zip(neighbours, size_of, strict=True)]
    queue = [(score, group) for group, score in enumerate(scores)]
    heapq.heapify(queue)
    steps = []
    while queue:
        score, group = heapq.heappop(queue)
        if score != scores[group]:
            continue
        around = neighbours[group]
        members = _members(around)
        # A neighbour that touches nothing else goes with it at no cost.
        gone = [other for other in members if neighbours[other] | around == around]
        border = [other for other in members if other not in gone]
        removed = sum(1 << other for other in gone)
        joined = unknowns(around ^ removed)
        for other in gone:
            scores[other], neighbours[other] = -1, 0
        for other in border:
            neighbours[other] = (neighbours[other] | around) ^ removed
            scores[other] = _fill(unknowns(neighbours[other]), joined, size_of[other])
            heapq.heappush(queue, (scores[other], other))
        steps.append((gone, border))
    return steps


def _work(pivots: int, rest: int) -> float:
    return pivots**3 / 3 + pivots**2 * rest + (pivots + _OVERHEAD) * rest**2 + 1e6


def plan(sizes: Ints, first: Ints, second: Ints) -> Plan:
    """Return the plan for groups of these `sizes`, where each of `first` is coupled to its `second`."""
    size_list = sizes.tolist()
    steps = _least_fill(sizes, first, second)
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
    borders = tuple(np.sort(ranks[steps[step][1]]) for step in visited)
    parents = np.searchsorted(bounds, [border[0] if len(border) else -1 for border in borders], side="right") - 1
    return Plan(order, np.concatenate([[0], np.cumsum(sizes[order])]), bounds, borders, parents)
