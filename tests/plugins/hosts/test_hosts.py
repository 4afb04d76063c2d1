"""The clients in the real, headless FreeCAD and Blender. The references are `spanwise.build` and closed forms."""

import json
import math
import tomllib
from pathlib import Path

import pytest

import spanwise
from spanwise.plugins.service.catalogue import described
from tests.bridges import modelled
from tests.manual.pages import blocks

pytestmark = pytest.mark.slow

FREECAD = ("freecad", "freecadcmd")
BLENDER = ("blender", "blender", "--background", "--python-exit-code", "1", "--python")
STORED = Path(__file__).with_name("format-1")


def example(family, changes):
    return spanwise.build(described(family)["example"], changes)


def assert_shows(found, design):
    existing = sum(part.volume for part in design.result.parts if part.existing)
    assert found["volume"] == pytest.approx(sum(row.volume for row in modelled(design.result)) + existing, rel=1e-4)
    assert found["checks"][0].startswith(f"{design.result.governing.utilisation:.2f}")
    assert len(found["checks"]) == len(design.checks)
    assert found["verdict"].startswith("All checks hold") == (design.ok and design.confirmed)


@pytest.fixture(scope="module")
def freecad(in_host):
    return in_host(*FREECAD)


@pytest.fixture(scope="module")
def blender(in_host):
    return in_host(*BLENDER)


