"""The structural model as short tables. Sections and load cases that are alike share a row."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from spanwise.analysis.model import (
    FREEDOMS,
    RIGID,
    AreaLoad,
    Combination,
    EdgeLoad,
    EdgeSupport,
    LineLoad,
    LoadCase,
    Model,
    Section,
    Support,
)
from spanwise.core.arrays import Floats
from spanwise.core.display import System, shown_unit
from spanwise.core.units import parse_unit
from spanwise.exporters.plate_equivalents import corners, plate_area
from spanwise.exporters.report.notation import fixed, number, quantity

_SECTION_COLUMNS = (
    ("A", "m²", "area"),
    ("I_y", "m⁴", "i_y"),
    ("I_z", "m⁴", "i_z"),
    ("I_t", "m⁴", "j"),
    ("A_v_z", "m²", "shear_area_z"),
    ("W_y", "m³", "w_y"),
    ("W_z", "m³", "w_z"),
)
_MAX_SECTION_ROWS = 14


def section_columns(system: System) -> list[tuple[str, str, str]]:
    return [
        (symbol, unit.replace("m", "in") if system == "US" else unit, name) for symbol, unit, name in _SECTION_COLUMNS
    ]


def _coordinate(value: float, decimals: int, system: System) -> str:
    return fixed(value / shown_unit("m", system=system)[0], decimals)


def name_run(names: Sequence[str]) -> str:
    """Return one or two names in full, and of more only the first and the last."""
    return ", ".join(names) if len(names) < 3 else f"{names[0]} … {names[-1]}"


def name_stem(name: str) -> str:
    """What the names of a numbered series share."""
    return re.sub(r"\d+(?:\.\d+)?", "#", name)


@dataclass(frozen=True)
class SectionTable:
    """Rows of name, extent along x and `_SECTION_COLUMNS`. `left_out` counts the rows that are not shown."""

    rows: list[tuple[str, str, list[str]]]
    left_out: int


def _extent(sections: Collection[int], model: Model, system: System) -> str:
    """Where along x the members with these sections lie. A symmetric structure uses each section twice."""
    members = (member for member in model.members if member.section in sections)
    stretches: list[list[float]] = []
    for start, end in sorted(sorted(model.nodes[node].point[0] for node in (m.start, m.end)) for m in members):
        if stretches and start <= stretches[-1][1]:
            stretches[-1][1] = max(end, stretches[-1][1])
        else:
            stretches.append([start, end])
    return ", ".join(f"{_coordinate(start, 2, system)}–{_coordinate(end, 2, system)}" for start, end in stretches)


def section_table(model: Model, system: System = "metric") -> SectionTable:
    def cells(section: Section) -> list[str]:
        return [number(getattr(section, name) / parse_unit(unit).scale) for _, unit, name in section_columns(system)]

    rows, stiffness = [], []
    for shown, run in groupby(enumerate(model.sections), key=lambda pair: cells(pair[1])):
        alike = dict(run)
        extent = _extent(alike, model, system)
        rows.append((name_run([section.name for section in alike.values()]), extent, shown))
        stiffness.append(alike[min(alike)].i_y)
    if len(rows) <= _MAX_SECTION_ROWS:
        return SectionTable(rows, 0)
    spread = np.linspace(0, len(rows) - 1, _MAX_SECTION_ROWS - 2).round().astype(int).tolist()
    kept = sorted({*spread, int(np.argmin(stiffness)), int(np.argmax(stiffness))})
    return SectionTable([rows[index] for index in kept], len(rows) - len(kept))


def plate_rows(model: Model, system: System = "metric") -> list[tuple[str, list[str]]]:
    """The name and the stiffness terms of the plate sections, or of an even sample of many."""
    sections, bending = model.plate_sections, "N m2/m" if system == "US" else "Nm"
    shown = np.unique(np.linspace(0, len(sections) - 1, min(len(sections), _MAX_SECTION_ROWS)).round().astype(int))
    return [
        (
            section.name,
            [quantity(float(section.bending[at]), bending, system=system) for at in ((0, 0), (1, 1), (0, 1), (2, 2))]
            + [quantity(float(value), "N/m", system=system) for value in section.shear],
        )
        for section in (sections[index] for index in shown)
    ]


def _restraints(support: Support | EdgeSupport, system: System = "metric") -> str:
    length, unit = shown_unit("m", system=system) if isinstance(support, EdgeSupport) else (1.0, "")
    held = [name for name, value in zip(FREEDOMS, support.stiffness, strict=True) if value == RIGID]
    springs = [
        f"{name} spring {quantity(value * length, 'N/m' if name[0] == 'u' else 'Nm', system=system)}"
        + "/rad" * (name[0] == "r")
        + f" per {unit}" * bool(unit)
        for name, value in zip(FREEDOMS, support.stiffness, strict=True)
        if 0 < value < RIGID
    ]
    return ", ".join(held + springs)


def support_rows(model: Model, system: System = "metric") -> list[tuple[str, str, str]]:
    """Name, place and restraints. Edge supports that continue each other share a row."""

    def place(node: int) -> str:
        return ", ".join(_coordinate(coordinate, 3, system) for coordinate in model.nodes[node].point)

    rows = [(s.name, place(s.node) + " (rigid head)" * bool(s.head), _restraints(s, system)) for s in model.supports]
    lines: list[tuple[list[str], set[int], Floats, str]] = []
    for support in model.edge_supports:
        plate = model.plates[support.plate]
        ends = {plate.nodes[support.edge], plate.nodes[(support.edge + 1) % 4]}
        along = np.diff([model.nodes[node].point for node in ends], axis=0)[0]
        for names, others, direction, held in lines:
            if ends & others and held == _restraints(support, system) and np.allclose(np.cross(along, direction), 0):
                names.append(support.name)
                others ^= ends
                break
        else:
            lines.append(([support.name], ends, along, _restraints(support, system)))
    return rows + [(name_run(names), " to ".join(map(place, sorted(ends))), held) for names, ends, _, held in lines]


def downward_load(case: LoadCase, model: Model) -> float:
    """The resultant of a load case in N, positive downward."""
    force = 0.0
    for load in case.loads:
        length = 1.0
        if isinstance(load, LineLoad):
            member = model.members[load.member]
            length = math.dist(model.nodes[member.start].point, model.nodes[member.end].point)
        elif isinstance(load, EdgeLoad):
            points = corners(model, model.plates[load.plate])
            length = math.dist(points[load.edge], points[(load.edge + 1) % 4])
        elif isinstance(load, AreaLoad):
            force -= load.pressure[2] * plate_area(model, model.plates[load.plate])
            continue
        force -= load.force[2] * length
    return force


@dataclass(frozen=True)
class CaseRow:
    """One load case, or a numbered series of them. `load` is the resultant of each in kN or kip."""

    names: str
    count: int
    action: str
    group: str
    description: str
    load: str


def case_rows(model: Model, system: System = "metric") -> list[CaseRow]:
    series: dict[tuple[str, ...], list[LoadCase]] = {}
    for case in model.load_cases:
        # Permanent cases act together, so each keeps its own row.
        key = (name_stem(case.name) if case.group else case.name, case.action, case.group, name_stem(case.description))
        series.setdefault(key, []).append(case)
    rows = []
    for cases in series.values():
        first, last = cases[0], cases[-1]
        loads = [downward_load(case, model) / parse_unit("kip" if system == "US" else "kN").scale for case in cases]
        load = " to ".join(dict.fromkeys(fixed(value, 1) for value in (min(loads), max(loads))))
        description = " … ".join(dict.fromkeys([first.description, last.description]))
        rows.append(
            CaseRow(name_run([case.name for case in cases]), len(cases), first.action, first.group, description, load)
        )
    return rows


def _choice(names: list[str], cases: Sequence[str]) -> str:
    """`names`, some of a group's `cases`. A numbered series is shortened only if it is complete."""
    listed = []
    for stem in dict.fromkeys(map(name_stem, names)):
        series = [name for name in cases if name_stem(name) == stem]
        chosen = [name for name in series if name in names]
        listed.append(name_run(chosen) if chosen == series else ", ".join(chosen))
    return ", ".join(listed)


