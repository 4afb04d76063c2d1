"""What a family is, and how the installed ones are found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any, Generic, Literal, Protocol, TypeVar

from pydantic import field_validator

from spanwise.analysis.model import Model
from spanwise.analysis.response import Response
from spanwise.core.design_file import nearest
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import Table, setting, spelled_as
from spanwise.result import Result

FORMAT = 1


class Export(Table):
    ifc_schema: Literal["IFC4X3", "IFC4"] = setting('"IFC4X3", or "IFC4" for older viewers', "IFC4X3")


class DesignFile(Table):
    """The keys that every family has."""

    format: Literal[1] = setting("Version of the file format", example=FORMAT)
    family: str = setting("The kind of structure", example="printed-bridge")
    name: str = setting("Shown in the report and the models", "Unnamed design")

    @field_validator("family")
    @classmethod
    def _as_registered(cls, family: str) -> str:
        return spelled_as(family, installed())


class Structure(Protocol):
    """A family's own record of the first step. Solvers see only the model."""

    @property
    def model(self) -> Model: ...

    @property
    def derived(self) -> Mapping[str, str]:
        """The text of each default that follows from other inputs, by key."""


Inputs = TypeVar("Inputs", bound=DesignFile)
Built = TypeVar("Built", bound=Structure)


@dataclass(frozen=True)
class Family(Generic[Inputs, Built]):
    """A typed input model and two pure steps. The forces between them may come from any solver.

    `example` holds the tables of a design that passes its checks. A `featured` family is offered before the others.
    `screening` holds overrides by dotted key that give a fast, provisional result, for a slider to show while the
    real one is calculated. A family that is fast enough as it is leaves it empty.
    """

    summary: str
    inputs: type[Inputs]
    example: Mapping[str, Any]
    design: Callable[[Inputs], Built]
    assess: Callable[[Built, Response], Result]
    featured: bool = False
    screening: Mapping[str, Any] = field(default_factory=dict)


@cache
def installed() -> dict[str, EntryPoint]:
    return {point.name: point for point in entry_points(group="spanwise.families")}


def family_named(name: object) -> Family[Any, Any]:
    known = installed()
    name = spelled_as(name, known) if isinstance(name, str) else name
    if not isinstance(name, str) or name not in known:
        cause = "this key is missing" if name is None else f'"{name}" is not a known family'
        fix = f"The nearest is {nearest(str(name), known)}. Installed: {', '.join(sorted(known))}." if known else ""
        raise SpanwiseError(cause, fix or "None is registered: install Spanwise with pip.", key="family")
    family: Family[Any, Any] = known[name].load()
    return family
