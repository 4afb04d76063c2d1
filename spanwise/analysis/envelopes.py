"""The worst of all sums of load cases at very many points, without writing every sum out at every point.

In an envelope each group adds one of its cases or none, so a linear result is bounded group by group. A result that
mixes several, such as a principal stress, is bounded by mixing their bounds. Only where that bound could govern are
the sums then tried one by one, so the answer is exact.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spanwise.analysis.combinations import Sums, groups_by_combination
from spanwise.analysis.model import LimitState, Model
from spanwise.core.arrays import Floats, Ints

_VALUES_AT_A_TIME = 200_000


@dataclass(frozen=True)
class Worst:
    """The highest `value` of a measure, the `point` that has it, and the one sum of loads that gives it."""

    value: float
    point: int
    sums: Sums


@dataclass(frozen=True, eq=False)
class Envelopes:
    """The `combinations` of one limit state, by their index in the `model`.

    `fixed` (cases, envelopes) has the factors that always act. Each of `groups` lists cases that exclude each other,
    and `factors` (groups, envelopes) has the factor that any one of them takes.
    """

    model: Model
    combinations: Ints
    fixed: Floats
    groups: tuple[Ints, ...]
    factors: Floats

    def bounds(self, by_case: Floats) -> tuple[Floats, Floats]:
        """Return the least and the greatest (..., envelopes) of linear results (..., cases)."""
        flat = by_case.reshape(-1, by_case.shape[-1])
        by_group = [flat.T[group] for group in self.groups]
        least = np.reshape([group.min(axis=0, initial=0) for group in by_group], (-1, len(flat)))
        most = np.reshape([group.max(axis=0, initial=0) for group in by_group], (-1, len(flat)))
        fixed, shape = flat @ self.fixed, (*by_case.shape[:-1], -1)
        return (fixed + least.T @ self.factors).reshape(shape), (fixed + most.T @ self.factors).reshape(shape)

    def _acting(self, envelope: int) -> list[tuple[Ints, float]]:
        return [(group, f) for group, f in zip(self.groups, self.factors[:, envelope].tolist(), strict=True) if f]

    def _every_sum(self, envelope: int, by_case: Floats) -> Floats:
        """(..., sums) from (..., cases)."""
        found = (by_case @ self.fixed[:, envelope])[..., None]
        for group, factor in self._acting(envelope):
            options = np.concatenate([np.zeros_like(by_case[..., :1]), factor * by_case[..., group]], axis=-1)
            found = (options[..., None] + found[..., None, :]).reshape(*by_case.shape[:-1], -1)
        return found

    def _one_sum(self, envelope: int, index: int) -> Sums:
        factors = self.fixed[:, envelope].copy()
        for group, factor in self._acting(envelope):
            index, option = divmod(index, len(group) + 1)
            if option:
                factors[group[option - 1]] = factor
        return Sums(self.model, factors[None], self.combinations[[envelope]])

    def worst(self, bounds: Floats, by_case: Callable[[Ints], Floats], measure: Callable[[Floats], Floats]) -> Worst:
        """Return the highest `measure` of any sum at any point, where it is at most `bounds` (points, envelopes).

        `by_case` gives the linear results (k, points, cases) at some points, and `measure` mixes their first axis.
        """
        bounds, best = bounds.copy(), Worst(-np.inf, 0, self._one_sum(0, 0))
        highest = bounds.max(axis=0)
        while highest.max() > best.value:
            envelope = int(highest.argmax())
            sums = np.prod([len(group) + 1 for group, _ in self._acting(envelope)], dtype=np.intp)
            points = np.flatnonzero(bounds[:, envelope] > best.value)
            points = points[np.argsort(-bounds[points, envelope])[: np.clip(_VALUES_AT_A_TIME // sums, 1, 500)]]
            values = measure(self._every_sum(envelope, by_case(points)))
            point, index = divmod(int(values.argmax()), values.shape[1])
            if values[point, index] > best.value:
                best = Worst(float(values[point, index]), int(points[point]), self._one_sum(envelope, index))
            bounds[points, envelope] = -np.inf
            highest[envelope] = bounds[:, envelope].max()
        return best


def envelopes_of(model: Model, limit_state: LimitState) -> Envelopes:
    """Return the combinations of a limit state. The cases of one group must share one factor, above zero."""
    combinations = list(groups_by_combination(model, limit_state))
    fixed = np.zeros((len(model.load_cases), len(combinations)))
    factors: dict[tuple[int, ...], Floats] = {}
    for envelope, (_, groups) in enumerate(combinations):
        for name, members in groups.items():
            cases, values = zip(*members, strict=True)
            if not name:
                fixed[list(cases), envelope] = values
                continue
            if min(values) < 0 or min(values) != max(values):
                raise ValueError(f"the cases of the group {name} do not share one positive factor")
            factors.setdefault(cases, np.zeros(len(combinations)))[envelope] = values[0]
    indices = np.array([index for index, _ in combinations])
    table = np.reshape(list(factors.values()), (-1, len(combinations)))
    return Envelopes(model, indices, fixed, tuple(np.array(cases) for cases in factors), table)
