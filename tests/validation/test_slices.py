"""A slice of a family's solid has the properties of its exact profile, which involves neither kernel nor mesh."""

from functools import cache, partial

import numpy as np
import pytest
import trimesh

from spanwise.analysis.section import analyse, moments
from spanwise.core.design_file import overridden
from spanwise.exporters import glb, step
from spanwise.geometry.meshes import pieces
from spanwise.geometry.reading.bodies import body_of, read_body
from spanwise.geometry.shapes import Prism
from spanwise.geometry.solids import solid
from spanwise.systems.evaluation import evaluate
from spanwise.systems.family import family_named, installed
from tests import floors
from tests.bridges import variant


def template(name):
    return evaluate(
        overridden({"format": 1, "family": name, **family_named(name).example}, family_named(name).screening)
    )


# Each family's template, and the kinds of geometry that the templates lack.
RESULTS = {
    "printed-bridge": lambda: variant("straight"),
    "printed-bridge, truss": lambda: variant("truss"),
    "printed-bridge, tapered": lambda: variant("tapered"),
    "reference floor, hollow-core": lambda: floors.variant("hollow-core"),
} | {f"{name}, template": partial(template, name) for name in sorted(installed())}


@cache
def first_part(name):
    piece = pieces(RESULTS[name]().parts[0].shape)[0]
    return piece, solid(piece)


def assert_same(cut, profile, rel):
    found, expected = analyse(cut.profiles), analyse([profile])
    assert [len(p.rings) for p in cut.profiles] == [len(profile.rings)]
    assert found.centroid == pytest.approx(expected.centroid, abs=rel)
    for key in ("area", "ixx", "iyy", "plastic_modulus"):
        assert getattr(found, key) == pytest.approx(getattr(expected, key), rel=rel), key
    assert found.j == pytest.approx(expected.j, rel=found.j_error + expected.j_error + rel)
    assert found.warping_constant == pytest.approx(expected.warping_constant, rel=0.01)
    assert found.shear_area == pytest.approx(expected.shear_area, rel=0.01)


@pytest.mark.parametrize("name", RESULTS)
def test_the_solid_meshed_by_cadquery_and_read_by_trimesh(name, tmp_path):
    piece, shape = first_part(name)
    shape.copy().exportStl(str(tmp_path / "part.stl"), tolerance=0.05, relative=False, parallel=False)
    if isinstance(piece, Prism):
        axis, at, profile = "z", (piece.bottom + piece.top) / 2, piece.plan
    else:
        at = np.interp(0.37, [0, 1], piece.stations[[0, -1]])
        axis, profile = "x", piece.profile(at)
    cut = body_of(trimesh.load(tmp_path / "part.stl"), "mm").cut(axis, at)
    assert cut.warnings == ()
    assert_same(cut, profile, 1e-4)


# Rectangles as (count, width, depth, height of the centre above mid-depth), in mm, from the design files.
FLOOR_SECTIONS = {
    "clt": [(1, 7000, 120, 0)],
    "panel": [(1, 1016, 52.832, 0)],
    "flax-one-way": [(2, 7000, 12, 76), (51, 8, 140, 0)],
    "flax-two-way": [(2, 2400, 16, 78), (13, 8, 140, 0)],
}


@pytest.mark.parametrize("name", FLOOR_SECTIONS)
def test_a_floor_cut_across_its_span(name):
    parts, sizes = floors.small(name).parts, np.array(FLOOR_SECTIONS[name]).T
    found = [moments(p) for part in parts for p in body_of(solid(part.shape), "mm").cut("x", 0.5).profiles]
    areas, levels = np.array([(piece.area, piece.centroid[1]) for piece in found]).T
    inertia = sum(piece.ixx for piece in found) + areas @ (levels - areas @ levels / areas.sum()) ** 2
    assert areas.sum() == pytest.approx(sizes[:3].prod(axis=0).sum() / 1e6)
    assert inertia == pytest.approx(sizes[:3].prod(axis=0) @ (sizes[2] ** 2 / 12 + sizes[3] ** 2) / 1e12)


def test_the_solid_cut_exactly():
    sweep, shape = first_part("printed-bridge, truss")
    at = np.interp(0.37, [0, 1], sweep.stations[[0, -1]])
    assert_same(body_of(shape, "mm").cut("x", at), sweep.profile(at), 1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("exporter", [glb, step])
def test_our_own_files_give_the_upright_section_at_the_middle_joint(exporter, tmp_path):
    result = variant("straight")
    body = read_body(exporter.write(result, tmp_path, "bridge")[0], None)
    middle = body.bounds[:, 0].mean()
    segments = [part for part in result.parts if part.role == "segment"]
    assert min(abs(part.shape.stations[0] - middle) for part in segments) < 1e-6
    cut = body.cut(body.longest_axis, middle)
    (found,) = [moments(p) for p, name in zip(cut.profiles, cut.names, strict=True) if name.startswith("segment")]
    expected = moments(segments[0].shape.profile(0))
    assert (found.area, found.ixx, found.iyy) == pytest.approx((expected.area, expected.ixx, expected.iyy), rel=1e-5)
    assert found.centroid == pytest.approx(expected.centroid, abs=1e-5)
    assert {part.name for part in result.parts if part.role == "tendon"} < set(cut.names)
    assert body.warnings + cut.warnings == ()
