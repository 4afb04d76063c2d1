"""The bridge as a plate, against the beam, statics and symmetry."""

import json
import subprocess
import sys
import tomllib
from functools import cache

import numpy as np
import pytest

import spanwise
from spanwise.analysis.solver import solve
from spanwise.core.design_file import overridden
from spanwise.systems.printed_bridge import FAMILY
from spanwise.systems.printed_bridge.inputs import Bridge
from spanwise.systems.printed_bridge.plate_effects import Resultants
from tests import command_line
from tests.bridges import GEMERT, PLATE, VARIANTS, corners, gemert, variant
from tests.hand_calculation import redo

KINDS = ["straight", "tapered", "truss", "corners", "complete"]


@cache
def plate(name):
    return gemert(VARIANTS[name] | {"analysis.model": "plate"}).result


def utilisations(result):
    return {check.id: check.utilisation for check in result.checks}


def values(result):
    return {value.name: value.value for value in result.values}


def resultants(result):
    """(cases, 6): all reactions, about the origin."""
    model, response = result.model, result.response
    points = np.array([node.point for node in model.nodes])
    at = [points[support.node] for support in model.supports]
    for support in model.edge_supports:
        at.append(points[list(np.roll(model.plates[support.plate].nodes, -support.edge)[:2])].mean(axis=0))
    forces = np.concatenate([response.reactions, response.edge_reactions][: 1 + bool(model.plates)], axis=1)
    return np.concatenate([forces[..., :3], forces[..., 3:] + np.cross(at, forces[..., :3])], axis=-1).sum(axis=1)


def shifted(y):
    return corners((y - 1.76, 0), (y + 1.76, 0), (y + 1.76, 0.8), (y - 1.76, 0.8))


@pytest.mark.parametrize(
    ("overrides", "is_plate"),
    [
        ({}, False),
        ({"geometry.skew": "-5 deg"}, True),
        ({"geometry.corners": {"start": shifted(0), "middle": shifted(0.4), "end": shifted(0.8)}}, True),
        ({"geometry.span": "3.4 m", "tendons.anchor_set": "2 mm"}, True),
    ],
)
def test_a_solid_is_exported_as_a_plate_where_a_beam_would_mislead(overrides, is_plate):
    given = overridden(tomllib.loads(GEMERT.read_text(encoding="utf-8")), overrides)
    model = FAMILY.design(Bridge.model_validate(given)).model
    assert (bool(model.plates), bool(model.members)) == (is_plate, not is_plate)


@pytest.mark.parametrize("is_plate", [False, True])
def test_a_skewed_bridge_is_screened_on_the_model_that_it_names(is_plate):
    result = variant("skewed") if is_plate else gemert({"geometry.skew": "15 deg"}).result
    assert (bool(result.model.plates), bool(result.model.members)) == (is_plate, not is_plate)
    assert ("across-beads" in utilisations(result)) == is_plate
    assert any("Bending across the width" in line for line in result.not_checked) != is_plate
    assert any("obtuse" in line for line in result.warnings) != is_plate


@pytest.mark.slow
@pytest.mark.parametrize("name", KINDS)
def test_a_straight_plate_agrees_with_the_beam(name):
    ours, beam = plate(name), variant(name)
    assert resultants(ours) == pytest.approx(resultants(beam), rel=2e-3, abs=100)
    for key, tolerance in (("design_moment", 0.005), ("design_shear", 0.03), ("first_frequency", 0.03)):
        assert values(ours)[key] == pytest.approx(values(beam)[key], rel=tolerance), key
    for probe, other in zip(ours.probes[:4], beam.probes, strict=False):
        assert probe.value == pytest.approx(other.value, rel=0.02), probe.id


@pytest.mark.parametrize("name", KINDS)
def test_every_printed_formula_gives_its_printed_value(name):
    for check in plate(name).checks:
        for step, value in redo(check.steps):
            assert value == pytest.approx(step.value, rel=1e-9, abs=1e-6), (check.id, step.symbol)


