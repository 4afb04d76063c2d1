"""Awkward names go through every writer, and come back as text from a reader that is not ours."""

import csv
import json
import os
import re
import sys
import tomllib

import ezdxf
import ifcopenshell
import lxml.etree
import lxml.html
import openpyxl
import pytest

from tests import houses
from tests.bridges import ON_BEAM, small_file
from tests.command_line import spanwise
from tests.robustness.commands import rectangle
from tests.studies.study_files import CASES, study_file

NAME = "=1+1 \"é\" 'b', <u id=x>&amp;</script>]]> $\\X2$ {{7}} (橋);\n*STEP\r\nM112 \x1b[2J\x00 %s ../end"
PARTS = ("=1+1 \"é\" 'b', <u id=x>&amp;</script>]]>", "../end")
"""What must come back from a format that holds any text."""


def holds_name(text):
    return all(part in text for part in PARTS)


def run(*arguments):
    done = spanwise(*arguments)
    assert done.status in (0, 1), done.stderr
    assert not re.search("[\x00\x1b]|^M112", done.stdout, re.MULTILINE)
    return done


def design(folder, case="floor-clt.toml", file="-=één 'ontwerp' & <u id=x>.toml"):
    file = re.sub("[<>]", "", file) if sys.platform == "win32" else file
    text = (CASES / case).read_text(encoding="utf-8")
    (folder / file).write_text(re.sub("(?m)^name = .*", lambda _: f"name = {json.dumps(NAME)}", text), encoding="utf-8")
    return folder / file


def html(path):
    page = lxml.html.fromstring(path.read_text(encoding="utf-8"))
    assert not page.xpath("//u | //*[@id='x']")
    return page.text_content()


def xml(path):
    root = lxml.etree.parse(path).getroot()
    assert not root.xpath("//*[local-name()='u']")
    return " ".join(root.xpath("//@* | //text() | //comment()/text()"))


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert len({len(row) for row in rows}) == 1
    for cell in (cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))):
        float(cell)
    return " ".join(cell for row in rows for cell in row)


def workbook(path):
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    return " ".join(str(cell.value) for cell in cells)


def ifc(path):
    assert path.read_bytes().isascii()
    model = ifcopenshell.open(path)
    values = [str(item.NominalValue[0]) for item in model.by_type("IfcPropertySingleValue") if item.NominalValue]
    return " ".join([*(item.Name or "" for item in model.by_type("IfcRoot")), *values])


def dxf(path):
    drawing = ezdxf.readfile(path)
    assert not drawing.audit().has_errors
    return " ".join(text.plain_text() for text in drawing.modelspace().query("TEXT MTEXT"))


def commented(mark):
    def read(path):
        lines = path.read_text(encoding="ascii").splitlines()
        assert all(line.startswith(mark) for line in lines if re.search("M112|1\\+1|/end", line))
        return ""

    return read


def mesh(path):
    import trimesh

    assert len(trimesh.load(path, force="mesh").faces)
    return ""


def step(path):
    import cadquery

    assert path.read_bytes().isascii()
    return cadquery.Assembly.importStep(str(path)).name


def parquet(path):
    from pyarrow import parquet

    return str(parquet.read_table(path).to_pylist())


def strings(value):
    items = value.values() if isinstance(value, dict) else value
    return " ".join(map(strings, items)) if isinstance(value, dict | list) else str(value)


READERS = {
    **dict.fromkeys((".xml", ".def", ".ids", ".svg"), xml),
    **dict.fromkeys((".stl", ".glb"), mesh),
    **{".html": html, ".csv": table, ".xlsx": workbook, ".ifc": ifc, ".dxf": dxf, ".step": step, ".parquet": parquet},
    **{".gcode": commented(";"), ".inp": commented("**")},
    ".json": lambda path: strings(json.loads(path.read_bytes())),
    ".toml": lambda path: strings(tomllib.loads(path.read_text(encoding="utf-8"))),
}


def read_back(folder):
    """The suffixes of the files that hold the whole name."""
    files = [path for path in folder.rglob("*") if path.is_file() and "saved" not in path.parts]
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9.-]*", path.name) for path in files)
    return {path.suffix for path in files if holds_name(READERS[path.suffix](path))}


def test_a_floor_in_the_light_formats(tmp_path):
    run("build", design(tmp_path), "-o", tmp_path / "out", "--formats", "ifc,scia,saf,report,dxf")
    assert read_back(tmp_path / "out") >= {".ifc", ".xlsx", ".html"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["solid", "beam", "floor"])
