"""CPU time and peak memory for each kind of input, at its usual size and at ten times that. Prints a Markdown table.

A ratio of 10 is linear. Memory is what the job adds to a process that has its imports. Linux or macOS.
`python benchmarks/scale.py [WORD...]` runs the rows whose names hold a word.
"""

import json
import math
import os
import resource
import sys
import tempfile
import time
import tomllib
import traceback
from contextlib import chdir
from functools import partial
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from measure import EXAMPLES

import spanwise
from spanwise.api.section import Reading, sections
from spanwise.api.size import size
from spanwise.core.table_writing import write_csv, write_xlsx
from spanwise.geometry.reading.bodies import read_body
from spanwise.geometry.reading.drawing import read_drawing
from spanwise.lca.databases.formats import read_database
from spanwise.plugins.service.bodies import SectionBody
from spanwise.studies.study_file import study_of
from spanwise.verification import calculix_results
from spanwise.verification.scia.listings import read_listings
from tests.robustness import files

BRIDGE, CLT, FLAX = (EXAMPLES / f"{name}.toml" for name in ("gemert-bridge", "clt-floor", "flax-floor"))


def saved(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def loops(n):
    counts = {"print.loops": n, "tendons.bottom.count": n, "tendons.top.count": n}
    return partial(spanwise.build, BRIDGE, counts | {"geometry.width": f"{0.32 * n} m", "analysis.model": "beam"})


def segments(n):
    return partial(
        spanwise.build, EXAMPLES / "sculpted-bridge.toml", {"geometry.segments": n, "analysis.model": "beam"}
    )


def corners(n):
    """A box whose soffit is a shallow arch."""
    soffit = [(3.46 * i / n, 0.05 * math.sin(math.pi * i / n)) for i in range(n + 1)]
    path = [[f"{y:.9f} m", f"{z:.9f} m"] for y, z in (*soffit, (3.46, 0.74), (0, 0.74), (0, 0))]
    design = tomllib.loads(BRIDGE.read_text("utf-8")) | {"analysis": {"model": "beam"}}
    return partial(
        spanwise.build, design | {"print": {"path": path}, "tendons": {"bottom": {"count": 1}, "top": {"count": 0}}}
    )


def laminate(n):
    return partial(spanwise.build, FLAX, {"faces.layup": f"[0/45/-45/90]{n // 8}s"})


def clt(n):
    layup = {"plies": ["20 mm"] * n, "grade": "C24"}
    return partial(spanwise.build, tomllib.loads(CLT.read_text("utf-8")) | {"layup": layup})


def holes(n):
    """The outlines of a plate with square holes, of `n` sides in all."""
    side = math.ceil(math.sqrt(n / 4))
    boxes = [(0, 0, 2 * side + 1)] + [(2 * (i % side) + 1, 2 * (i // side) + 1, 1) for i in range(n // 4 - 1)]
    rings = [[(x, y), (x + s, y), (x + s, y + s), (x, y + s)] for x, y, s in boxes]
    return [(ring[i - 1], ring[i]) for ring in rings for i in range(4)]


def dxf(n):
    text = files.dxf(lambda _, space: [space.add_line(*line) for line in holes(n)])
    return partial(read_drawing, saved("a.dxf", text), None)


def rhino(n):
    import rhino3dm

    model = rhino3dm.File3dm()
    for line in holes(n):
        model.Objects.AddLine(*(rhino3dm.Point3d(*point, 0) for point in line))
    model.Write("a.3dm", 7)
    return partial(read_drawing, Path("a.3dm"), None)


def step(n):
    import cadquery as cq

    cq.Compound.makeCompound([cq.Solid.makeBox(1, 1, 9, (2 * i, 0, 0)) for i in range(n)]).exportStep("a.step")
    return lambda: read_body("a.step").cut("z", 0.004)


def stations(n):
    return partial(sections, saved("a.obj", files.OBJ), Reading("m", "z", (), n, None, ()), 1e-3, None)


def table(n, name="a.csv"):
    rows = [("id", "unit", "density", "gwp"), *((f"material {i}", "m3", 500, i + 0.5) for i in range(n))]
    write_csv(Path(name), rows) if name.endswith("csv") else write_xlsx(Path(name), {"Data": rows})
    return partial(read_database, Path(name))


def lcax(n):
    datasets = [{"id": str(i), "declaredUnit": "kg", "impacts": {"gwp": {"a1a3": i + 0.5}}} for i in range(n)]
    return partial(read_database, saved("a.json", json.dumps(datasets)))


def ilcd(n):
    members = {name: xml for i in range(n) for name, xml in files.ilcd(i).items()}
    return partial(read_database, saved("a.zip", files.zipped(members)))


def scia(n):
    return partial(read_listings, saved("a.xml", files.scia_results(n)))


def calculix(n):
    return partial(calculix_results.read, *files.calculix_results(n), 1)


def sizing(n):
    return partial(size, CLT, f"layup.depth=100 mm..300 mm:{200 / n} mm")


def rows(n):
    spans = ", ".join(f"{4 + i / n:.3f} m" for i in range(n))
    return partial(size, CLT, "layup.depth=100 mm..300 mm:20 mm", [f"geometry.span={spans}"])


def listed(n):
    vary = {"name": [f"Design {i}" for i in range(n)]}
    study = {"format": 1, "design": CLT.name, "method": "grid", "minimise": "mass", "vary": vary}
    return partial(study_of, study, EXAMPLES, "study")


def request(n):
    mesh = {"vertices": [i / 7 for i in range(3 * n // 2)], "triangles": list(range(3 * n))}
    text = json.dumps({"mesh": mesh, "unit": "m"})
    return lambda: SectionBody.model_validate(json.loads(text))


# The usual size, the large one, and what makes the job.
KINDS = {
    "Bridge: loops, and tendons in each row": (6, 60, loops),
    "Bridge: segments, up to the limit": (2, 15, segments),
    "Bridge: corners of a drawn path": (200, 2000, corners),
    "Laminate: plies": (16, 160, laminate),
    "CLT: plies, up to the limit": (3, 25, clt),
    "DXF: lines": (1000, 10_000, dxf),
    "Rhino: lines": (1000, 10_000, rhino),
    "Section: stations": (10, 100, stations),
    "CSV: datasets": (2000, 20_000, table),
    "xlsx: datasets": (1000, 10_000, partial(table, name="a.xlsx")),
    "JSON: datasets": (2000, 20_000, lcax),
    "ILCD zip: datasets": (1000, 10_000, ilcd),
    "SCIA results: rows": (20_000, 200_000, scia),
    "CalculiX results: nodes": (20_000, 200_000, calculix),
    "Sizing: values": (20, 200, sizing),
    "Sizing: rows": (2, 20, rows),
    "Study file: listed values": (1000, 10_000, listed),
    "Request: faces in its body": (100_000, 1_000_000, request),
    "STEP: solids": (20, 200, step),
}


def forked(job):
    """What `job` returns in a copy of this process, which starts with a peak of its own."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            os.write(writer, json.dumps(job()).encode())
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return json.loads(answer or "null")


def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def measured(job):
    before, start = peak(), time.process_time()
    job()
    return time.process_time() - start, peak() - before


def row(name, usual, large, make):
    # Once beforehand, for its imports.
    make(min(usual, 40))()
    found = [forked(lambda n=n: forked(partial(measured, make(n)))) for n in (usual, large)]
    if None in found:
        return f"| {name} | {usual:,} | {large:,} | failed | | | |"
    (time_1, memory_1), (time_10, memory_10) = found
    times = f"{time_1:.2f} s, {time_10:.2f} s | {time_10 / time_1:.1f}"
    memory = f"{memory_1:.0f} MB, {memory_10:.0f} MB | {memory_10 / memory_1:.1f}"
    return f"| {name} | {usual:,} | {large:,} | {times} | {memory} |"


def main(words):
    print("| Input | Usual | Large | CPU time | Ratio | Memory | Ratio |\n" + "| --- " * 7 + "|", flush=True)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, kind in KINDS.items():
            if not words or any(word in name for word in words):
                print(row(name, *kind), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
