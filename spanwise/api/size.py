"""Size one input of a design file, once or for each row of a table."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from spanwise.core import limits
from spanwise.core.design_file import overridden, read_toml, value_at
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import Table
from spanwise.core.staging import staged
from spanwise.core.table_writing import Cell, write_csv
from spanwise.exporters.study.design_text import design_text
from spanwise.result import Result
from spanwise.studies.ladders import Ladder, Rung, ladder_of
from spanwise.studies.sizing import Sized, Trial, least
from spanwise.studies.variant import TOTALS, figures_of
from spanwise.systems.evaluation import evaluate
from spanwise.systems.family import FORMAT, family_named
from spanwise.systems.referenced_files import with_files_read

WIDENINGS = 3


@dataclass(frozen=True, eq=False)
class Row:
    """`data` is the design of this row, before the sized input is set."""

    at: Mapping[str, Rung]
    data: Mapping[str, Any]
    sized: Sized


@dataclass(frozen=True, eq=False)
class Sizing:
    file: Path
    ladder: Ladder
    over: tuple[Ladder, ...]
    rows: tuple[Row, ...]
    warnings: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return all(row.sized.best.ok for row in self.rows)

    @property
    def confirmed(self) -> bool:
        return all(row.sized.best.confirmed for row in self.rows)

    @property
    def screening_note(self) -> str:
        """Return what a reader must know if the design names a screening model, and otherwise nothing."""
        results = (row.sized.best.result for row in self.rows)
        return next((result.screening_note for result in results if result and not result.confirmed), "")


def _present(data: Mapping[str, Any], key: str) -> str | None:
    """The text of an input as the design uses it, which may follow from other inputs."""
    try:
        return next((entry.text for entry in evaluate(data).inputs if entry.key == key), None)
    except SpanwiseError:
        # The value that is to be sized may be the very one that makes the design invalid.
        return None if (value := value_at(data, key)) is None else str(value)


def _with(data: Mapping[str, Any], key: str, value: Any) -> Result:
    return evaluate(overridden(data, {key: value}))


def _further(ladder: Ladder, row: Row, model: type[Table]) -> tuple[Ladder, Row]:
    """A range that we chose is widened for as long as nothing passes and the design still improves at its end."""
    for _ in range(WIDENINGS):
        if row.sized.best.ok:
            break
        last, ends = ladder.rungs[-1], replace(ladder, rungs=ladder.rungs[-2:], divisible=False)
        if least(ends, partial(_with, row.data, ladder.key)).best.rung is ends.rungs[0]:
            break
        wider = ladder_of(ladder.key, model, {ladder.key: last.text}.get)
        if float(wider.rungs[-1].value) <= float(last.value):
            break
        sized = least(wider, partial(_with, row.data, wider.key))
        ladder, row = wider, replace(row, sized=replace(sized, evaluated=sized.evaluated + row.sized.evaluated))
    return ladder, row


def _warnings(ladder: Ladder, rows: Sequence[Row]) -> Iterator[str]:
    places: dict[str, list[str]] = {}
    for row in rows:
        best = row.sized.best
        texts = list(best.result.warnings) if best.result else []
        if best.ok and best.rung is ladder.rungs[0] and ladder.has_room_below:
            verdict = "passes. A lower one may pass" if best.confirmed else "holds in screening. A lower one may hold"
            texts.append(f"The lowest value tried, {best.rung.text}, {verdict} too.")
        for text in texts:
            places.setdefault(text, []).append(", ".join(rung.text for rung in row.at.values()))
    for text, where in places.items():
        yield text if len(where) == len(rows) else f"At {'; '.join(where)}: {text}"


def size(
    file: Path,
    wanted: str,
    over: Sequence[str] = (),
    overrides: Mapping[str, Any] | None = None,
    progress: Callable[[int, int], None] = lambda done, rows: None,
) -> Sizing:
    """`wanted` and each of `over` is KEY=VALUES, as on the command line."""
    try:
        data, noticed = read_toml(file)
        data = overridden(data, overrides or {})
        model = family_named(data.get("family")).inputs
        data, read = with_files_read(model, data, file.parent)
        ladder = ladder_of(wanted, model, partial(_present, data))
        axes = tuple(ladder_of(text, model) for text in over)
        keys = [axis.key for axis in axes]
        if twice := [key for key in keys if [ladder.key, *keys].count(key) > 1]:
            raise SpanwiseError("this input is varied twice", "Name it once.", key=twice[0])
        count = math.prod(len(axis.rungs) for axis in axes)
        limits.require(count, limits.SIZE_ROWS, "rows", f"These are {count:,} rows: take larger steps.", "--over")
        rows: list[Row] = []
        for rungs in product(*(axis.rungs for axis in axes)):
            progress(len(rows), count)
            at = dict(zip(keys, rungs, strict=True))
            given = overridden(data, {key: rung.written for key, rung in at.items()})
            rows.append(Row(at, given, least(ladder, partial(_with, given, ladder.key))))
        if not axes and "=" not in wanted:
            ladder, rows[0] = _further(ladder, rows[0], model)
        errors = [row.sized.best.error for row in rows]
        if errors[0] and all(errors):
            raise errors[0]
    except SpanwiseError as error:
        raise error.within(file=str(file)) from None
    return Sizing(file, ladder, axes, tuple(rows), (*noticed, *read, *_warnings(ladder, rows)))


def figures(result: Result) -> dict[str, float]:
    """The totals that the design declares."""
    return {name: figure for name, figure in figures_of(result, {}, ()).items() if name in TOTALS}


def reason(trial: Trial) -> str:
    """Why a value does not pass, with the worst check first."""
    if trial.result is None:
        return str(trial.error)
    failing = sorted((check for check in trial.result.checks if not check.ok), key=lambda check: -check.utilisation)
    return ", ".join(f"{check.id} at {check.shown_utilisation}" for check in failing)


def _trial(trial: Trial) -> dict[str, Any]:
    found = {"value": trial.rung.value, "written": trial.rung.written}
    if result := trial.result:
        found["governing"] = {"id": result.governing.id, "utilisation": result.governing.utilisation}
    return found | (figures(result) if result and trial.ok else {"reason": reason(trial)})


def as_json(sizing: Sizing) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "ok": sizing.ok,
        "confirmed": sizing.confirmed,
        "key": sizing.ladder.key,
        "searched": sizing.ladder.description,
        "evaluated": sum(row.sized.evaluated for row in sizing.rows),
        "rows": [
            {"inputs": {key: rung.value for key, rung in row.at.items()}, "ok": row.sized.best.ok}
            | {"confirmed": row.sized.best.confirmed, "least": None}
            | {"least" if row.sized.best.ok else "nearest": _trial(row.sized.best)}
            for row in sizing.rows
        ],
        "warnings": list(sizing.warnings),
    }


def _cells(sizing: Sizing) -> Iterator[Sequence[Cell]]:
    keys = [ladder.key for ladder in (*sizing.over, sizing.ladder)]
    totals = [f"{name} ({unit})" for name, (_, unit) in TOTALS.items()]
    yield [*keys, "verdict", "governing", "utilisation", *totals, "reason"]
    for row in sizing.rows:
        best, at = row.sized.best, [rung.text for rung in row.at.values()]
        note = best.result.screening_note if best.result else ""
        if best.result and best.ok:
            check, amounts = best.result.governing, map(figures(best.result).get, TOTALS)
            verdict = "pass" if best.confirmed else "screening"
            yield [*at, best.rung.text, verdict, check.id, check.utilisation, *amounts, note or None]
        else:
            yield [
                *at,
                None,
                "none passes",
                *[None] * (2 + len(totals)),
                f"Nearest is {best.rung.text}: {reason(best)}" + (f". {note}" if note else ""),
            ]


def require_writable(path: Path, design: Path, is_table: bool) -> None:
    """Before the search, so that it is not in vain."""
    if path.suffix.lower() not in ((".csv",) if is_table else (".toml", ".csv")):
        fix = "Name a .csv file for the table" + ("." if is_table else ", or a .toml file for the sized design.")
        raise SpanwiseError(f"{path.name} is not a kind of file that this can write", fix, key="--output")
    if path.exists() and design.exists() and path.samefile(design):
        raise SpanwiseError("this would replace the design file and its comments", "Choose another name.", "--output")


def write(sizing: Sizing, path: Path) -> bool:
    """The table as CSV, or the sized design as TOML. A design that fails is not written."""
    is_table, row = path.suffix.lower() == ".csv", sizing.rows[0]
    if not (is_table or sizing.ok):
        return False
    with staged(path.parent) as work:
        if is_table:
            write_csv(work / path.name, _cells(sizing))
        else:
            data = overridden(row.data, {sizing.ladder.key: row.sized.best.rung.written})
            verdict = "passes" if sizing.confirmed else "holds in screening"
            found = f"the least {sizing.ladder.key} that {verdict}, of {sizing.ladder.description}"
            note = f"{sizing.file.name} with {found}. {sizing.screening_note}"
            (work / path.name).write_text(design_text(data, note), encoding="utf-8")
    return True
