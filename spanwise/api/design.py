"""Evaluate a design file, and write its files."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from spanwise import exporters
from spanwise.analysis.check import Check
from spanwise.core.design_file import overridden, read_toml
from spanwise.core.errors import SpanwiseError
from spanwise.core.template import template
from spanwise.core.text import file_stem
from spanwise.lca.impacts import Impacts, Quantity, total
from spanwise.result import Reaction, Result
from spanwise.systems.evaluation import evaluate
from spanwise.systems.family import FORMAT, family_named


def _impacts(impacts: Impacts) -> dict[str, Any]:
    costs = impacts.shadow_cost_by_module
    return {
        "gwp": impacts.gwp,
        "gwp_biogenic": impacts.gwp_biogenic,
        "shadow_cost": {
            "total": total(costs),
            "missing_indicators": impacts.missing_indicators,
            "by_module": costs,
            "reuse_credit": impacts.reuse_credit,
        },
    }


@dataclass(frozen=True)
class Design:
    """An evaluated design, in base SI. Its solids are built only by `export`. `result` and `stem` are internal."""

    result: Result = field(repr=False)
    stem: str

    @property
    def ok(self) -> bool:
        """Whether every check holds. The design passes only if this is `confirmed` too."""
        return self.result.ok

    @property
    def confirmed(self) -> bool:
        """False if the verdict rests on a screening model, which may be on the unsafe side."""
        return self.result.confirmed

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        """Each has `support`, `case` and `force`: unfactored, along x, y and z, and upward positive."""
        return self.result.reactions

    @property
    def checks(self) -> tuple[Check, ...]:
        """Each has `id`, `demand`, `resistance`, `unit`, `utilisation`, `clause` and `ok`."""
        return self.result.checks

    @property
    def values(self) -> dict[str, float]:
        return {value.name: value.value for value in self.result.values}

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        """Each has `material`, `volume` and `mass`."""
        return self.result.quantities

    @property
    def impacts(self) -> dict[str, Any]:
        """As in the JSON."""
        own = self.result.impacts
        return _impacts(own) | {
            "by_material": {material: _impacts(own.of(material)) for material in own.materials},
            "alternatives": {other.name: _impacts(other) for other in self.result.alternatives},
        }

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.result.warnings

    def export(self, folder: str | os.PathLike[str], formats: Iterable[str] | None = None) -> dict[str, list[Path]]:
        """Write all the files or none, and return their paths by format. The default is every format."""
        return exporters.export(self.result, Path(folder), self.stem, formats)


def build(design: str | os.PathLike[str] | Mapping[str, Any], overrides: Mapping[str, Any] | None = None) -> Design:
    """Evaluate a design file, or its tables as a dict. `overrides` sets dotted keys: {"geometry.span": "8 m"}.

    Bad input raises `SpanwiseError`. A design that fails its checks is no error: see `ok`.
    """
    if isinstance(design, Mapping):
        result = evaluate(overridden(design, overrides or {}), Path())
        return Design(result, file_stem(result.name))
    path = Path(design)
    try:
        data, noticed = read_toml(path)
        result = evaluate(overridden(data, overrides or {}), path.parent)
    except SpanwiseError as error:
        raise error.within(file=str(path)) from None
    return Design(replace(result, warnings=(*noticed, *result.warnings)), file_stem(path.stem))


def as_json(design: Design) -> dict[str, Any]:
    keys = ("id", "title", "demand", "resistance", "unit", "utilisation", "clause", "place")
    return {
        "format": FORMAT,
        "family": design.result.family,
        "name": design.result.name,
        "ok": design.ok,
        "confirmed": design.confirmed,
        "checks": [
            {key: getattr(check, key) for key in keys} | {"combination": check.combination and check.combination.name}
            for check in design.checks
        ],
        "values": design.values,
        "reactions": [{"support": r.support, "case": r.case, "force": list(r.force)} for r in design.reactions],
        "quantities": [{"material": q.material, "volume": q.volume, "mass": q.mass} for q in design.quantities],
        "impacts": design.impacts,
        **({"price": sum(cost.euros for cost in design.result.costs)} if design.result.costs else {}),
        "warnings": list(design.warnings),
        "not_checked": list(design.result.not_checked),
    }


def new_design(name: str) -> str:
    """A commented design file of the family `name` that passes its checks."""
    family = family_named(name)
    return template(family.inputs, {"format": FORMAT, "family": name, **family.example}, family.summary)
