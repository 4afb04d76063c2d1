"""The deck by itself. tests/validation/test_calculix.py solves it."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwise.analysis.model import EdgeLoad, LineLoad, LoadCase, NodeLoad, PatchLoad, PointLoad
from spanwise.core.errors import SpanwiseError
from spanwise.exporters import inp
from spanwise.exporters.inp.job import prepare
from spanwise.exporters.inp.loading import nodal_forces
from spanwise.exporters.inp.sampling import inside
from spanwise.exporters.inp.sweeping import sweep_parts
from tests.bridges import BEAM, VARIANTS, gemert, variant
from tests.exporters import box_beam
from tests.verification.tube import LOAD, SPAN, WEIGHT, tube

# The keywords that docs/verification.md lists.
SHARED = {
    *("HEADING", "NODE", "ELEMENT", "NSET", "ELSET", "MATERIAL", "ELASTIC", "DENSITY", "SOLID SECTION", "MASS"),
    *("SPRING", "EQUATION", "BOUNDARY", "STEP", "STATIC", "FREQUENCY", "CLOAD", "END STEP"),
    *("NODE PRINT", "EL PRINT", "NODE FILE", "EL FILE"),
}
FORCES = st.tuples(*[st.sampled_from([0.0, 700.0, -3000.0])] * 3)


@cache
def job(name=None):
    return prepare(variant(name) if name else tube())


def resultant(solid, model, load):
    (forces,) = nodal_forces(solid, model, [LoadCase("case", "traffic", (load,))])
    return [*forces.sum(axis=0), *np.cross(solid.nodes, forces).sum(axis=0)]


def statics(point, force, moment=(0, 0, 0)):
    return pytest.approx([*force, *(np.cross(point, force) + moment)], abs=1e-3)


@pytest.mark.parametrize("name", VARIANTS)
def test_the_mesh_has_the_volume_of_the_parts(name):
    result = variant(name)
    solid = sweep_parts(result.parts, [])
    sample = inside(solid, (0, 6.5))
    volume = sum(part.volume for part in result.parts if part.role in ("segment", "end-block"))
    assert sample.weights.min() > 0
    assert sample.weights.sum() == pytest.approx(volume, rel=2e-3)
    assert len(solid.bodies) == (3 if name == "complete" else 1)


def test_straightened_corners_keep_the_second_moment():
    sample = inside(job("straight").solid, (3.0, 3.0))
    z = sample.points[:, 2] - np.average(sample.points[:, 2], weights=sample.weights)
    assert sample.weights @ z**2 == pytest.approx(variant("straight").model.sections[0].i_y, rel=3e-3)


@given(FORCES, FORCES, st.floats(0, 1), st.floats(-0.7, 0.7), st.integers(0, 3))
def test_loads_on_members_keep_their_resultant(force, moment, position, offset, member):
    solid, model = job().solid, tube().model
    for load, expected in (
        (PointLoad(member, position, force, offset), statics((4 * (member + position), offset, 0.25), force)),
        (LineLoad(member, force, offset), statics((4 * member + 2, offset, 0.25), 4 * np.array(force))),
        (NodeLoad(member, force, moment), statics((4 * member, 0, 0.25), force, moment)),
    ):
        assert resultant(solid, model, load) == expected


@given(FORCES, st.floats(0, 6.5), st.floats(-0.8, 0.8), st.sampled_from([(0, 0), (0.1, 0.1), (0, 0.5), (1, 0)]))
def test_loads_on_plates_keep_their_resultant(force, x, y, size):
    solid, model = job("skewed").solid, variant("skewed").model
    start, end = (np.array(model.nodes[model.plates[0].nodes[i]].point) for i in (3, 0))
    assert resultant(solid, model, PatchLoad((x, y), size, force)) == statics((x, y, start[2]), force)
    expected = statics((start + end) / 2 + (0, 0, 0.2), np.linalg.norm(end - start) * np.array(force))
    assert resultant(solid, model, EdgeLoad(0, 3, force, 0.2)) == expected


def test_a_crowd_on_one_half_stands_on_that_half_of_the_top():
    solid, model = job("straight").solid, variant("straight").model
    (forces,) = nodal_forces(solid, model, [case for case in model.load_cases if case.name == "crowd-left"])
    loaded = solid.nodes[np.abs(forces[:, 2]) > 1e-3]
    assert forces[:, 2].sum() == pytest.approx(-5e3 * 6.5 * 1.76)
    assert loaded[:, 1].min() > -0.15
    assert loaded[:, 2].min() > 0.7


def test_anchors_on_a_sloping_plate_stay_on_the_end_face():
    prepared = prepare(gemert(VARIANTS["tapered"] | VARIANTS["skewed"] | BEAM).result)
    prestress = prepared.steps[1].forces - prepared.steps[0].forces
    assert set(prepared.solid.nodes[np.abs(prestress[:, 0]) > 1, 0]) == {0, 6.5}
    assert prestress.sum(axis=0) == pytest.approx([0, 0, 0], abs=0.01)


def test_weight_and_mass_count_once():
    prepared = prepare(tube(probes=()))
    assert prepared.density_factor == pytest.approx(1, rel=1e-3)
    assert prepared.added_mass.min() == 0
    assert prepared.added_mass.sum() == pytest.approx(LOAD * SPAN / 9.81, rel=1e-3)
    assert [step.forces[:, 2].sum() for step in prepared.steps] == pytest.approx([-(LOAD + WEIGHT) * SPAN])


def test_the_deck_keeps_to_the_limits_of_both_programs(tmp_path):
    (path,) = inp.write(variant("complete"), tmp_path, "bridge")
    text = path.read_text(encoding="ascii")
    data = [line.split(",") for line in text.splitlines()[3:] if not line.startswith("*")]
    assert set(re.findall(r"^\*([A-Z ]+)", text, re.MULTILINE)) <= SHARED
    assert max(map(len, data)) <= 16
    assert max(len(entry) for line in data for entry in line) <= 20


def test_no_eliminated_freedom_is_used_again():
    """Abaqus refuses a deck in which one is."""
    constraints = job("complete").constraints
    eliminated = [freedoms[0] for freedoms, _ in constraints.equations]
    others = np.concatenate([constraints.held, *(freedoms[1:] for freedoms, _ in constraints.equations)])
    assert len(set(eliminated)) == len(eliminated) > 1000
    assert not np.isin(eliminated, others).any()


@pytest.mark.parametrize("name", [box_beam.AWKWARD, "*INCLUDE, INPUT=other.inp", "a\n*STEP", "x" * 5000])
def test_the_name_stays_one_comment(tmp_path, name):
    plain, named = (inp.write(tube(name=text), tmp_path, "tube")[0].read_text().splitlines() for text in ("a", name))
    assert len(named) == len(plain)
    assert named[0].startswith("** Design: ")
    assert len(named[0]) < 132


def test_parts_that_do_not_touch_are_refused():
    first, second = tube().parts
    with pytest.raises(SpanwiseError, match="piece-5 does not start where"):
        prepare(tube(parts=(first, replace(second, shape=box_beam.box(5.5, SPAN)))))


def test_cladding_and_tendons_alone_give_no_deck(tmp_path):
    assert inp.write(tube(parts=box_beam.parts()[-2:]), tmp_path, "tube") == []
