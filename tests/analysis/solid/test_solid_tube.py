"""A square tube with thin walls under an even load on its top, against beam theory and a closed frame by hand."""

from functools import cache

import numpy as np
import pytest

from spanwise.analysis.blas import one_thread
from spanwise.analysis.solid import unknowns
from spanwise.analysis.solid.body import Body, Solid
from spanwise.analysis.solid.cuts import ACROSS, ALONG, SHEAR
from spanwise.analysis.solid.loads import band, own_weight, stretches
from spanwise.analysis.solid.mesh import block_mesh
from spanwise.analysis.solid.meshing import printed_mesh
from spanwise.analysis.solid.refinement import crossed
from spanwise.analysis.solid.solution import solve
from spanwise.analysis.solid.splines import Splines
from spanwise.analysis.solid.supports import Seat, soffit_sides, supports
from spanwise.geometry import outline, patterns
from spanwise.geometry.bead import carried, lay_bead
from spanwise.materials.material import Material

SIDE, WALL, LENGTH, BEARING, BLOCK = 0.6, 0.025, 16.0, 0.1, 0.3
SPAN = LENGTH - BEARING
MODULUS, DENSITY, PRESSURE = 20e9, 2000.0, 1000.0
SECOND_MOMENT = ((SIDE + WALL) ** 4 - (SIDE - WALL) ** 4) / 12
LINE = PRESSURE * (SIDE + WALL)


def _solved(skew=0.0):
    x = np.array([0.0, LENGTH])
    section = outline.rectangle(SIDE + WALL, SIDE + WALL, SIDE + WALL)
    corners = outline.with_skew(np.array([section] * 2), x, skew)
    laid = lay_bead(patterns.panel(corners[:1], WALL), x[:1], WALL, 0.6 * WALL, 0.01)
    mesh = crossed(printed_mesh(carried(laid, x, corners[:, 0] - corners[0, 0])))
    material = Material("Plain", "concrete", DENSITY, MODULUS, 0.0, 20e6)
    half = np.array([BLOCK, 0.6, 1.2, 2.4, 4.0, 5.6, 7.2])
    bodies = [Body(mesh, Splines.between(np.concatenate([half, LENGTH - half[::-1]]), 3), material, 0)]
    for ends in ([0, BLOCK], [LENGTH - BLOCK, LENGTH]):
        splines = Splines.between(np.array(ends), 3)
        bodies.append(Body(block_mesh(x, corners, 0.16), splines, material, bodies[-1].freedoms.stop))
    solid = Solid(bodies[0], tuple(bodies[1:]))
    seats = []
    for end, along in enumerate(((0, BEARING), (SPAN, LENGTH))):
        soffit = section[:2] + np.array([np.tan(skew) * np.mean(along), 0])
        sides = soffit_sides(solid.end_body(end), np.mean(along), soffit, 0.001)
        seats.append(Seat(end, along, tuple(soffit[:, 0]), sides, 1e12))
    load = [
        band(body, body.mesh.top, at, at - 99, at + 99).spread(np.outer(lengths, [0, 0, -LINE]))
        for body, at, lengths in stretches(solid, 0, LENGTH, np.zeros(0))
    ]
    weights = [forces.times(9.81) for forces in own_weight(solid, np.zeros(0))]
    with one_thread():
        return solid.printed, solve(supports(solid, seats), [load], weights)


solved = cache(_solved)


def _stresses(x, y, z, skew=0.0):
    """On the cut nearest to a point of the section."""
    body, solution = solved(skew)
    middles = body.points(np.array([x]), solution.stresses.cuts.ends)[0].mean(axis=1) - np.tan(skew) * x
    cut = np.abs(middles - complex(y, z)).argmin()
    return solution.stresses.weights(np.array([x]), 0.2)[0] @ solution.stresses.values[:, cut, :, 0]


def test_the_reactions_are_half_the_load():
    assert solved()[1].reactions[0].sum(axis=0) == pytest.approx([0, 0, LINE * LENGTH], abs=1e-3)


@pytest.mark.parametrize("skew", [0.0, np.radians(20)])
def test_the_soffit_has_the_stress_of_beam_theory(skew):
    # Square to its axis a skewed tube is narrower and its span longer, and it carries as much load.
    squash = np.cos(skew)
    expected = LINE * SPAN**2 / 8 / squash * (SIDE / 2) / (SECOND_MOMENT * squash)
    # A skew's bearings clamp the tube through torsion. With GJ = 0.75 EI that takes this share of q L² / 12.
    clamping = np.tan(skew) ** 2 / (np.tan(skew) ** 2 + 1 / 0.75)
    found = _stresses(LENGTH / 2, 0, 0, skew)[ALONG].mean()
    assert found == pytest.approx(expected * (1 - 2 / 3 * clamping), rel=0.03)


def test_the_webs_have_the_shear_of_beam_theory():
    first_moment = SIDE * WALL * SIDE / 2 + 2 * WALL * SIDE**2 / 8
    expected = LINE * LENGTH / 4 * first_moment / (SECOND_MOMENT * 2 * WALL)
    assert abs(_stresses(LENGTH / 4, SIDE / 2, SIDE / 2)[SHEAR].mean()) == pytest.approx(expected, rel=0.02)


def test_the_top_wall_bends_as_a_closed_frame():
    # By slope and deflection, the corners of a square frame take 5/8 of the clamped moment q b² / 12.
    clear, between_centres = (6 * PRESSURE * span**2 * (1 / 8 - 5 / 96) / WALL**2 for span in (SIDE - WALL, SIDE))
    assert 0.99 * clear < np.ptp(_stresses(LENGTH / 2, 0, SIDE + WALL)[ACROSS]) / 2 < between_centres


def test_the_deflection_and_the_frequency_are_a_beams():
    body, solution = solved()
    sag = -(solution.rise[..., 0] @ body.splines.values(np.array([LENGTH / 2]))[0]).mean()
    shear = LINE * SPAN**2 / 8 / (MODULUS / 2 * 2 * SIDE * WALL)
    assert sag == pytest.approx(5 * LINE * SPAN**4 / (384 * MODULUS * SECOND_MOMENT) + shear, rel=0.02)
    frequency = np.pi / 2 / SPAN**2 * np.sqrt(MODULUS * SECOND_MOMENT / (DENSITY * 4 * SIDE * WALL))
    assert solution.frequencies[0] == pytest.approx(frequency, rel=0.02)


def test_two_halves_give_what_the_whole_does(monkeypatch):
    halves = solved()[1]
    monkeypatch.setattr(unknowns, "_mirror", lambda *_: None)
    whole = _solved()[1]
    assert np.abs(whole.stresses.values - halves.stresses.values).max() < 1e-5 * np.abs(whole.stresses.values).max()
    assert whole.frequencies == pytest.approx(halves.frequencies, rel=1e-5)
