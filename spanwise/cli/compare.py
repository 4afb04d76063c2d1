"""`spanwise compare`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spanwise.cli.options import Json, Overrides, overrides

if TYPE_CHECKING:
    from spanwise.exporters.comparison import Listing

Designs = Annotated[list[Path], typer.Argument(metavar="DESIGN.toml...", help="The design files.", show_default=False)]
Folder = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="Write a page with charts and a CSV file here.")
]
_LABELS, _COLUMN = 30, 12
"""Characters. Designs that do not fit beside each other go on to another table, so that no figure is ever folded."""


def _print(listing: "Listing", files: Mapping[str, Sequence[Path]]) -> None:
    from rich.text import Text

    from spanwise.cli import output
    from spanwise.exporters.comparison import LEGEND

    out = output.console()
    fitting = max((out.width - _LABELS) // (_COLUMN + 3), 1)
    for start in range(0, len(listing.labels), fitting):
        shown = slice(start, start + fitting)
        rows = output.table("", *listing.labels[shown])
        rows.columns[0].no_wrap = True
        for group, lines in listing.groups.items():
            shared = len({line.unit for line in lines}) == 1
            rows.add_row(f"{group}\n({lines[0].unit})" if shared else group, style="italic")
            for line in lines:
                label = line.label if shared or not line.unit else f"{line.label} ({line.unit})"
                cells = [
                    Text(cell.text, style="" if result.ok else "red")
                    for cell, result in zip(line.cells[shown], listing.results[shown], strict=True)
                ]
                rows.add_row(f"  {label}", *cells, style="bold" if line.major else None)
        out.print(rows, "")
    out.print(LEGEND, soft_wrap=True)
    output.print_files(out, files)
    output.print_warnings(out, listing.warnings)
    if listing.failing:
        verdict = f"{', '.join(listing.failing)}. `spanwise check` shows why."
    else:
        verdict = "every design holds. `spanwise check` lists what is not checked."
    output.print_verdict(out, not listing.failing, verdict, listing.screening_note)


def compare(designs: Designs, folder: Folder = None, changes: Overrides = None, as_json: Json = False) -> None:
    """Set designs side by side, per square metre. --set applies to all of them."""
    from spanwise.api import compare as api
    from spanwise.cli import output

    compared = api.compare(designs, overrides(changes))
    listing = api.listing(compared)
    files = api.write(listing, folder) if folder else {}
    if as_json:
        output.print_json(api.as_json(compared) | ({"files": files} if files else {}))
    else:
        _print(listing, files)
    raise typer.Exit(1 if listing.failing else 0)
