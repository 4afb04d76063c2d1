"""The command with the real ccx once, and then with stand-ins that spoil that run's results."""

import json
import shlex
import shutil
import sys
from dataclasses import replace

import pytest

from spanwise.result import Comparison, Verification
from tests.bridges import GEMERT, small_file
from tests.command_line import spanwise

pytestmark = pytest.mark.skipif(sys.platform == "win32" or not shutil.which("ccx"), reason="needs sh and CalculiX")
NARROW_BEAM = (
    "analysis.model=beam",
    "geometry.width=0.96 m",
    "print.loops=3",
    "tendons.bottom.count=2",
    "tendons.top.count=2",
    "tendons.initial_force=170 kN",
    "geometry.span=5 m",
)
FINISHED = "echo ' Job finished'"


def verify(folder, *options, design=GEMERT):
    return spanwise("verify", design, "-o", folder, *(f"--set={change}" for change in NARROW_BEAM), *options)


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    folder = tmp_path_factory.mktemp("verify") / "één map"
    run = verify(folder, "--json")
    return run, folder, (folder / "bridge-gemert-calculix" / "bridge-gemert.dat").read_text()


def stand_in(folder, script, results=""):
    (folder / "given.dat").write_text(results)
    program = folder / "mijn ccx é"
    program.write_text(f'#!/bin/sh\necho "stand-in speaks"\ngiven="{folder}/given.dat"\n{script}\n')
    program.chmod(0o755)
    return "--executable", program


def replay(folder, results):
    return stand_in(folder, f'cp "$given" "$2.dat"; {FINISHED}', results)


def assert_refused(run, folder, cause):
    log = folder / "bridge-gemert-calculix" / "bridge-gemert-failed.log"
    assert (run.status, run.stdout) == (2, "")
    assert cause in run.stderr
    assert str(log) in run.stderr
    assert "stand-in speaks" in log.read_text()
    assert not list(folder.glob("*.html"))


def test_the_json_and_the_report_set_the_results_side_by_side(real):
    run, folder, _ = real
    data, page = json.loads(run.stdout), (folder / "bridge-gemert.html").read_text()
    assert (run.status, data["solver"], data["ok"], data["agrees"], data["checks_ok"]) == (
        0,
        "calculix",
        True,
        True,
        True,
    )
    row = next(row for row in data["comparisons"] if row["id"] == "deflection")
    assert row["difference"] == pytest.approx(row["solver"] / row["own"] - 1)
    assert all(row["label"] in page for row in data["comparisons"])
    assert "agrees with our results within 5%" in page


def test_a_failing_check_fails_although_the_solvers_agree(real, tmp_path):
    run = verify(tmp_path, "--json", "--set=concrete.f_ctk_along=0.2 MPa", *replay(tmp_path, real[2]))
    data = json.loads(run.stdout)
    assert (run.status, data["ok"], data["agrees"], data["checks_ok"]) == (1, False, True, False)


def test_a_difference_fails_although_the_checks_hold(real, tmp_path):
    first_mode = next(line for line in real[2].splitlines() if line.split()[:1] == ["1"])
    run = verify(tmp_path, *replay(tmp_path, real[2].replace(first_mode, first_mode.replace("E+02", "E+01"))))
    page = (tmp_path / "bridge-gemert.html").read_text()
    assert run.status == 1
    assert "FAIL: CalculiX differs by over 5% in first-frequency. All" in run.stdout
    assert "Not confirmed: the two solvers disagree" in page
    assert "checks pass" not in page


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (f'cp "$given" "$2.dat"; {FINISHED}; exit 201', "exit code 201"),
        (f'cp "$given" "$2.dat"; echo " *ERROR in e_c3d: nonpositive jacobian"; {FINISHED}', "nonpositive jacobian"),
        ('cp "$given" "$2.dat"', "stopped before the end"),
        ("kill -9 $$", "signal 9"),
        ("sleep 60", "did not finish within 2 s"),
    ],
)
def test_a_solver_that_fails_is_an_error(real, tmp_path, script, cause):
    assert_refused(verify(tmp_path, "--timeout=2s", *stand_in(tmp_path, script, real[2])), tmp_path, cause)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: "",
        lambda text: text[: len(text) // 2],
        lambda text: text[:-3],
        lambda text: text[: text.rindex("\n", 0, -1) + 1],
        lambda text: text[text.index("P A R T") :],
        lambda text: text[:-13] + "         NaN\n",
    ],
    ids=["empty", "half", "cut number", "last line", "no modes", "not a number"],
)
def test_spoilt_results_are_an_error(real, tmp_path, spoil):
    assert_refused(verify(tmp_path, *replay(tmp_path, spoil(real[2]))), tmp_path, "cannot be used")


