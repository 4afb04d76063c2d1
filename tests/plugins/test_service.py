"""The routes of a real server. The command line and closed forms give the expected values."""

import base64
import io
import json
import os
import queue
import sys
import time
import tomllib
import webbrowser
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import anyio
import httpx
import numpy as np
import pytest

from spanwise.core import limits
from spanwise.core.errors import SpanwiseError
from spanwise.plugins.service import server
from spanwise.plugins.service.access import Access
from spanwise.plugins.service.files import upload_name
from spanwise.plugins.service.workers import JobFailed, Workers
from spanwise.systems.family import installed
from tests.bridges import BEAM, SMALL
from tests.command_line import spanwise
from tests.plugins.serving import running

CASES = Path(__file__).parents[1] / "cases"
BRIDGE, FLOOR = (tomllib.loads((CASES / f"{name}.toml").read_text("utf-8")) for name in ("bridge-gemert", "floor-clt"))


@pytest.fixture(scope="module")
def client(service):
    with httpx.Client(base_url=service, timeout=120, trust_env=False) as client:
        yield client


def volume(mesh):
    corners = np.reshape(mesh["vertices"], (-1, 3))[np.reshape(mesh["triangles"], (-1, 3))]
    return np.linalg.det(corners).sum() / 6


@pytest.mark.slow
def test_every_family_evaluates_from_its_own_description(client):
    families = client.get("/api/families").json()["families"]
    assert [family["name"] for family in families] == ["printed-bridge", *sorted({*installed()} - {"printed-bridge"})]
    for family in families:
        sliders = [row for row in family["inputs"] if row["primary"] and row["type"] == "quantity"]
        changes = {row["key"]: f"{row['value']} {row['unit']}" for row in sliders}
        data = client.post("/api/evaluate", json={"design": family["example"], "set": changes, "geometry": True}).json()
        shown = data["geometry"]
        assert data["ok"] and shown["drawings"][0]["svg"].startswith("<svg")
        for part in shown["parts"]:
            assert volume(shown["meshes"][part["mesh"]]) == pytest.approx(part["volume"], rel=1e-3)
        assert max(part["utilisation"] for part in shown["parts"]) == max(c["utilisation"] for c in data["checks"])


def test_figures_and_errors_are_those_of_the_command_line(client):
    path = CASES / "floor-clt.toml"
    expected = json.loads(spanwise("check", path, "--set", "geometry.span=5 m", "--json").stdout)
    refused = client.post("/api/evaluate", json={"design": FLOOR, "set": {"geometry.span": "5 kg"}})
    assert (refused.status_code, refused.json()["key"]) == (422, "geometry.span")
    assert (
        spanwise("check", path, "--set", "geometry.span=5 kg").stderr == f"error: {path}: {refused.json()['error']}\n"
    )
    data = client.post("/api/evaluate", json={"design": FLOOR, "set": {"geometry.span": "5 m"}}).json()
    assert data["values"] == pytest.approx(expected["values"])
    assert (data["ok"], data["impacts"]["gwp"]) == (expected["ok"], pytest.approx(expected["impacts"]["gwp"]))


@pytest.mark.parametrize("route", ["evaluate", "export/toml"])
def test_a_design_that_names_a_file_is_refused(client, tmp_path, route):
    (tmp_path / "path.dxf").write_text("")
    body = {"design": BRIDGE, "set": {"print.path": str(tmp_path / "path.dxf")}}
    refused = client.post(f"/api/{route}", json=body)
    assert refused.status_code == 422
    assert refused.json()["error"].startswith("print.path: this must be a list of points")


@pytest.mark.parametrize("body", [b"{", b"[]", b'{"design": 3}', b'{"design": {}}', b'{"design": {}, "sett": {}}'])
def test_a_malformed_body_gets_a_message(client, body):
    refused = client.post("/api/evaluate", content=body, headers={"Content-Type": "application/json"})
    assert refused.status_code == 422 and refused.json()["error"]


def test_a_saved_design_file_loads_and_passes(client, tmp_path):
    changes = {"name": 'Vloer "één"', "geometry.span": "3 m", "fire.no_such_key": None}
    saved = client.post("/api/export/toml", json={"design": FLOOR, "set": changes})
    (tmp_path / "saved.toml").write_bytes(saved.content)
    assert json.loads(spanwise("check", tmp_path / "saved.toml", "--json").stdout)["name"] == 'Vloer "één"'
    assert client.post("/api/design", content=saved.content).json()["design"]["geometry"]["span"] == "3 m"
    assert client.post("/api/design", content=b'Family = "CLT-Floor"').json()["design"] == {"family": "clt-floor"}
    assert "line 2" in client.post("/api/design", content=b"format = 1\nspan = 6 m\n").json()["error"]


