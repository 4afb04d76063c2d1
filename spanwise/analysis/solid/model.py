"""A whole solid model, and the results of it that another solver can confirm."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from spanwise.analysis.solid.loads import Forces
from spanwise.analysis.solid.supports import Supports
from spanwise.core.arrays import Floats


@dataclass(frozen=True)
class Fineness:
    """A `refined` model has twice the triangles and twice the cuts in the printed section, and finer blocks.

    Its splines take half the steps along the span too, unless it is `layered`. A layered model has ordinary quadratic
    elements along the span, as other solvers do, which doubles its unknowns there already.
    """

    refined: bool = False
    layered: bool = False


@dataclass(frozen=True, eq=False)
class SolidModel:
    """A solid on its `supports`. `forces` gives a load case by its name, and those in `weights` are its mass."""

    supports: Supports
    forces: Callable[[str], Sequence[Forces]]
    weights: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Outcome:
    """What any solver finds under one sum of loads.

    `stresses` (windows, cuts, 7) are the means over `SolidRecord.windows`. A refined mesh has more cuts, which come
    first. `reactions` (2,) is upward, at each end. `sags` (2,) is the deck's mean deflection at mid-span, and that
    of its edge at +y.
    """

    stresses: Floats
    reactions: Floats
    sags: Floats


@dataclass(frozen=True, eq=False)
class Reading:
    """One figure that `read` takes from the outcome of the load cases in `factors`. `own` is ours, in the SI `unit`.

    A difference counts relative to ours, or to `scale` if that is larger. If the scale `is_limit`, it is a check's
    resistance, and the difference counts relative to that alone.
    """

    id: str
    label: str
    unit: str
    factors: Mapping[str, float]
    read: Callable[[Outcome], float]
    own: float
    scale: float = 0.0
    is_limit: bool = False


@dataclass(frozen=True, eq=False)
class SolidRecord:
    """What a result keeps of its solid: how to build the `model` again, and our figures to hold against another's.

    `windows` (2, k) has the starts and ends of the stretches of span over which stresses are averaged.
    """

    model: Callable[[Fineness], SolidModel]
    windows: Floats
    readings: tuple[Reading, ...]
    frequency: float