def test_results_past_the_limit_are_an_error(real, tmp_path, monkeypatch):
    monkeypatch.setattr("spanwise.core.limits.RESULTS_BYTES", len(real[2]) - 1)
    assert_refused(verify(tmp_path, *replay(tmp_path, real[2])), tmp_path, "larger than the limit")


def test_an_earlier_run_does_not_count(real, tmp_path):
    shutil.copytree(real[1] / "bridge-gemert-calculix", tmp_path / "bridge-gemert-calculix")
    assert_refused(verify(tmp_path, *stand_in(tmp_path, FINISHED)), tmp_path, "wrote no bridge-gemert.dat")
    run = verify(tmp_path, "--set=loads.crowd=5.01 kN/m2", *replay(tmp_path, real[2]))
    assert_refused(run, tmp_path, "belong to another deck")


def scia_stand_in(folder):
    """Return the options for a program that solves the exported XML with PyNite."""
    (folder / "empty.esa").write_text("template")
    root, python = shlex.quote(str(GEMERT.parents[2])), shlex.quote(sys.executable)
    program = stand_in(folder, f'PYTHONPATH={root} exec {python} -m tests.verification.scia_stand_in "$@"')
    return "--solver=scia", "--template", folder / "empty.esa", *program


def test_the_checks_run_again_on_the_forces_of_scia(tmp_path):
    """Its results do not serve for another design."""
    run = verify(tmp_path, "--json", *scia_stand_in(tmp_path))
    first = json.loads(run.stdout)
    assert (run.status, first["solver"], first["ok"]) == (0, "scia", True)
    assert "SCIA Engineer" in (tmp_path / "bridge-gemert.html").read_text()

    results = tmp_path / "bridge-gemert-scia" / "results.xml"
    own = spanwise("check", GEMERT, "--json", *(f"--set={change}" for change in NARROW_BEAM))
    ran, read, ours = (
        [check["demand"] for check in json.loads(each.stdout)["checks"]]
        for each in (run, verify(tmp_path, "--json", "--results", results), own)
    )
    assert read == ran != ours
    assert ran == pytest.approx(ours, rel=0.05, abs=100)
    other = verify(tmp_path, "--results", results, "--set=loads.crowd=4 kN/m2")
    assert other.status == 2
    assert "results.xml" in other.stderr


def test_scia_confirms_the_exported_beam_of_a_solid_and_leaves_the_checks_alone(tmp_path, monkeypatch):
    design = small_file(tmp_path)
    own = json.loads(spanwise("check", design, "--json").stdout)
    monkeypatch.setattr("spanwise.api.verify.evaluate", lambda *_, **__: pytest.fail("the solid is solved twice"))
    run = spanwise("verify", design, "-o", tmp_path, "--json", *scia_stand_in(tmp_path))
    data = json.loads(run.stdout)
    assert (run.status, data["agrees"], data["confirmed"]) == (0, True, True)
    assert data["checks"] == own["checks"]
    assert any("The checks stay on our solid model" in note and "beam" in note for note in data["notes"])
    assert not any("SCIA's forces" in note for note in data["notes"])


def test_without_ccx_it_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = verify(tmp_path / "out", "--json")
    assert (run.status, run.stdout) == (2, "")
    assert all(word in run.stderr for word in ("Windows", "macOS", "Linux", "apt install calculix-ccx"))
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--solver=ansys"], "--solver"),
        (["--solver=calculix", "--results=a.xml"], "--results: is for SCIA only"),
        (["--results=a.xml", "--template=a.esa"], "runs nothing"),
        (["--results=missing.xml"], "missing.xml"),
        (["--timeout=0s"], "--timeout"),
        (["--timeout=3 kg"], "--timeout"),
        (["--executable=no/such/ccx"], "no/such/ccx"),
    ],
)
def test_bad_options_are_named(tmp_path, options, message):
    run = verify(tmp_path, *options)
    assert run.status == 2
    assert message in run.stderr
    assert "Traceback" not in run.stderr


def test_nothing_doubtful_agrees():
    close = Comparison("a", "A", 100.0, 104.99, "N")
    assert Verification("x", "X", (close,)).agrees
    assert not Verification("x", "X", ()).agrees
    assert not any(replace(close, solver=value).ok for value in (105.01, 94.9, -100.0, float("nan")))
    assert not replace(close, own=0.0).ok
    assert replace(close, solver=105.01).shown_difference == "+5.1%"
