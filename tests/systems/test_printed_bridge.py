import numpy as np
import pytest
import shapely

import spanwise
from spanwise.analysis.combinations import expand
from spanwise.analysis.solver import solve
from tests.bridges import PLATE, VARIANTS, corners, gemert, variant
from tests.hand_calculation import redo


def utilisations(overrides):
    return {check.id: check.utilisation for check in gemert(overrides).checks}


@pytest.mark.parametrize("name", VARIANTS)
def test_every_printed_formula_gives_its_printed_value(name):
    result = variant(name)
    for calculation in (*result.checks, *result.worksheets):
        for step, value in redo(calculation.steps):
            assert value == pytest.approx(step.value, rel=1e-9, abs=1e-6), (calculation.title, step.symbol)
    for check in result.checks:
        assert {check.demand, check.resistance} <= {step.value for step in check.steps}


@pytest.mark.parametrize("name", VARIANTS)
def test_self_weight_counts_once_and_prestress_is_in_balance(name):
    result = variant(name)
    response = solve(result.model)
    forces = np.concatenate([response.reactions, response.edge_reactions][: 1 + bool(result.model.plates)], axis=1)
    reactions = dict(zip((case.name for case in result.model.load_cases), forces, strict=True))
    weight = sum(reactions[case][:, 2].sum() for case in ("self-weight", "shell") if case in reactions)
    # The end blocks' density has their reinforcement in it already.
    masses = [quantity.mass for quantity in result.quantities if "Reinforcement" not in quantity.material]
    assert weight == pytest.approx(9.81 * sum(masses))
    assert reactions["prestress-final"][:, :3].sum(axis=0) == pytest.approx([0, 0, 0], abs=1e-3)


@pytest.mark.parametrize("name", VARIANTS)
def test_tendons_keep_their_cover_between_the_stations_too(name):
    parts = variant(name).parts
    tendons = [part for part in parts if part.role == "tendon"]
    reach = tendons[0].properties["nominal_diameter"] / 2 + 0.01
    for segment in (part.shape for part in parts if part.role == "segment"):
        for x in np.linspace(segment.stations[0], segment.stations[-1], 5):
            rings = segment.profile(x).rings
            concrete = shapely.Polygon(rings[0], rings[1:])
            for rod in (tendon.shape for tendon in tendons):
                point = shapely.Point(np.add(rod.start, x / 6.5 * np.subtract(rod.end, rod.start))[1:])
                assert shapely.Polygon(rings[0]).contains(point)
                assert concrete.distance(point) >= reach - 1e-9


def test_default_rows_have_a_tendon_for_every_inner_void_and_every_second_loop():
    design = gemert({"tendons.bottom": {}, "tendons.top": {}})
    assert design.values["tendon_count"] == 10 + 6
    assert np.mean([p.shape.start[1] for p in design.result.parts if p.role == "tendon"]) == pytest.approx(0, abs=1e-9)


ARCH = {"start": corners((-1.76, 0), (1.76, 0), (1.76, 0.8), (-1.76, 0.8))}
ARCH |= {"end": ARCH["start"], "middle": corners((-1.76, 0.1), (1.76, 0.1), (1.76, 0.9), (-1.76, 0.9))}


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        # Two 60 mm beads, 10 mm of cover and half a 15.7 mm strand need 137.8 mm; the arch leaves 100.
        (
            {"geometry.corners": ARCH, "print.loops": 10},
            r"tendon bottom-\d+ does not fit .* x = 3.25 m .* lacks 37.8 mm",
        ),
        ({"tendons.top.from_face": "50 mm"}, r"tendons.top: tendon top-1 does not fit .* lacks 27.8 mm"),
        ({"tendons.bottom.count": 30}, "tendon bottom-13 has no void"),
        ({"tendons.bottom.count": 0}, "tendons.bottom.count: nothing holds"),
        ({"tendons.bottom.count": 12, "tendons.top": {"count": 12, "from_face": "0.6 m"}}, "too close"),
        ({"print.loops": 40}, "print.loops: .* 40 loops of this filament need at least 6.4 m"),
        ({"geometry.height": "0.2 m"}, "geometry.height: .* needs at least 320 mm"),
        ({"print.turning_radius": "20 mm"}, "folds on itself"),
        ({"print.turning_radius": "129 mm"}, "lacks .* between two turns"),
        ({"geometry.wave_amplitude": "1.9 m"}, "not a convex shape"),
        ({"geometry.corners": ARCH | {"end": corners((0, 0), (0, 0), (1, 1), (2, 2))}}, "x = 6.5 m .* not a convex"),
        ({"end_blocks.length": "3.3 m"}, "segments do not fit"),
        ({"end_blocks.anchor_plate": "400 mm"}, "plate of tendon .* overlaps"),
        ({"loads.vehicle.track": "4 m"}, "vehicle is 4.2 m wide"),
        ({"tendons.initial_force": "20 kN"}, "leave no force"),
    ],
)
def test_impossible_designs_are_refused_with_the_cause(overrides, message):
    with pytest.raises(spanwise.SpanwiseError, match=message):
        gemert(overrides)