@pytest.fixture(params=["freecad", "blender"])
def seen(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize(
    ("family", "changes"),
    [
        ("printed-bridge", {"geometry.span": "6 m"}),
        ("clt-floor", {"geometry.span": "3.9 m"}),
        ("slab-strengthening", {"slab.span": "5.5 m", "strengthening.method": "cable-truss"}),
        ("glulam-strengthening", {"geometry.span": "9 m"}),
    ],
)
def test_shape_and_checks_follow_the_inputs(seen, family, changes):
    assert_shows(seen[family], example(family, changes))
    assert seen[family]["volume"] != pytest.approx(seen[f"{family} before"]["volume"], rel=0.01)


@pytest.mark.parametrize("host", ["freecad", "blender"])
def test_a_document_of_format_1_opens_whole(request, host):
    seen, stored = request.getfixturevalue(host), json.loads((STORED / f"{host}.json").read_text("utf-8"))
    design = json.loads(stored["design"])
    assert seen["stored"]["verdict"] == "All checks hold (Spanwise 0.1.0)"
    assert seen["stored"]["design"] == seen["stored, rebuilt"]["design"] == design
    kinds = {name: row[0] if host == "freecad" else row for name, row in stored["inputs"].items()}
    assert kinds.items() <= seen["stored inputs"].items()
    assert_shows(seen["stored, rebuilt"], spanwise.build(design))
    assert_shows(seen["stored, edited"], spanwise.build(design, {"geometry.span": "3 m"}))


def test_file_opens_without_the_service(seen):
    for key in ("volume", "span"):
        assert seen["reopened"][key] == pytest.approx(seen["clt-floor"][key])
    assert seen["reopened"]["verdict"] == seen["clt-floor"]["verdict"]


def test_without_the_service_the_shape_stays_and_the_verdict_goes(seen, dead_port):
    assert seen["down"]["volume"] == pytest.approx(seen["clt-floor"]["volume"])
    assert seen["down"]["verdict"].startswith("Not checked")
    assert f"spanwise serve --port {dead_port}" in seen["down"]["verdict"]
    assert seen["down"]["checks"] == []


def test_an_edit_made_without_the_service_is_built_later(seen):
    assert seen["up again"]["volume"] == pytest.approx(seen["clt-floor"]["volume"] * 9 / 3.9, rel=1e-4)
    assert seen["up again"]["verdict"].startswith("A check FAILS")


def test_an_older_file_takes_up_a_new_key_at_its_default(seen):
    assert seen["added key"] == pytest.approx(3)
    assert "point" not in seen["up again"]["design"]["loads"]


def test_bad_input_shows_the_message_of_the_command_line(seen):
    with pytest.raises(spanwise.SpanwiseError) as error:
        example("clt-floor", {"geometry.span": "-2 m"})
    assert str(error.value) in seen["bad"]["verdict"]
    assert seen["bad"]["checks"] == []
    assert seen["bad"]["volume"] == pytest.approx(seen["up again"]["volume"])


def test_lists_and_optional_keys_reach_the_design(seen):
    assert seen["mended"]["volume"] == pytest.approx(3 * 6 * 0.12, rel=1e-5)
    assert seen["mended"]["design"]["fire"]["duration"] == "30 min"


def test_freecad_withdraws_the_verdict_before_the_recompute(freecad):
    assert freecad["edited"]["verdict"].startswith("Not checked")
    assert freecad["reopened while down"]["verdict"].startswith("Not checked")
    assert "Invalid" in freecad["bad"]["state"]
    assert freecad["mended"]["state"] == freecad["reopened"]["state"] == ["Up-to-date"]


def test_freecad_keeps_solids_placement_and_units(freecad):
    assert freecad["printed-bridge"]["solids"] > 1
    assert freecad["clt-floor"]["start"] == pytest.approx(10000)
    assert freecad["bridge reopened"] == freecad["printed-bridge"]["verdict"]
    assert freecad["density"] == pytest.approx(2000)
    assert freecad["untouched"] and all(freecad["untouched"].values())


def test_freecad_exports_the_design(freecad):
    assert tomllib.loads((freecad["home"] / "floor.toml").read_text("utf-8"))["geometry"]["span"] == "3.9 m"


def test_freecad_sections_match_closed_forms(freecad):
    assert freecad["solid"]["ixx"] == pytest.approx(0.2 * 0.4**3 / 12)
    assert freecad["face"]["j"] == pytest.approx(math.pi / 2 * (0.1**4 - 0.06**4), rel=2e-3)
    assert "A = 80000 mm²" in freecad["summary"]


def test_blender_shows_utilisation_only_while_it_holds(blender):
    expected = example("clt-floor", {"geometry.span": "3.9 m"}).result.governing.utilisation
    assert blender["clt-floor"]["utilisation"] == pytest.approx(expected, rel=1e-4)
    assert blender["up again"]["colours"] == ["Spanwise fails"]
    for state in ("down", "bad"):
        assert (blender[state]["utilisation"], blender[state]["colours"]) == (None, ["Spanwise not checked"])


def test_blender_panels_list_families_inputs_and_checks(blender):
    assert {"printed-bridge", "clt-floor"} <= set(blender["add panel"])
    assert {"width (m) = 6.0", *blender["clt-floor"]["checks"]} <= set(blender["panels"])
    assert "point (kN) = 3.0" in set(blender["all inputs"]) - set(blender["panels"])


def test_blender_follows_a_provisional_result_with_the_full_one(blender):
    assert blender["provisional"]["verdict"].startswith("Provisional screening result, NOT CONFIRMED")
    assert blender["settled"]["verdict"] == blender["printed-bridge before"]["verdict"]
    assert blender["screened"]["verdict"].startswith("Screening only, NOT CONFIRMED")


def test_blender_exports_ifc(blender):
    import ifcopenshell

    assert ifcopenshell.open(blender["home"] / "floor.ifc").by_type("IfcSlab")


@pytest.mark.parametrize(
    ("host", "module", "first"),
    [
        (FREECAD, "FreeCAD", ""),
        (BLENDER, "bpy", 'import bpy; bpy.ops.preferences.addon_enable(module="spanwise_blender")'),
    ],
)
def test_the_scripts_in_the_manual_run(in_host, tmp_path, host, module, first):
    (code,) = (text for _, text in blocks("docs/cad-plugins.md") if f"import {module}" in text)
    script = tmp_path / "manual.py"
    script.write_text(f'{first}\n{code}\nopen("seen.json", "w").write("{{}}")\n', encoding="utf-8")
    assert (in_host(*host, script=script)["home"] / "floor.ifc").read_text().startswith("ISO-10303-21;")
