"""The deck under a wheel, against closed forms, a difference solution and a solid model in CalculiX."""

import shutil
import subprocess
from itertools import pairwise

import numpy as np
import pytest
import shapely

import spanwise
from spanwise.analysis.plate_strip import patch_moments
from spanwise.analysis.section.triangulation import triangulate
from spanwise.geometry.shapes import chain
from tests.bridges import BEAM, corners, gemert


def lines(design, id):
    return {step.symbol: step.value for check in design.checks if check.id == id for step in check.steps}


def moments(start, end, length, walls):
    return patch_moments(*np.array([start, end, length, walls], dtype=float), 0.2)


@pytest.mark.parametrize(("walls", "beam"), [(0, 1 / 8), (1e9, 1 / 24)])
def test_a_long_load_bends_the_plate_as_a_hinged_or_a_clamped_beam(walls, beam):
    assert moments(-0.5, 0.5, 20, walls) == pytest.approx((beam, 0.2 * beam), abs=5e-4)


@pytest.mark.parametrize("walls", [0, 0.3, 1])
@pytest.mark.parametrize(("start", "end", "length"), [(-0.05, 0.05, 0.1), (-0.25, 0.25, 0.5), (-0.2, 0.8, 1.2)])
def test_the_plate_agrees_with_a_double_sine_series(start, end, length, walls):
    """Navier's series for a hinged plate 12 spans long, with edge moments that make it turn as the walls do."""
    k, n = np.arange(1, 2400, 2)[:, None] * np.pi / 12, np.arange(1, 1200, 2) * np.pi
    load = 4 / 12 * np.sin(k * length / 2) / k * 2 * (np.sin(n * min(end, 0.5)) - np.sin(n * start)) / n
    flexibility, slope = 1 / (k**2 + n**2) ** 2, n * np.sin(n / 2)
    turn, unit_turn = ((f * flexibility * slope).sum(axis=1, keepdims=True) for f in (load, 4 * slope))
    # The terms beyond the last add 2 / (π n) to the turn under a unit moment.
    moment = 2 * walls * k * turn / (1 + 2 * walls * k * (unit_turn + 2 / np.pi / n[-1]))
    w = (load - 4 * moment * slope) * flexibility
    # Half the last term closes the alternating sum that the edge moments give.
    along, across = (w * k**2).sum(), (w * n**2).sum() - (w * n**2)[:, -1].sum() / 2
    assert moments(start, end, length, walls) == pytest.approx((across + 0.2 * along, along + 0.2 * across), rel=0.01)


def test_a_drawn_deck_that_lies_below_its_outline_is_still_one_bead_thick():
    kerb = corners((0, 0), (2, 0), (2, 0.74), (1.8, 0.74), (1.7, 0.7), (0, 0.7), (0, 0))
    design = {"format": 1, "family": "printed-bridge", "geometry": {"span": "6 m"}, "print": {"path": kerb}}
    found = spanwise.build(design, BEAM | {"tendons.bottom.count": 1, "tendons.top.count": 0})
    assert lines(found, "deck-bending")["t"] == pytest.approx(0.06, rel=0.01)


def solid_stresses(folder, section, span, patch, force):
    """The highest σ_x and σ_y under the deck at mid-span, in a quarter model of wedges. `patch` is (y0, y1, length)."""
    half = section.intersection(shapely.box(0, -9, 9, 9)).simplify(0.002).segmentize(0.045)
    half = shapely.orient_polygons(half)
    points, following = chain([np.array(ring.coords)[:-1] for ring in (half.exterior, *half.interiors)])
    mesh, _, _ = triangulate(points @ [1, 1j], following, np.zeros(len(points), dtype=int), 1e-6, np.radians(20), str)
    x = [0, patch[2] / 4, patch[2] / 2, patch[2], 0.6, span / 2]
    nodes, wedges, loads = {}, [], {}

    def node(along, point):
        return nodes.setdefault((round(along, 7), round(point.real, 7), round(point.imag, 7)), len(nodes) + 1)

    for near, far in pairwise(x):
        for ends in mesh.points[mesh.triangles]:
            sides = list(zip(ends, np.roll(ends, -1), strict=True))
            middles, centre = [(a + b) / 2 for a, b in sides], (near + far) / 2
            layers = ((near, ends), (far, ends), (near, middles), (far, middles), (centre, ends))
            wedges.append([node(along, point) for along, layer in layers for point in layer])
            for (a, b), middle in zip(sides, middles, strict=True):
                width = min(a.real, patch[1]) - max(b.real, patch[0])
                on_top = middle.imag > 0.72 and half.exterior.distance(shapely.Point(middle.real, middle.imag)) < 1e-6
                if centre < patch[2] / 2 and width > 0 and on_top:
                    # A face of eight nodes takes a pressure as -1/12 at its corners and 1/3 between them.
                    face = [(near, a), (near, b), (far, a), (far, b), (near, middle), (far, middle)]
                    for place, share in zip([*face, (centre, a), (centre, b)], [-1] * 4 + [4] * 4, strict=True):
                        loads[node(*place)] = loads.get(node(*place), 0) + share * width * (far - near)
    held = [(i, d) for (u, y, z), i in nodes.items() for d, on in enumerate((u == 0, y == 0, u == x[-1]), 1) if on]
    deck = [
        "*NODE",
        *(f"{i},{u},{y},{z}" for (u, y, z), i in nodes.items()),
        "*ELEMENT,TYPE=C3D15,ELSET=E",
        *(",".join(map(str, [i, *wedge])) for i, wedge in enumerate(wedges, 1)),
        "*MATERIAL,NAME=C\n*ELASTIC\n19e9,0.2\n*SOLID SECTION,ELSET=E,MATERIAL=C\n*BOUNDARY",
        *(f"{i},{d},{d}" for i, d in held),
        "*STEP\n*STATIC\n*CLOAD",
        *(f"{i},3,{-force / 2 * share / sum(loads.values()):.5f}" for i, share in loads.items()),
        "*EL FILE\nS\n*END STEP\n",
    ]
    (folder / "deck.inp").write_text("\n".join(deck))
    subprocess.run(["ccx", "deck"], cwd=folder, check=True, capture_output=True, timeout=120)
    table = (folder / "deck.frd").read_text().split("STRESS")[1].split("\n -3")[0].splitlines()
    stress = {int(row[3:13]): (float(row[13:25]), float(row[25:37])) for row in table if row.startswith(" -1")}
    return np.max([stress[i] for (u, y, z), i in nodes.items() if u == 0 and abs(z - 0.74) < 1e-3], axis=0)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_the_edge_loop_is_on_the_safe_side_of_calculix(tmp_path):
    """Five of Gemert's loops, with a wheel on each of the outer two."""
    narrow = {"geometry.width": "1.6 m", "print.loops": 5, "tendons.bottom.count": 4, "tendons.top.count": 3}
    design = gemert(narrow)
    rings, side = design.result.parts[0].shape.profile(0).rings, 0.1 + 2 * 0.06
    patch = (0.65 - side / 2, 0.65 + side / 2, side)
    along, across = solid_stresses(tmp_path, shapely.Polygon(rings[0], rings[1:]), 2.4, patch, 1.2 * 7000)
    ours = lines(design, "deck-bending")
    wheel = ours["σ_t"] - ours["q_d"] * ours["l_p"] ** 2 / (2 * ours["t"] ** 2)
    assert across <= wheel <= 1.25 * across
    assert along <= lines(design, "deck-layers")["σ_x"] <= 1.5 * along
