"""No output shows a screening result as a pass. The Gemert bridge holds as a beam, by van Dongen (2018)."""

import csv
import json
import shutil

import ifcopenshell
import ifcopenshell.util.element
import pytest
from lxml import html

import spanwise as package
from spanwise.studies.journal import opened
from spanwise.studies.runner import run
from spanwise.studies.study_file import read_study
from tests.bridges import GEMERT
from tests.command_line import spanwise
from tests.studies.study_files import study_file

BEAM = ("--set", "analysis.model=beam")
FLOOR = GEMERT.parents[2] / "examples" / "clt-floor.toml"


def assert_screening(done, status=0):
    assert done.status == status, done.stderr
    assert "PASS" not in done.stdout
    last = done.stdout.splitlines()[-1]
    assert last.startswith("FAIL: " if status else "SCREENING ONLY: ")
    assert "screening result" in last and "Leave out analysis.model" in last


def as_json(*arguments):
    return json.loads(spanwise(*arguments, "--json").stdout)


def column(path, name):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row[name] for row in csv.DictReader(file)]


def verdict_class(path):
    return html.parse(path).xpath("string(//*[@id='verdict']/@class)")


@pytest.fixture
def bridge(tmp_path):
    path = tmp_path / "bridge.toml"
    path.write_text(GEMERT.read_text("utf-8") + '\n[analysis]\nmodel = "beam"\n', "utf-8")
    return path


def test_check():
    assert_screening(spanwise("check", GEMERT, *BEAM))
    assert_screening(spanwise("check", GEMERT, *BEAM, "--set", "geometry.span=14 m"), status=1)
    screened = as_json("check", GEMERT, *BEAM)
    assert (screened["ok"], screened["confirmed"]) == (True, False)
    assert as_json("check", FLOOR)["confirmed"] is package.build(FLOOR).confirmed is True


def test_the_files_of_a_build(tmp_path):
    files = package.build(GEMERT, {"analysis.model": "beam"}).export(tmp_path, ["report", "ifc", "gcode"])
    report = html.parse(files["report"][0])
    assert verdict_class(files["report"][0]) == "screening"
    assert not report.xpath("//*[not(ancestor::svg)][contains(concat(' ', @class, ' '), ' pass ')]")
    assert "screening result" in report.xpath("string(//footer)")
    assert "".join(f"\\{ord(letter):06x}" for letter in "NOT CONFIRMED") in report.xpath("string(//style)")
    model = ifcopenshell.open(files["ifc"][0])
    found = ifcopenshell.util.element.get_pset(model.by_type("IfcBridge")[0], "Spanwise_Verification")
    assert (found["Verdict"], found["Confirmed"]) == ("SCREENING", False)
    assert all("WARNING: screening" in path.read_text()[:400] for path in files["gcode"])


def test_compare(bridge, tmp_path):
    assert_screening(spanwise("compare", bridge, FLOOR, "-o", tmp_path))
    assert column(tmp_path / "comparison.csv", "Checks") == ["screening", "pass"]
    assert verdict_class(tmp_path / "comparison.html") == "screening"
    compared = as_json("compare", bridge, FLOOR)
    assert [compared["confirmed"], *(design["confirmed"] for design in compared["designs"])] == [False, False, True]


def test_size(bridge, tmp_path):
    wanted = "geometry.height=0.8 m, 0.9 m"
    assert_screening(spanwise("size", bridge, wanted, "-o", tmp_path / "sized.toml"))
    assert "holds in screening" in (tmp_path / "sized.toml").read_text("utf-8")
    sized = as_json("size", bridge, wanted, "-o", tmp_path / "table.csv")
    assert (sized["ok"], sized["confirmed"], sized["rows"][0]["confirmed"]) == (True, False, False)
    assert column(tmp_path / "table.csv", "verdict") == ["screening"]


def test_a_study_also_when_it_is_resumed(bridge, tmp_path):
    path = study_file(tmp_path, vary='"geometry.span" = ["6.5 m", "14 m"]', design=bridge.name)
    out = tmp_path / "out"
    assert_screening(spanwise("study", path, "-o", out))
    again = as_json("study", path, "-o", out)
    assert (again["resumed"], again["feasible"]) == (2, 1)
    assert again["confirmed"] is again["pareto"][0]["confirmed"] is False
    assert column(out / "study.csv", "verdict") == ["screening", "fail"]
    assert verdict_class(out / "study.html") == "screening"
    assert "screening" in (out / "front" / "study-001.toml").read_text("utf-8")


def test_what_other_code_saved_is_not_resumed(bridge, tmp_path, monkeypatch):
    """The first release saved a beam's pass with no word of screening."""
    study = read_study(study_file(tmp_path, vary='"geometry.span" = ["6.5 m"]', design=bridge.name))
    record = {"inputs": {"geometry.span": "6.5 m"}, "status": "pass", "reason": "", "warnings": []}
    record |= {"figures": {"mass": 1.0}, "checks": {"shear": 0.5}}
    with monkeypatch.context() as earlier:
        earlier.setattr("spanwise.studies.journal.edition", lambda family: "0.1.0 (0a82fc0bea72)")
        with opened(tmp_path, study) as journal, journal.path.open("a") as file:
            file.write(json.dumps(record) + "\n")
    with opened(tmp_path, study) as journal:
        outcome = run(study, journal)
    assert (outcome.resumed, outcome.confirmed) == (0, False)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not on PATH")
def test_another_solver_does_not_confirm_a_screening_result(tmp_path):
    verified = as_json("verify", GEMERT, *BEAM, "-o", tmp_path)
    assert verified["confirmed"] is False
    assert verdict_class(verified["files"]["report"][0]) != "pass"
