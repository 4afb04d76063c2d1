"""The real ccx: first against closed forms, which tests the deck, and then against our bridges."""

import math
import shutil
from dataclasses import replace

import pytest

from spanwise.analysis.model import RIGID
from spanwise.result import Part
from spanwise.verification import calculix
from tests.bridges import PLATE, gemert
from tests.exporters.box_beam import CONCRETE, OUTSIDE, box
from tests.verification.tube import INERTIA, LOAD, PIN, SPAN, VOID, WEIGHT, tube

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")]

EI = CONCRETE.modulus * INERTIA
BENDING = 5 * LOAD * SPAN**4 / (384 * EI)
# Timoshenko's term, with the two webs as the shear area.
SHEAR = LOAD * SPAN**2 / (8 * CONCRETE.shear_modulus * 2 * 0.1 * 0.4)
NARROW = {"geometry.width": "1.28 m", "print.loops": 4, "tendons.bottom.count": 3, "tendons.top.count": 2}


def verified(result, folder):
    return calculix.verify(result, folder / "job.inp", calculix.find(None), 300)


def figures(result, folder):
    return {row.id: row.solver for row in verified(result, folder).comparisons}


def test_a_simple_span_matches_beam_theory(tmp_path):
    found = figures(tube(), tmp_path)
    mean_moment = LOAD * (SPAN**2 / 8 - 2**2 / 6)
    assert [found["reaction-1"], found["reaction-2"]] == pytest.approx([LOAD * SPAN / 2] * 2, rel=1e-4)
    assert found["sag"] == pytest.approx(BENDING + SHEAR, rel=0.005)
    assert found["soffit"] == pytest.approx(mean_moment * 0.24 / INERTIA, rel=0.005)
    euler = math.pi / 2 / SPAN**2 * math.sqrt(EI * 9.81 / (LOAD + WEIGHT))
    assert found["first-frequency"] == pytest.approx(euler / math.sqrt(1 + SHEAR / BENDING), rel=0.005)


def test_a_clamped_end_takes_five_eighths(tmp_path):
    assert figures(tube(start=(RIGID,) * 6), tmp_path)["reaction-1"] == pytest.approx(5 / 8 * LOAD * SPAN, rel=0.005)


def test_springs_yield_as_in_the_model(tmp_path):
    """A turning spring of 3 EI / L takes half the clamped moment. One under an end adds half its move at mid-span."""
    turning = figures(tube(start=(*PIN[:4], 3 * EI / SPAN, 0)), tmp_path)
    assert turning["reaction-1"] == pytest.approx(9 / 16 * LOAD * SPAN, rel=0.005)
    sinking = figures(tube(end=(0, RIGID, 1e6, RIGID, 0, 0)), tmp_path)
    assert sinking["sag"] == pytest.approx(BENDING + SHEAR + LOAD * SPAN / 4 / 1e6, rel=0.005)
    assert sinking["reaction-2"] == pytest.approx(LOAD * SPAN / 2, rel=1e-3)


def test_a_tied_joint_carries_the_moment(tmp_path):
    """By virtual work, a stiffer first quarter saves its share of the integral of M m / EI."""
    parts = (
        Part("block", "end-block", replace(CONCRETE, name="cast"), box(0, 4, rings=(OUTSIDE,))),
        Part("tube", "segment", CONCRETE, box(4, SPAN, rings=(OUTSIDE, VOID))),
    )
    saved = LOAD / 4 * (SPAN * 4**3 / 3 - 4**4 / 4) * (1 / EI - 12 / (CONCRETE.modulus * 0.5**3))
    # It also saves most of the 3/8 of the shear term that arises there.
    saved += 3 / 8 * SHEAR * (1 - 0.08 / (5 / 6 * 0.5))
    assert figures(tube(parts=parts), tmp_path)["sag"] == pytest.approx(BENDING + SHEAR - saved, rel=0.007)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"geometry.end_height": "0.65 m", "geometry.end_width": "1.2 m", "geometry.segments": 3},
        PLATE | {"geometry.skew": "15 deg"},
        {"end_blocks": {}, "shell": {}},
    ],
    ids=["straight", "tapered", "skewed", "end blocks and shell"],
)
def test_bridges_agree_within_five_percent(tmp_path, changes):
    found = verified(gemert(NARROW | changes).result, tmp_path)
    differences = {row.id: row.difference for row in found.comparisons}
    assert {"reaction-1", "reaction-2", "deflection", "stress-bottom", "first-frequency"} <= set(differences)
    assert differences == pytest.approx(dict.fromkeys(differences, 0), abs=0.05)


def test_a_wide_deck_racks_as_its_real_cells_do(tmp_path):
    found = verified(gemert(PLATE | {"geometry.skew": "15 deg"}).result, tmp_path)
    assert found.agrees
    assert abs(next(row.difference for row in found.comparisons if row.id == "deflection-edge")) < 0.02
