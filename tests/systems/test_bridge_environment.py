import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from pytest import approx

from spanwise.core.inputs import settings, spec_of
from spanwise.lca.impacts import Quantity, total
from spanwise.lca.indicators import GWP, WEIGHTS
from spanwise.systems.printed_bridge.environment import Environment, account

CAST, SHELL = Quantity("cast", 1.0, 2360.0), Quantity("shell", 0.5, 1000.0)


def run(table=None, *, volume=10.0, cast=None, shell=None, span=6.5, **metal):
    printed, steel = Quantity("printed", volume, 2000 * volume), Quantity("steel", 100 / 7850, 100.0)
    environment = Environment.model_validate(table or {})
    return account(
        environment, printed=printed, steel=steel, cast=cast, shell=shell, span=span, deck_area=20.0, **metal
    )


def line(impacts, item):
    return next(line for line in impacts.contributions if line.item == item)


def test_carbon_by_hand():
    """From annexes F1 and F3 and table 6 of van Dongen 2018, and ÖKOBAUDAT's C30/37 per 2360 kg."""
    bridge, slab = run(cast=CAST)
    assert bridge.gwp == approx(
        {
            "A1-A3": 20000 * 1.5 * 0.1066953 + 10 * 125 * 3.6 * 0.20606 + 100 * 1.791367 + 283.06,
            "A4": (2 * 23.5 + 8.5 * 22460 / 26000) * 5.39,
            "C1": 22460 / 2360 * 1.5552,
            "C2": 22460 / 2360 * 6.0250,
            "C3": 22360 / 2360 * 15.873,
            "D": 22360 / 2360 * -4.8474,
        },
        rel=1e-4,
    )
    assert slab.gwp["A1-A3"] == approx(20 * 69.2)
    assert slab.gwp.keys() == bridge.gwp.keys()


@given(st.floats(0.1, 200), st.sampled_from([None, CAST]), st.sampled_from([None, SHELL]))
def test_every_line_belongs_to_a_quantity(volume, cast, shell):
    bridge, _ = run(volume=volume, cast=cast, shell=shell)
    assert set(bridge.materials) == {"printed", "steel"} | {extra.material for extra in (cast, shell) if extra}
    assert all(line.source and line.indicators[GWP] == line.gwp for line in bridge.contributions)
    assert bridge.of("printed").gwp["A4"] / bridge.of("steel").gwp["A4"] == approx(2000 * volume / 100)


NUMBERS = {key: field for key, field in settings(Environment) if key != "end_of_life.route"}


@pytest.mark.parametrize(("key", "field"), NUMBERS.items(), ids=NUMBERS)
def test_every_key_changes_the_account(key, field):
    value = spec_of(field).example if field.default is None else field.default
    number, _, unit = str(value).partition(" ")
    value = f"{float(number) * 1.1:g} {unit}" if unit else value * 2
    for name in reversed(key.split(".")):
        value = {name: value}

    def figures(table):
        metal = {name: Quantity(name, 100 / 7850, 100.0) for name in ("reinforcement", "parapet")}
        return [(x.gwp, x.shadow_cost_by_module, x.reuse_credit) for x in run(table, cast=CAST, **metal)]

    assert figures(value) != figures({})


def test_own_carbon_is_not_multiplied_and_moves_the_shadow_cost():
    mix = line(run({"printed_concrete": {"carbon": "250 kg/t"}})[0], "Printable mix")
    assert mix.gwp == approx(5000)
    assert mix.shadow_cost == approx(30000 * (0.007894134 - 0.05 * 0.1066953) + 0.05 * 5000, rel=1e-5)
    assert "as given" in mix.source


def test_own_figures_hold_in_their_units_at_any_weights():
    table = {
        "electricity": {"carbon": "30 g/kWh", "shadow_cost": "0.01 EUR/kWh"},
        "weights": {"global_warming": "130 EUR/t"},
    }
    mixing = line(run(table)[0], "Electricity for mixing")
    assert (mixing.gwp, mixing.shadow_cost) == approx((320 * 0.03, 3.2))


def test_a_carbon_price_moves_every_line_by_its_carbon():
    before, after = run(cast=CAST)[0], run({"weights": {"global_warming": "0.15 EUR/kg"}}, cast=CAST)[0]
    for old, new in zip(before.contributions, after.contributions, strict=True):
        assert new.shadow_cost - old.shadow_cost == approx(0.1 * old.gwp)
    assert after.reuse_credit == approx(3 * before.reuse_credit)


def test_end_of_life_routes():
    landfill = run({"end_of_life": {"route": "landfill"}})[0]
    assert list(landfill.gwp) == ["A1-A3", "A4", "C1", "C2", "C4"]
    assert landfill.gwp["C4"] == approx(20000 * 0.0136414)
    assert set(landfill.missing_indicators) == {name for name in WEIGHTS if "toxicity" in name} | {"abiotic_depletion"}
    undeclared = run({"end_of_life": {"route": "undeclared"}})[0]
    assert list(undeclared.gwp) == ["A1-A3", "A4"]
    assert undeclared.missing_indicators == []


def test_reuse_is_in_no_total():
    never, twice = run({"reuses": 0})[0], run({"reuses": 2})[0]
    assert total(never.shadow_cost_by_module) == total(twice.shadow_cost_by_module)
    assert (never.reuse_credit, twice.reuse_credit, twice.reuse_gwp) == approx((0, 2 * 20 * 4.125, 2 * 20 * 82.5))


def test_reuse_saves_no_more_than_making_the_primary_structure():
    assert run(volume=1.0, shell=SHELL)[0].reuse_gwp == approx(run(volume=1.0)[0].gwp["A1-A3"])


def test_the_hollow_core_says_when_its_span_differs():
    assert "deeper slab" in " ".join(run(span=10)[1].notes)
    assert "thinner slab" in " ".join(run(span=4)[1].notes)
    assert "A span of" not in " ".join(run()[1].notes)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"electricity": {"shadow_cost": "0.001 EUR/kWh"}}, "Give the electricity.carbon"),
        ({"electricity": {"carbon": 0.4}}, "has no unit"),
        ({"steel": {"carbon": "300 kg/m3"}}, "is a density"),
        ({"transport": {"distance": "-1 km"}}, "out of range"),
        ({"transport": {"fuel_empty": "0.5 l/km"}}, "less than fuel_empty"),
        ({"end_of_life": {"recovery": {"carbon": "2 kg/t"}}}, "at most 0"),
        ({"reuses": 1.5}, "integer"),
    ],
)
def test_bad_input_is_refused(table, message):
    with pytest.raises(ValidationError, match=message):
        Environment.model_validate(table)
