"""What a family returns and an exporter reads."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from spanwise.analysis.check import Check
from spanwise.analysis.model import Model
from spanwise.analysis.response import Response
from spanwise.core.arrays import Floats, Point
from spanwise.core.calculation import Step
from spanwise.core.display import show
from spanwise.core.inputs import Entry
from spanwise.geometry.figures import Diagram, Drawing
from spanwise.geometry.shapes import Shape, Toolpath
from spanwise.lca.impacts import Impacts, Quantity
from spanwise.materials.layup import Layup
from spanwise.materials.material import Material

if TYPE_CHECKING:
    from spanwise.analysis.solid.model import SolidRecord

Role = Literal[
    "segment", "end-block", "tendon", "cladding", "face", "web", "core", "ply", "slab", "joist",
    "beam", "strip", "adhesive", "strut", "anchor",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Surface:
    """A flat parallelogram on a thin part's mid-surface, for a shell model of the real geometry.

    The first edge of `corners` (4, 3) is the layup's reference direction, and the right-hand normal its up. A web runs
    from the mid-surface of one face to that of the other.
    """

    corners: Floats
    layup: Layup


@dataclass(frozen=True, eq=False)
class Part:
    """One physical piece. Its name is unique, and safe as a file name.

    `properties` is for BIM, in SI. A tendon has "force" (after anchoring), "nominal_diameter" and "anchor_set".
    `grain` is the fibre direction in plan, in radians from x, for a part that has one. An `existing` part is kept from
    an earlier structure, so it is in no quantity and has no impacts.
    """

    name: str
    role: Role
    material: Material
    shape: Shape
    toolpath: Toolpath | None = None
    properties: Mapping[str, float] = field(default_factory=dict)
    surfaces: tuple[Surface, ...] = ()
    grain: float | None = None
    existing: bool = False

    @property
    def volume(self) -> float:
        return self.shape.volume

    @property
    def mass(self) -> float:
        return self.volume * self.material.density


@dataclass(frozen=True)
class Value:
    """A figure worth reporting, in the SI `unit`. `name` is its key in the JSON."""

    name: str
    label: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class Reaction:
    """The force in N that one whole support puts on the structure in one load case.

    A whole support is a wall, a line of bearings or a column. The force is unfactored and in global axes, so its
    third component is positive upward.
    """

    support: str
    case: str
    force: Point


@dataclass(frozen=True)
class Worksheet:
    """A calculation that the checks build on, such as the loads or the prestress losses.

    A `table` follows the steps. Its first row has the headings, and its first column names the rows.
    """

    title: str
    clause: str
    steps: tuple[Step, ...]
    table: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Probe:
    """One of our own results that a model of the real geometry can confirm, under the load cases in `factors`.

    A "deflection" is downward, and a "stress" is normal along the unit vector `direction`, with tension positive.
    Either is the mean over the material inside the box from `low` to `high`, in global coordinates.
    """

    id: str
    label: str
    kind: Literal["deflection", "stress"]
    factors: Mapping[str, float]
    low: Point
    high: Point
    value: float
    direction: Point = (1.0, 0.0, 0.0)


TOLERANCE = 0.05
"""The largest relative difference at which another solver agrees with ours."""


@dataclass(frozen=True)
class Comparison:
    """One figure from our solver and from another, in the SI `unit`.

    The difference is relative to ours, or to `scale` if that is larger, so that a figure near zero can be compared.
    If the scale `is_limit`, it is a check's resistance, and the difference is relative to that alone.
    """

    id: str
    label: str
    own: float
    solver: float
    unit: str
    scale: float = 0.0
    is_limit: bool = False

    @property
    def difference(self) -> float:
        size = self.scale if self.is_limit else max(abs(self.own), self.scale)
        return (self.solver - self.own) / (size or abs(self.solver) or 1.0)

    @property
    def exceeds_limit(self) -> bool:
        """Whether the other solver fails a check that holds on ours."""
        return self.is_limit and self.own <= self.scale < self.solver

    @property
    def ok(self) -> bool:
        return abs(self.difference) <= TOLERANCE

    @property
    def shown_difference(self) -> str:
        """Never rounded down to the tolerance."""
        size = abs(self.difference) if self.ok else max(abs(self.difference), TOLERANCE + 0.001)
        return f"{'-' if self.difference <= -0.0005 else '+'}{size:.1%}"


@dataclass(frozen=True)
class Verification:
    """Another solver's verdict. `solver` is its key, `program` its name for a reader, and `notes` say what it ran.

    If the checks were run again on its forces, `failing_on_own` names those that fail on ours.
    """

    solver: str
    program: str
    comparisons: tuple[Comparison, ...]
    notes: tuple[str, ...] = ()
    failing_on_own: tuple[str, ...] = ()

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes, and whatever a reader would miss in the table."""
        small = [
            f"Our {row.id} is small, so its difference is relative to {show(row.scale, row.unit)}."
            for row in self.comparisons
            if abs(row.own) < row.scale and not row.is_limit
        ]
        if limited := [row.id for row in self.comparisons if row.is_limit]:
            small.append(f"The differences of {', '.join(limited)} are relative to each check's resistance.")
        small += [
            f"On the stresses of {self.program}, {row.id} would fail, at {row.solver / row.scale:.3f}."
            for row in self.comparisons
            if row.exceeds_limit
        ]
        own = [f"On our own forces these checks fail: {', '.join(self.failing_on_own)}."] if self.failing_on_own else []
        return (*self.notes, *small, *own)

    @property
    def disputed(self) -> tuple[str, ...]:
        """The ids of the checks that fail by the solver whose forces the result does not show."""
        return (*self.failing_on_own, *(row.id for row in self.comparisons if row.exceeds_limit))

    @property
    def agrees(self) -> bool:
        return bool(self.comparisons) and all(comparison.ok for comparison in self.comparisons)


