"""An architect's own centre line as the pattern of the bridge."""

import shutil
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely

import spanwise
from spanwise.analysis.bead_flow import shear_flows
from spanwise.geometry.meshes import mesh
from tests.bridges import BEAM, GEMERT, corners, gemert, variant

EXAMPLE = Path(__file__).parents[2] / "examples" / "drawn-bridge.toml"
BOX = [(0, 0), (2, 0), (2, 0.7), (0, 0.7), (0, 0)]
SLOTTED = [*BOX[:3], (1.03, 0.7), (1.03, 0.2), (0.97, 0.2), (0.97, 0.7), *BOX[3:]]


def gemert_path():
    return variant("straight").parts[0].toolpath.points[0]


def utilisations(result):
    return {check.id: check.utilisation for check in result.checks}


def save(path, points, units):
    drawing = ezdxf.new(units=units)
    drawing.modelspace().add_lwpolyline(points * 1000 + (155e6, 463e6), close=True)
    drawing.saveas(path)


def test_gemerts_path_drawn_on_site_gives_gemerts_checks(tmp_path):
    save(tmp_path / "path.dxf", gemert_path(), ezdxf.units.MM)
    drawn = spanwise.build(shutil.copy(GEMERT, tmp_path), BEAM | {"print.path": "path.dxf"})
    # A drawn bead has round joins and a built-in one mitres, which makes each bond 6 mm of 160 narrower.
    assert utilisations(drawn.result) == pytest.approx(utilisations(variant("straight")), rel=0.05)
    assert drawn.warnings == variant("straight").warnings


def test_a_drawing_without_a_unit_asks_for_the_key(tmp_path):
    save(tmp_path / "path.dxf", gemert_path(), 0)
    design = shutil.copy(GEMERT, tmp_path)
    with pytest.raises(spanwise.SpanwiseError, match=r"print\.path: .*path\.dxf.*print\.path_unit"):
        spanwise.build(design, BEAM | {"print.path": "path.dxf"})
    assert spanwise.build(design, BEAM | {"print.path": "path.dxf", "print.path_unit": "mm"}).ok


def test_the_example_is_the_bead_along_its_path():
    result = spanwise.build(EXAMPLE, BEAM | {"geometry.skew": "5 deg"}).result
    segment = next(part for part in result.parts if part.role == "segment")
    swept = shapely.LinearRing(segment.toolpath.points[0]).buffer(segment.toolpath.bead_width / 2)
    vertices, triangles = mesh(segment.shape)
    assert np.linalg.det(vertices[triangles]).sum() / 6 == pytest.approx(swept.area * (6.5 - 2 * 0.4) / 6, rel=2e-3)


def test_sharp_corners_fail_and_stretching_is_reported():
    rows = {"tendons.bottom.count": 1, "tendons.top.count": 1}
    design = gemert({"print.path": corners(*BOX), **rows})
    assert design.values["area"] == pytest.approx(0.06 * 2 * (3.46 + 0.74), rel=0.005)
    assert utilisations(design.result)["turning-radius"] > 1
    assert utilisations(design.result)["deck-bending"] > 1
    assert any("stretched 1.73 times across" in warning for warning in design.warnings)


@pytest.mark.parametrize(
    ("points", "overrides", "message"),
    [
        ([(0, 0), (3.46, 0.74), (3.46, 0), (0, 0.74), (0, 0)], {}, r"crosses or touches itself at \(-?0.000, 0.400\)"),
        ([(0, 0.7), (0, 0), (2, 0), (2, 0.7)], {}, "do not close a deck"),
        (SLOTTED, {}, "do not close a deck"),
        ([(0, 0), (0.002, 0), (0.002, 0.0007), (0, 0)], {}, "Check its unit"),
        (BOX, {"geometry.end_height": "0.7 m"}, "geometry.end_height: a path of your own gives one section"),
        ([], {}, "fewer than four points"),
    ],
)
def test_refusals(points, overrides, message):
    with pytest.raises(spanwise.SpanwiseError, match=message):
        gemert({"print.path": corners(*points), **overrides})


def test_shear_flow_in_a_box_and_in_a_bond_follows_v_s_over_i():
    b, h, w = 2.0, 0.7, 0.01
    inertia = 2 * (b * w * (h / 2) ** 2 + w * h**3 / 12)
    peak, _ = shear_flows(np.array(BOX[:-1], float), True, np.zeros((0, 2, 2)), w)
    assert peak == pytest.approx((b * w * h / 4 + w * h**2 / 8) / inertia, rel=1e-3)

    # Open along the right web, where a short lap joins the two ends.
    lap = np.array([(b, h / 2 + 0.02), (b, 0), (0, 0), (0, h), (b + w, h), (b + w, h / 2 - 0.02)])
    _, flows = shear_flows(lap, False, np.array([[(b + w / 2, h / 2 - 0.02), (b + w / 2, h / 2 + 0.02)]]), w)
    assert flows == pytest.approx([peak], rel=0.02)