def test_every_format(tmp_path, kind):
    case = {"solid": small_file(tmp_path), "beam": "bridge-gemert.toml", "floor": "floor-flax.toml"}[kind]
    run("build", design(tmp_path, case), "-o", tmp_path / "out", *([ON_BEAM] if kind == "beam" else []))
    assert read_back(tmp_path / "out") >= {".ifc", ".xlsx", ".html", ".step"}


def test_compare_and_size(tmp_path):
    path = design(tmp_path)
    run("compare", path, CASES / "floor-flax.toml", "-o", tmp_path / "out")
    run("size", path, "geometry.span=3m,3.1m", "-o", tmp_path / "out" / "sized.toml")
    run("size", path, "geometry.span=3m", "--over", "name==2+2,@b", "-o", tmp_path / "out" / "table.csv")
    assert read_back(tmp_path / "out") == {".html", ".csv", ".toml"}
    assert tomllib.loads((tmp_path / "out" / "sized.toml").read_text(encoding="utf-8"))["name"] == NAME


@pytest.mark.slow
def test_study(tmp_path):
    vary = f'"geometry.span" = ["3 m"]\nname = [{json.dumps(NAME)}, "-2+3"]'
    run("study", study_file(tmp_path, vary=vary, design=design(tmp_path).name), "-o", tmp_path / "out", "--workers", 1)
    assert read_back(tmp_path / "out") >= {".html", ".csv", ".toml"}


def test_lca_and_its_mapping_table_both_ways(tmp_path):
    name = NAME.replace("\x00", "")
    model = houses.house(parts=houses.PARTS | {"beam": ("IfcBeam", name, name, (0, 0, 4), (2, 0.5, 1))})
    model.by_type("IfcBeam")[0].Name = name
    (path := tmp_path / "=één huis.ifc").write_bytes(houses.content(model))
    with (tmp_path / "own.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "name", "unit", "gwp", "source"), ("@own", name, "m3", 123, name)])
    options, out = (path, "--db", tmp_path / "own.csv"), tmp_path / "out"
    run("lca", *options, "-o", out / "house.ifc", "--report", out, "--compare", path)
    assert read_back(out) == {".ifc", ".html", ".xlsx", ".csv", ".json"}

    book = openpyxl.load_workbook(mapping := next(out.glob("*-mapping.xlsx")))
    (row,) = (row for row in book.active if holds_name(row[0].value))
    row[1].value = "concrete-c30-37"
    book.save(mapping)
    found = json.loads(run("lca", *options, "--map", mapping, "--json").stdout)
    assert [item["dataset"] for item in found["materials"] if holds_name(item["name"])] == ["concrete-c30-37"]


@pytest.mark.slow
def test_section(tmp_path):
    layer = "$bad^{$ é&'"
    path = rectangle(tmp_path / "$x^$ é & 'b'.dxf", layer)
    done = run("section", path, "--material", f"{layer}=210 GPa", "--plot", tmp_path / "out" / "beam.svg")
    assert layer in done.stdout
    assert read_back(tmp_path / "out") == set()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has file names that are not Unicode")
@pytest.mark.parametrize("command", ["compare", "size", "section", "lca"])
def test_a_file_name_from_an_old_zip(tmp_path, command):
    stem, out = os.fsdecode("één".encode("cp1252")), tmp_path / "out"
    path = design(tmp_path, file=f"{stem}.toml")
    (tmp_path / f"{stem}.ifc").write_bytes(houses.content(houses.house()))
    arguments = {
        "compare": (path, design(tmp_path), "-o", out),
        "size": (path, "geometry.span=3m", "-o", out / "sized.toml"),
        "section": (rectangle(tmp_path / f"{stem}.dxf"), "--plot", out / "beam.svg"),
        "lca": (tmp_path / f"{stem}.ifc", "--report", out),
    }
    run(command, *arguments[command])
    read_back(out)
    assert list(out.iterdir())


def test_designs_with_names_in_another_script_keep_their_own_files(tmp_path):
    for name in ("Мост", "Плита", "Straße Ø8"):
        run("build", design(tmp_path, file=f"{name}.toml"), "-o", tmp_path / "out", "--formats", "scia")
    names = [path.stem for path in (tmp_path / "out").glob("*.xml")]
    assert len(names) == 3
    assert "strasse-o8" in names