def factor_columns(model: Model) -> list[tuple[str, list[str]]]:
    """The heading and the cases of each column of factors: one for a permanent case, and one for a whole group."""
    columns: dict[tuple[str, str], list[str]] = {}
    for case in model.load_cases:
        columns.setdefault((case.group, "" if case.group else case.name), []).append(case.name)
    return [(group or name, cases) for (group, name), cases in columns.items()]


def factor_cell(combination: Combination, cases: Sequence[str]) -> list[tuple[str, str]]:
    """The factors on one column's `cases`, each with the cases that it is for, unless that goes without saying."""
    by_factor: dict[float, list[str]] = {}
    for name in cases:
        if factor := combination.factors.get(name):
            by_factor.setdefault(factor, []).append(name)
    implied = combination.envelope or len(cases) == 1
    return [
        (number(factor, 5), "" if implied and len(names) == len(cases) else _choice(names, cases))
        for factor, names in by_factor.items()
    ]


def terms(combination: Combination, model: Model) -> list[tuple[str, str]]:
    """The factors and what they multiply. In an envelope, each group makes one term."""
    if not combination.envelope:
        return [(number(factor, 5), name) for name, factor in combination.factors.items() if factor]
    written = []
    for heading, cases in factor_columns(model):
        whole = cases[0] if len(cases) == 1 else f"worst of {heading}"
        options = [(factor, f"worst of {some}" if some else whole) for factor, some in factor_cell(combination, cases)]
        either = " or ".join(f"{factor} × {some}" for factor, some in options)
        written += options if len(options) < 2 else [("", f"({either})")]
    return written
