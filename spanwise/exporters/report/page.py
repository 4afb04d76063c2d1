"""Fills the report's templates from a `Result`."""

from itertools import groupby

from markupsafe import Markup

from spanwise.core.display import shown_unit
from spanwise.core.inputs import Entry
from spanwise.exporters.report import account, notation, tables
from spanwise.exporters.report.diagrams import plot
from spanwise.exporters.report.drawings import draw
from spanwise.exporters.report.reactions import reaction_tables
from spanwise.exporters.report.templating import fill
from spanwise.lca.impacts import total
from spanwise.result import TOLERANCE, Result

_FOOTER_LENGTH = 60


def _css_string(text: str) -> Markup:
    """Every character as an escape, since a style sheet is beyond the reach of HTML escaping."""
    return Markup('"{}"').format("".join(f"\\{ord(character):06x}" for character in text))


def _input_tables(inputs: tuple[Entry, ...]) -> list[tuple[str, list[Entry]]]:
    """The inputs under the tables of the design file."""
    by_table = groupby(inputs, key=lambda entry: entry.key.partition(".")[0] if "." in entry.key else "")
    return [(table, list(entries)) for table, entries in by_table]


def render(result: Result) -> str:
    structures = [("This design", result.impacts), *((other.name, other) for other in result.alternatives)]
    name = result.name if len(result.name) <= _FOOTER_LENGTH else result.name[:_FOOTER_LENGTH] + "…"
    other = result.verification
    disputed = other is not None and (not other.agrees or bool(other.disputed))
    stamps = [name]
    if not result.ok:
        stamps.append("DOES NOT PASS")
    if not result.confirmed:
        stamps.append("SCREENING")
    if result.ok and (disputed or not result.confirmed):
        stamps.append("NOT CONFIRMED")
    return fill(
        "report",
        "report.html",
        notation=notation,
        tables=tables,
        draw=draw,
        plot=plot,
        total=total,
        shown_unit=shown_unit,
        result=result,
        units=result.units,
        model=result.model,
        failing=[check for check in result.checks if not check.ok],
        materials={part.material.name: part.material for part in result.parts},
        structures=structures,
        measures=account.measures(structures),
        sources=account.sources(structures),
        input_tables=_input_tables(result.inputs),
        reaction_tables=list(reaction_tables(result.reactions, result.units)),
        disputed=disputed,
        holding="pass" if result.confirmed else "screening",
        tolerance=f"{TOLERANCE:.0%}",
        footer=_css_string(" · ".join(stamps)),
    )
