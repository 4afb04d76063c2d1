"""Evaluate one variant down to the figures that a study keeps. This is all that a worker runs."""

import math
from array import array
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from spanwise.core.design_file import overridden, validated
from spanwise.core.errors import SpanwiseError
from spanwise.core.text import one_line
from spanwise.lca.impacts import total
from spanwise.result import Result
from spanwise.systems.evaluation import evaluate
from spanwise.systems.family import family_named

Status = Literal["pass", "fail", "invalid", "crashed"]
TOTALS = {
    "carbon": ("Carbon, A to C", "kg CO2e"),
    "shadow_cost": ("Shadow cost, A to C", "EUR"),
    "price": ("Price", "EUR"),
    "mass": ("Mass", "kg"),
}
"""The label and the unit of each figure for the whole structure."""


@cache
def _places(names: tuple[str, ...]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}


class Figures(Mapping[str, float]):
    """Numbers by name. All variants share one copy of the names, which keeps a large study small."""

    __slots__ = ("_numbers", "_places")

    def __init__(self, figures: Mapping[str, float]) -> None:
        self._places, self._numbers = _places(tuple(figures)), array("d", figures.values())

    def __getitem__(self, name: str) -> float:
        return self._numbers[self._places[name]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        return repr(dict(self))


@dataclass(frozen=True, slots=True)
class Variant:
    """`inputs` holds the varied keys as a design file writes them.

    `figures` has, in SI, the totals that the design declares, its values, and the inputs that are objectives.
    `checks` has each utilisation. Both are empty for a variant that is invalid or crashed, and `reason` says why.
    The status "pass" says that every check holds. If that rests on a screening model, `screening_note` says so.
    """

    inputs: Mapping[str, Any]
    status: Status
    reason: str = ""
    figures: Mapping[str, float] = field(default_factory=dict)
    checks: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    screening_note: str = ""

    @property
    def ok(self) -> bool:
        return self.status == "pass"

    @property
    def confirmed(self) -> bool:
        return not self.screening_note

    @property
    def verdict(self) -> str:
        """Return the status as a reader sees it, where a pass that is not confirmed is "screening"."""
        return "screening" if self.ok and not self.confirmed else self.status

    @property
    def governing(self) -> str | None:
        return max(self.checks, key=self.checks.__getitem__, default=None)

    @property
    def utilisation(self) -> float | None:
        return max(self.checks.values(), default=None)


def as_record(variant: Variant) -> dict[str, Any]:
    """Return the variant as plain data. Only one that is not confirmed has the keys that say so."""
    screening = {} if variant.confirmed else {"confirmed": False, "screening_note": variant.screening_note}
    return {
        "inputs": dict(variant.inputs),
        "status": variant.status,
        **screening,
        "reason": variant.reason,
        "figures": dict(variant.figures),
        "checks": dict(variant.checks),
        "warnings": list(variant.warnings),
    }


def from_record(record: Mapping[str, Any]) -> Variant:
    figures, checks = Figures(record["figures"]), Figures(record["checks"])
    warnings = tuple(record["warnings"])
    note = "" if record.get("confirmed", True) else record["screening_note"]
    return Variant(record["inputs"], record["status"], record["reason"], figures, checks, warnings, note)


def figures_of(result: Result, tables: Mapping[str, Any], objectives: Iterable[str]) -> dict[str, float]:
    """A total that the design does not declare is absent, since a zero would win every study."""
    impacts = {"carbon": result.impacts.gwp, "shadow_cost": result.impacts.shadow_cost_by_module}
    found = {name: total(by_module) for name, by_module in impacts.items() if by_module.keys() - {"D"}}
    if result.costs:
        found["price"] = sum(cost.euros for cost in result.costs)
    found["mass"] = sum(quantity.mass for quantity in result.quantities)
    found |= {value.name: value.value for value in result.values if value.name not in TOTALS}
    if keys := [name for name in objectives if name not in found]:
        inputs = validated(family_named(tables["family"]).inputs, tables)
        for key in keys:
            value: Any = inputs
            for name in key.split("."):
                value = getattr(value, name, None)
            if isinstance(value, int | float):
                found[key] = value
    return {name: float(number) for name, number in found.items() if math.isfinite(number)}


@dataclass(frozen=True)
class Job:
    """All that is needed to evaluate any variant, with no path in it.

    `drawings` holds, for a varied key, the points of each file that it may name.
    """

    design: Mapping[str, Any]
    drawings: Mapping[str, Mapping[str, Any]]
    objectives: tuple[str, ...]

    def tables(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        """The whole design file of one variant."""
        drawn = {key: files[inputs[key]] for key, files in self.drawings.items() if isinstance(inputs.get(key), str)}
        return overridden(self.design, {**inputs, **drawn})


def evaluate_variant(job: Job, inputs: Mapping[str, Any]) -> Variant:
    """Whatever goes wrong is recorded, and never raised."""
    try:
        tables = job.tables(inputs)
        result = evaluate(tables)
        figures = figures_of(result, tables, job.objectives)
        checks: dict[str, float] = {}
        for check in result.checks:
            checks[check.id] = max(float(check.utilisation), checks.get(check.id, 0.0))
    except SpanwiseError as error:
        return Variant(inputs, "invalid", one_line(str(error), 1000))
    except Exception as error:
        return Variant(inputs, "crashed", one_line(f"{type(error).__name__}: {error}", 1000))
    if missing := [name for name in job.objectives if name not in figures]:
        return Variant(inputs, "invalid", f"This variant has no {missing[0]}.")
    failing = ", ".join(check.id for check in result.checks if not check.ok)
    reason = "" if result.ok else f"Fails {failing or 'to give any check'}."
    status: Status = "pass" if result.ok else "fail"
    return Variant(inputs, status, reason, Figures(figures), Figures(checks), result.warnings, result.screening_note)
