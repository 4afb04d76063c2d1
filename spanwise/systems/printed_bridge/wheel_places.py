"""Where the solid model has wheels besides those along the edges. Only a solid feels which wall a wheel stands on."""

from collections.abc import Iterator

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.geometry import outline
from spanwise.geometry.shapes import between
from spanwise.systems.printed_bridge.form import Form
from spanwise.systems.printed_bridge.inputs import Bridge

NEAR_AN_EDGE = 3
"""How many half loops from each edge are tried near the ends."""


def local_length(bridge: Bridge) -> float:
    """Return the length of span on which the solid must be accurate: the averaging length, or three beads if less."""
    return min(bridge.analysis.averaging, 3 * bridge.print.filament_width)


def _inset(bridge: Bridge) -> float:
    """Return how far from each end of the printed part a wheel stands, to add its stress to that of the end."""
    printed = bridge.geometry.span - 2 * (bridge.end_blocks.length if bridge.end_blocks else 0.0)
    return min(1.4 * local_length(bridge), printed / 4)


def lines_across(bridge: Bridge, form: Form) -> tuple[float, float, float]:
    """Return the x of the three lines on which wheels move across the deck: near each end, and at mid-span."""
    start, end = form.x[form.joints[[0, -1]]].tolist()
    return start + _inset(bridge), (start + end) / 2, end - _inset(bridge)


def half_loops(form: Form, x: float, loops: int) -> Floats:
    """Return the y of the middle of each loop and of each joint between two, on the deck at `x`."""
    left, right = between(form.x, form.corners, x)[2:, 0]
    return np.linspace(right, left, 2 * loops + 1)[1:-1]


def vehicle_places(bridge: Bridge, form: Form, loops: int, play: float) -> Iterator[tuple[str, float, str, int, float]]:
    """Yield the name and x of a line, the name of an edge, a number, and how far in from that edge a vehicle stands.

    At mid-span it crosses the whole of its `play`, a loop at a time. Near the ends it stays by the edges.
    """
    start, middle, end = lines_across(bridge, form)
    loop = float(outline.widths(form.corners).max()) / loops
    by_the_edge = sorted({0.0, min(loop, play) / 2})
    crossing = [*np.arange(loop / 2, play / 2, loop).tolist(), play / 2]
    for line, x, places in (("start", start, by_the_edge), ("middle", middle, crossing), ("end", end, by_the_edge)):
        for edge in ("left", "right"):
            yield from ((line, x, edge, number, inward) for number, inward in enumerate(places))
