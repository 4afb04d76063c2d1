"""A vehicle with wind and snow gives some 300,000 sums of loads. Checked in batches, they need little memory."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import TypeVar

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.combinations import batches, count, extremes
from spanwise.analysis.model import LimitState
from spanwise.systems.printed_bridge import figures
from spanwise.systems.printed_bridge.checks import anchorage, printing, tendons, under_load
from spanwise.systems.printed_bridge.effects import Solved

AnySolved = TypeVar("AnySolved", bound=Solved)

BATCH = 150_000
"""Sums times places. Larger batches are slower, since their arrays no longer stay in the cache."""

# The quasi-permanent sums stay whole, since the creep in every other limit state follows from their worst.
_STATES: tuple[LimitState, ...] = ("ultimate", "characteristic", "frequent")


def _size(solved: Solved) -> int:
    return max(BATCH // len(solved.nodes), 1)


def _fits(solved: Solved) -> bool:
    """The ultimate sums outnumber the others."""
    return count(solved.structure.model, "ultimate") <= _size(solved)


def _batches(solved: Solved) -> Iterator[Solved]:
    """A limit state that has run out keeps one of its sums, since every check needs one."""
    model = solved.structure.model
    firsts = {state: next(batches(model, state, 1)) for state in _STATES}
    for each in zip_longest(*(batches(model, state, _size(solved)) for state in _STATES)):
        yield replace(solved, only={state: sums or firsts[state] for state, sums in zip(_STATES, each, strict=True)})


def governing_checks(solved: Solved) -> tuple[Check, ...]:
    found = [under_load(batch) for batch in ([solved] if _fits(solved) else _batches(solved))]
    worst = [max(same, key=lambda check: (check.utilisation, check.demand)) for same in zip(*found, strict=True)]
    structure = solved.structure
    return (*tendons.checks(structure), *anchorage.checks(structure), *worst, *printing.checks(structure))


def for_figures(solved: AnySolved) -> AnySolved:
    """With only the sums that bound the diagrams and the values, if all would be too many."""
    if _fits(solved):
        return solved
    by_case = np.hstack([curve.reshape(len(curve), -1) for curve in figures.bounded(solved, solved.of_each_case())])
    return replace(solved, only={state: extremes(solved.structure.model, state, by_case) for state in _STATES})