def test_uneven_tendons_are_in_balance_and_a_vehicle_stands_where_it_should():
    design = {"geometry.skew": "10 deg", "tendons.bottom.count": 3, "loads.vehicle": {}, "loads.crowd": "0 kN/m2"}
    result = gemert(PLATE | design).result
    found = dict(zip((case.name for case in result.model.load_cases), resultants(result), strict=True))
    assert found["prestress-final"] == pytest.approx(np.zeros(6), abs=1)
    # 80 kN at mid-span and 40 kN 3 m behind, with the middle of each axle 0.75 m from the edge. A print that
    # overhangs the skewed edge moves onto the deck by a few millimetres.
    about_x = 120e3 * (1.76 - 0.75) - 40e3 * 3 * np.tan(np.radians(10))
    expected = [120e3, about_x, -80e3 * 3.25 - 40e3 * 0.25]
    assert found["vehicle-left-forward-6"][2:5] == pytest.approx(expected, rel=0.005)


def test_the_bearings_do_not_hold_the_deck_in_plan():
    result = variant("skewed")
    upright = [not case.name.startswith("horizontal") for case in result.model.load_cases]
    assert result.response.reactions[upright] == pytest.approx(0, abs=1e-3)
    assert result.response.edge_reactions[..., :2] == pytest.approx(0, abs=1e-3)


def test_a_skew_draws_the_reaction_to_the_obtuse_corners():
    """The deck slides towards +y, so the corner at x = 0 on that side is obtuse."""
    near, far = variant("skewed").response.edge_reactions[0, :, 2].reshape(2, -1)
    assert (np.diff(near) > 0).all()
    assert near == pytest.approx(far[::-1], rel=1e-3)
    skewed, straight = utilisations(variant("skewed")), utilisations(plate("straight"))
    assert skewed["shear"] > 1.2 * straight["shear"]
    assert skewed["uplift-strips"] > straight["uplift-strips"]
    steps = next(diagram for diagram in variant("skewed").diagrams if diagram.id == "reaction-across")
    assert steps.x[-1] == pytest.approx(3.52)
    assert steps.series[0].values.argmax() >= len(steps.x) - 2


def test_each_skewed_joint_carries_what_statics_gives_it():
    """About lines parallel to the bearings the deck is statically determinate, with the span measured along x."""
    given = tomllib.loads(GEMERT.read_text(encoding="utf-8"))
    given = overridden(given, VARIANTS["skewed"])
    structure = FAMILY.design(Bridge.model_validate(given))
    summed = Resultants(structure, solve(structure.model), structure.deck)
    crowd, prestress = summed.under({"crowd-full": 1.0}), summed.under({"prestress-final": 1.0})
    q, x, angle = 5e3 * 3.52, summed.x, np.radians(15)
    assert -crowd.joint[2].ravel() == pytest.approx(q * (3.25 - x), abs=0.01 * q * 3.25)
    about_y = crowd.m_y * np.cos(angle) - crowd.t * np.sin(angle)
    assert about_y.ravel() == pytest.approx(q * x * (6.5 - x) / 2, abs=0.01 * q * 6.5**2 / 8)
    force = 16 * structure.losses.final
    assert prestress.joint[0] == pytest.approx(force * np.cos(angle), rel=0.005)
    assert -prestress.joint[1] == pytest.approx(force * np.sin(angle), rel=0.005)


@pytest.mark.parametrize(("id", "solid"), [("across-beads", 1.01e6), ("across-bond-tension", 0.18e6)])
def test_the_skewed_cells_are_stressed_more_than_in_a_solid_model(id, solid):
    """Nominal stresses in quadratic wedges of the real section, from the table in docs/printed-bridge.md."""
    assert solid < next(check.demand for check in variant("skewed").checks if check.id == id) < 1.6 * solid


