"""Our solid against CalculiX, with the same bearings and anchors on a finer mesh."""

import shutil

import pytest

import spanwise
from spanwise.verification import calculix
from tests.bridges import SMALL

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX")]

NARROW = {"geometry.width": "0.85 m", "geometry.span": "3.2 m"}
BRIDGES = {
    "skewed and tapered, on pads": {
        "geometry.skew": "10 deg",
        "geometry.end_height": "0.65 m",
        "bearings": {"kind": "pads", "pad_width": "0.2 m"},
    },
    "without end blocks": {"end_blocks": None, "tendons.initial_force": "60 kN"},
}


@pytest.mark.parametrize("name", BRIDGES)
def test_calculix_agrees_on_walls_and_bonds(name, tmp_path):
    result = spanwise.build(SMALL, NARROW | BRIDGES[name]).result
    found = calculix.verify(result, tmp_path / "bridge.inp", calculix.find(None), 900)
    assert {"across-beads", "across-bond-tension", "across-bond-shear"} <= {row.id for row in found.comparisons}
    for row in found.comparisons:
        # Without blocks a stress can pass the resistance, and is then held to 5% of itself.
        assert row.solver == pytest.approx(row.own, abs=0.05 * max(abs(row.own), row.scale)), row.id
    assert found.agrees or not result.ok
