"""The Gemert bridge: van Dongen (2018), annex E, with the values that were recomputed from its inputs."""

import numpy as np
import pytest
import shapely

from spanwise.analysis import concrete
from spanwise.analysis.combinations import Variable, variable_factors
from spanwise.analysis.prestress import Host, Strand, losses, relaxation_loss
from spanwise.analysis.section.polygon import above
from spanwise.analysis.sheet import Sheet
from spanwise.materials.factors import FOOTBRIDGE
from spanwise.systems.printed_bridge.checks.deck import clamped_moment
from tests.bridges import gemert, variant

AREA, INERTIA, CENTROID = 1.4388, 0.095807, 0.37775


def lines(result, id):
    return {step.symbol: step.value for check in result.checks if check.id == id for step in check.steps}


@pytest.mark.parametrize(
    ("height", "area", "inertia", "centroid"),
    [(0.7, 1.307, 0.067, 0.330), (0.8, AREA, INERTIA, CENTROID), (0.9, 1.571, 0.132, 0.426)],
)
def test_the_default_pattern_gives_the_printed_section(height, area, inertia, centroid):
    values = gemert({"geometry.height": f"{height} m"}).values
    found = values["area"], values["second_moment"], values["centroid_height"]
    assert found == pytest.approx((area, inertia, centroid), rel=0.05)


def test_the_case_passes_with_its_stated_values():
    design = gemert()
    assert design.ok
    assert design.values["design_moment"] == pytest.approx(332e3, rel=0.04)
    assert design.values["design_shear"] == pytest.approx(204e3, rel=0.04)
    assert design.values["tendon_count"] == 16
    assert 105e3 < design.values["force_after_losses"] < 150e3
    assert any("anchor plates" in item for item in design.result.not_checked)


def test_the_studys_own_strand_fails():
    design = gemert({"tendons.area": "93 mm2", "tendons.initial_force": "150 kN"})
    check = next(check for check in design.checks if check.id == "tendon-stress")
    assert (check.demand, check.resistance) == pytest.approx((1613e6, 1395e6), rel=1e-3)
    assert not check.ok
    assert not design.ok


def test_design_strengths():
    result = variant("straight")
    assert lines(result, "compression-ultimate")["f_cd"] == pytest.approx(11.20e6)
    assert lines(result, "tension-ultimate")["f_ctd"] == pytest.approx(0.69e6, abs=0.005e6)


@pytest.mark.parametrize(
    ("equation", "gamma", "load"), [("6.10a", "permanent_a", 15.30), ("6.10b", "permanent_b", 17.84)]
)
def test_design_load_with_psi_0(equation, gamma, load):
    rules = FOOTBRIDGE["NL"]
    factors = rules.factors["CC1"]
    actions = [
        Variable("crowd", "traffic", {"crowd": 1}, factors.traffic, rules.psi["crowd"]),
        Variable("wind", "wind", {"wind": 1}, factors.other, rules.psi["wind"]),
    ]
    worst = max(5 * f["crowd"] + 0.45 * f["wind"] for f in variable_factors(actions, equation).values())
    assert getattr(factors, gamma) * 10.6 + worst == pytest.approx(load, abs=0.005)


@pytest.fixture(scope="module")
def control():
    """The study's control calculation: 18.03 kN/m² on 3.5 m, and 16 × 150 kN after losses."""
    weight = 9.81 * variant("straight").quantities[0].mass / 6.5 + 9.81 * 16 * 150e-6 * 7850
    overrides = {
        "code.factors": {"permanent_a": 1, "permanent_b": 1, "traffic": 1},
        "loads": {"finish": f"{(18.03e3 * 3.5 - weight) / 3.52} N/m2", "crowd": "0 kPa", "point": "0 kN"},
    }
    return gemert(overrides)


def test_moment_shear_and_eccentricity(control):
    assert control.values["design_moment"] == pytest.approx(333.27e3, rel=1e-4)
    assert control.values["design_shear"] == pytest.approx(205.09e3, rel=1e-4)
    tendons = control.values["centroid_height"] - control.values["tendon_eccentricity"]
    assert CENTROID - tendons == pytest.approx(0.0278, abs=1e-4)


