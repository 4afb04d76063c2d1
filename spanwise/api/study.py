"""Run a study file, and write its results."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from spanwise.core import limits
from spanwise.core.errors import SpanwiseError
from spanwise.core.extras import require_extra
from spanwise.exporters.study import write
from spanwise.studies.journal import opened
from spanwise.studies.output import leftovers, results_of
from spanwise.studies.runner import Progress, run
from spanwise.studies.study import Outcome
from spanwise.studies.study_file import read_study
from spanwise.systems.family import FORMAT


def _write(outcome: Outcome, folder: Path) -> tuple[Outcome, dict[str, list[Path]]]:
    files = write(results_of(outcome), folder)
    if stale := leftovers(folder, files):
        names = ", ".join(path.name for path in stale[:5]) + (f" and {len(stale) - 5} more" if len(stale) > 5 else "")
        warning = f"{stale[0].parent} also holds designs that are not on this front: {names}."
        outcome = replace(outcome, warnings=(*outcome.warnings, warning))
    return outcome, files


def study(
    path: Path,
    folder: Path | None = None,
    overrides: Mapping[str, Any] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> tuple[Outcome, dict[str, list[Path]]]:
    """The outcome and its files, by format. What `folder` holds of this same study is not evaluated again."""
    if workers is not None and scheduler is not None:
        raise SpanwiseError("a scheduler brings its own workers", "Leave out one of the two.", key="--workers")
    if workers is not None and not 1 <= workers <= limits.STUDY_WORKERS:
        raise SpanwiseError(f"{workers} is out of range", f"Give 1 to {limits.STUDY_WORKERS}.", key="--workers")
    if scheduler is not None and not scheduler.strip():
        raise SpanwiseError("the address is empty", "Write it like tcp://HOST:8786.", key="--scheduler")
    require_extra("studies")
    planned = read_study(path, overrides)
    folder = folder or Path("out", planned.stem)
    with opened(folder, planned) as journal:
        outcome = run(planned, journal, workers=workers, scheduler=scheduler, progress=progress)
        outcome, files = _write(outcome, folder)
        return outcome, files | {"saved": [journal.path]}


def as_json(outcome: Outcome) -> dict[str, Any]:
    planned = outcome.study
    return {
        "format": FORMAT,
        "ok": bool(outcome.front),
        "confirmed": outcome.confirmed,
        "evaluated": len(outcome.variants),
        "feasible": outcome.feasible,
        "invalid": sum(variant.status in ("invalid", "crashed") for variant in outcome.variants),
        "resumed": outcome.resumed,
        "pareto": [
            {
                "inputs": planned.plain_inputs(variant),
                "objectives": {goal.name: variant.figures[goal.name] for goal in planned.objectives},
                "confirmed": variant.confirmed,
            }
            for variant in outcome.front
        ],
        "sensitivity": [asdict(ranking) for ranking in outcome.sensitivities],
        "warnings": list(outcome.warnings),
    }
