"""`spanwise study`."""

import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spanwise.cli.options import Json, Overrides, overrides
from spanwise.core.text import one_line

if TYPE_CHECKING:
    from rich.table import Table

    from spanwise.studies.study import Objective, Outcome

StudyPath = Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study file.", show_default=False)]
Folder = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="Where results are saved and resumed. Default: out/STUDY."),
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on your own dask cluster.")]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Processes on this machine. Default: as many as make it faster.")
]
_SHOWN = 20
_LOG_SECONDS = 10.0


@contextmanager
def _progress() -> Iterator[Callable[[int, int, int], None]]:
    """On standard error: a bar in a terminal, and a line now and then in a log."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeRemainingColumn

    console, logged = Console(stderr=True), time.monotonic()
    columns = BarColumn(), "{task.description}", TimeRemainingColumn()
    bar = Progress(*columns, console=console, transient=True, refresh_per_second=2, redirect_stdout=False)
    task = bar.add_task("Starting", total=None)

    def show(done: int, passing: int, total: int) -> None:
        nonlocal logged
        text = f"{done} of {total} variants, {passing} hold"
        if console.is_terminal:
            bar.update(task, completed=done, total=total, description=text)
        elif time.monotonic() - logged > _LOG_SECONDS:
            logged = time.monotonic()
            print(text, file=sys.stderr)

    if console.is_terminal:
        with bar:
            yield show
    else:
        yield show


def _shown(goal: "Objective", value: float) -> str:
    from spanwise.core.display import show, show_number
    from spanwise.core.units import parse_quantity

    if "." not in goal.name or not goal.unit:
        return show(value, goal.unit)
    zero, one = (parse_quantity(f"{number} {goal.unit}", goal.unit) for number in (0, 1))
    return f"{show_number((value - zero) / (one - zero))} {goal.unit}"


def _front(outcome: "Outcome") -> "Table":
    from spanwise.cli import output

    keys = [variable.key for variable in outcome.study.variables]
    goals = [goal for goal in outcome.study.objectives if goal.name not in keys]
    names = [*keys, *(goal.name for goal in goals), "Governs"]
    points = [
        [
            *(str(variant.inputs[key]) for key in keys),
            *(_shown(goal, variant.figures[goal.name]) for goal in goals),
            f"{variant.governing} {variant.utilisation:.2f}",
        ]
        for variant in outcome.front[:_SHOWN]
    ]
    places = [str(place) for place in range(1, len(points) + 1)]
    # Keys are long, so a few points fit a terminal better as columns.
    if len(points) <= 2:
        rows, lines = output.table("", *places), zip(names, *points, strict=True)
    else:
        rows = output.table("", *(name.replace(".", ".\n") for name in names))
        lines = zip(places, *zip(*points, strict=True), strict=True)
    for line in lines:
        rows.add_row(*line)
    return rows


def _sensitivities(outcome: "Outcome") -> "Table":
    from spanwise.cli import output

    rankings, signs = outcome.sensitivities, {1: " (+)", -1: " (-)", 0: "    "}
    rows = output.table("Share of the variance", *(ranking.figure for ranking in rankings))
    for key in rankings[0].shares:
        rows.add_row(key, *(f"{ranking.shares[key]:.0%}{signs[ranking.trends[key]]}" for ranking in rankings))
    rows.add_row("Together", *(f"{ranking.explained:.0%}{signs[0]}" for ranking in rankings), style="dim")
    return rows


def _verdict(outcome: "Outcome") -> str:
    count = f"{len(outcome.variants)} variants" + (f" ({outcome.resumed} resumed)" if outcome.resumed else "")
    if outcome.front:
        return f"{outcome.feasible} of {count} hold, with {len(outcome.front)} on the front."
    valid = [variant for variant in outcome.variants if variant.checks]
    if not valid:
        return f"none of {count} is valid."
    closest = min(valid, key=lambda variant: variant.utilisation or 0.0)
    inputs = ", ".join(f"{key} = {value}" for key, value in closest.inputs.items())
    excess = max(closest.utilisation or 0.0, 1.01)
    return f"none of {count} holds. The closest has {inputs}, where {closest.governing} governs at {excess:.2f}."


def _print(outcome: "Outcome", files: Mapping[str, Sequence[Path]]) -> None:
    from spanwise.cli import output

    out = output.console()
    out.print(f"{one_line(outcome.study.name)} ({outcome.study.method})\n", style="bold")
    if outcome.front:
        more = len(outcome.front) - _SHOWN
        out.print(_front(outcome), f"and {more} more\n" if more > 0 else "")
    if outcome.sensitivities:
        out.print(_sensitivities(outcome), "")
    output.print_files(out, files)
    output.print_warnings(out, outcome.warnings)
    out.print()
    output.print_verdict(out, bool(outcome.front), _verdict(outcome), outcome.screening_note)


def study(
    file: StudyPath,
    folder: Folder = None,
    scheduler: Scheduler = None,
    workers: Workers = None,
    changes: Overrides = None,
    as_json: Json = False,
) -> None:
    """Find the best variants of a design that pass, by a grid, a sample or an optimiser. Run it again to resume."""
    from spanwise.api import study as api
    from spanwise.cli import output

    try:
        with _progress() as show:
            outcome, files = api.study(
                file, folder, overrides(changes), workers=workers, scheduler=scheduler, progress=show
            )
    except KeyboardInterrupt:
        print("Interrupted. Finished variants are saved, and the same command resumes.", file=sys.stderr)
        raise typer.Exit(130) from None
    if as_json:
        output.print_json(api.as_json(outcome) | {"files": files})
    else:
        _print(outcome, files)
    raise typer.Exit(0 if outcome.front else 1)
