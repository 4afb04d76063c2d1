"""The families' input models as plain data, from which every client builds its panel."""

from collections.abc import Iterator, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from spanwise.core.inputs import Table, spec_of, table_of
from spanwise.core.units import ZERO_CELSIUS, parse_quantity, parse_unit
from spanwise.systems.family import FORMAT, family_named

_PLAIN = {bool: "boolean", int: "integer", float: "number"}


def _held(field: FieldInfo) -> Any:
    """The field's type, without None."""
    kind = field.annotation
    if get_origin(kind) in (Union, UnionType):
        return next(option for option in get_args(kind) if option is not NoneType)
    return kind


def _type(field: FieldInfo) -> str:
    kind = _held(field)
    if table_of(field):
        return "table"
    if get_origin(kind) is Literal:
        return "choice"
    if get_origin(kind) in (tuple, list):
        return "list"
    return "quantity" if spec_of(field).unit else _PLAIN.get(kind, "text")


def is_length(unit: str) -> bool:
    return unit not in ("", "°C") and parse_unit(unit).powers == parse_unit("m").powers


def _is_curve(field: FieldInfo) -> bool:
    """A list of points in a plane."""
    rows = [row for row in get_args(_held(field)) if row is not ...]
    pairs = bool(rows) and all(get_args(row) == (float, float) for row in rows)
    return spec_of(field).drawn or (pairs and is_length(spec_of(field).unit))


def _number(written: Any, unit: str) -> float | None:
    if written is None:
        return None
    si = parse_quantity(written, unit or "1")
    return float(f"{si - ZERO_CELSIUS if unit == '°C' else si / parse_unit(unit or '1').scale:.12g}")


def _least(model: type[Table]) -> dict[str, Any]:
    """The keys without which the table cannot be on."""
    return {
        name: _least(table) if (table := table_of(field)) else spec_of(field).example
        for name, field in model.model_fields.items()
        if field.is_required()
    }


def _input(key: str, field: FieldInfo, given: Any) -> dict[str, Any]:
    spec, kind, table = spec_of(field), _type(field), table_of(field)
    default = None if field.is_required() else field.default
    example = given if given is not None else _least(table) if table else spec.example
    shown = next((value for value in (given, default, example) if value is not None), None)
    return {
        "key": key,
        "type": kind,
        "description": field.description or "",
        "unit": spec.unit,
        "default": default,
        "example": example,
        "value": _number(shown, spec.unit) if kind in ("quantity", "number", "integer") else None,
        "low": _number(spec.low, spec.unit),
        "high": _number(spec.high, spec.unit),
        "choices": list(get_args(_held(field))) if kind == "choice" else None,
        "optional": field.default is None,
        "primary": given is not None,
        "curve": _is_curve(field),
    }


def _inputs(model: type[Table], example: Mapping[str, Any], prefix: str = "") -> Iterator[dict[str, Any]]:
    for name, field in model.model_fields.items():
        key, table = prefix + name, table_of(field)
        if key not in ("format", "family") and (not table or field.default is None):
            yield _input(key, field, example.get(name))
        if table:
            yield from _inputs(table, example.get(name, {}), f"{key}.")


@cache
def described(name: str) -> dict[str, Any]:
    family = family_named(name)
    return {
        "name": name,
        "summary": family.summary,
        "example": {"format": FORMAT, "family": name, **family.example},
        "screening": dict(family.screening),
        "inputs": list(_inputs(family.inputs, family.example)),
    }
