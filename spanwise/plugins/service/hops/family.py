"""A family as a component: the keys of its example and its curves go in, geometry and figures come out."""

from collections.abc import Mapping
from typing import Any

import shapely

from spanwise.api.design import Design
from spanwise.core.design_file import parse_override
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import Table, drawn_keys
from spanwise.geometry.meshes import mesh
from spanwise.geometry.shapes import Shape
from spanwise.lca.impacts import total
from spanwise.plugins.service import scene
from spanwise.plugins.service.catalogue import described, is_length
from spanwise.plugins.service.designs import built
from spanwise.plugins.service.hops.protocol import Call, Component, Param, answer, with_unit
from spanwise.plugins.service.sections import drawing, polyline, rhino
from spanwise.systems.family import family_named

_KINDS = {"boolean": "Boolean", "integer": "Integer", "number": "Number"}
_STRAIGHT = 1e-5
"""m. A point this close to the line between its neighbours is no corner."""

_SETTINGS = Param(
    "settings", "Text", "Any other key of the design file, one to a line: loads.finish = 1 kN/m2", "", True
)
_ALL_LAYERS = Param("all_layers", "Boolean", "Give the print path of every layer, not only of each part's ends", False)
_OUTPUTS = (
    Param("meshes", "Mesh", "One closed mesh for each part", many=True),
    Param("parts", "Text", "The name of each mesh", many=True),
    Param("part_utilisations", "Number", "For each mesh, the highest of the checks that bear on its kind", many=True),
    Param("print_paths", "Curve", "The centre lines of the bead", many=True),
    Param("tendons", "Curve", "The axes of the tendons", many=True),
    Param("ok", "Boolean", "Whether every check holds. The design passes only if it is confirmed too"),
    Param("checks", "Text", "The id of each check", many=True),
    Param("utilisations", "Number", "Of each check; above 1 it fails", many=True),
    Param("carbon", "Number", "kg CO2e in modules A1 to A3"),
    Param("shadow_cost", "Number", "Euros in modules A to C"),
    Param("confirmed", "Boolean", "False if the verdict rests on a screening model"),
)


def _rows(name: str) -> list[dict[str, Any]]:
    return [row for row in described(name)["inputs"] if row["curve"] or (row["primary"] and row["type"] != "table")]


def _text(written: Any) -> str:
    return "; ".join(map(str, written)) if isinstance(written, list | tuple) else str(written)


def _input(row: Mapping[str, Any]) -> Param:
    key, note = row["key"], row["description"]
    if row["curve"]:
        return Param(key, "Curve", f"{note}. Here: your own curve, drawn in the Top, Front or Right plane", many=True)
    if row["type"] in _KINDS:
        return Param(key, _KINDS[row["type"]], note, row["value"] if row["type"] == "number" else row["example"])
    # Hops asks for the defaults before it tells the document's units, so a dimension is text that carries its own.
    if row["unit"]:
        note += ". A bare number is in " + ("the document's units" if is_length(row["unit"]) else row["unit"])
    return Param(key, "Text", note + ". Put ; between items" * (row["type"] == "list"), _text(row["example"]))


def _drawn(name: str) -> tuple[str, ...]:
    model: type[Table] = family_named(name).inputs
    return drawn_keys(model)


def component(name: str) -> Component:
    inputs = (*map(_input, _rows(name)), _SETTINGS, *([_ALL_LAYERS] if _drawn(name) else []))
    return Component(name, described(name)["summary"], inputs, _OUTPUTS)


def _written(row: Mapping[str, Any], value: Any, document_unit: str) -> Any:
    """As in a design file. Empty text leaves the key out."""
    if isinstance(value, str) and not value.strip():
        return None
    unit = document_unit if is_length(row["unit"]) else row["unit"]
    if row["type"] == "list" and isinstance(value, str) and (";" in value or isinstance(row["example"], list)):
        value = [item.strip() for item in value.split(";")]
    if isinstance(value, list):
        return [_written({**row, "type": ""}, item, document_unit) for item in value]
    return with_unit(value, unit) if unit else str(value) if row["type"] == "text" else value


