"""Input past each limit is refused by name, under a cap on memory and time. oversized.py has the cases and the caps."""

import json
import os
import re
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import httpx
import pytest

from spanwise.core import limits, tables, units
from spanwise.core.inputs import settings, spec_of
from spanwise.geometry import drawn_path
from spanwise.materials import stacking
from spanwise.systems.clt_floor import panel
from spanwise.systems.printed_bridge.inputs import Bridge
from spanwise.systems.sandwich_floor import form
from tests.bridges import small_file
from tests.command_line import spanwise
from tests.plugins.serving import running
from tests.robustness.oversized import REFUSED, SLOW, WARNED

ROOT = Path(__file__).parents[2]
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to a cap on memory")


def capped(names, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "tests.robustness.oversized", *names]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    return capped([*REFUSED, *WARNED], tmp_path_factory.mktemp("limits"))


@pytest.fixture(scope="module")
def slow(tmp_path_factory):
    return capped(SLOW, tmp_path_factory.mktemp("limits"))


def assert_refused(outcome, words):
    status, message, _ = outcome
    assert words in message
    assert (status, message.startswith("error: "), message.count("\n") <= 1, len(message) < 600) == (2, *[True] * 3)


@pytest.mark.slow
@linux
@pytest.mark.parametrize("name", REFUSED)
def test_input_past_a_limit_is_refused(quick, name):
    assert_refused(quick[name], REFUSED[name][0])


@linux
@pytest.mark.slow
@pytest.mark.parametrize("name", SLOW)
def test_bulky_input_past_a_limit_is_refused(slow, name):
    assert_refused(slow[name], SLOW[name][0])


@pytest.mark.slow
@linux
@pytest.mark.parametrize("name", WARNED)
def test_an_element_past_a_limit_costs_only_itself(quick, name):
    status, output, _ = quick[name]
    assert status == 0, output
    result = json.loads(output)
    assert result["elements"][0]["volume"] == pytest.approx(1)
    assert any(text.startswith("No volume") and WARNED[name][0] in text for text in result["warnings"])


@pytest.mark.slow
def test_requests_past_a_limit_are_refused():
    headers = {"Content-Type": "application/json"}
    with running() as url, httpx.Client(base_url=url, headers=headers, timeout=60, trust_env=False) as client:
        for depth in (40, 900):
            answer = client.post("/api/evaluate", content='{"design": {"name": ' + "[" * depth + "]" * depth + "}}")
            assert (answer.status_code, "limit of 32 levels" in answer.json()["error"]) == (422, True)
        assert client.post("/api/evaluate", content="[" * 100_000).status_code == 400
        for route, most in {"/api/evaluate": limits.REQUEST_BYTES, **limits.ROUTE_BYTES}.items():
            # The stated length is enough, so the body is never sent.
            connection = HTTPConnection(client.base_url.host, client.base_url.port, timeout=60)
            connection.request("POST", route, headers={"Content-Length": str(most + 1)})
            with closing(connection), connection.getresponse() as answer:
                assert (answer.status, f"limit of {most // 10**6} MB" in answer.read().decode()) == (413, True)


def test_a_solid_past_its_memory_is_refused(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "SOLID_BYTES", limits.MB)
    run = spanwise("check", small_file(tmp_path))
    assert_refused((run.status, run.stderr, None), "the limit is 0.001 GB")
    assert run.stdout == ""


def test_the_manual_states_every_limit():
    bridge = {key: spec_of(field).high for key, field in settings(Bridge)}
    counts = [bridge[key] for key in ("print.loops", "geometry.segments", "tendons.top.count")]
    rows = {
        "Design or study file": ["DESIGN_BYTES", "DESIGN_VALUES", "DESIGN_DEPTH", units._MAX_LENGTH],
        "Printed bridge": [*counts, drawn_path.MAX_POINTS],
        "Solid model of a bridge": ["SOLID_BYTES"],
        "Floor": [panel.MAX_PLIES, panel.MAX_BOARDS, stacking.MAX_PLIES, form.MOST_CELLS],
        "Simulation of glulam": ["SIMULATED_DEFECTS"],
        "Study": ["STUDY_VARIANTS", "STUDY_WORKERS"],
        "Sizing": ["SIZE_VALUES", "SIZE_ROWS"],
        "Drawing": ["DXF_BYTES", "RHINO_BYTES", "DRAWING_OBJECTS", "DRAWING_POINTS", "BLOCK_DEPTH"],
        "Spline in a drawing": ["SPLINE_DEGREE", "SPLINE_FIT_POINTS"],
        "Mesh or solid": ["MESH_BYTES", "STEP_BYTES", "MESH_FACES", "BODIES", "ASSEMBLY_DEPTH"],
        "Section": ["SECTION_SEGMENTS", "SECTION_CORNERS", "SECTION_LOOPS", "SECTION_STATIONS"],
        "IFC model": ["IFC_BYTES", "IFC_PARTS", "IFC_DEPTH", "IFC_KERNEL_DEPTH"],
        "Table or database": ["TABLE_BYTES", "TABLE_ROWS", "TABLE_LINES", "TABLE_VALUES", "JSON_DEPTH"],
        "Zip, also xlsx": ["ARCHIVE_FILES", "UNPACKED_BYTES"],
        "Results of SCIA or CalculiX": ["RESULTS_BYTES"],
        "Request to the service": ["REQUEST_BYTES", *limits.ROUTE_BYTES.values()],
    }
    text = (ROOT / "docs" / "limits.md").read_text("utf-8")
    stated = {
        name: [int(n.replace(",", "")) * (10**6 if mb else 1) for n, mb in re.findall(r"(\d+(?:,\d+)*)( MB)?", cell)]
        for name, cell in re.findall(r"(?m)^\| (.+) \| (.*\d.*) \|$", text)
    }
    assert stated == {name: [vars(limits).get(item, item) for item in row] for name, row in rows.items()}
    unstated = set(filter(str.isupper, vars(limits))) - {item for row in rows.values() for item in row}
    assert unstated == {"MB", "ROUTE_BYTES"}
    assert f"first {tables.MAX_COLUMNS} columns" in text
