"""The pictures are read back as XML and measured."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from spanwise.exporters.report.charts import Bar, stacked_bars
from spanwise.exporters.report.diagrams import plot
from spanwise.exporters.report.drawings import draw
from spanwise.geometry.figures import Diagram, Dimension, Drawing, Marker, Region, Series, Shading


def find(svg, tag):
    return etree.fromstring(str(svg)).findall(f"{{http://www.w3.org/2000/svg}}{tag}")


def texts(svg):
    return [element.text for element in find(svg, "text")]


def points(path):
    return np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get("d")), dtype=float)


@given(st.integers(300, 20000), st.integers(300, 3000))
def test_a_drawing_is_to_scale_upright_and_within_its_frame(width, height):
    corners = np.array([[0, 0], [width, 0], [0, height]]) / 1000 - 5
    origin, right, top = map(tuple, corners)
    items = (Region((corners,)), Dimension(origin, right, "below"), Dimension(origin, top, "left", 1))
    svg = draw(Drawing("wedge", "Wedge", items))
    a, b, c = points(find(svg, "path")[0])
    assert (b[0] - a[0]) / (a[1] - c[1]) == pytest.approx(width / height, rel=0.02)
    frame = [float(size) for size in etree.fromstring(str(svg)).get("viewBox").split()[2:]]
    assert (np.array([a, b, c]) > 0).all()
    assert (np.array([a, b, c]) < frame).all()
    assert texts(svg) == [str(width), str(height)]


@pytest.mark.parametrize("downward", [False, True])
def test_a_diagram_gives_its_peak_on_the_right_side(downward):
    x = np.linspace(0, 6, 13)
    svg = plot(Diagram("m", "Moment", "Nm", x, (Series("M", 10e3 * x * (6 - x) / 2),), downward))
    assert "max 45 kNm at 3 m" in texts(svg)  # qL²/8
    curve = points(find(svg, "path")[-1])
    assert (curve[6, 1] > curve[0, 1]) == downward


@pytest.mark.parametrize(("values", "legend"), [([0, 0], "0 kN"), ([2e3, np.nan], "not defined everywhere")])
def test_flat_and_broken_curves_are_drawn(values, legend):
    svg = plot(Diagram("v", "Shear", "N", np.array([0.0, 2.0]), (Series("V", np.array(values, dtype=float)),)))
    assert legend in texts(svg)
    assert "nan" not in svg


def test_bars_are_in_proportion_and_negative_parts_go_left():
    fills = {"a": "#111", "b": "#222", "c": "#333"}
    svg = stacked_bars("Carbon", "kg", [Bar("Deck", {"a": 30, "b": -20, "c": 10}, "20")], fills)
    (a, a_width), (b, b_width), (c, c_width) = (
        (float(rect.get("x")), float(rect.get("width"))) for rect in find(svg, "rect")[-3:]
    )
    assert (a_width, b_width) == pytest.approx((3 * c_width, 2 * c_width), abs=0.05)
    assert (b + b_width, c) == pytest.approx((a, a + a_width), abs=0.05)


def test_a_solvers_rounding_gets_no_tick_and_no_peak():
    curve = Series("m_x", np.array([0, 900, -0.05]))
    svg = plot(Diagram("m", "Moment", "Nm", np.array([0.0, 1.0, 2.0]), (curve,)))
    assert not any("−" in text for text in texts(svg) if text)
    assert "m_x" not in svg and ">x</tspan>" in svg


def test_shading_darkens_up_to_1_and_sets_apart_what_is_above():
    values = [0.0, 0.05, 0.55, 1.0, 1.001, float("nan")]
    triangles = np.array([[[x, 0], [x + 1, 0], [x, 1]] for x in range(len(values))], dtype=float)
    items = (Shading(triangles, np.array(values), "Bond <tension>"), Marker((4.3, 0.3), "worst"))
    svg = draw(Drawing("stress", "Stress", items))
    *within, above = paths = find(svg, "path")
    assert [path.get("d").count("M") for path in paths] == [2, 1, 1, 2]
    colours = [list(bytes.fromhex(path.get("fill")[1:])) for path in within]
    assert sum(colours[0]) > sum(colours[1]) > sum(colours[2])
    assert all(blue > green > red for red, green, blue in colours)
    red, _, blue = bytes.fromhex(above.get("fill")[1:])
    assert red > 200 > 50 > blue
    assert {"Bond <tension>", "0", "1", "above 1"} <= set(texts(svg))
    assert find(svg, "circle")
