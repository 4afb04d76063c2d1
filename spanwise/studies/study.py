"""A study that has been read and checked, and what it gives."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from spanwise.studies.variables import Variable
from spanwise.studies.variant import Job, Variant

Method = Literal["grid", "sample", "optimise"]
Point = tuple[int, ...]
"""The number of one choice for each variable."""


@dataclass(frozen=True)
class Objective:
    """`name` is a key of `Variant.figures`. `unit` is SI, but for an input it is that of the family's template."""

    name: str
    maximise: bool
    label: str
    unit: str


@dataclass(frozen=True)
class Study:
    """`name` is the design's, and `stem` is safe as a file name. A grid's `budget` is its size."""

    name: str
    stem: str
    method: Method
    variables: tuple[Variable, ...]
    objectives: tuple[Objective, ...]
    budget: int
    seed: int
    job: Job
    warnings: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        """How many variants there are to choose from."""
        return math.prod(variable.count for variable in self.variables)

    def inputs(self, point: Point) -> dict[str, Any]:
        return {variable.key: variable.choices[index] for variable, index in zip(self.variables, point, strict=True)}

    def plain_inputs(self, variant: Variant) -> dict[str, float | str]:
        """Numbers in SI, or text."""
        return {variable.key: variable.plain(variant.inputs[variable.key]) for variable in self.variables}

    def scores(self, variant: Variant) -> list[float]:
        """The objectives, each with the sign that makes less better."""
        return [variant.figures[goal.name] * (-1 if goal.maximise else 1) for goal in self.objectives]


@dataclass(frozen=True)
class Sensitivity:
    """How far the inputs move one `figure`: an objective, or "utilisation".

    `shares` has each input's part of the variance, largest first, and `explained` is that of all inputs together.
    `trends` is +1 where the figure rises with the input, -1 where it falls, and 0 where it does neither.
    """

    figure: str
    shares: Mapping[str, float]
    trends: Mapping[str, int]
    explained: float


@dataclass(frozen=True)
class Outcome:
    """`variants` are in the method's own order, whichever finished first. `resumed` of them were saved earlier.

    `front` has the passing variants that no other beats, best in the first objective first.
    """

    study: Study
    variants: Sequence[Variant]
    front: tuple[Variant, ...]
    sensitivities: tuple[Sensitivity, ...] = ()
    resumed: int = 0
    warnings: tuple[str, ...] = ()

    @property
    def feasible(self) -> int:
        return sum(variant.ok for variant in self.variants)

    @property
    def confirmed(self) -> bool:
        """False if any variant's verdict rests on a screening model."""
        return not self.screening_note

    @property
    def screening_note(self) -> str:
        return next((variant.screening_note for variant in self.variants if not variant.confirmed), "")
