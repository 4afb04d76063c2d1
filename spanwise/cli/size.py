"""`spanwise size`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spanwise.cli.options import DesignPath, Json, Overrides, overrides

if TYPE_CHECKING:
    from rich.table import Table

    from spanwise.api.size import Sizing

Wanted = Annotated[
    str,
    typer.Argument(
        metavar="KEY[=VALUES]",
        help='The input to size. VALUES is FROM..TO, FROM..TO:STEP or a list, such as "0.5 m..1 m:50 mm".',
        show_default=False,
    ),
]
Over = Annotated[
    list[str] | None,
    typer.Option("--over", metavar="KEY=VALUES", help='A row for each, such as "geometry.span=3 m..7 m:0.5 m".'),
]
File = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the design (.toml) or the table (.csv).")
]


def _table(sizing: "Sizing") -> "Table":
    from spanwise.api.size import figures
    from spanwise.cli import output
    from spanwise.core.display import show

    keys = [ladder.key for ladder in (*sizing.over, sizing.ladder)]
    table = output.table(*(key.replace(".", ".\n", 1) for key in keys), "Governs", "Mass", "kg CO2e")
    for row in sizing.rows:
        best, at = row.sized.best, [rung.text for rung in row.at.values()]
        if best.ok and (result := best.result):
            check, amounts = result.governing, figures(result)
            mass = show(amounts["mass"], "kg", system=result.units)
            carbon = f"{amounts['carbon']:.0f}" if "carbon" in amounts else "–"
            table.add_row(*at, best.rung.text, f"{check.id} {check.shown_utilisation}", mass, carbon)
        else:
            table.add_row(*at, "none", style="bold red")
    return table


def _print(sizing: "Sizing", file: Path | None, written: bool) -> None:
    from spanwise.api.size import reason
    from spanwise.cli import output

    out, key, first = output.console(), sizing.ladder.key, sizing.rows[0].sized
    evaluated = sum(row.sized.evaluated for row in sizing.rows)
    out.print(f"Searched {key}: {sizing.ladder.description} ({evaluated} evaluated).\n", soft_wrap=True)
    if sizing.over or sizing.ok:
        out.print(_table(sizing), "")
    if not sizing.over and first.below:
        verb = "fails" if first.below.result else "is invalid"
        out.print(f"{first.below.rung.text} {verb}: {reason(first.below)}", soft_wrap=True)
    output.print_warnings(out, sizing.warnings)
    if file:
        out.print(f"Written: {file}" if written else f"Not written: {file}", soft_wrap=True)
    for row in sizing.rows:
        if not (best := row.sized.best).ok:
            where = "".join(f" at {name} = {rung.text}" for name, rung in row.at.items())
            why = f"Nearest is {best.rung.text}, which fails {reason(best)}." if best.result else reason(best)
            note = best.result.screening_note if best.result else ""
            output.print_verdict(out, False, f"no value passes{where}. {why}", note)
    if sizing.ok:
        verb = "passes" if sizing.confirmed else "holds"
        found = f"every row has a value that {verb}" if sizing.over else f"the least {key} is {first.best.rung.text}"
        output.print_verdict(out, True, f"{found}. `spanwise check` lists what is not checked.", sizing.screening_note)


def size(
    design: DesignPath,
    wanted: Wanted,
    over: Over = None,
    file: File = None,
    changes: Overrides = None,
    as_json: Json = False,
) -> None:
    """Find the least value of one input that passes. With --over, make a span table."""
    from rich.console import Console

    from spanwise.api import size as api
    from spanwise.cli import output

    if file:
        api.require_writable(file, design, bool(over))
    with Console(stderr=True).status("Sizing", spinner="line") as status:
        sizing = api.size(
            design,
            wanted,
            over or (),
            overrides(changes),
            lambda done, rows: status.update(f"Row {done + 1} of {rows}"),
        )
    written = file is not None and api.write(sizing, file)
    if as_json:
        output.print_json(api.as_json(sizing) | ({"file": str(file)} if written else {}))
    else:
        _print(sizing, file, written)
    raise typer.Exit(0 if sizing.ok else 1)
