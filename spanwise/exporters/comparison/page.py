"""The comparison as one self-contained HTML page, in the style of the report."""

from collections.abc import Iterator

from markupsafe import Markup

from spanwise.exporters.comparison import LEGEND, Listing
from spanwise.exporters.report import notation
from spanwise.exporters.report.account import STAGE_FILLS, by_stage
from spanwise.exporters.report.charts import Bar, stacked_bars
from spanwise.exporters.report.svg import BLUE
from spanwise.exporters.report.templating import fill
from spanwise.result import Result

_STORED = "Stored biogenic"


def _bar_name(label: str, result: Result) -> str:
    if not result.ok:
        return f"FAILS: {label}"
    return label if result.confirmed else f"SCREENING: {label}"


def _charts(listing: Listing) -> Iterator[tuple[str, Markup]]:
    names = list(map(_bar_name, listing.labels, listing.results))
    lines = {line.label: line for line in listing.lines}
    bars = [
        Bar(name, by_stage(carbon) | ({_STORED: stored} if stored else {}), cell.text)
        for name, carbon, stored, cell in zip(
            names, listing.carbon, listing.stored, lines["Total A to C"].cells, strict=True
        )
    ]
    title = "Carbon, A to C. Stored biogenic carbon is not in the total"
    yield title, stacked_bars(title, "kg CO₂e/m²", bars, STAGE_FILLS | {_STORED: "#7fae7a"})
    for line in (lines["Price"], lines["Shadow cost"], lines["Mass"]):
        bars = [
            Bar(name, {line.label: cell.value} if isinstance(cell.value, float) else {}, cell.text)
            for name, cell in zip(names, line.cells, strict=True)
        ]
        if any(bar.parts for bar in bars):
            yield line.label, stacked_bars(line.label, line.unit, bars, {line.label: BLUE})


def render(listing: Listing) -> str:
    return fill(
        "comparison",
        "comparison.html",
        listing=listing,
        designs=list(zip(listing.labels, listing.results, strict=True)),
        charts=list(_charts(listing)),
        legend=LEGEND,
        notation=notation,
    )
