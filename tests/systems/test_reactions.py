"""Reactions against statics by hand: load times area, shared by the lever rule."""

import json

import numpy as np
import pytest
from lxml import html

import spanwise
from spanwise.exporters.report.page import render
from spanwise.exporters.report.reactions import reaction_tables
from spanwise.plugins.service.catalogue import described
from spanwise.result import Reaction
from spanwise.systems.family import installed
from tests import command_line
from tests.bridges import GEMERT

# The case, and its load in N/m² times the area in m² of the family's example.
TOTALS = {
    "clt-floor": ("imposed", 3000 * 4.2 * 6),
    "flat-slab": ("imposed", 3000 * 3.5 * 7),
    "hollow-core-floor": ("imposed", 3000 * 3.5 * 7),
    "timber-joist-floor": ("imposed", 3000 * 3.5 * 7),
    "sandwich-floor": ("imposed", 3000 * 3.5 * 7),
    "sandwich-panel": ("imposed", 2000 * 2.4 * 1.8),
    "slab-strengthening": ("imposed", 5000 * 6 * 7),
    "glulam-strengthening": ("wind-up", -800 * 10 * 5),
    "printed-bridge": ("crowd-full", 5000 * 6.5 * 3.52),
}


def example(family, changes=None):
    if family == "printed-bridge":
        return spanwise.build(GEMERT, {"analysis.model": "beam", **(changes or {})})
    return spanwise.build(described(family)["example"], changes)


def forces(design, case, axis=2):
    return {reaction.support: reaction.force[axis] for reaction in design.reactions if reaction.case == case}


@pytest.mark.parametrize("family", installed())
def test_the_supports_carry_the_load_and_the_weight(family):
    design = example(family)
    case, total = TOTALS[family]
    found = forces(design, case)
    assert list(found) == ["start", "end", "right", "left"][: 4 if family == "sandwich-panel" else 2]
    assert sum(found.values()) == pytest.approx(total, rel=1e-6)
    assert found["start"] == pytest.approx(found["end"], rel=1e-4)
    weight = 9.81 * sum(part.mass for part in design.result.parts)
    # The glulam beam reaches past the centres of its bearings, and those ends are not in its model.
    tolerance = 0.02 if family == "glulam-strengthening" else 0.002
    assert sum(forces(design, "self-weight").values()) == pytest.approx(weight, rel=tolerance)
    assert {reaction.case for reaction in design.reactions} == {case.name for case in design.result.model.load_cases}


@pytest.mark.parametrize("model", ["beam", "plate"])
def test_a_bridge_has_two_supports_that_follow_the_lever_rule(model):
    design = example("printed-bridge", {"analysis.model": model, "loads.wind_horizontal": "1 kN/m2"})
    half = 5000 * 3.25 * 3.52
    assert forces(design, "crowd-first-half") == pytest.approx({"start": 0.75 * half, "end": 0.25 * half}, rel=0.02)
    assert any(abs(reaction.force[1]) > 1000 for reaction in design.reactions)


def test_an_edge_load_is_held_by_the_opposite_edge():
    held = forces(example("sandwich-panel"), "edge-x", axis=0)
    assert held == pytest.approx({"start": 10_000 * 1.8, "end": 0, "right": 0, "left": 0}, abs=1e-3)


def test_each_column_is_a_support_of_its_own():
    design = example("sandwich-floor", {"supports.kind": "columns", "supports.bays": 2})
    found = forces(design, "imposed")
    assert list(found) == [f"C{row}-{end}" for row in (1, 2, 3) for end in (1, 2)]
    assert sum(found.values()) == pytest.approx(3000 * design.result.duty.area)


def test_a_floor_on_four_walls_has_four_supports():
    square = {"supports.kind": "four-edges", "analysis.method": "plate", "geometry.width": "4.2 m"}
    found = forces(example("clt-floor", square), "imposed")
    assert sum(found.values()) == pytest.approx(3000 * 4.2 * 4.2)
    assert found["right"] == pytest.approx(found["left"], rel=1e-4)
    assert found["start"] > found["right"] > 0


def test_the_json_and_the_report_give_them():
    """The finish is 2.5 kN/m² on 6.5 × 3.52 m, which is 28.6 kN at each end."""
    data = json.loads(command_line.spanwise("check", GEMERT, "--set", "analysis.model=beam", "--json").stdout)
    finish = [row for row in data["reactions"] if row["case"] == "finish"]
    assert [row["support"] for row in finish] == ["start", "end"]
    assert np.array([row["force"] for row in finish]) == pytest.approx(np.array([[0, 0, 28_600]] * 2), abs=0.01)
    page = html.fromstring(render(example("printed-bridge").result))
    assert page.xpath("//*[@id='reactions']//tr[td='finish']/td/text()") == ["finish", "28.60", "28.60", "57.20"]


def test_a_moving_load_shares_one_row_with_its_extremes():
    moving = [
        Reaction(support, f"vehicle-{step}", (0.0, 0.0, force))
        for step in range(101)
        for support, force in (("start", 100.0 * (100 - step)), ("end", 100.0 * step))
    ]
    vertical, sideways = reaction_tables([*moving, Reaction("start", "wind", (0.0, 2000.0, 0.0))])
    assert [(row.count, row.cells) for row in vertical.rows] == [
        (101, ["0.00 to 10.00", "0.00 to 10.00", "10.00"]),
        (1, ["0.00", "0.00", "0.00"]),
    ]
    assert [(row.cases, row.cells) for row in sideways.rows] == [("wind", ["2.00", "0.00", "2.00"])]
