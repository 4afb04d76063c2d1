"""An input past each limit. As a script, it runs each under a cap on memory and time, and prints what came of it.

A case makes its files in the current folder, and returns a command line or a function to call.
"""

import importlib
import json
import os
import sys
import traceback
import zipfile
from functools import partial
from pathlib import Path

import numpy as np

from tests.robustness import files

EXAMPLES = Path(__file__).parents[2] / "examples"
_DESIGNS = ("gemert-bridge", "drawn-bridge", "clt-floor", "flax-floor")
BRIDGE, DRAWN, CLT, FLAX = (str(EXAMPLES / f"{name}.toml") for name in _DESIGNS)
MEMORY, SECONDS = 400_000_000, 10
"""What a case may take, on top of the imports."""


def saved(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def sparse(name, megabytes):
    with Path(name).open("wb") as file:
        file.truncate(megabytes * 1_000_000 + 1)
    return name


def check(text):
    return ["check", saved("a.toml", f'format = 1\nfamily = "clt-floor"\n{text}')]


def study(text):
    return [
        "study",
        saved("a.toml", f"format = 1\ndesign = '{BRIDGE}'\nminimise = 'mass'\n{text}"),
        "--set=analysis.model=beam",
    ]


def section(name, content):
    return ["section", saved(name, content), "--unit", "mm"]


def database(name, content=None):
    from spanwise.lca.databases.formats import read_database

    return partial(read_database, Path(name if content is None else saved(name, content)))


def scia(name):
    from spanwise.verification.scia.listings import read_listings

    return partial(read_listings, Path(name))


def squares(count):
    import shapely

    import spanwise

    boxes = [shapely.box(2 * (i % 100), 2 * (i // 100), 2 * (i % 100) + 1, 2 * (i // 100) + 1) for i in range(count)]
    return partial(spanwise.section, shapely.MultiPolygon(boxes), "mm")


def circle(segments):
    import shapely

    import spanwise

    angles = np.linspace(0, 2 * np.pi, segments, endpoint=False)
    return partial(spanwise.section, shapely.Polygon(np.column_stack([np.cos(angles), np.sin(angles)])), "m")


def blocks(depth, copies, points=2):
    def draw(document, space):
        document.blocks.new("0").add_lwpolyline([(i, i % 2) for i in range(points)])
        for level in range(1, depth + 1):
            block = document.blocks.new(str(level))
            for copy in range(copies):
                block.add_blockref(str(level - 1), (copy, 0))
        space.add_blockref(str(depth), (0, 0))

    return section("a.dxf", files.dxf(draw))


def spline(points, degree=3):
    return section("a.dxf", files.dxf(lambda _, space: space.add_spline([(i, i % 2) for i in range(points)], degree)))


def components(depth, copies):
    part = '<object id="{}"><components>{}</components></object>'
    objects = "".join(part.format(n + 1, f'<component objectid="{n}"/>' * copies) for n in range(1, depth + 1))
    return section("a.3mf", files.zipped({files.MODEL: files.model_xml(objects, depth + 1)}))


def nodes(depth, copies, last=None):
    tree = [{"children": [n + 1] * copies} for n in range(depth)]
    return section("a.glb", files.glb(nodes=[*tree, last or {"mesh": 0}]))


def assembly(links):
    lines = (f"#{n + 1000}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','it''s',$,#{a},#{b},$);" for n, (a, b) in enumerate(links))
    return section("a.step", "\n".join(["ISO-10303-21;", *lines, "END-ISO-10303-21;"]))


def many_files(count):
    return files.zipped(dict.fromkeys((f"{n}.xml" for n in range(count)), b""), zipfile.ZIP_STORED)


def ifc(build):
    """A model with one sound wall, and what `build` adds to it."""
    from tests.lca.takeoff.models import Model

    model = Model()
    model.element(model.box(), at=(5, 0, 0))
    build(model)
    model.file.write("a.ifc")
    return ["lca", "a.ifc", "--json"]


def mapped(model, depth, copies):
    item = model.box()
    items = [item]
    for level in range(depth):
        source = model.RepresentationMap(model.axes(), model.shape(*items))
        moves = (model.point(copy * 2**level, 0, 0) for copy in range(copies))
        items = [model.MappedItem(source, model.CartesianTransformationOperator3D(None, None, to)) for to in moves]
    return items[0]


def mapped_into_itself(model):
    item = mapped(model, 1, 1)
    item.MappingSource.MappedRepresentation.Items = [item]
    model.element(item)


def unions(model, depth):
    item = model.box()
    for _ in range(depth):
        item = model.BooleanResult("UNION", item, item)
    model.element(item)


def cut_from_itself(model):
    item = model.BooleanResult("DIFFERENCE", model.box(), model.box())
    item.SecondOperand = item
    model.element(item)


def curves(model, depth, solid="extrusion"):
    curve = model.polyline((0, 0), (1, 0), (1, 1), (0, 0))
    for _ in range(depth):
        curve = model.CompositeCurve([model.CompositeCurveSegment("CONTINUOUS", True, curve)] * 2, False)
    profile = model.ArbitraryClosedProfileDef("AREA", None, curve)
    model.element(model.extrusion(profile) if solid == "extrusion" else revolved(model, profile))


def revolved(model, profile):
    """Which we leave to IfcOpenShell's kernel."""
    return model.RevolvedAreaSolid(profile, model.axes(), model.Axis1Placement(model.point(-1, 0, 0)), 1.0)


def profile_of_itself(model):
    profile = model.DerivedProfileDef("AREA", None, None, model.CartesianTransformationOperator2D())
    profile.ParentProfile = profile
    model.element(revolved(model, profile))


def placed_on_itself(model, kernel=False):
    """For the kernel, it is an opening in a wall on a grid."""
    looped = wall = model.element(model.box())
    if kernel:
        model.opening(wall, model.box())
        looped, wall.ObjectPlacement = wall.HasOpenings[0].RelatedOpeningElement, model.GridPlacement()
    looped.ObjectPlacement.PlacementRelTo = looped.ObjectPlacement


def long_chain(model, links):
    """On a grid, which we leave to the kernel."""
    wall, placement, axes = model.element(model.box()), model.GridPlacement(), model.axes()
    for _ in range(links):
        placement = model.LocalPlacement(placement, axes)
    wall.ObjectPlacement = placement


def wholes(model, depth):
    whole = model.element()
    for _ in range(depth):
        model.relate("Aggregates", whole, [whole := model.element()])


def plies(count):
    return f"layup.plies={json.dumps(['20 mm'] * count)}"


def zigzag(count):
    return f"print.path={json.dumps([[f'{i} mm', f'{i % 2 * 700} mm'] for i in range(count)])}"


# The words that the refusal must hold, and the case.
REFUSED = {
    "design size": ("limit of 1 MB", lambda: ["check", sparse("a.toml", 1)]),
    "endless design": ("limit of 1 MB", lambda: ["check", "/dev/zero"]),
    "nested lists": ("limit of 32 levels", lambda: check("name = " + "[" * 200 + "]" * 200)),
    "open lists": ("limit of 32 levels", lambda: check("name = " + "[" * 500_000)),
    "dotted key": ("limit of 32 levels", lambda: check("a." * 400_000 + "a = 1")),
    "dotted table": ("limit of 32 levels", lambda: check("[" + '"a" . ' * 150_000 + "a]")),
    "dotted override": ("limit of 32 levels", lambda: ["check", CLT, "--set", "a." * 50_000 + "a=1"]),
    "long list": ("limit of 50,000 values", lambda: check("layup.plies = [" + "1," * 50_001 + "]")),
    "loops": ("at most 100", lambda: ["check", BRIDGE, "--set", "print.loops=101"]),
    "segments": ("at most 15", lambda: ["check", BRIDGE, "--set", "geometry.segments=16"]),
    "tendons": ("at most 200", lambda: ["check", BRIDGE, "--set", "tendons.top.count=201"]),
    "CLT plies": ("25 plies", lambda: ["check", CLT, "--set", plies(27)]),
    "laminate plies": ("400 plies", lambda: ["check", FLAX, "--set", "faces.layup=[[[0/90]99]99]99"]),
    "laminate brackets": ("5 deep", lambda: ["check", FLAX, "--set", "faces.layup=" + "(" * 900]),
    "long dimension": ("100 characters", lambda: ["check", CLT, "--set", f"geometry.span={'1' * 100_000} m"]),
    "grid": (
        "limit is 100,000",
        lambda: study("method = 'grid'\nvary.printer.flow = {min = 1, max = 2, steps = 100_001}"),
    ),
    "budget": ("at most 100000", lambda: study("method = 'sample'\nbudget = 100_001\nvary.print.loops = [9, 10]")),
    "workers": ("1 to 256", lambda: [*study("method = 'grid'\nvary.print.loops = [9, 10]"), "--workers", "257"]),
    "size values": ("limit of 2,000 values", lambda: ["size", CLT, "geometry.span=1 m..9 m:0.001 mm"]),
    "size rows": ("limit of 500 rows", lambda: ["size", CLT, "layup.depth", "--over", "geometry.span=3 m..9 m:10 mm"]),
    "DXF size": ("limit of 30 MB", lambda: ["section", sparse("a.dxf", 30)]),
    "3dm size": ("limit of 100 MB", lambda: ["section", sparse("a.3dm", 100)]),
    "drawn objects": ("limit of 100,000 objects", lambda: section("a.dxf", "0\nLINE\n" * 100_001)),
    "copied points": ("limit of 1,000,000 points", lambda: blocks(3, 100, 1000)),
    "nested blocks": ("limit of 16 levels", lambda: blocks(17, 1)),
    "fit points": ("limit of 1,000 fit points", lambda: spline(1001)),
    "spline degree": ("limit of 32 for the degree", lambda: spline(200, 100)),
    "section segments": ("limit of 500,000 segments", lambda: circle(500_004)),
    "section corners": ("limit of 200,000 corners", lambda: circle(200_001)),
    "stations": ("1 to 1000", lambda: [*section("a.obj", files.OBJ), "--stations", "1001"]),
    "listed stations": ("limit of 1,000 stations", lambda: [*section("a.obj", files.OBJ), *["--at", "0"] * 1001]),
    **{
        f"{kind} size": ("limit of 500 MB", lambda kind=kind: ["section", sparse(f"a.{kind}", 500)])
        for kind in ("stl", "obj", "ply", "glb", "3mf")
    },
    "STL bodies": ("limit of 100,000 bodies", lambda: section("a.stl", "solid\nendsolid\n" * 100_001)),
    "OBJ bodies": ("limit of 100,000 bodies", lambda: section("a.obj", files.OBJ + "o a\n" * 100_001)),
    "PLY faces": ("limit of 10,000,000 faces", lambda: section("a.ply", "ply\nelement face 10000001\nend_header\n")),
    "GLB faces": (
        "limit of 10,000,000 faces",
        lambda: section("a.glb", files.glb(accessors=[{"componentType": 5126, "count": 10**9, "type": "VEC3"}] * 2)),
    ),
    "GLB copies": ("limit of 100,000 bodies", lambda: nodes(40, 2)),
    "GLB depth": ("limit of 50 levels", lambda: nodes(5000, 1)),
    "GLB cycle": ("contains itself", lambda: nodes(2, 1, {"mesh": 0, "children": [0]})),
    "3MF copies": ("limit of 100,000 bodies", lambda: components(40, 2)),
    "3MF depth": ("limit of 50 levels", lambda: components(2000, 1)),
    "3MF unpacked": (
        "limit of 500 MB",
        lambda: section("a.3mf", files.stating(files.zipped({files.MODEL: ""}), 500_000_001)),
    ),
    "IFC size": ("limit of 2000 MB", lambda: ["lca", sparse("a.ifc", 2000)]),
    "IFC unpacked": (
        "limit of 2000 MB",
        lambda: ["lca", saved("a.ifczip", files.stating(files.zipped({"a.ifc": ""}), 2_000_000_001))],
    ),
    "IFC wholes": ("limit of 200 levels", lambda: ifc(partial(wholes, depth=1000))),
    "table size": ("limit of 100 MB", lambda: database(sparse("a.csv", 100))),
    "blank lines": ("limit of 2,000,000 lines", lambda: database("a.csv", "id,unit,gwp" + "\r" * 2_000_002)),
    "cells": ("limit of 20,000,000 cells", lambda: database("a.csv", "id,unit,gwp\n" + "," * 20_000_001)),
    "JSON depth": ("limit of 64 levels", lambda: database("a.json", "[" * 1_000_000)),
    "zip unpacked": (
        "limit of 200 MB",
        lambda: database("a.zip", files.stating(files.zipped({"a.xml": ""}), 200_000_001)),
    ),
    "zip understated": ("damaged", lambda: database("a.zip", files.stating(files.zipped({"a.xml": bytes(10**7)}), 9))),
    "zip method": ("Deflate", lambda: database("a.zip", files.zipped({"a.xml": ""}, zipfile.ZIP_BZIP2))),
    "SCIA size": ("limit of 2000 MB", lambda: scia(sparse("a.xml", 2000))),
    "SCIA depth": ("not XML", lambda: scia(saved("a.xml", "<project>" + "<a>" * 100_000))),
}
# One element past a limit gets a warning and no volume, as a damaged one does. The rest of the model is assessed.
WARNED = {
    "mapped copies": ("limit of 100,000 parts", lambda: ifc(lambda model: model.element(mapped(model, 40, 2)))),
    "mapped depth": ("limit of 200 levels", lambda: ifc(lambda model: model.element(mapped(model, 500, 1)))),
    "mapped cycle": ("contains itself", lambda: ifc(mapped_into_itself)),
    "boolean copies": ("limit of 100,000 parts", lambda: ifc(partial(unions, depth=40))),
    "boolean cycle": ("contains itself", lambda: ifc(cut_from_itself)),
    "curve copies": ("limit of 100,000 parts", lambda: ifc(partial(curves, depth=40))),
    "curve copies, kernel": ("limit of 100,000 parts", lambda: ifc(partial(curves, depth=40, solid="revolution"))),
    "profile cycle, kernel": ("contains itself", lambda: ifc(profile_of_itself)),
    "placement chain, kernel": ("limit of 1,000 levels", lambda: ifc(partial(long_chain, links=1001))),
    "placement cycle": ("refers to itself", lambda: ifc(placed_on_itself)),
    "placement cycle, kernel": ("contains itself", lambda: ifc(partial(placed_on_itself, kernel=True))),
}
SLOW = {
    "copied objects": ("limit of 100,000 objects", lambda: blocks(2, 400)),
    "rows": ("limit of 200,000 rows", lambda: database("a.csv", "id,unit,gwp\n" + "a\n" * 200_001)),
    "far cells": (
        "limit of 20,000,000 cells",
        lambda: database("a.xlsx", files.zipped(files.workbook('<row><c r="XFD1"><v>1</v></c></row>' * 100_000))),
    ),
    "far row": (
        "limit of 2,000,000 lines",
        lambda: database("a.xlsx", files.zipped(files.workbook('<row r="2000000000"><c><v>1</v></c></row>'))),
    ),
    "OBJ faces": ("limit of 10,000,000 faces", lambda: section("a.obj", "\nf 1" * 10_000_001)),
    "JSON values": ("limit of 20,000,000 values", lambda: database("a.json", "[" + "[]," * 10_000_001)),
    "section loops": ("limit of 10,000 loops", lambda: squares(10_001)),
    "path corners": (
        "5000 corners",
        lambda: ["check", DRAWN, "--set", zigzag(5001)],
    ),
    "STEP size": ("limit of 200 MB", lambda: ["section", sparse("a.step", 200)]),
    "STEP copies": ("limit of 100,000 bodies", lambda: assembly([(n, n + 1) for n in range(1, 40)] * 2)),
    "STEP depth": ("limit of 50 levels", lambda: assembly([(n, n + 1) for n in range(1, 900)])),
    "STEP cycle": ("contains itself", lambda: assembly([(1, 2), (2, 1)])),
    "zip files": ("limit of 50,000 files", lambda: database("a.zip", many_files(50_001))),
    "zip directory": ("limit of 50,000 files", lambda: ["lca", saved("a.ifczip", many_files(400_000))]),
}
_IMPORTS = (
    *("api.design", "api.size", "api.study", "api.lca", "api.section", "analysis.section.solver"),
    *("geometry.reading.drawing", "geometry.reading.dxf", "geometry.reading.rhino", "geometry.reading.mesh_files"),
    *("systems.printed_bridge", "systems.clt_floor", "systems.sandwich_floor"),
)


def _capped(job):
    import resource

    from spanwise.core.errors import SpanwiseError
    from tests.command_line import spanwise

    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + MEMORY,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS,) * 2)
    if isinstance(job, list):
        run = spanwise(*job)
        return run.status, run.stderr or run.stdout
    try:
        job()
    except SpanwiseError as error:
        return 2, f"error: {error}"
    except BaseException:
        return 1, traceback.format_exc()
    return 0, ""


def main(names):
    cases, outcomes = REFUSED | WARNED | SLOW, {}
    for module in ("tests.command_line", "trimesh", *(f"spanwise.{name}" for name in _IMPORTS)):
        importlib.import_module(module)
    if any(name.startswith("STEP") for name in names):
        importlib.import_module("spanwise.geometry.reading.step_files")
    for name in names:
        job, outcome = cases[name][1](), Path("outcome.json")
        if not (child := os.fork()):
            try:
                outcome.write_text(json.dumps(_capped(job)))
            finally:
                os._exit(0)
        _, status, usage = os.wait4(child, 0)
        found = json.loads(outcome.read_text()) if outcome.exists() else [-status, f"ended with the status {status}"]
        outcomes[name] = [*found, usage.ru_utime + usage.ru_stime]
        for path in Path().glob("*.*"):
            path.unlink()
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main(sys.argv[1:])
