"""Bearings, strengths, parapets, vehicles, the anchorage, lifting and the even layout, against hand calculations."""

import math
import tomllib
from functools import cache

import numpy as np
import pytest

import spanwise
from spanwise.analysis.balance import peaks
from spanwise.analysis.combinations import expand
from spanwise.analysis.solver import solve
from spanwise.core.design_file import validated
from spanwise.systems.evaluation import evaluate
from spanwise.systems.printed_bridge import FAMILY
from spanwise.systems.printed_bridge.checks import lifting
from spanwise.systems.printed_bridge.inputs import Bridge
from tests.bridges import BEAM, GEMERT, TEMPLATE
from tests.hand_calculation import redo

CASE = tomllib.loads(GEMERT.read_text(encoding="utf-8"))
DRAWN = GEMERT.parents[2] / "examples" / "drawn-bridge.toml"
TRAFFIC = {"service_vehicle": {}, "accidental_vehicle": {}}


def changed(base=CASE, **tables):
    """Return the design `base` on the beam, with the keys of `tables` added to its own."""
    tables = {"analysis": {"model": "beam"}} | tables
    return base | {name: base.get(name, {}) | keys for name, keys in tables.items()}


def structure(base=CASE, **tables):
    return FAMILY.design(validated(Bridge, changed(base, **tables)))


def lines(calculation):
    return {step.symbol: step.value for step in calculation.steps}


def by_id(result):
    return {check.id: check for check in result.checks}


def values(result):
    return {value.name: value.value for value in result.values}


@cache
def on_pads():
    return evaluate(changed(end_blocks={}, bearings={"kind": "pads"}, parapet={}))


def test_pads_lie_in_the_middle_of_equal_shares_under_the_deck():
    near, far = structure(bearings={"kind": "pads", "length": "0.2 m"}).bearings
    assert (*near.x, *far.x) == pytest.approx((0, 0.2, 6.3, 6.5))
    assert np.ravel(far.y) == pytest.approx([-1.08, -0.68, 0.68, 1.08])
    assert near.stiffness == pytest.approx(100e6 / 0.02)
    assert np.ravel(structure().bearings[0].y) == pytest.approx([-1.76, 1.76])


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"bearings": {"kind": "pads", "pads": 9}}, "bearings.pad_width: 9 pads .* overlap"),
        ({"bearings.length": "0.5 m", "end_blocks": {}}, "reaches past the end block"),
        ({"bearings.length": "0.7 m"}, "over 10% of the span"),
        ({"parapet.width": "1.8 m"}, "leave nothing"),
        ({"parapet.width": "0.8 m", "loads.service_vehicle": {}}, "service_vehicle.track: .* only 1.92 m"),
        ({"concrete.tests.tension": {"mean": "2 MPa", "scatter": "10 %", "specimens": 5}}, "gives this strength too"),
        ({"concrete": {"tests": {"tension": {"mean": "2 MPa", "scatter": "40 %", "specimens": 3}}}}, "tests leave"),
    ],
)
def test_impossible_inputs_are_refused_with_the_cause(overrides, message):
    with pytest.raises(spanwise.SpanwiseError, match=message):
        spanwise.build(GEMERT, BEAM | overrides)


def test_default_strengths_are_characteristic():
    # EN 1992-1-1 table 3.1, as structuralcodes has it in fcm and fctk_5.
    found = structure(TEMPLATE).strengths
    assert (found.f_ck, found.f_ctk, found.f_ctk_along) == pytest.approx((13e6, 0.91e6, 1.12e6))
    assert structure(TEMPLATE, concrete={"f_ctk": "0.5 MPa"}).strengths.f_ctk_along == 0.5e6


@pytest.mark.parametrize(("specimens", "student", "scatter", "counted"), [(5, 2.132, 15, 0.15), (10, 1.833, 4, 0.1)])
def test_tests_give_the_five_percent_fractile(specimens, student, scatter, counted):
    # One-sided 95% values from a printed table of Student's t.
    test = {"mean": "2 MPa", "scatter": f"{scatter} %", "specimens": specimens}
    result = evaluate(changed(TEMPLATE, concrete={"tests": {"tension": test}}))
    expected = 2e6 * (1 - student * math.sqrt(1 + 1 / specimens) * counted)
    assert lines(by_id(result)["deck-shear"])["f_ctk"] == pytest.approx(expected, rel=1e-3)
    (sheet,) = (sheet for sheet in result.worksheets if "from tests" in sheet.title)
    assert all(value == pytest.approx(step.value) for step, value in redo(sheet.steps))


