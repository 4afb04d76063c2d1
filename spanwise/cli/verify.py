"""`spanwise verify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spanwise.cli.build import Folder
from spanwise.cli.options import DesignPath, Json, Overrides, overrides
from spanwise.core.errors import SpanwiseError
from spanwise.core.text import one_line

if TYPE_CHECKING:
    from spanwise.api.verify import Verified

Solver = Annotated[str | None, typer.Option("--solver", metavar="calculix|scia", help="The default is calculix.")]
Results = Annotated[
    Path | None, typer.Option("--results", metavar="FILE", help="Read SCIA's results from this XML, and run nothing.")
]
Template = Annotated[Path | None, typer.Option("--template", metavar="FILE.esa", help="SCIA's template project.")]
Executable = Annotated[
    Path | None, typer.Option("--executable", metavar="PATH", help="ccx or ESA_XML.exe, if it is not found.")
]
Timeout = Annotated[str, typer.Option("--timeout", metavar="TIME", help="Stop the solver after this, such as 10min.")]


def _print(verified: "Verified") -> None:
    from spanwise.cli import output
    from spanwise.core.display import show
    from spanwise.result import TOLERANCE

    result, found, out = verified.design.result, verified.verification, output.console()
    out.print(f"{one_line(result.name)} ({result.family})\n", style="bold")
    out.print(output.checks_table(result), "")
    rows = output.table("Result", "Spanwise", found.program, "Difference", "")
    for row in found.comparisons:
        figures = *(show(side, row.unit, system=result.units) for side in (row.own, row.solver)), row.shown_difference
        rows.add_row(row.id, *figures, "ok" if row.ok else "DIFFERS", style=None if row.ok else "bold red")
    out.print(rows, "")
    files = [f"Report: {verified.report}", *([f"Solver's files: {verified.work}"] if verified.work else [])]
    out.print(*found.remarks, "", *files, sep="\n", soft_wrap=True)
    for warning in result.warnings:
        out.print(f"Warning: {warning}", style="yellow", soft_wrap=True)
    differing = ", ".join(row.id for row in found.comparisons if not row.ok) or "everything"
    failing = ", ".join(dict.fromkeys([*(check.id for check in result.checks if not check.ok), *found.disputed]))
    agreement = f"agrees within {TOLERANCE:.0%}" if found.agrees else f"differs by over {TOLERANCE:.0%} in {differing}"
    checks = f"All {len(result.checks)} checks hold" if verified.checks_hold else f"Failing checks: {failing}"
    out.print()
    output.print_verdict(out, verified.ok, f"{found.program} {agreement}. {checks}.", result.screening_note)


def verify(
    design: DesignPath,
    solver: Solver = None,
    results: Results = None,
    template: Template = None,
    executable: Executable = None,
    timeout: Timeout = "30min",
    folder: Folder = Path("out"),
    changes: Overrides = None,
    as_json: Json = False,
) -> None:
    """Set another solver's results beside ours, and write the report with them."""
    from spanwise.api import verify as api
    from spanwise.cli import output
    from spanwise.core.units import parse_quantity

    try:
        seconds = parse_quantity(timeout, "s")
    except SpanwiseError as error:
        raise error.within(key="--timeout") from None
    verified = api.verify(
        design, overrides(changes), api.Request(folder, seconds, solver, results, template, executable)
    )
    if as_json:
        output.print_json(api.verified_json(verified))
    else:
        _print(verified)
    raise typer.Exit(0 if verified.ok else 1)
