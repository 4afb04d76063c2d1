"""Set a study's outcome out as the plain table that the exporter writes."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from spanwise.core.table_writing import Cell
from spanwise.core.units import parse_unit
from spanwise.exporters.study import FRONT, Column, Ranking, Ready, Results
from spanwise.result import Result
from spanwise.studies.study import Outcome, Study
from spanwise.studies.variables import Range, Variable
from spanwise.studies.variant import TOTALS, Variant
from spanwise.systems.evaluation import evaluate

_Reader = Callable[[Variant], Cell]
_SI = ("m", "m2", "m3", "kg", "s", "Hz", "rad", "N", "N/m", "Nm", "Nm/rad", "N/m3", "kg/m2", "kg/m3", "m/s", "EUR")
_OWN = ("variant", "verdict", "governing", "utilisation", "reason", "warnings", "design_file")


def _si_unit(unit: str) -> str:
    if unit in ("", "%", "°C"):
        return "K" if unit == "°C" else ""
    powers = parse_unit(unit).powers
    # A load and a stress differ only in how they are shown.
    named = ("Pa" if unit.endswith("Pa") else "N/m2", *_SI)
    bases = zip(("m", "kg", "s", "K", "rad", "EUR"), powers, strict=True)
    spelled = " ".join(base + (str(power) if power != 1 else "") for base, power in bases if power)
    return next((name for name in named if parse_unit(name).powers == powers), spelled)


def _input(variable: Variable, goal: Mapping[str, Column]) -> tuple[Column, _Reader]:
    choices = variable.choices
    whole = choices.whole if isinstance(choices, Range) else all(type(choice) is int for choice in choices)
    column = Column(
        variable.key,
        "text" if not variable.numeric else "whole" if whole else "number",
        _si_unit(variable.unit) if variable.numeric else "",
        is_input=True,
        goal=goal[variable.key].goal if variable.key in goal else "",
    )
    return column, lambda variant: variable.plain(variant.inputs[variable.key])


def _figure(column: Column, name: str) -> tuple[Column, _Reader]:
    return column, lambda variant: variant.figures.get(name)


def _check(name: str) -> tuple[Column, _Reader]:
    return Column(f"checks.{name}", "number"), lambda variant: variant.checks.get(name)


def _columns(outcome: Outcome, example: Result | None) -> Iterator[tuple[Column, _Reader]]:
    study = outcome.study
    goals = {
        goal.name: Column(
            goal.name,
            "number",
            _si_unit(goal.unit) if "." in goal.name else goal.unit,
            goal.label,
            goal="maximise" if goal.maximise else "minimise",
        )
        for goal in study.objectives
    }
    keys = [variable.key for variable in study.variables]
    yield from (_input(variable, goals) for variable in study.variables)
    yield from (_figure(column, name) for name, column in goals.items() if name not in (*keys, *_OWN))
    yield Column("verdict", "text"), lambda variant: variant.verdict
    yield Column("governing", "text", label="Governs"), lambda variant: variant.governing
    utilisation = Column("utilisation", "number", label="Utilisation")
    yield goals.get("utilisation", utilisation), lambda variant: variant.utilisation
    yield Column("reason", "text"), lambda variant: f"{variant.reason} {variant.screening_note}".strip() or None
    yield Column("warnings", "text"), lambda variant: " ".join(variant.warnings) or None
    known = {value.name: (value.label, value.unit) for value in (example.values if example else ())} | TOTALS
    for name in dict.fromkeys(name for variant in outcome.variants for name in variant.figures):
        if name not in goals:
            label, unit = known.get(name, ("", ""))
            yield _figure(Column(f"values.{name}" if name in (*keys, *_OWN) else name, "number", unit, label), name)
    yield from map(_check, dict.fromkeys(name for variant in outcome.variants for name in variant.checks))


def _ready(study: Study, variant: Variant, row: int, place: int) -> Ready:
    figures = ", ".join(f"{goal.name} {variant.figures[goal.name]:.6g}" for goal in study.objectives)
    note = f"Point {place} on the front of the study {study.stem}, variant {row + 1}. In SI: {figures}."
    note = f"{note} {variant.screening_note}".strip()
    return Ready(row, f"{FRONT}/{study.stem}-{place:03}.toml", note, study.job.tables(variant.inputs))


def results_of(outcome: Outcome) -> Results:
    study, variants = outcome.study, outcome.variants
    # A variant keeps numbers alone, so one is evaluated again for their units and for what is not checked.
    valid = next((variant for group in (outcome.front, variants) for variant in group if variant.checks), None)
    example = evaluate(study.job.tables(valid.inputs)) if valid else None
    columns, readers = zip(*_columns(outcome, example), strict=True)
    places = {id(variant): place for place, variant in enumerate(outcome.front, 1)}
    rows = sorted((places[id(variant)], row) for row, variant in enumerate(variants) if id(variant) in places)
    front = {row: _ready(study, variants[row], row, place) for place, row in rows}

    def cells(row: int) -> list[Cell]:
        variant = variants[row]
        return [row + 1, front[row].file if row in front else None, *(read(variant) for read in readers)]

    labels = {column.name: column.label or column.name for column in columns}
    methods = {"grid": "Grid", "sample": "Latin hypercube", "optimise": "Optimisation"}
    return Results(
        study.name,
        study.stem,
        methods[study.method] + ("" if study.method == "grid" else f", seed {study.seed}"),
        (Column("variant", "whole"), Column("design_file", "text"), *columns),
        len(variants),
        cells,
        Counter(variant.verdict for variant in variants),
        tuple(front.values()),
        tuple(Ranking(labels.get(s.figure, s.figure), s.shares, s.trends, s.explained) for s in outcome.sensitivities),
        example.not_checked if example else (),
        tuple(dict.fromkeys((*study.warnings, *outcome.warnings))),
        outcome.screening_note,
    )


def leftovers(folder: Path, files: Mapping[str, list[Path]]) -> list[Path]:
    """Design files of an earlier front, which someone might take for this one's."""
    return sorted(set((folder / FRONT).glob("*.toml")) - set(files.get("designs", ())))
