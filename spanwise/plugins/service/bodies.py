"""The JSON bodies of the routes, as the OpenAPI description shows them."""

from typing import Any

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field, field_validator

from spanwise.core.nesting import require_plain


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class DesignBody(Body):
    design: dict[str, Any] = Field(description="The tables of a design file. It may not name a file.")
    set: dict[str, Any] = Field(
        {}, description='Dotted keys, as for --set: {"geometry.span": "8 m"}. Null removes one.'
    )
    geometry: bool = Field(False, description="Add meshes, curves and drawings.")
    drawings: bool = Field(True, description="False leaves the SVG drawings out of the geometry.")

    @field_validator("design", "set")
    @classmethod
    def _within_limits(cls, tables: dict[str, Any]) -> dict[str, Any]:
        """Here already, since what is nested too deeply cannot be handed to a worker."""
        require_plain(tables)
        return tables


class EvaluationBody(DesignBody):
    provisional: bool = Field(False, description="Answer at once from the family's screening model, if it has one.")


class Mesh(Body):
    vertices: list[float] | list[tuple[float, float, float]] = Field(description="x, y, z: flat, or in rows.")
    triangles: list[int] | list[tuple[int, int, int]] = Field(description="Vertices from 0: flat, or in rows.")


class File(Body):
    name: str = Field(description="Its suffix gives the format. It is never opened as a path.")
    content: Base64Bytes


class SectionBody(Body):
    """One of `curves`, `mesh` and `file`. The other keys are the options of `spanwise section`."""

    curves: list[list[tuple[float, float]] | list[tuple[float, float, float]]] | None = Field(
        None, description="Polylines in one plane. Each is closed for you, unless `bead` makes them centre lines."
    )
    mesh: Mesh | None = None
    file: File | None = None
    unit: str | None = None
    axis: str | None = None
    at: str | None = None
    bead: str | None = None
    layers: list[str] = []
    tolerance: float | str = 1e-3


class Refusal(BaseModel):
    error: str = Field(description="The message that the command line gives.")
    key: str = Field(description="The input at fault, or empty.")
