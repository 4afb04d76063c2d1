"""Combinations of actions to EN 1990, and their expansion into plain sums."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from spanwise.analysis.model import Combination, LimitState, Model
from spanwise.core.arrays import Floats, Ints
from spanwise.materials.factors import Psi


@dataclass(frozen=True)
class Variable:
    """A variable action: its load cases with the share that each takes, its partial factor and its ψ factors.

    Actions of one `kind`, such as the groups of traffic loads, never act together.
    """

    name: str
    kind: str
    cases: Mapping[str, float]
    gamma: float
    psi: Psi


def variable_factors(variables: Sequence[Variable], equation: str) -> dict[str, dict[str, float]]:
    """For each choice of leading and accompanying actions under `equation`, its label and its factors by load case."""

    def factor(action: Variable, leads: bool) -> float:
        psi_0, psi_1, psi_2 = action.psi
        return {
            "6.10a": action.gamma * psi_0,
            "6.10b": action.gamma * (1 if leads else psi_0),
            "6.14b": 1 if leads else psi_0,
            "6.15b": psi_1 if leads else psi_2,
            "6.16b": psi_2,
        }[equation]

    leaders: list[Variable | None] = [a for a in variables if factor(a, True) and equation not in ("6.10a", "6.16b")]
    choices = {}
    for leader in leaders or [None]:
        others = [a for a in variables if factor(a, False) and (leader is None or a.kind != leader.kind)]
        kinds = [[a for a in others if a.kind == kind] for kind in dict.fromkeys(a.kind for a in others)]
        for company in product(*kinds):
            acting = [leader, *company] if leader else list(company)
            label = " + ".join(action.name for action in acting)
            choices[label] = {
                case: round(share * factor(action, action is leader), 9)
                for action in acting
                for case, share in action.cases.items()
            }
    return choices


def envelopes(
    equation: str, limit_state: LimitState, permanents: Mapping[str, Mapping[str, float]], variables: Sequence[Variable]
) -> list[Combination]:
    """One envelope for each labelled set of permanent factors and each choice of variable actions."""
    return [
        Combination(
            ", ".join(filter(None, (f"{equation} {leading}".strip(), label))),
            limit_state,
            {**permanent, **variable},
            True,
        )
        for leading, variable in variable_factors(variables, equation).items()
        for label, permanent in permanents.items()
    ]


@dataclass(frozen=True, eq=False)
class Sums:
    """Every plain sum that some envelopes hold. `factors` is (sums, load cases), and `origin` each one's envelope."""

    model: Model
    factors: Floats
    origin: Ints

    def of(self, by_case: Floats) -> Floats:
        """Results (cases, ...) combined into (sums, ...)."""
        return np.tensordot(self.factors, by_case, axes=1)

    def combination(self, index: int) -> Combination:
        envelope = self.model.combinations[int(self.origin[index])]
        acting = [(case, float(f)) for case, f in zip(self.model.load_cases, self.factors[index], strict=True) if f]
        if not envelope.envelope:
            return envelope
        chosen = ", ".join(case.name for case, _ in acting if case.group) or "no variable load"
        return Combination(f"{envelope.name} [{chosen}]", envelope.limit_state, {case.name: f for case, f in acting})


def groups_by_combination(
    model: Model, limit_state: LimitState
) -> Iterator[tuple[int, dict[str, list[tuple[int, float]]]]]:
    """Each combination's index, and the columns and factors of each of its groups. The fixed ones are under ""."""
    cases = {case.name: (column, case.group or "") for column, case in enumerate(model.load_cases)}
    for index, combination in enumerate(model.combinations):
        if combination.limit_state == limit_state:
            groups: dict[str, list[tuple[int, float]]] = {}
            for name, factor in combination.factors.items():
                column, group = cases[name]
                groups.setdefault(group if combination.envelope else "", []).append((column, factor))
            yield index, groups


def _choices(model: Model, limit_state: LimitState) -> Iterator[tuple[int, Floats, list[Floats]]]:
    """Each combination's index, its fixed factors (cases,), and for each group its options (options, cases)."""
    for index, groups in groups_by_combination(model, limit_state):
        fixed, choices = np.zeros(len(model.load_cases)), []
        for column, factor in groups.pop("", ()):
            fixed[column] = factor
        for members in groups.values():
            choices.append(options := np.zeros((len(members) + 1, len(fixed))))
            for row, (column, factor) in enumerate(members, 1):
                options[row, column] = factor
        yield index, fixed, choices


def _every(fixed: Floats, choices: Sequence[Floats]) -> Floats:
    rows = fixed[None]
    for options in choices:
        rows = (rows[:, None] + options).reshape(-1, len(fixed))
    return rows


def _joined(model: Model, pieces: Sequence[tuple[int, Floats]]) -> Sums:
    origin = np.repeat([index for index, _ in pieces], [len(rows) for _, rows in pieces])
    return Sums(model, np.concatenate([rows for _, rows in pieces]), origin)


def expand(model: Model, limit_state: LimitState) -> Sums:
    return _joined(model, [(index, _every(fixed, choices)) for index, fixed, choices in _choices(model, limit_state)])


def count(model: Model, limit_state: LimitState) -> int:
    """How many sums `expand` gives."""
    return sum(
        math.prod(len(members) + 1 for group, members in groups.items() if group)
        for _, groups in groups_by_combination(model, limit_state)
    )


def batches(model: Model, limit_state: LimitState, size: int) -> Iterator[Sums]:
    """The sums of `expand` in their order, at most `size` at a time."""
    pieces: list[tuple[int, Floats]] = []
    for index, fixed, choices in _choices(model, limit_state):
        for rows in np.split(every := _every(fixed, choices), range(size, len(every), size)):
            if sum(len(earlier) for _, earlier in pieces) + len(rows) > size:
                yield _joined(model, pieces)
                pieces = []
            pieces.append((index, rows))
    yield _joined(model, pieces)


def extremes(model: Model, limit_state: LimitState, by_case: Floats) -> Sums:
    """For each linear result in `by_case` (cases, results), the sums that make it largest and smallest."""
    signed = np.hstack([by_case, -by_case])
    best, origin = np.full(signed.shape[1], -np.inf), np.zeros(signed.shape[1], np.intp)
    factors = np.zeros(signed.T.shape)
    for index, fixed, choices in _choices(model, limit_state):
        rows = sum((options[(options @ signed).argmax(axis=0)] for options in choices), fixed + 0 * factors)
        reached = np.einsum("rc,cr->r", rows, signed)
        better = reached > best
        best[better], origin[better], factors[better] = reached[better], index, rows[better]
    return Sums(model, factors, origin)