def test_published_means_are_warned_of():
    assert any("mean" in warning for warning in on_pads().warnings)
    assert not any("mean" in warning for warning in evaluate(changed(TEMPLATE)).warnings)


@pytest.mark.parametrize("model", ["beam", "plate"])
def test_reactions_follow_from_statics(model):
    loads = TRAFFIC | {"wind_horizontal": "1 kPa"}
    built = structure(analysis={"model": model}, parapet={"solidity": 0.5}, loads=loads)
    response = solve(built.model)
    places = [built.model.nodes[support.node].point for support in built.model.supports]
    reactions = response.reactions
    if model == "plate":
        strips = (np.arange(built.deck.strips) + 0.5) * 3.52 / built.deck.strips - 1.76
        places += [(x, y, places[0][2]) for x in (0, 6.5) for y in strips]
        reactions = np.concatenate([reactions, response.edge_reactions], axis=1)
    names = [case.name for case in built.cases]
    forces = dict(zip(names, reactions[..., :3].sum(axis=1), strict=True))
    torques = dict(zip(names, (np.cross(places, reactions[..., :3]) + reactions[..., 3:])[..., 0].sum(1), strict=True))
    at_far_end = dict(zip(names, reactions[..., 2] @ (np.array(places)[:, 0] > 1), strict=True))

    assert forces["parapet"] == pytest.approx([0, 0, 2 * 500 * 6.5], abs=1e-3)
    assert forces["wind-left"] == pytest.approx([0, -1000 * (0.8 + 2 * 0.5 * 1.2) * 6.5, 0], abs=1e-3)
    # Torques are about the middle of the soffit. The rail is 2 m above it, and the base's middle 1.61 m aside.
    assert torques["parapet-outward-left"] == pytest.approx(3000 * 6.5 * 2.0)
    assert torques["parapet-downward-right"] == pytest.approx(-3000 * 6.5 * 1.61)
    assert torques["point-left-6"] == pytest.approx(7e3 * (1.46 - 0.05))
    assert torques["service-vehicle-left-forward-8"] == pytest.approx(50e3 * (1.46 - 1.0))
    assert forces["accidental-vehicle-right-back-6"][2] == pytest.approx(120e3)
    for name, force in (("crowd", 0.1 * 5000 * 3.52 * 6.5), ("service-vehicle", 0.6 * 50e3)):
        assert forces[f"horizontal-{name}-forward"] == pytest.approx([-force, 0, 0], abs=1e-3)
        assert at_far_end[f"horizontal-{name}-forward"] == pytest.approx(force * 0.8 / 6.5)


def test_which_traffic_acts_together():
    model = structure(parapet={}, loads=TRAFFIC).model
    factors = expand(model, "ultimate").factors
    groups = {case.group for case in model.load_cases}
    acts = {group: factors @ [case.group == group for case in model.load_cases] for group in groups}
    assert (acts["rail"] * acts["crowd"] * acts["horizontal-crowd"]).any()
    assert (acts["service-vehicle"] * acts["horizontal-service-vehicle"]).any()
    assert not (acts["service-vehicle"] * (acts["rail"] + acts["horizontal-crowd"] + acts["point"])).any()
    accidents = acts["accidental-vehicle"] > 0
    assert set(factors[accidents].ravel()) == {0, 1}
    beside = {group for group in groups if acts[group][accidents].any()}
    assert beside == {"", "accidental-vehicle", "horizontal-accidental-vehicle"}


@pytest.mark.parametrize(
    ("key", "wheel"), [("service_vehicle", (12.5e3, 1.2, 0.25)), ("accidental_vehicle", (40e3, 1, 0.2))]
)
def test_each_wheel_has_its_own_factor_and_print(key, wheel):
    force, gamma, contact = wheel
    checks = by_id(evaluate(changed(loads={key: {}, "point": "0 kN", "crowd": "0 kPa", "wind_vertical": "0 kPa"})))
    deck = lines(checks["deck-bending"])
    assert (deck["Q"], deck["γ_Q"], deck["a_0"]) == pytest.approx(wheel)
    shear = lines(checks["shear"])
    assert (shear["Q_d"], shear["b_eff"]) == pytest.approx((gamma * force, contact + 0.06 + 0.8))


def test_parapets_and_ties_are_quantities_with_impacts():
    result = on_pads()
    masses = {quantity.material: quantity.mass for quantity in result.quantities}
    assert values(result)["clear_width"] == pytest.approx(3.52 - 0.6)
    assert masses["Steel parapets"] == pytest.approx(2 * 500 * 6.5 / 9.81)
    # ÖKOBAUDAT 2020-II, in kg CO2e per kg.
    for material, carbon in (("Steel parapets", 1.125), ("Reinforcement of end blocks", 0.683355)):
        assert result.impacts.of(material).gwp["A1-A3"] == pytest.approx(carbon * masses[material])


