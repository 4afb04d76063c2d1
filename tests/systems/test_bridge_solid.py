"""The bridge's verdict on its solid. Expected values are statics by hand, the beam, or an independent prototype's."""

import re
from functools import cache

import numpy as np
import pytest

import spanwise
from spanwise.analysis.solid import meshing, solution
from spanwise.analysis.solid.model import Fineness
from spanwise.analysis.solid.refinement import crossed, quartered
from spanwise.analysis.solid.triangles import GAUSS_PLACES, GAUSS_WEIGHTS, stretch
from spanwise.api.design import as_json
from spanwise.core import limits
from spanwise.core.design_file import overridden, validated
from spanwise.geometry.tendons import stressing_order
from spanwise.systems.printed_bridge import FAMILY
from spanwise.systems.printed_bridge.defaults import resolve
from spanwise.systems.printed_bridge.form import form
from spanwise.systems.printed_bridge.solid import analysis
from tests.bridges import BEAM, GEMERT, SMALL, TEMPLATE
from tests.hand_calculation import redo

SPAN, WIDTH, BEARING = 4.0, 1.3, 0.1
EVERYTHING = {
    "geometry.skew": "10 deg",
    "geometry.end_height": "0.65 m",
    "bearings.kind": "pads",
    "parapet.line_load": "0.3 kN/m",
    "shell": {},
    "loads.wind_horizontal": "0.5 kN/m2",
}
VARIANTS = {"plain": {}, "everything": EVERYTHING}


@cache
def small(name="plain"):
    return spanwise.build(SMALL, VARIANTS[name])


def by_id(design):
    return {check.id: check for check in design.checks}


def reactions(design, case):
    return np.array([row["force"] for row in as_json(design)["reactions"] if row["case"] == case])


def test_auto_is_the_solid_and_is_confirmed():
    assert (small().ok, small().confirmed) == (True, True)
    assert {"across-beads", "across-bond-tension", "across-bond-shear", "stressing-walls"} <= by_id(small()).keys()


def test_the_reactions_are_those_of_statics():
    crowd = 5e3 * WIDTH * SPAN
    assert reactions(small(), "crowd-full") == pytest.approx(np.array([[0, 0, crowd / 2]] * 2), abs=0.01)
    far = crowd / 2 * (SPAN / 4 - BEARING / 2) / (SPAN - BEARING)
    assert reactions(small(), "crowd-first-half")[:, 2] == pytest.approx([crowd / 2 - far, far])
    assert reactions(small(), "prestress-final") == pytest.approx(np.zeros((2, 3)), abs=0.5)
    assert reactions(small(), "self-weight")[:, 2].sum() == pytest.approx(9.81 * small().values["mass"])
    # A tenth of the crowd pushes on the deck, about one height above the bearing that holds it.
    lift = 0.1 * crowd * 0.7 / (SPAN - BEARING)
    expected = np.array([[-0.1 * crowd, 0, -lift], [0, 0, lift]])
    assert reactions(small(), "horizontal-crowd-forward") == pytest.approx(expected, rel=0.03, abs=0.01)


def test_every_load_has_the_same_total_as_on_the_beam():
    solid, beam = small("everything"), spanwise.build(SMALL, EVERYTHING | BEAM)
    for case in beam.result.model.load_cases:
        expected = reactions(beam, case.name).sum(axis=0)
        assert reactions(solid, case.name).sum(axis=0) == pytest.approx(expected, rel=0.005, abs=1), case.name


def test_the_moment_is_the_beams_on_the_span_between_the_bearings():
    beam = spanwise.build(SMALL, BEAM).values
    assert small().values["design_moment"] == pytest.approx(beam["design_moment"] * (1 - 2 * BEARING / SPAN), rel=0.02)
    assert small().values["design_shear"] == pytest.approx(beam["design_shear"], rel=0.01)


@pytest.mark.parametrize("name", VARIANTS)
def test_every_printed_formula_gives_its_printed_result(name):
    result = small(name).result
    for steps in [*(check.steps for check in result.checks), *(sheet.steps for sheet in result.worksheets)]:
        for step, value in redo(steps):
            assert value == pytest.approx(step.value, rel=1e-6, abs=1e-9), step


