"""A study's results as CSV, Parquet, a page, and a design file for each point on the front."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from spanwise.core.staging import staged
from spanwise.core.table_writing import Cell
from spanwise.exporters.study.design_text import design_text

FRONT = "front"


@dataclass(frozen=True)
class Column:
    """Numbers are in the SI `unit`. `goal` is set for an objective, which may be an input too."""

    name: str
    kind: Literal["number", "whole", "text"]
    unit: str = ""
    label: str = ""
    is_input: bool = False
    goal: Literal["minimise", "maximise", ""] = ""


@dataclass(frozen=True)
class Ranking:
    """Each input's share in the variance of one figure, largest first, and whether the figure rises with it."""

    label: str
    shares: Mapping[str, float]
    trends: Mapping[str, int]
    explained: float


@dataclass(frozen=True)
class Ready:
    """One point on the front: its row in the table, from 0, and its whole design."""

    row: int
    file: str
    note: str
    tables: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Results:
    """`row` gives the cells of one of `count` variants when they are asked for, so that the table is never copied.

    The columns include "variant", "verdict", "governing", "utilisation", "reason", "warnings" and "design_file".
    A `screening_note` says that verdicts rest on a screening model. Variants that hold on it have the verdict
    "screening" in place of "pass".
    """

    name: str
    stem: str
    method: str
    columns: tuple[Column, ...]
    count: int
    row: Callable[[int], Sequence[Cell]]
    verdicts: Mapping[str, int]
    front: tuple[Ready, ...]
    rankings: tuple[Ranking, ...] = ()
    not_checked: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    screening_note: str = ""

    def rows(self) -> Iterable[Sequence[Cell]]:
        return map(self.row, range(self.count))


def write(results: Results, folder: Path) -> dict[str, list[Path]]:
    """All the files or none, with their paths by format."""
    from spanwise.exporters.study import page, sheets

    stem = results.stem
    names = {"csv": f"{stem}.csv", "parquet": f"{stem}.parquet", "report": f"{stem}.html"}
    with staged(folder) as work:
        sheets.write_text(results, work / names["csv"])
        sheets.write_parquet(results, work / names["parquet"])
        (work / names["report"]).write_text(page.render(results), encoding="utf-8")
        (work / FRONT).mkdir()
        for ready in results.front:
            (work / ready.file).write_text(design_text(ready.tables, ready.note), encoding="utf-8")
    designs = {"designs": [folder / ready.file for ready in results.front]} if results.front else {}
    return {kind: [folder / name] for kind, name in names.items()} | designs
