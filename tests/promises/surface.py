"""The public surface, a line for each name. `python -m tests.promises.surface` adds new ones to public-surface.txt."""

import dataclasses
import inspect
import json
import shutil
import tempfile
from pathlib import Path

import typer.main
from shapely import box

import spanwise
from spanwise.cli import app
from spanwise.core.inputs import settings
from spanwise.exporters import FORMATS
from spanwise.lca.databases import load_library
from spanwise.plugins.service.access import Access
from spanwise.plugins.service.app import application
from spanwise.plugins.service.catalogue import described
from spanwise.systems.family import family_named, installed
from tests import command_line
from tests.bridges import shrunk
from tests.houses import PARTS, content, house

PINNED = Path(__file__).with_name("public-surface.txt")
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
# The keys of these objects are the user's own names, or modules.
OPEN_ENDED = {"by_material", "alternatives", "gwp", "gwp_biogenic", "by_module", "values", "inputs", "objectives"}
OPEN_ENDED |= {"shares", "trends"}
INTERNAL = {"result", "stem", "cut", "solved", "assessment", "source", "remarks"}


def _signature(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        position = "by name" if parameter.kind is parameter.KEYWORD_ONLY else place
        required = " required" if parameter.default is parameter.empty else ""
        yield f"python {name}({parameter.name}) {position}{required}"


def _attributes(name, thing):
    for attribute in {*dir(thing), *(field.name for field in dataclasses.fields(thing))} - INTERNAL:
        if not attribute.startswith("_"):
            yield f"python {name}.{attribute}"
            if inspect.ismethod(method := getattr(thing, attribute)):
                yield from _signature(f"{name}.{attribute}", method)


def python():
    for name in spanwise.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(spanwise, name)):
            yield from _signature(name, function)
    yield from _attributes("build()", spanwise.build(EXAMPLES / "clt-floor.toml"))
    yield from _attributes("section()", spanwise.section(box(0, 0, 1, 2), unit="m"))
    yield from _attributes("assess()", spanwise.assess(content(house())))


def commands(command=None, name="spanwise"):
    command = command or typer.main.get_command(app)
    yield f"command {name}"
    for parameter in command.params:
        yield from (f"command {name} {flag}" for flag in parameter.opts if flag.startswith("-"))
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


def routes():
    description = application(Access("127.0.0.1", None)).openapi()
    schemas = description["components"]["schemas"]
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            route = f"route {method.upper()} {path}"
            yield route
            yield from (f"{route} ?{one['name']}" for one in operation.get("parameters", ()) if one["in"] == "query")
            for body in operation.get("requestBody", {}).get("content", {}).values():
                schema = schemas.get(body.get("schema", {}).get("$ref", "").rpartition("/")[2], {})
                yield from (f"{route} {key}" for key in schema.get("properties", ()))


def families():
    yield from (f"dataset {dataset.id}" for dataset in load_library().datasets)
    yield from (f"format {name}" for name in FORMATS)
    for name in installed():
        yield from (f"input {name} {key}" for key, _ in settings(family_named(name).inputs))
        for entry in described(name)["inputs"]:
            yield from (f"input {name} {entry['key']} = {choice}" for choice in entry["choices"] or ())
        design = spanwise.build(described(name)["example"], shrunk(name))
        yield from (f"check {name} {check.id}" for check in design.checks)
        yield from (f"value {name} {value}" for value in design.values)


def _keys(data, path):
    if isinstance(data, list):
        for item in data:
            yield from _keys(item, f"{path}[]")
    elif isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            if key not in OPEN_ENDED:
                yield from _keys(value, f"{path}.{key}")


def _json(*arguments):
    run = command_line.spanwise(*arguments, "--json")
    assert run.status in (0, 1), run.stderr
    return _keys(json.loads(run.stdout), f"json {arguments[0]} ")


def json_keys(folder):
    floor, new, old = EXAMPLES / "floor-comparison" / "joists.toml", folder / "new.ifc", folder / "old.ifc"
    new.write_bytes(content(house()))
    old.write_bytes(content(house(parts=dict(list(PARTS.items())[:2]))))
    yield from _json("check", floor)
    yield from _json("build", floor, "--formats", "stl", "-o", folder)
    yield from _json("compare", floor, EXAMPLES / "floor-comparison" / "clt.toml", "-o", folder)
    yield from _json("size", floor, "joists.width=40 mm..90 mm:50 mm", "--over", "geometry.span=3 m, 14 m")
    yield from _json("study", EXAMPLES / "studies" / "hollow-core-over-span.toml", "-o", folder)
    yield from _json("section", EXAMPLES / "edge-beam.dxf", "--load", "Mx=100 kNm")
    yield from _json("lca", new, "--compare", old, "-o", folder / "out.ifc")
    yield from _json("lca", "--search", "softwood")
    if shutil.which("ccx"):
        yield from _json("verify", EXAMPLES / "clt-floor.toml", "-o", folder)


def surface(folder):
    return {*python(), *commands(), *routes(), *families(), *json_keys(folder)}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | surface(Path(scratch)))), encoding="utf-8")
