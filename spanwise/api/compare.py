"""Evaluate several design files and set them side by side."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from spanwise.api.design import build
from spanwise.exporters.comparison import write
from spanwise.studies.comparison import Candidate, candidates, warnings
from spanwise.studies.listing import listing
from spanwise.systems.family import FORMAT

__all__ = ["as_json", "compare", "listing", "write"]


def compare(files: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> tuple[Candidate, ...]:
    """`overrides` apply to every design."""
    return candidates([(str(file), build(file, overrides).result) for file in files])


def _design(design: Candidate) -> dict[str, Any]:
    result, duty = design.result, design.duty
    return {
        "name": result.name,
        "file": design.file,
        "family": result.family,
        "ok": result.ok,
        "confirmed": result.confirmed,
        "span": duty.span,
        "area": duty.area,
        "depth": duty.depth,
        "governing": {"id": result.governing.id, "utilisation": result.governing.utilisation},
        "per_area": {
            "mass": design.mass,
            "gwp": design.gwp,
            "gwp_biogenic": design.gwp_biogenic,
            "shadow_cost": {"total": design.shadow_cost, "missing_indicators": result.impacts.missing_indicators},
        }
        | ({} if design.price is None else {"price": design.price}),
    }


def as_json(designs: Sequence[Candidate]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "ok": all(design.result.ok for design in designs),
        "confirmed": all(design.result.confirmed for design in designs),
        "designs": [_design(design) for design in designs],
        "warnings": list(warnings(designs)),
    }