def test_the_ties_of_an_end_block():
    result = on_pads()
    found = values(result)
    (sheet,) = (sheet for sheet in result.worksheets if "Bursting" in sheet.title)
    assert all(value == pytest.approx(step.value) for step, value in redo(sheet.steps))
    # EN 1992-1-1 (6.58), as Blueprints has it: T = (b - a) / b * F / 4.
    assert found["bursting_force_upright"] == pytest.approx(1.2 * found["force_at_jack"] * 0.68 / 0.8 / 4)
    assert found["bursting_steel_upright"] > 16 * found["bursting_force_upright"] / 250e6
    # Two pads at the quarter points leave a cantilever with R b / 32.
    assert lines(sheet)["M_p"] > found["design_shear"] * 3.52 / 32
    crowded = evaluate(changed(end_blocks={"length": "0.1 m"}))
    assert not by_id(crowded)["bursting-reinforcement"].ok


def test_the_design_shear_is_at_the_support_also_with_end_blocks():
    found = values(evaluate(changed(end_blocks={})))
    load = 1.1 * (9.81 * found["mass"] / 6.5 + 2500 * 3.52) + (1.2 * 5000 + 1.35 * 0.3 * 450) * 3.52
    couple = 1.2 * 0.1 * 5000 * 3.52 * 6.5 * 0.8
    assert found["design_shear"] == pytest.approx(load * 6.5 / 2 + couple / 6.5)
    on_block = 1.1 * (9.81 * 2500 * 0.8 + 2500) + 1.2 * 5000 + 1.35 * 0.3 * 450
    assert found["design_shear"] - found["design_shear_at_block"] == pytest.approx(on_block * 3.52 * 0.4, rel=0.01)


def test_a_small_plate_crushes_the_walls_without_end_blocks():
    assert not by_id(evaluate(changed(tendons={"anchor_plate": "0.2 m"})))["anchor-walls"].ok


def test_a_uniform_load_on_two_slings_at_its_quarter_points():
    found = peaks((np.arange(400) + 0.5) / 100, 8.0, np.array([1.0, 3.0]))
    assert (found.shear, found.moment) == pytest.approx((2 * 1.0, 2 * 1.0**2 / 2))


def test_lifting_a_segment():
    checks = {check.id: check for check in lifting.checks(structure(lifting={"slings": 2}))}
    weight = 1.2 * 1.3 * 2000 * 9.81
    assert checks["lifting-layers"].demand == pytest.approx(weight * 6.5 / 6)
    walls = lines(checks["lifting-walls"])
    # As a uniform load, which leaves out that the edges are a little heavier.
    assert walls["m_y"] == pytest.approx(weight * 1.426 * 3.52 / 32, rel=0.1)
    assert walls["v_y"] == pytest.approx(weight * 1.426 / 4, rel=0.1)
    assert not checks["lifting-walls"].ok
    for check in checks.values():
        assert all(value == pytest.approx(step.value) for step, value in redo(check.steps))
    assert "Lifting a segment." in on_pads().not_checked


@pytest.mark.parametrize("width", [2.0, 2.3, 2.6, 4.1, 5.0])
def test_the_template_has_a_tendon_in_every_void_and_passes_at_any_width(width):
    result = evaluate(changed(TEMPLATE, geometry={"width": f"{width} m"}))
    loops = math.ceil(width / (0.08 * 16 / 3))
    for row, count in (("bottom", loops - 1), ("top", loops)):
        places = [part.shape.start[1] for part in result.parts if part.name.startswith(f"tendon-{row}")]
        assert places == pytest.approx((np.arange(count) - (count - 1) / 2) * width / loops, abs=0.02)
    assert result.ok
    assert not result.confirmed


@pytest.mark.parametrize(
    ("file", "overrides"), [(GEMERT, {"print.pattern": "truss", "print.loops": 5}), (DRAWN, {})], ids=["truss", "drawn"]
)
def test_other_paths_get_even_rows_too(file, overrides):
    even = BEAM | {"print.layout": "even", "tendons.bottom": {}, "tendons.top": {}}
    parts = spanwise.build(file, even | overrides).result.parts
    for row in ("bottom", "top"):
        places = [part.shape.start[1] for part in parts if part.name.startswith(f"tendon-{row}")]
        assert len(places) >= 4
        assert np.ptp(np.diff(places)) < 0.05