def _points(key: str, curves: list[Any], unit: str, is_path: bool) -> tuple[list[list[str]], tuple[str, ...]]:
    """A path as it was drawn, or the corners of an outline, and the reader's warnings."""
    from spanwise.geometry.reading.drawing import read_centre_lines

    try:
        lines, warnings = read_centre_lines(drawing(curves), unit)
    except SpanwiseError as error:
        raise SpanwiseError(error.cause, error.fix, key) from None
    if len(lines) != 1:
        raise SpanwiseError(f"these are {len(lines)} separate curves", "Connect one continuous curve.", key)
    points, closed = lines[0]
    if is_path:
        points = (points - points.min(axis=0))[[*range(len(points)), *[0] * closed]]
    elif closed and len(points) > 2:
        points = shapely.get_coordinates(shapely.Polygon(points).simplify(_STRAIGHT))[:-1]
    return [[f"{value:.6f} m" for value in point] for point in points], warnings


def _curves(name: str, call: Call) -> tuple[dict[str, Any], list[str]]:
    rows = [row for row in _rows(name) if row["curve"]]
    found, warnings = dict[str, Any](), list[str]()
    for key in (row["key"] for row in rows if call.values[row["key"]]):
        found[key], noticed = _points(key, call.values[key], call.unit, key in _drawn(name))
        warnings += [f"{key}: {text}" for text in noticed]
    # One outline serves for all that its table requires, which gives a constant section.
    first = {key.rpartition(".")[0]: points for key, points in reversed(found.items())}
    for row in rows:
        if not row["optional"] and row["default"] is None and (table := row["key"].rpartition(".")[0]) in first:
            found.setdefault(row["key"], first[table])
    return found, warnings


def _changes(name: str, call: Call) -> tuple[dict[str, Any], list[str]]:
    curves, warnings = _curves(name, call)
    changes = {}
    for row in _rows(name):
        if not row["curve"]:
            key, value = row["key"], call.values[row["key"]][0]
            # The example's size must not stretch a curve that the user drew.
            gives_way = curves and key.startswith("geometry.") and row["optional"] and value == _input(row).default
            changes[key] = None if gives_way else _written(row, value, call.unit)
    known = {row["key"]: row for row in described(name)["inputs"]}
    lines = [line for text in call.values[_SETTINGS.name] for line in str(text).splitlines() if line.strip()]
    for key, value in map(parse_override, lines):
        if key == "family":
            raise SpanwiseError("a component has its own family", "Point Hops at the other one.", key=key)
        changes[key] = _written(known[key], value, call.unit) if key in known and not known[key]["curve"] else value
    return changes | curves, warnings


def _mesh(shape: Shape, metres: float) -> Any:
    points, triangles = mesh(shape)
    made = rhino().Mesh()
    vertices, faces = made.Vertices, made.Faces
    for point in (points / metres).tolist():
        vertices.Add(*point)
    for triangle in triangles.tolist():
        faces.AddFace(*triangle)
    return made


def _outputs(design: Design, metres: float, all_layers: bool) -> dict[str, list[Any]]:
    result = design.result
    lines = [(c.role, polyline((c.points / metres).tolist(), c.closed)) for c in scene.curves(result, all_layers)]
    return {
        "meshes": [_mesh(part.shape, metres) for part in result.parts],
        "parts": [part.name for part in result.parts],
        "part_utilisations": scene.utilisations(result),
        "print_paths": [line for role, line in lines if role == "print-path"],
        "tendons": [line for role, line in lines if role == "tendon"],
        "ok": [design.ok],
        "checks": [check.id for check in design.checks],
        "utilisations": [check.utilisation for check in design.checks],
        "carbon": [value for module, value in result.impacts.gwp.items() if module == "A1-A3"],
        "shadow_cost": [total(result.impacts.shadow_cost_by_module)],
        "confirmed": [design.confirmed],
    }


def solve(own: Component, call: Call) -> bytes:
    changes, noticed = _changes(own.name, call)
    design = built(described(own.name)["example"], changes)
    failing = [f"{check.id} fails, at {check.shown_utilisation}." for check in design.checks if not check.ok]
    outputs = _outputs(design, call.metres, call.values.get(_ALL_LAYERS.name) == [True])
    screening = [] if design.confirmed else [design.result.screening_note]
    return answer(own, outputs, (*screening, *failing, *call.warnings, *noticed, *design.warnings))
