"""The least value of one input at which a design passes.

Passing is not monotone: too much prestress fails as too little does. So every value is tried from the bottom up, and
nothing is bisected.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from spanwise.core.errors import SpanwiseError
from spanwise.result import Result
from spanwise.studies.ladders import Ladder, Rung

REFINEMENTS = 2
"""How often a step that may hide a passing window is cut into tenths."""


@dataclass(frozen=True, eq=False)
class Trial:
    """One value, with the result of the design or the reason why there is none."""

    rung: Rung
    result: Result | None
    error: SpanwiseError | None = None

    @property
    def ok(self) -> bool:
        return self.result is not None and self.result.ok

    @property
    def confirmed(self) -> bool:
        """False if the verdict rests on a screening model. A value that is refused has no verdict to doubt."""
        return self.result is None or self.result.confirmed

    @property
    def utilisation(self) -> float:
        return self.result.governing.utilisation if self.result else float("inf")

    @property
    def faults(self) -> set[str]:
        return {check.id for check in self.result.checks if not check.ok} if self.result else {""}


@dataclass(frozen=True, eq=False)
class Sized:
    """`best` is the least value that passes or, if none does, the one that comes nearest.

    `below` is the value that was tried just under it.
    """

    best: Trial
    below: Trial | None
    evaluated: int


def _may_dip(left: Trial, middle: Trial, right: Trial) -> bool:
    """Whether a convex utilisation through these three can fall to 1 between them."""
    rises = [side.utilisation - middle.utilisation for side in (left, right)]
    valid = all(trial.result for trial in (left, middle, right))
    return valid and min(rises) > 0 and middle.utilisation - max(rises) <= 1


def _trials(
    ladder: Ladder, attempt: Callable[[Rung], Trial], rungs: Sequence[Rung | Trial], refinements: int
) -> Iterator[tuple[Trial | None, Trial]]:
    """Each trial after the one below it. Steps are refined as soon as they are suspect, so from the bottom up."""
    recent: list[Trial] = []
    refined = None
    for rung in rungs:
        trial = rung if isinstance(rung, Trial) else attempt(rung)
        recent = [*recent[-2:], trial]
        if refinements and len(recent) > 1 and not trial.ok:
            # A window opens where one fault ends before the next begins, or where one check has two sides.
            steps = [(recent[-2], trial)] if trial.faults.isdisjoint(recent[-2].faults) else []
            if len(recent) == 3 and _may_dip(*recent):
                steps = [(recent[0], recent[1]), (recent[1], trial)]
            for low, high in steps:
                if low is not refined:
                    between = ladder.tenths(low.rung, high.rung)
                    yield from _trials(ladder, attempt, [low, *between, high], refinements - 1)
                    refined = low
        if trial is not rung:
            yield (recent[-2] if len(recent) > 1 else None), trial


def least(ladder: Ladder, evaluate: Callable[[Any], Result]) -> Sized:
    """`evaluate` takes a value as a design file writes it. A value that it refuses is passed over."""
    evaluated = 0

    def attempt(rung: Rung) -> Trial:
        nonlocal evaluated
        evaluated += 1
        try:
            return Trial(rung, evaluate(rung.written))
        except SpanwiseError as error:
            return Trial(rung, None, error)

    nearest = None
    for below, trial in _trials(ladder, attempt, ladder.rungs, REFINEMENTS if ladder.divisible else 0):
        if trial.ok:
            return Sized(trial, below, evaluated)
        if nearest is None or trial.utilisation < nearest.utilisation:
            nearest = trial
    assert nearest
    return Sized(nearest, None, evaluated)