def test_a_drawn_path_runs_on_the_plate():
    drawn = GEMERT.parents[2] / "examples" / "drawn-bridge.toml"
    ours, beam = (spanwise.build(drawn, {"analysis.model": model}).result for model in ("plate", "beam"))
    assert resultants(ours) == pytest.approx(resultants(beam), rel=2e-3, abs=100)
    assert values(ours)["first_frequency"] == pytest.approx(values(beam)["first_frequency"], rel=0.03)
    assert 0 < utilisations(ours)["across-bond-tension"] < 1


def test_opposite_skews_are_mirror_images():
    mirrored = gemert(PLATE | {"geometry.skew": "-15 deg"}).result
    assert utilisations(mirrored) == pytest.approx(utilisations(variant("skewed")), rel=0.01)


def test_opposite_skews_agree_more_closely_without_the_horizontal_force():
    overrides = PLATE | VARIANTS["skewed"] | {"loads.horizontal_crowd": 0}
    mirrored = gemert(overrides | {"geometry.skew": "-15 deg"}).result
    assert utilisations(mirrored) == pytest.approx(utilisations(gemert(overrides).result), rel=0.005)


@pytest.mark.parametrize(
    ("overrides", "id"),
    [
        ({"concrete.f_ctk_along": "0.5 MPa"}, "across-beads"),
        ({"concrete.bead_bond": 0.1}, "across-bond-tension"),
        ({"concrete.bead_bond": 0.03}, "across-bond-shear"),
        ({"geometry.skew": "25 deg", "loads.wind_vertical": "10 kN/m2"}, "uplift-strips"),
    ],
)
def test_each_check_of_the_plate_can_fail_and_hold(overrides, id):
    assert utilisations(gemert({"analysis.model": "plate"} | overrides))[id] > 1
    assert utilisations(plate("straight"))[id] < 1


def test_tendons_that_overload_the_cells_across_the_width_get_no_pass_from_the_beam():
    uneven = {"tendons.bottom": {"count": 11}, "tendons.top": {}, "tendons.initial_force": "180 kN"}
    screened = gemert(uneven)
    assert (screened.ok, screened.confirmed) == (True, False)
    assert utilisations(gemert(uneven | PLATE))["across-beads"] > 1


def test_the_template_holds_as_a_beam_that_warns_and_gemert_as_a_plate():
    template = tomllib.loads(command_line.spanwise("new", "printed-bridge").stdout)
    chosen = spanwise.build(template, {"analysis.model": "beam"})
    assert chosen.ok
    assert not chosen.result.model.plates
    assert any("Leave out analysis.model" in warning for warning in chosen.warnings)
    assert plate("straight").ok


def test_a_remembered_section_gives_what_a_fresh_process_gives():
    changes = {"analysis.model": "plate", "geometry.span": "6 m", "concrete.poisson": 0.1}
    gemert({"analysis.model": "plate"})
    settings = [f"--set={key}={value}" for key, value in changes.items()]
    fresh = subprocess.run(
        [sys.executable, "-m", "spanwise", "check", GEMERT, "--json", *settings], capture_output=True
    )
    expected = {check["id"]: check["utilisation"] for check in json.loads(fresh.stdout)["checks"]}
    assert utilisations(gemert(changes)) == pytest.approx(expected, rel=1e-8)


def test_narrow_bonds_that_the_spreading_prestress_would_shear_get_no_pass_from_the_beam():
    narrow = {"geometry.width": "1.3 m", "geometry.height": "0.75 m", "print.loops": 5, "end_blocks": {}}
    narrow |= {"tendons.bottom.count": 6, "tendons.top.count": 2, "tendons.initial_force": "180 kN"}
    screened = gemert(narrow)
    assert (screened.ok, screened.confirmed) == (True, False)
    assert utilisations(gemert(narrow | PLATE))["bead-bond"] > 1