def test_fibre_stresses(control):
    """The study's section is 1% larger than ours, and its centroid 4 mm higher."""
    force = f"{190e3 + (150e3 - control.values['force_after_losses']) * 1.1} N"
    # The study has no force along the deck.
    as_studied = {"code.factors.prestress_unfavourable": 1, "loads.horizontal_crowd": 0}
    result = gemert(as_studied | {"tendons.initial_force": force}).result
    values = {value.name: value.value for value in result.values}
    assert values["force_after_losses"] == pytest.approx(150e3, rel=0.02)
    diagram = next(diagram for diagram in result.diagrams if diagram.id == "stress-ultimate")
    bottom = next(series.values for series in diagram.series if series.name == "bottom, upper bound")
    assert bottom.max() == pytest.approx(-0.62e6, abs=0.04e6)
    n, e = 16 * 150e3, CENTROID - 0.35
    top = -n / values["area"] - (333.27e3 - n * e) * (0.8 - values["centroid_height"]) / values["second_moment"]
    assert top == pytest.approx(-2.84e6, rel=0.015)


def test_shear_resistance():
    """The study takes k = 1 in v_min, where the code has 1.5976."""
    found = concrete.shear_resistance(Sheet(), 21e6, 1.32, 0.56, np.array(1.65e6))
    prestress = 0.15 * 1.65e6 * 1.32 * 0.56
    assert (found - prestress) / 1.5976**1.5 + prestress == pytest.approx(301.5e3, rel=1e-3)
    assert lines(variant("straight"), "shear")["b_w"] == pytest.approx(1.32)


def loss_lines(creep, shrinkage):
    strand = Strand(93e-6, 150e3, 6.5, 195e9, 1860e6, 0.0, 0.0)
    found = losses(strand, Host(16, 19e9, creep, shrinkage, 1 / AREA, 0.0))
    return {step.symbol: step.value for step in found.steps}


def test_creep_and_shrinkage_before_the_relief_of_5_46():
    creep, shrinkage = loss_lines(3.5, 0), loss_lines(0, 0.0015)
    assert 150e3 + creep["ΔP_c"] * creep["r"] == pytest.approx(155.5e3, rel=1e-3)
    assert shrinkage["ΔP_s"] * shrinkage["r"] == pytest.approx(27e3, rel=0.01)


def test_losses_match_a_hand_calculation():
    """Anchor set 6 / 6500 × 195 GPa × 150 mm² = 27 kN. (3.29) at μ = 0.7: 0.66 × 2.5 × 584.06 × 4.048e-5 = 3.90%."""
    assert gemert().values["force_at_jack"] == pytest.approx(217e3)
    assert relaxation_loss(0.7 * 1860e6, 1860e6, 0.025) / (0.7 * 1860e6) == pytest.approx(0.0390, abs=1e-4)


def test_plain_shear_strength_follows_mohrs_circle():
    f_cd, f_ctd = 11.2e6, 0.69e6
    σ = np.array([-f_ctd, 0, 2e6, f_cd])
    τ = concrete.plain_shear_strength(Sheet(), f_cd, f_ctd, σ)
    assert (np.hypot(σ / 2, τ) - σ / 2)[:3] == pytest.approx(f_ctd)
    assert τ[3] == pytest.approx(0, abs=1)


@pytest.mark.parametrize("share", [0.01, 0.3, 0.5, 0.8, 1.0])
def test_the_deck_moment_bounds_the_influence_line(share):
    """The end moment of a clamped beam for a load at s is s (1 - s)²."""
    starts = np.linspace(0, 1 - share, 200)[:, None]
    s = starts + share * (np.arange(400) + 0.5) / 400
    exact = (s * (1 - s) ** 2).mean(axis=1).max()
    assert exact * 0.9999 <= clamped_moment(np.ones(1), np.full(1, share)) <= exact * 1.08


def test_strips_agree_with_shapely():
    profile = variant("truss").model.sections[0].profile
    levels = np.linspace(-0.38, 0.38, 9)
    cuts = shapely.Polygon(profile.rings[0], profile.rings[1:]).intersection(shapely.box(-9, levels, 9, 9))
    area, moment = above(profile, levels)
    assert area == pytest.approx(shapely.area(cuts))
    assert moment == pytest.approx(shapely.area(cuts) * shapely.get_y(shapely.centroid(cuts)))