def test_the_result_at_half_the_averaging_length_is_what_that_input_gives():
    values, shorter = small().values, spanwise.build(SMALL, {"analysis.averaging": "0.1 m"}).values
    assert values["utilisation_half_averaging"] > values["utilisation_given_averaging"]
    assert values["utilisation_given_averaging"] > values["utilisation_twice_averaging"]
    # The shorter length has a finer mesh.
    assert shorter["utilisation_twice_averaging"] == pytest.approx(values["utilisation_given_averaging"], abs=0.05)


def test_a_pass_that_needs_the_full_averaging_length_is_warned_of():
    assert not any("Averaged over" in warning for warning in small().warnings)
    # Every stress in a bond stays as it is, so this bond factor brings the worst one to 0.999.
    worst = max(check.utilisation for check in small().checks if "bond" in check.id and "lifting" not in check.id)
    marginal = spanwise.build(SMALL, {"concrete.bead_bond": 0.4 * worst / 0.999})
    assert sum("Averaged over 100 mm, half the length" in warning for warning in marginal.warnings) == 1


def test_a_strong_mix_is_also_checked_over_its_own_characteristic_length():
    strong = spanwise.build(SMALL, {"concrete.f_ctk_along": "2.8 MPa"}).result
    (sheet,) = (sheet for sheet in strong.worksheets if sheet.title.startswith("Averaging"))
    # 19 GPa × 30 N/m / (4 MPa)²
    assert sheet.table[0][1] == "35.6 mm, this mix's characteristic length"


def test_the_span_that_counts_is_that_between_the_bearings():
    assert small().values["bearing_span"] == pytest.approx(SPAN - BEARING)
    assert by_id(small())["deflection"].resistance == pytest.approx((SPAN - BEARING) / 250)


def test_the_report_gives_the_moment_on_each_bearing_and_the_force_on_each_pad():
    sheets = spanwise.build(SMALL, {"bearings.kind": "pads", "bearings.pad_width": "0.1 m"}).result.worksheets
    (sheet,) = (sheet for sheet in sheets if sheet.title == "Bearings at the start")
    row = next(row for row in sheet.table if row[0] == "crowd-left")
    # Half the deck's crowd stands over the pad at +y, a quarter of the width from the middle.
    force = 5 * WIDTH * SPAN / 4
    assert list(map(float, row[1:])) == pytest.approx([force, force * WIDTH / 4, 0, force], abs=0.25)


def test_a_longer_average_than_a_quarter_metre_is_refused():
    with pytest.raises(spanwise.SpanwiseError, match=r"at most 0\.25 m"):
        spanwise.build(SMALL, {"analysis.averaging": "0.8 m"})


def test_the_report_shows_where_the_worst_stress_lies(tmp_path):
    (report,) = small().export(tmp_path, ["report"])["report"]
    page = report.read_text(encoding="utf-8")
    for id in ("drawing-stress-walls", "drawing-stress-bonds", "diagram-solid-utilisation"):
        assert f'id="{id}"' in page
    assert "Averaging along the span" in page


def test_stressing_in_one_round_is_worse_than_in_four():
    at_once = by_id(spanwise.build(SMALL, {"tendons.stressing_rounds": 1}))["stressing-bond-shear"]
    assert at_once.demand > 1.3 * by_id(small())["stressing-bond-shear"].demand


def test_the_order_of_stressing_starts_in_the_middle_and_has_every_tendon():
    tendons = FAMILY.design(validated(FAMILY.inputs, TEMPLATE)).form.tendons
    order = stressing_order(tendons)
    assert sorted(order) == list(range(len(tendons)))
    assert [tendons[index].start[1] for index in order[:3]] == pytest.approx([0, -0.88, 0.88], abs=0.2)


def test_posts_stress_the_walls_more_than_a_continuous_base():
    on_posts, continuous = (
        by_id(spanwise.build(SMALL, {"parapet": {"line_load": "1 kN/m", "post_spacing": spacing}}))["across-beads"]
        for spacing in ("1.5 m", "0 m")
    )
    assert on_posts.demand > 1.3 * continuous.demand


