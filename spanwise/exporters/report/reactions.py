"""The reactions as tables, with a row for each load case and a column for each support."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.core.display import System
from spanwise.core.units import parse_unit
from spanwise.exporters.report.notation import fixed
from spanwise.exporters.report.tables import name_run, name_stem
from spanwise.result import Reaction

_LONGEST_SERIES = 8
"""A numbered series with more cases than this, such as the positions of a vehicle, shares one row."""
_COLUMNS = 6
_DECIMALS = 2
_DIRECTIONS = (("Vertical, upward positive", 2), ("Horizontal, along x", 0), ("Horizontal, along y", 1))


@dataclass(frozen=True)
class ReactionRow:
    """One load case, or a series of `count` cases whose `cells` give the least and the greatest force."""

    cases: str
    count: int
    cells: list[str]


@dataclass(frozen=True)
class ReactionTable:
    """The forces in one direction, in `unit`. Many supports take several tables, and the last has the total."""

    title: str
    unit: str
    headings: list[str]
    rows: list[ReactionRow]


def _row_cases(cases: Sequence[str]) -> Iterator[list[int]]:
    """Yield the indices of the cases in each row."""
    series: dict[str, list[int]] = {}
    for index, case in enumerate(cases):
        series.setdefault(name_stem(case), []).append(index)
    for members in series.values():
        if len(members) > _LONGEST_SERIES:
            yield members
        else:
            yield from ([index] for index in members)


def _extremes(forces: Floats) -> str:
    return " to ".join(dict.fromkeys(fixed(float(force), _DECIMALS) for force in (forces.min(), forces.max())))


def reaction_tables(reactions: Sequence[Reaction], system: System = "metric") -> Iterator[ReactionTable]:
    """Yield the vertical reactions of every case, and then the horizontal ones of the cases that have any."""
    unit = "kip" if system == "US" else "kN"
    cases = {name: row for row, name in enumerate(dict.fromkeys(reaction.case for reaction in reactions))}
    supports = {name: column for column, name in enumerate(dict.fromkeys(reaction.support for reaction in reactions))}
    forces = np.zeros((len(cases), len(supports) + 1, 3))
    for reaction in reactions:
        forces[cases[reaction.case], supports[reaction.support]] += reaction.force
    forces[:, -1] = forces.sum(axis=1)
    forces /= parse_unit(unit).scale

    names = list(cases)
    headings = [*supports, "Total"]
    for title, axis in _DIRECTIONS:
        shown = [rows for rows in _row_cases(names) if axis == 2 or forces[rows, :, axis].round(_DECIMALS).any()]
        if not shown:
            continue
        for columns in np.array_split(np.arange(len(headings)), -(-len(supports) // _COLUMNS)):
            lines = [
                ReactionRow(
                    name_run([names[row] for row in rows]),
                    len(rows),
                    [_extremes(forces[rows, column, axis]) for column in columns],
                )
                for rows in shown
            ]
            yield ReactionTable(title, unit, [headings[column] for column in columns], lines)