BARE_DECK = {"tendons.top.count": 2, "tendons.bottom.from_face": "0.15 m"}
HEAVY = {"tendons.area": "1200 mm2", "tendons.initial_force": "1500 kN"}
CENTRAL_TENDONS = HEAVY | {"tendons.bottom.count": 1, "tendons.top": {"count": 1, "from_face": "0.3 m"}}
THIN_BLOCKS = HEAVY | {
    "tendons.bottom": {"count": 2, "from_face": "0.33 m"},
    "tendons.top.count": 0,
    "end_blocks": {"length": "0.1 m", "anchor_plate": "300 mm"},
}


@pytest.mark.parametrize(
    ("overrides", "id"),
    [
        ({"tendons.anchor_set": "10 mm"}, "tendon-jacking"),
        ({"geometry.span": "9 m"}, "joint-opening"),
        ({"geometry.span": "11 m"}, "tension-ultimate"),
        ({"geometry.span": "11 m"}, "bending"),
        ({"tendons.top.count": 0, "tendons.bottom.from_face": "0.14 m"}, "joint-opening-transfer"),
        ({"tendons.area": "800 mm2", "tendons.initial_force": "1000 kN"}, "compression-ultimate"),
        ({"tendons.area": "900 mm2", "tendons.initial_force": "1200 kN"}, "compression-transfer"),
        ({"loads.crowd": "20 kPa"}, "shear"),
        ({"loads.crowd": "40 kPa"}, "web-shear"),
        ({"concrete.bead_bond": 0.1}, "bead-bond"),
        (PLATE | {"geometry.skew": "24 deg"}, "joint-sliding"),
        ({"loads.finish_thickness": "0 mm"}, "deck-bending"),
        ({"code.consequence_class": "CC3"}, "deck-bending"),
        ({"loads.finish_thickness": "0 mm"}, "deck-hogging"),
        ({"loads.point": "25 kN"}, "deck-shear"),
        (BARE_DECK | {"loads.finish_thickness": "0 mm"}, "deck-layers"),
        (BARE_DECK, "deck-joint"),
        ({"concrete.joint_friction": 0.1}, "deck-joint"),
        (CENTRAL_TENDONS, "prestress-spread"),
        (THIN_BLOCKS, "prestress-spread"),
        (THIN_BLOCKS, "anchor-walls"),
        ({"geometry.span": "1.5 m", "tendons.anchor_set": "1 mm"}, "slenderness"),
        ({"geometry.span": "18 m"}, "frequency"),
        ({"geometry.span": "16 m"}, "deflection"),
        ({"geometry.span": "30 m"}, "buckling"),
        ({"loads.wind_vertical": "8 kPa"}, "uplift"),
        ({"end_blocks.anchor_plate": "50 mm"}, "anchor-bearing"),
        ({"geometry.skew": "30 deg"}, "overhang"),
        ({"printer.min_turning_radius": "60 mm"}, "turning-radius"),
        ({"geometry.segments": 2}, "bed-size"),
        ({"printer.max_mass": "3 t"}, "segment-mass"),
    ],
)
def test_each_check_can_fail(overrides, id):
    assert utilisations(overrides)[id] > 1