@pytest.mark.parametrize("seed", range(12))
def test_the_mesh_has_the_sections_area_at_every_station(seed):
    random = np.random.default_rng(seed)
    changes = {
        "print.pattern": ("loops", "truss")[seed % 2],
        "print.filament_width": f"{random.uniform(40, 80):.0f} mm",
        "geometry.height": "0.9 m",
        "geometry.end_height": f"{random.uniform(0.8, 0.9):.2f} m",
        "geometry.end_width": f"{random.uniform(1.25, 1.35):.2f} m",
        "geometry.skew": f"{random.uniform(-30, 30):.0f} deg",
        "tendons.bottom.count": 1,
        "tendons.top.count": 0,
    }
    inputs = validated(FAMILY.inputs, overridden(SMALL, changes))
    printed = form(inputs, resolve(inputs)).printed
    coarse = meshing.printed_mesh(printed)
    exact = [printed.body.profile(x).area for x in printed.body.stations]
    for mesh in (crossed(coarse), quartered(coarse)):
        areas = stretch(mesh.points[:, mesh.triangles], GAUSS_PLACES)
        assert areas.min() > 0
        assert (areas @ GAUSS_WEIGHTS).sum(axis=1) == pytest.approx(exact, rel=1e-6)
    assert coarse.bonds == len(printed.bonds)


def test_a_bridge_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "SOLID_BYTES", 30 * limits.MB)
    with pytest.raises(spanwise.SpanwiseError, match=r"the limit is 0\.03 GB"):
        spanwise.build(SMALL)


def test_a_poor_mesh_is_refused(monkeypatch):
    monkeypatch.setattr(meshing, "FLATTEST", 0.3)
    with pytest.raises(spanwise.SpanwiseError, match="too poor to trust"):
        spanwise.build(SMALL)


@pytest.mark.parametrize("fault", [0.99, np.nan])
def test_a_wrong_solution_is_refused(monkeypatch, fault):
    monkeypatch.setattr(solution, "displacements", lambda solid, _, loads: np.full((solid.size, loads.shape[0]), fault))
    with pytest.raises(spanwise.SpanwiseError, match="do not balance"):
        analysis.analyse(FAMILY.design(validated(FAMILY.inputs, SMALL)), Fineness())


@pytest.mark.slow
def test_a_bridge_without_end_blocks_fails_at_the_foot_of_its_outer_loop():
    """An independent prototype found 2.7 to 3.6 there over the first 0.2 m, and 0.54 with end blocks.

    Its bearings and its load cases were not quite ours, so a tenth more is allowed.
    """
    path = GEMERT.with_name("fault-bridge-beam.toml")
    assert spanwise.build(path, BEAM).ok
    bare = spanwise.build(path)
    x, y, z = map(float, re.findall(r"-?\d+\.\d+", by_id(bare)["across-beads"].place))
    assert (bare.ok, bare.confirmed) == (False, True)
    assert 2.7 < by_id(bare)["across-beads"].utilisation < 1.1 * 3.6
    assert (min(x, 7 - x), abs(y) > 1.5, z < 0.3) == (pytest.approx(0.1), True, True)
    assert by_id(spanwise.build(path, {"end_blocks": {}}))["across-beads"].utilisation < 1


@pytest.mark.slow
def test_gemert_keeps_the_studys_forces_and_fails():
    design = spanwise.build(GEMERT)
    assert not design.ok
    assert design.values["design_moment"] == pytest.approx(332e3, rel=0.04)
    assert design.values["design_shear"] == pytest.approx(204e3, rel=0.04)


@pytest.mark.slow
@pytest.mark.parametrize("width", ["2 m", "2.13 m", "2.14 m", "4.26 m", "5 m"])
def test_the_template_passes_at_any_width(width):
    """The pitch of the loops is greatest at 2.13 and 4.26 m, and least just beyond 2.13 m."""
    assert spanwise.build(TEMPLATE, {"geometry.width": width}).ok
