"""Hops, with ghhops-server as the peer that writes and reads the messages, and rhino3dm for the geometry."""

import json
import math

import ghhops_server as hs
import httpx
import numpy as np
import pytest
import rhino3dm
from ghhops_server import params
from ghhops_server.base import HopsBase

import spanwise
from spanwise.plugins.service.catalogue import described
from spanwise.systems.family import family_named, installed
from tests.bridges import SHRUNK

params._init_rhino3dm()
PEERS = {
    peer.param_type: peer
    for peer in (hs.HopsBoolean, hs.HopsInteger, hs.HopsNumber, hs.HopsString, hs.HopsCurve, hs.HopsMesh)
}
KINDS = {bool: "Boolean", int: "Integer", float: "Number", str: "Text", rhino3dm.Mesh: "Mesh"}


@pytest.fixture(scope="module")
def client(service):
    with httpx.Client(base_url=service, timeout=120, trust_env=False) as client:
        yield client


def post(client, name, inputs, units="Meters"):
    trees = []
    for key, value in inputs.items():
        first = value[0] if isinstance(value, list) else value
        trees.append(PEERS[KINDS.get(type(first), "Curve")](key).from_result(value))
    return client.post("/solve", json={"pointer": f"{client.base_url}/{name}", "modelunits": units, "values": trees})


def solve(client, name, inputs, units="Meters"):
    response = post(client, name, inputs, units)
    assert response.status_code == 200, response.text
    outputs = client.get(f"/{name}").json()["Outputs"]
    return {
        output["Name"]: PEERS[output["ParamType"]]("", access=hs.HopsParamAccess.TREE).from_input(tree)["0"]
        for output, tree in zip(outputs, response.json()["values"], strict=True)
    }


@pytest.fixture(autouse=True)
def quiet_peer(monkeypatch):
    monkeypatch.setattr(params, "pprint", lambda _: None)


def points(items):
    return np.array([(point.X, point.Y, point.Z) for point in items])


def volume(mesh):
    return np.linalg.det(points(mesh.Vertices)[[mesh.Faces[i][:3] for i in range(len(mesh.Faces))]]).sum() / 6


def size(meshes):
    return np.ptp(np.concatenate([points(mesh.Vertices) for mesh in meshes]), axis=0)


def loop(*corners):
    return rhino3dm.PolylineCurve([rhino3dm.Point3d(*corner) for corner in (*corners, corners[0])])


def test_the_messages_have_the_form_of_the_peer(client):
    peer = HopsBase(None)

    @peer.component("/peer", inputs=[hs.HopsString("a", "a", "A")], outputs=[hs.HopsNumber("area", "area", "A")])
    def _(a="6.5 m"):
        return 4.0

    theirs, ours = json.loads(peer.query("/peer")[1]), client.get("/clt-floor").json()
    assert set(ours) == set(theirs)
    span = next(row for row in ours["Inputs"] if row["Name"] == "geometry.span")
    words = dict.fromkeys(("Name", "Nickname", "Description", "Default"))
    assert set(span) == set(theirs["Inputs"][0]) and span | words == theirs["Inputs"][0] | words

    values = [{"ParamName": "a", "InnerTree": {"{0}": [{"type": "System.String", "data": '"x"'}]}}]
    (expected,) = json.loads(peer.solve("/solve", json.dumps({"pointer": "peer", "values": values}))[1])["values"]
    square = loop((0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0))
    assert post(client, "section", {"curves": square}).json()["values"][0] == expected


@pytest.mark.parametrize("name", sorted(installed()))
def test_the_defaults_give_the_example(client, name):
    inputs = client.get(f"/{name}").json()["Inputs"]
    assert all("Default" in row or (row["ParamType"], row["AtLeast"]) == ("Curve", 0) for row in inputs)
    defaults = {row["Name"]: row["Default"] for row in inputs if "Default" in row}
    screening = family_named(name).screening
    settings = {"settings": [f"{key} = {value}" for key, value in screening.items()]} if screening else {}
    out = solve(client, name, defaults | settings)
    design = spanwise.build(described(name)["example"], screening)
    assert out["ok"] == [True]
    assert out["utilisations"] == pytest.approx([check.utilisation for check in design.checks])
    assert out["carbon"] == pytest.approx([design.impacts["gwp"]["A1-A3"]])
    assert out["shadow_cost"] == pytest.approx([design.impacts["shadow_cost"]["total"]])
    assert all(mesh.IsValid and mesh.IsClosed for mesh in out["meshes"])
    assert list(map(volume, out["meshes"])) == pytest.approx([part.volume for part in design.result.parts], rel=1e-3)


