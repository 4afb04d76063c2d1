"""A comparison of designs as a page and as a CSV file."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from spanwise.core.staging import staged
from spanwise.result import Result

LEGEND = "– is not declared, which is not zero. * is partial: some of its data is missing."


@dataclass(frozen=True)
class Cell:
    value: float | str | None
    text: str
    partial: bool = False

    @classmethod
    def of(cls, value: float | None, decimals: int, partial: bool = False) -> "Cell":
        return cls(None, "–") if value is None else cls(value, f"{value:z.{decimals}f}" + "*" * partial, partial)


@dataclass(frozen=True)
class Line:
    """One figure of every design, in `unit`."""

    group: str
    label: str
    unit: str
    cells: tuple[Cell, ...]
    major: bool = False


@dataclass(frozen=True, eq=False)
class Listing:
    """`carbon` is by module and without the biogenic part, which is `stored`. Both are per m², for each design."""

    labels: tuple[str, ...]
    results: tuple[Result, ...]
    lines: tuple[Line, ...]
    carbon: tuple[Mapping[str, float], ...]
    stored: tuple[float | None, ...]
    warnings: tuple[str, ...]

    @property
    def failing(self) -> list[str]:
        return [label for label, result in zip(self.labels, self.results, strict=True) if not result.ok]

    @property
    def screening_note(self) -> str:
        """Return a sentence for each design whose verdict is not confirmed, or nothing if all are."""
        designs = zip(self.labels, self.results, strict=True)
        return " ".join(f"{label}: {result.screening_note}" for label, result in designs if not result.confirmed)

    @property
    def groups(self) -> dict[str, list[Line]]:
        names = dict.fromkeys(line.group for line in self.lines)
        return {name: [line for line in self.lines if line.group == name] for name in names}


def write(listing: Listing, folder: Path) -> dict[str, list[Path]]:
    """Both files or neither, with their paths by format."""
    from spanwise.exporters.comparison import page, sheet

    with staged(folder) as work:
        (work / "comparison.html").write_text(page.render(listing), encoding="utf-8")
        sheet.write(listing, work / "comparison.csv")
    return {"report": [folder / "comparison.html"], "csv": [folder / "comparison.csv"]}
