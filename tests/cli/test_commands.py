import json
import subprocess
import sys
from pathlib import Path

import pytest

from spanwise.exporters import FORMATS
from tests.bridges import GEMERT, ON_BEAM, small_file
from tests.command_line import spanwise

EXAMPLES = sorted(Path(__file__).parents[2].glob("examples/*bridge.toml"))


@pytest.fixture
def small(tmp_path_factory):
    return small_file(tmp_path_factory.mktemp("design"))


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_new_prints_a_design_that_passes(tmp_path):
    (tmp_path / "new.toml").write_text(spanwise("new", "printed-bridge").stdout, encoding="utf-8")
    run = spanwise("check", tmp_path / "new.toml")
    assert run.status == 0
    assert "PASS" in run.stdout


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_pass_on_the_solid_but_for_the_studys_own(example):
    run = spanwise("check", example, "--json")
    assert (run.status, json.loads(run.stdout)["confirmed"]) == (int(example.stem == "gemert-bridge"), True)


def test_json_has_the_documented_keys():
    run = spanwise("check", GEMERT, ON_BEAM, "--json", "--set", "geometry.span=9 m", "--set", "print.loops=12")
    data = json.loads(run.stdout)
    assert (run.status, data["ok"], data["format"], data["family"]) == (1, False, 1, "printed-bridge")
    assert data["values"]["deck_area"] == pytest.approx(9 * 3.52)
    assert {"id", "demand", "resistance", "unit", "utilisation", "clause"} <= data["checks"][0].keys()
    assert data["quantities"][0].keys() == {"material", "volume", "mass"}
    assert {"A1-A3", "A4"} <= data["impacts"]["gwp"].keys()
    assert {"total", "missing_indicators"} <= data["impacts"]["shadow_cost"].keys()
    assert data["confirmed"] is False
    assert any("mean strengths" in warning for warning in data["warnings"])


@pytest.mark.slow
def test_the_installed_command_builds_every_format(tmp_path, small):
    command = [Path(sys.executable).with_name("spanwise"), "build", small, "--json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert json.loads(run.stdout)["confirmed"]
    files = json.loads(run.stdout)["files"]
    assert list(files) == list(FORMATS)
    assert {tmp_path / path for paths in files.values() for path in paths} == files_in(tmp_path).keys()
    assert run.stderr == ""


def test_check_writes_nothing_and_loads_no_cad_kernel(tmp_path, small):
    command = [sys.executable, "-X", "importtime", "-m", "spanwise", "check", small]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"cadquery", "OCP", "trimesh", "ifcopenshell", "ezdxf", "matplotlib", "numba"}
    assert not list(tmp_path.iterdir())


def test_a_failing_design_is_still_written(tmp_path):
    run = spanwise("build", GEMERT, ON_BEAM, "-o", tmp_path, "--formats", "report", "--set", "geometry.span=9 m")
    assert run.status == 1
    assert [path.name for path in tmp_path.iterdir()] == ["bridge-gemert.html"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "geometry.height=0.1 m"], "bridge-gemert.toml: geometry.height"),
        (["--set", "geometry.span=6.5 kg"], "is a mass"),
        (["--set", "geometry.hieght=1 m"], "geometry.height"),
        (["--set", "span"], "KEY=VALUE"),
        (["--formats", "report,stp"], "The nearest is step"),
        (["--formats", ""], "not a known format"),
    ],
)
def test_bad_input_gives_one_message_and_leaves_earlier_output(tmp_path, arguments, words):
    (tmp_path / "bridge-gemert.html").write_text("earlier")
    before = files_in(tmp_path)
    run = spanwise("build", GEMERT, ON_BEAM, "-o", tmp_path, "--json", *arguments)
    assert (run.status, run.stdout) == (2, "")
    assert words in run.stderr
    assert len(run.stderr.splitlines()) == 1
    assert files_in(tmp_path) == before


def test_a_missing_file_is_named(tmp_path):
    run = spanwise("check", tmp_path / "absent.toml")
    assert run.status == 2
    assert "absent.toml: cannot be read" in run.stderr


def test_parts_of_an_earlier_design_are_kept_and_pointed_out(tmp_path):
    spanwise("build", GEMERT, ON_BEAM, "-o", tmp_path, "--formats", "gcode")
    run = spanwise(
        "build", GEMERT, ON_BEAM, "-o", tmp_path, "--formats", "gcode", "--set", "geometry.segments=5", "--json"
    )
    assert "segment-6.gcode" in json.loads(run.stdout)["warnings"][-1]
    assert (tmp_path / "bridge-gemert-gcode" / "segment-6.gcode").exists()


def test_a_format_that_cannot_carry_the_design_does_not_stop_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr("spanwise.exporters.FORMATS", ("scia", "report"))
    floor = [GEMERT.with_name("floor-flax.toml"), "--set", "faces.layup=[0/30]s", "-o", tmp_path, "--json"]
    data = json.loads(spanwise("build", *floor).stdout)
    assert list(data["files"]) == ["report"]
    assert any("scia is left out" in warning for warning in data["warnings"])
    assert spanwise("build", *floor, "--formats", "scia").status == 2