@pytest.mark.parametrize("loops", [10, 11])
def test_ordinary_end_blocks_spread_the_default_tendons(loops):
    section = {"geometry.width": f"{0.32 * loops} m", "print.loops": loops}
    found = utilisations(section | {"end_blocks": {}, "tendons.bottom": {}, "tendons.top": {}})
    assert max(found["prestress-spread"], found["anchor-walls"]) < 1


def test_the_walls_behind_an_anchor_have_the_area_that_shapely_cuts_out():
    result = gemert(THIN_BLOCKS).result
    rings = next(part for part in result.parts if part.role == "segment").shape.profile(0.1).rings
    anchors = shapely.points([part.shape.start[1:] for part in result.parts if part.role == "tendon"])
    cut = shapely.Polygon(rings[0], rings[1:]).intersection(shapely.buffer(anchors, 0.2, cap_style="square"))
    area = next(s.value for c in result.checks if c.id == "anchor-walls" for s in c.steps if s.symbol == "A_w")
    assert area == pytest.approx(shapely.area(cut).min(), rel=0.05)


def test_a_finish_too_light_for_its_thickness_is_reported():
    weightless = gemert({"loads.finish": "0 kN/m2", "loads.finish_thickness": "500 mm"})
    assert any("loads.finish_thickness" in warning for warning in weightless.warnings)
    assert not any("loads.finish_thickness" in warning for warning in variant("straight").warnings)


def test_what_is_not_checked_follows_the_end_blocks():
    without, blocks = (" ".join(variant(name).not_checked) for name in ("straight", "complete"))
    assert "free ends" in without
    assert "free ends" not in blocks
    assert "end blocks' shear" in blocks


def test_a_mirrored_bridge_has_the_same_utilisations():
    leaning = [(-1.6, 0), (1.6, 0.05), (1.76, 0.9), (-1.7, 0.8)]

    def mirrored(side):
        section = corners(*((side * y, z) for y, z in leaning))
        outline = dict.fromkeys(("start", "middle", "end"), section)
        return utilisations(PLATE | {"geometry.corners": outline, "geometry.skew": f"{side * 10} deg"})

    assert mirrored(1) == pytest.approx(mirrored(-1), rel=0.02)


@pytest.mark.parametrize(
    ("annex", "class_", "permanent", "traffic", "wind"),
    [
        ("NL", "CC3", 1.25, 1.5, 1.65),
        ("EN", "CC2", 0.85 * 1.35, 1.35, 1.5),
        ("EN", "CC1", 0.9 * 0.85 * 1.35, 1.215, 1.35),
    ],
)
def test_design_moment_by_annex_and_class(annex, class_, permanent, traffic, wind):
    code = {"code.annex": annex, "code.consequence_class": class_}
    values = gemert(code | {"loads.horizontal_crowd": 0}).values
    load = permanent * (9.81 * values["mass"] / 6.5 + 2500 * 3.52) + (traffic * 5000 + wind * 0.3 * 450) * 3.52
    assert values["design_moment"] == pytest.approx(load * 6.5**2 / 8)

    # By default a tenth of the crowd pushes along the deck. The bearing holds it under the soffit, below the centroid.
    values = gemert(code).values
    couple = traffic * 0.1 * 5000 * 3.52 * 6.5 * values["centroid_height"]
    assert values["design_moment"] == pytest.approx(load * 6.5**2 / 8 + couple / 2, rel=1e-3)


def test_the_vehicle_acts_with_the_dutch_crowd_and_never_with_the_point_load():
    model = variant("failing").model
    acts = expand(model, "ultimate").factors != 0
    counts = {g: acts @ [case.group == g for case in model.load_cases] for g in ("crowd", "point", "vehicle")}
    assert (counts["vehicle"] & counts["crowd"]).any()
    assert not (counts["point"] & (counts["crowd"] | counts["vehicle"])).any()