@dataclass(frozen=True)
class Duty:
    """What a design does, for a fair comparison: its span, deck area and depth, and its loads in N/m²."""

    span: float
    area: float
    depth: float
    finish: float
    imposed: float


@dataclass(frozen=True)
class Cost:
    """One line of the price, in euros."""

    item: str
    euros: float
    source: str


@dataclass(frozen=True)
class PrintSettings:
    """For G-code. `speed` is in m/s, and `flow` multiplies the extruded volume."""

    speed: float = 0.1
    flow: float = 1.0
    header: tuple[str, ...] = ()
    footer: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Result:
    """A design, complete. `name` is the user's text and may hold any character.

    `impacts` has one material for each of `quantities`, under the same name as the parts' materials.
    `alternatives` are conventional structures for the same job. The model's combinations include, as plain sums,
    those that govern a check. `design_life` is in seconds. `units` is for what people read; all data is SI.

    `ok` says that every check holds. `confirmed` is false if the checks rest on a screening model, and no output may
    then show the design as a plain pass. `reactions` are filled in from the model if a family gives none, and
    `reactions_note` tells the reader what they stand for, such as a strip of a wider floor. `screening_keys`
    are the inputs that choose the screening model, and are filled in from the family.

    A design whose verdict comes from a solid model keeps the record of it in `solid`. Its `model` and `response` are
    then those of the beam or plate that other programs get.
    """

    family: str
    name: str
    facility: Literal["bridge", "building"]
    inputs: tuple[Entry, ...]
    parts: tuple[Part, ...]
    model: Model
    response: Response
    checks: tuple[Check, ...]
    values: tuple[Value, ...]
    worksheets: tuple[Worksheet, ...]
    drawings: tuple[Drawing, ...]
    diagrams: tuple[Diagram, ...]
    quantities: tuple[Quantity, ...]
    impacts: Impacts
    alternatives: tuple[Impacts, ...] = ()
    probes: tuple[Probe, ...] = ()
    assumptions: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    printing: PrintSettings = PrintSettings()
    design_life: float | None = None
    duty: Duty | None = None
    costs: tuple[Cost, ...] = ()
    units: Literal["metric", "US"] = "metric"
    ifc_schema: Literal["IFC4X3", "IFC4"] = "IFC4X3"
    verification: Verification | None = None
    confirmed: bool = True
    reactions: tuple[Reaction, ...] = ()
    reactions_note: str = ""
    screening_keys: tuple[str, ...] = ()
    solid: "SolidRecord | None" = None

    @property
    def ok(self) -> bool:
        return bool(self.checks) and all(check.ok for check in self.checks)

    @property
    def screening_note(self) -> str:
        """Return what a reader must know about a verdict that is not confirmed, or nothing for one that is."""
        if self.confirmed:
            return ""
        remedy = f"Leave out {' and '.join(self.screening_keys)}" if self.screening_keys else "Use the full model"
        return f"This is a screening result, which may be on the unsafe side. {remedy} for a confirmed verdict."

    @property
    def governing(self) -> Check:
        return max(self.checks, key=lambda check: check.utilisation)