def test_exports_come_as_a_file_or_a_zip(client):
    one = client.post("/api/export/glb", json={"design": FLOOR, "set": {"geometry.span": "9 m"}})
    assert (one.content[:4], one.headers["Spanwise-Ok"]) == (b"glTF", "false")
    several = zipfile.ZipFile(io.BytesIO(client.post("/api/export/stl", json={"design": BRIDGE, "set": BEAM}).content))
    assert len(several.namelist()) > 1 and all(name.endswith(".stl") for name in several.namelist())
    assert "The nearest is step" in client.post("/api/export/stp", json={"design": FLOOR}).json()["error"]
    assert "nothing for the format" in client.post("/api/export/gcode", json={"design": FLOOR}).json()["error"]


def test_a_provisional_answer_is_never_confirmed(client):
    def flags(design, changes):
        data = client.post("/api/evaluate", json={"design": design, "set": changes, "provisional": True}).json()
        return data["provisional"], data["confirmed"]

    assert flags(BRIDGE, {}) == (True, False)
    assert flags(BRIDGE, BEAM) == (False, False)
    assert flags(FLOOR, {}) == (False, True)
    headers = client.post("/api/export/glb", json={"design": BRIDGE, "set": BEAM}).headers
    assert (headers["Spanwise-Ok"], headers["Spanwise-Confirmed"]) == ("true", "false")
    assert client.post("/api/export/glb", json={"design": BRIDGE, "provisional": True}).status_code == 422


@pytest.mark.slow
def test_full_evaluations_do_not_keep_a_provisional_one_waiting(client):
    """Five are more than any one pool has workers."""
    slider = {"design": SMALL, "provisional": True}
    client.post("/api/evaluate", json=slider)
    with ThreadPoolExecutor(5) as threads:
        full = [threads.submit(client.post, "/api/evaluate", json={"design": SMALL}) for _ in range(5)]
        time.sleep(0.2)
        assert client.post("/api/evaluate", json=slider).json()["provisional"]
        assert not all(answer.done() for answer in full)
    for answer in full:
        data = answer.result().json()
        assert (data["ok"], data["confirmed"], data["provisional"]) == (True, True, False)


def test_sections_of_curves_a_mesh_and_a_file(client):
    """A 100 × 200 mm rectangle: A = b h and I = b h³ / 12."""
    ring = [[0, 0], [100, 0], [100, 200], [0, 200]]
    vertices = [[x, y, z] for x in (0, 1000) for y, z in ring]
    quads = [(3, 2, 1, 0), (4, 5, 6, 7), *((i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4))]
    triangles = [triangle for a, b, c, d in quads for triangle in ((a, b, c), (a, c, d))]
    lines = [f"v {x} {y} {z}" for x, y, z in vertices] + [f"f {a + 1} {b + 1} {c + 1}" for a, b, c in triangles]
    file = {"name": "beam.obj", "content": base64.b64encode("\n".join(lines).encode()).decode()}
    for shape in ({"curves": [ring]}, {"mesh": {"vertices": vertices, "triangles": triangles}}, {"file": file}):
        data = client.post("/api/section", json=shape | {"unit": "mm"}).json()
        assert (data["area"], data["ixx"]) == pytest.approx((0.02, 0.1 * 0.2**3 / 12))
    assert client.post("/api/section", json={"file": file}).json()["error"].startswith("beam.obj: ")
    broken = {"mesh": {"vertices": vertices, "triangles": [0, 1, 8]}, "unit": "mm"}
    assert client.post("/api/section", json=broken).json()["key"] == "mesh"


def test_an_uploaded_model_is_assessed(client):
    quantities = client.post("/api/evaluate", json={"design": FLOOR}).json()["quantities"]
    files = {"model": ("floor.ifc", client.post("/api/export/ifc", json={"design": FLOOR}).content)}
    (material,) = client.post("/api/lca", files=files).json()["materials"]
    assert material["volume"] == pytest.approx(quantities[0]["volume"], rel=1e-3)
    other = client.get("/api/datasets", params={"search": "concrete"}).json()["datasets"][0]["id"]
    files["map"] = ("map.csv", f'material,dataset\n"{material["name"]}",{other}\n'.encode())
    assert client.post("/api/lca", files=files).json()["materials"][0]["dataset"] == other
    assert client.post("/api/lca?output=ifc", files=files).content.startswith(b"ISO-10303-21")
    report = zipfile.ZipFile(io.BytesIO(client.post("/api/lca?output=report", files=files).content))
    assert any(name.endswith(".html") for name in report.namelist())
    refused = client.post("/api/lca", files={"model": ("notes.ifc", b"no model")})
    assert refused.status_code == 422 and refused.json()["error"].startswith("notes.ifc: ")


