"""From the tables of a design file to a Result."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from spanwise.analysis.blas import one_thread
from spanwise.analysis.model import Model
from spanwise.analysis.response import Response
from spanwise.analysis.solver import solve
from spanwise.core.design_file import entries, validated
from spanwise.core.errors import SpanwiseError
from spanwise.result import Result
from spanwise.systems.family import FORMAT, family_named
from spanwise.systems.finite import finite_response, refusing_arithmetic_errors, require_finite
from spanwise.systems.reactions import reactions
from spanwise.systems.referenced_files import with_files_read


def evaluate(
    data: Mapping[str, Any], folder: Path | None = None, solver: Callable[[Model], Response] = solve
) -> Result:
    """Files that the design names are read from `folder`. Without one, it may name none."""
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise SpanwiseError(f"format {version} is newer than this version reads", "Upgrade Spanwise.", key="format")
    family = family_named(data.get("family"))
    data, noticed = with_files_read(family.inputs, data, folder) if folder else (data, [])
    inputs = validated(family.inputs, data)
    with one_thread(), refusing_arithmetic_errors():
        structure = family.design(inputs)
        result = family.assess(structure, finite_response(solver(structure.model)))
    require_finite(result)
    # The governing sums join the model, so that an engineer finds them by name in their own solver.
    # One from a model on the side, with load cases of its own, stays with its check.
    cases = {case.name for case in result.model.load_cases}
    governing = [c for check in result.checks if (c := check.combination) and c.factors.keys() <= cases]
    combinations = {c.name: c for c in (*result.model.combinations, *governing)}
    return replace(
        result,
        warnings=(*noticed, *result.warnings),
        inputs=tuple(entries(inputs, data, structure.derived)),
        reactions=result.reactions or reactions(result.model, result.response),
        screening_keys=tuple(family.screening),
        model=replace(result.model, combinations=tuple(combinations.values())),
    )
