import json
import signal
import subprocess
import sys
import time
from itertools import product

import pytest

from tests.bridges import gemert
from tests.command_line import spanwise
from tests.studies.study_files import CASES, study_file


@pytest.mark.slow
def test_the_bridge_study_agrees_with_nine_separate_builds(tmp_path):
    run = spanwise("study", CASES / "study-bridge.toml", "-o", tmp_path, "--json", "--workers", 1)
    passing = []
    for height, loops in product((0.7, 0.8, 0.9), (10, 11, 12)):
        design = gemert({"geometry.height": f"{height} m", "print.loops": loops})
        passing += [(design.impacts["shadow_cost"]["total"], height, loops)] * design.ok
    answer, (cost, height, loops) = json.loads(run.stdout), min(passing)
    assert (run.status, answer["evaluated"], answer["feasible"]) == (0, 9, len(passing))
    assert answer["pareto"][0]["inputs"] == {"geometry.height": height, "print.loops": loops}
    assert answer["pareto"][0]["objectives"] == {"shadow_cost": cost, "geometry.height": height}


def test_nothing_feasible_is_status_1(tmp_path):
    run = spanwise("study", study_file(tmp_path), "-o", tmp_path / "out", "--set", "loads.imposed=15 kN/m2")
    assert run.status == 1
    assert "The closest has geometry.span = 3 m" in run.stdout


@pytest.mark.parametrize(
    "options", [("--workers", 0), ("--scheduler", ""), ("--set", "geometry.spna=3 m"), ("--set", "seed=-1")]
)
def test_bad_input_is_status_2_and_writes_nothing(tmp_path, options):
    run = spanwise("study", study_file(tmp_path), "-o", tmp_path / "out", "--json", *options)
    assert (run.status, run.stdout, (tmp_path / "out").exists()) == (2, "", False)
    assert "Traceback" not in run.stderr


def test_a_missing_extra_gets_its_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pymoo", None)
    assert 'pip install ".[studies]"' in spanwise("study", study_file(tmp_path), "-o", tmp_path / "out").stderr


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_process_resumes(tmp_path, stop):
    path = study_file(tmp_path, vary='geometry.span = { min = "3 m", max = "4 m", steps = 20 }')
    arguments = ["study", path, "-o", tmp_path / "out", "--workers", "1", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "spanwise", *arguments],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while sum(file.read_bytes().count(b"\n") for file in tmp_path.glob("out/saved/*.jsonl")) < 4:
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(getattr(signal, stop))
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == {"SIGINT": 130, "SIGKILL": -9}[stop]
    answer = json.loads(spanwise(*arguments).stdout)
    (journal,) = tmp_path.glob("out/saved/*.jsonl")
    assert 3 <= answer["resumed"] < answer["evaluated"] == 20
    assert len(journal.read_text().splitlines()) == 1 + 20
