"""Read the tables that CalculiX prints in its .dat file. Anything missing or out of place raises `ValueError`."""

import io
import math
import re
from dataclasses import dataclass

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.exporters.inp.keywords import Deck

_HEADING = re.compile(r"^ *(?:displacements|forces|stresses) \(.*\) for set (\S+) and time.*$", re.MULTILINE)
_MODES = re.compile(r"E I G E N V A L U E   O U T P U T(.*?)P A R T I C I P A T I O N", re.DOTALL)
_NUMBER = re.compile(r"-?\d\.\d+(?:E[-+]\d\d+|[-+]\d{3})")
_STEP = re.compile(r"^ *(?:S T E P|INCREMENT) .*$", re.MULTILINE)
_LARGE = 1_000_000


@dataclass(frozen=True, eq=False)
class Printed:
    """`steps` has each load step's tables by name, in the order of `Deck.printed`.

    "U" and "RF" are (nodes, 3). "S" is (points, 6): xx, yy, zz, xy, xz and yz at the integration points.
    """

    frequencies: Floats
    steps: tuple[dict[str, Floats], ...]


def _number(text: str) -> float:
    if not _NUMBER.fullmatch(text):
        raise ValueError(f'"{text[:20]}" stands where a number should')
    # Fortran leaves out the E before an exponent of three digits.
    value = float(text if "E" in text else f"{text[:-4]}E{text[-4:]}")
    if not math.isfinite(value):
        raise ValueError(f'"{text[:20]}" is too large')
    return value


def _plain_table(text: str, columns: int) -> Floats | None:
    """A solid's table has a million rows, which numpy reads quickly if they hold nothing unusual."""
    try:
        table = np.loadtxt(io.StringIO(text), usecols=range(columns), ndmin=2, comments=None)
    except ValueError:
        return None
    return table if np.isfinite(table).all() else None


def _table(text: str, name: str, deck: Deck) -> Floats:
    text = _STEP.sub("", text)
    points, keys, columns = (deck.stress_points, 2, 6) if name == "S" else (1, 1, 3)
    numbers = np.repeat(deck.printed[name] + 1, points)
    table = _plain_table(text, keys + columns) if len(text) > _LARGE else None
    if table is not None and np.array_equal(table[:, 0], numbers):
        return table[:, keys:]
    rows = [line.split() for line in text.splitlines() if line.strip()]
    if [row[0] for row in rows] != numbers.astype(str).tolist() or any(len(row) < keys + columns for row in rows):
        raise ValueError(f"the table {name} is incomplete")
    return np.array([[_number(entry) for entry in row[keys : keys + columns]] for row in rows])


def read(text: str, deck: Deck, steps: int) -> Printed:
    head, *pieces = _HEADING.split(text)
    names, bodies = pieces[::2], pieces[1::2]
    if any(not name.endswith(deck.mark) for name in names):
        raise ValueError("they belong to another deck")
    if names != [f"{name}_{deck.mark}" for name in deck.printed] * steps or not text.endswith("\n"):
        raise ValueError("the file is incomplete")
    modes = _MODES.search(head)
    rows = [line.split() for line in modes[1].splitlines()] if modes else []
    frequencies = [_number(row[3]) for row in rows if len(row) == 5 and row[0].isdigit()]
    if not frequencies:
        raise ValueError("the frequencies are missing")
    tables = iter(bodies)
    found = [{name: _table(next(tables), name, deck) for name in deck.printed} for _ in range(steps)]
    return Printed(np.array(frequencies), tuple(found))
