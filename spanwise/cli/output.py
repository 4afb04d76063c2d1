"""Results in the terminal."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from spanwise.core.display import show, shown_unit
from spanwise.core.text import one_line
from spanwise.lca.impacts import Impacts, total
from spanwise.result import Result

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def print_json(data: Mapping[str, Any]) -> None:
    print(json.dumps(data, indent=2, allow_nan=False, default=os.fspath))


class _PlainConsole(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        """An escape code in a name would command the terminal."""
        return super().render_str(_CONTROLS.sub(" ", text), **options)


def console() -> Console:
    """Brackets and colons in a user's text stay as they are."""
    return _PlainConsole(markup=False, emoji=False, highlight=False)


def table(first: str, *figures: str) -> Table:
    columns = [Column(first, overflow="fold"), *(Column(name, justify="right", overflow="fold") for name in figures)]
    return Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)


def print_files(out: Console, files: Mapping[str, Sequence[Path]]) -> None:
    for name, paths in files.items():
        where = f"{len(paths)} files in {paths[0].parent}" if len(paths) > 2 else ", ".join(map(str, paths))
        out.print(f"{name:<9}{where}", soft_wrap=True)


def print_warnings(out: Console, warnings: Sequence[str]) -> None:
    for warning in warnings:
        out.print(f"Warning: {warning}", style="yellow", soft_wrap=True)


def print_verdict(out: Console, ok: bool, text: str, screening_note: str = "") -> None:
    """Print a command's last lines. With a `screening_note` the verdict is not confirmed, and never reads as a pass."""
    if not ok:
        word, style = "FAIL", "bold red"
    elif screening_note:
        word, style = "SCREENING ONLY", "bold yellow"
    else:
        word, style = "PASS", "bold green"
    out.print(f"{word}: {text} {screening_note}".rstrip(), style=style, soft_wrap=True)


def checks_table(result: Result) -> Table:
    rows = table("Check", "Demand", "Resistance", "Utilisation", "")
    holding = "ok" if result.confirmed else "screened"
    for check in result.checks:
        figures = (show(side, check.unit, system=result.units) for side in (check.demand, check.resistance))
        verdict = holding if check.ok else "FAILS"
        rows.add_row(check.id, *figures, check.shown_utilisation, verdict, style=None if check.ok else "bold red")
    return rows


def _impact_cells(impacts: Impacts) -> tuple[str, str]:
    partial = " (partial)" if impacts.missing_indicators else ""
    return f"{total(impacts.gwp):.0f} kg CO2e", f"€{total(impacts.shadow_cost_by_module):.2f}{partial}"


def _materials(result: Result) -> Table:
    rows = table("Material", "Volume", "Mass", "Carbon, A to C", "Shadow cost")
    (volume, volume_unit), (mass, mass_unit) = (shown_unit(unit, system=result.units) for unit in ("m3", "kg"))
    for quantity in result.quantities:
        amounts = f"{quantity.volume / volume:.3f} {volume_unit}", f"{quantity.mass / mass:.0f} {mass_unit}"
        rows.add_row(quantity.material, *amounts, *_impact_cells(result.impacts.of(quantity.material)))
    whole = sum(quantity.mass for quantity in result.quantities) / mass
    rows.add_row("Total", "", f"{whole:.0f} {mass_unit}", *_impact_cells(result.impacts), style="bold")
    for other in result.alternatives:
        rows.add_row(f"Or: {other.name}", "", "", *_impact_cells(other), style="dim")
    return rows


def print_result(
    result: Result, files: Mapping[str, Sequence[Path]] | None = None, warnings: Sequence[str] = ()
) -> None:
    out = console()
    out.print(f"{one_line(result.name)} ({result.family})\n", style="bold")
    out.print(checks_table(result), "", _materials(result), "")
    out.print("Not checked:", *(f"- {item}" for item in result.not_checked), "", sep="\n", soft_wrap=True)
    print_files(out, files or {})
    print_warnings(out, (*result.warnings, *warnings))
    failing, worst = sum(not check.ok for check in result.checks), result.governing
    count = f"all {len(result.checks)} checks hold" if result.ok else f"{failing} of {len(result.checks)} checks"
    if files:
        out.print()
    governing = f"{worst.id} governs at {worst.shown_utilisation} ({worst.place})"
    print_verdict(out, result.ok, f"{count}. {governing}.", result.screening_note)
