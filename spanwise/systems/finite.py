"""The last guard of every family: a calculation that has broken down gives a refusal, and never a verdict."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from spanwise.analysis.response import Response
from spanwise.core.errors import SpanwiseError
from spanwise.result import Result


def _breakdown(what: str) -> SpanwiseError:
    fix = "Look for a size, stiffness or load that is far out of proportion. If there is none, report this as a bug."
    return SpanwiseError(f"the calculation breaks down: {what}", fix)


@contextmanager
def refusing_arithmetic_errors() -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise _breakdown(str(error) or type(error).__name__) from error
    except MemoryError:
        raise SpanwiseError(
            "the calculation ran out of memory", "Close other programs, or use a smaller design."
        ) from None


def finite_response(response: Response) -> Response:
    """Python's `max` and any comparison can drop a NaN, so a family must never be given one."""
    arrays = [response.member_forces, response.displacements, response.reactions, response.edge_reactions]
    arrays += [response.frequencies, *(a for plate in response.plates for a in (plate.forces, plate.displacements))]
    if not all(np.isfinite(array).all() for array in arrays):
        raise _breakdown("the solver's results are not all finite")
    return response


def _figures(result: Result) -> Iterator[tuple[str, tuple[float | None, ...]]]:
    for check in result.checks:
        yield f"the check {check.id}", (check.demand, check.resistance, *(step.value for step in check.steps))
    for worksheet in result.worksheets:
        yield f'the worksheet "{worksheet.title}"', tuple(step.value for step in worksheet.steps)
    for value in result.values:
        yield f"the value {value.name}", (value.value,)
    for reaction in result.reactions:
        yield f"the reaction at {reaction.support}", reaction.force
    for quantity in result.quantities:
        yield f"the quantity of {quantity.material}", (quantity.volume, quantity.mass)
    for cost in result.costs:
        yield f"the price of {cost.item}", (cost.euros,)
    for impacts in (result.impacts, *result.alternatives):
        yield "the credit for reuse", (impacts.reuse_credit, impacts.reuse_gwp)
        for line in impacts.contributions:
            yield f"the impact of {line.item}", (line.amount, line.gwp, line.gwp_biogenic, line.shadow_cost)


def require_finite(result: Result) -> None:
    for name, numbers in _figures(result):
        if not all(math.isfinite(number) for number in numbers if number is not None):
            raise _breakdown(f"{name} holds a number that is not finite")