@pytest.mark.parametrize(
    ("given", "kept"), [("../../a b.ifc", "a b.ifc"), ("C:\\x\\nul.ifc", "nul-design.ifc"), ("..", "-"), (None, "-")]
)
def test_an_upload_keeps_only_a_plain_name(given, kept):
    assert upload_name(given, "-") == kept


def test_the_description_and_the_front_page(client):
    description = client.get("/openapi.json").json()
    assert {"/api/evaluate", "/api/lca", "/solve"} <= set(description["paths"])
    assert client.get("/docs").status_code == 404
    assert "<title>" in client.get("/").text


def test_foreign_hosts_and_origins_are_refused(client, service):
    for headers in ({"Host": "studio.invalid"}, {"Host": "localhost.invalid"}, {"Origin": "http://studio.invalid"}):
        assert client.get("/openapi.json", headers=headers).status_code == 403
    assert client.get("/openapi.json", headers={"Origin": "null"}).status_code == 403
    assert client.get("/openapi.json", headers={"Origin": service}).status_code == 200


@pytest.mark.parametrize("route", ["/api/evaluate", "/api/design"])
def test_oversized_bodies_are_refused(client, route):
    headers = {"Content-Type": "application/json"}
    assert client.post(route, content=b" " * (limits.REQUEST_BYTES + 1), headers=headers).status_code == 413
    chunked = client.post(route, content=iter([b" " * (limits.REQUEST_BYTES // 4)] * 5), headers=headers)
    assert (chunked.request.headers["Transfer-Encoding"], chunked.status_code) == ("chunked", 413)


def test_any_address_but_loopback_needs_a_token(monkeypatch):
    monkeypatch.delenv("SPANWISE_TOKEN", raising=False)
    monkeypatch.setattr(server, "listen", lambda *_: pytest.fail("nothing may be bound"))
    for host in ("0.0.0.0", "::", "", "192.0.2.1", "office.invalid"):
        run = spanwise("serve", "--host", host)
        assert run.status == 2 and "needs a token" in run.stderr
    assert Access("::1").admits(None)
    shared = Access("0.0.0.0", "long-enough")
    assert shared.knows("192.0.2.1:8765") and not shared.knows("office.invalid:8765")
    with pytest.raises(SpanwiseError, match="too short"):
        Access("0.0.0.0", "")


def test_a_token_is_asked_of_every_request():
    with running("--token", "long-enough") as url, httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
        for headers, status in (
            ({}, 401),
            ({"Authorization": "Bearer other-token"}, 401),
            ({"Authorization": "Bearer long-enough"}, 200),
            ({"RhinoComputeKey": "long-enough"}, 200),
        ):
            assert client.get("/openapi.json", headers=headers).status_code == status
        assert client.get("/?token=other-token").status_code == 401
        assert client.get("/?token=long-enough", follow_redirects=True).status_code == 200


def test_a_port_in_use_and_a_missing_extra_are_clear_errors(service, monkeypatch):
    port = service.rpartition(":")[2]
    run = spanwise("serve", "--port", port)
    assert run.status == 2 and f"port {port} is in use" in run.stderr
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert 'pip install ".[studio]"' in spanwise("serve", "--port", port).stderr


def test_a_job_that_hangs_or_crashes_leaves_the_others_running():
    events = []

    async def hang(workers):
        with pytest.raises(JobFailed, match="was stopped"):
            await workers.run(time.sleep, 600)
        events.append("stopped")

    async def scenario():
        workers = Workers(2, 60)
        try:
            with pytest.raises(JobFailed, match="crashed"):
                await workers.run(os._exit, 1)
            async with anyio.create_task_group() as both:
                both.start_soon(workers.run, time.sleep, 0.2)
                both.start_soon(workers.run, time.sleep, 0.2)
            # Both are up, so the short limit does not count their start.
            workers._seconds = 1.5
            async with anyio.create_task_group() as both:
                both.start_soon(hang, workers)
                await anyio.sleep(0.1)
                events.append(await workers.run(abs, -1))
            events.append(await workers.run(abs, -2))
        finally:
            workers.close()

    anyio.run(scenario)
    assert events == [1, "stopped", 2]


def test_open_shows_the_studio_with_its_token(monkeypatch):
    opened = queue.SimpleQueue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setattr(server, "serve", lambda host, port, _, ready: ready(f"http://{host}:{port}"))
    assert spanwise("serve", "--open", "--token", "long-enough").status == 0
    assert opened.get(timeout=10) == "http://127.0.0.1:8765/?token=long-enough"