@pytest.mark.parametrize(("units", "metres"), [("Millimeters", 0.001), ("Feet", 0.3048)])
def test_lengths_follow_the_document(client, units, metres):
    inputs = {"geometry.span": 4 / metres, "geometry.width": "3 m", "layup.plies": "; ".join([str(0.05 / metres)] * 3)}
    assert size(solve(client, "clt-floor", inputs, units)["meshes"])[1:] * metres == pytest.approx([3, 0.15], rel=1e-5)
    longer = solve(client, "clt-floor", inputs | {"settings": f"geometry.span = {5 / metres}"}, units)
    assert size(longer["meshes"])[0] * metres == pytest.approx(5, abs=0.25)


def test_own_curves_as_outline_and_print_path(client):
    outline = loop((0, 0, 0), (0, 1500, 0), (0, 3000, 0), (0, 3000, 900), (0, 0, 900))
    out = solve(
        client,
        "printed-bridge",
        {"geometry.corners.start": outline, "settings": "analysis.model = beam"},
        "Millimeters",
    )
    assert size(out["meshes"])[1:] == pytest.approx([3000, 900], abs=1)
    assert out["tendons"] and all(line.PointAtEnd.X - line.PointAtStart.X > 6000 for line in out["tendons"])

    path = loop((0, 0, 0), (2000, 0, 0), (2000, 700, 0), (0, 700, 0))
    rows = ["tendons.bottom.count = 1", "tendons.top.count = 0", "analysis.model = beam"]
    inputs = {
        "print.path": path,
        "settings": ["print.filament_width = 60\nprint.layer_height = 50 mm", *rows],
        "all_layers": True,
    }
    layers = solve(client, "printed-bridge", inputs, "Millimeters")["print_paths"]
    assert len(layers) > 100 and layers[0].IsClosed
    assert np.ptp(points(map(layers[0].Point, range(5))), axis=0) == pytest.approx([0, 2000, 700])


def test_a_section_of_curves_or_a_mesh(client):
    """Closed forms: a tube has J = π (R⁴ - r⁴) / 2, and a rectangle I = b h³ / 12."""
    circles = [rhino3dm.Circle(radius).ToNurbsCurve() for radius in (100, 80)]
    out = solve(client, "section", {"curves": circles}, "Millimeters")
    assert out["j"] == pytest.approx([math.pi * (100**4 - 80**4) / 2], rel=2e-3)
    beam = rhino3dm.Mesh()
    for x in (0, 100):
        for y, z in ((0, 0), (4, 0), (4, 10), (0, 10)):
            beam.Vertices.Add(x, y, z)
    for quad in ((3, 2, 1, 0), (4, 5, 6, 7), *((i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4))):
        beam.Faces.AddFace(*quad)
    assert solve(client, "section", {"mesh": beam, "at": 20.0}, "Inches")["ixx"] == pytest.approx([4 * 10**3 / 12])


def test_errors_reach_the_component(client):
    with pytest.raises(spanwise.SpanwiseError) as expected:
        spanwise.build(described("clt-floor")["example"], {"geometry.span": "4 kg"})
    assert post(client, "clt-floor", {"geometry.span": "4 kg"}).json()["errors"] == [str(expected.value)]
    stale = post(client, "clt-floor", {"geometry.spam": 4.0})
    assert (stale.status_code, stale.json()["errors"]) == (500, ["Bad inputs"])
    assert "cannot be read as a curve" in post(client, "section", {"curves": "a circle"}).json()["errors"][0]
    assert "model units" in post(client, "clt-floor", {}, "None").json()["errors"][0]
    span = {"ParamName": "geometry.span", "InnerTree": {"{0}": [{"type": "System.Double", "data": "9000"}]}}
    warnings = client.post("/solve", json={"pointer": "clt-floor", "values": [span]}).json()["warnings"]
    assert "fails" in warnings[0] and any("millimetres are used" in text for text in warnings)


def test_a_screening_result_is_not_confirmed_and_warns(client):
    beam = {"settings": "analysis.model = beam"}
    assert solve(client, "printed-bridge", beam)["confirmed"] == [False]
    assert "screening result" in post(client, "printed-bridge", beam).json()["warnings"][0]
    small = {"settings": [f"{key} = {value}" for key, value in SHRUNK.items()]}
    assert solve(client, "printed-bridge", small)["confirmed"] == [True]
    assert solve(client, "flat-slab", {})["confirmed"] == [True]
