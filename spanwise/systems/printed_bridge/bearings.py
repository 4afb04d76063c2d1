"""Where the deck rests on its bearings."""

from dataclasses import dataclass

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.systems.printed_bridge.form import Form
from spanwise.systems.printed_bridge.inputs import Bridge

LONGEST = 0.1
"""The most that a bearing's length may be of the span."""

Range = tuple[float, float]


@dataclass(frozen=True)
class Bearing:
    """The part of the soffit that bears at one end. Every range runs from low to high, in m.

    `y` has one range for a strip, or one for each pad, at the deck's end face. Over the length `x` they follow the
    soffit of a skewed or tapered deck, and so keep their `shares` of its width, which count from the edge at -y.
    `stiffness` is the pressure for a unit settlement, in N/m³.
    """

    x: Range
    y: tuple[Range, ...]
    shares: tuple[Range, ...]
    stiffness: float

    def soffit(self, form: Form) -> Floats:
        """Return the corners (x, y, z) of each strip or pad, as (pads, 4, 3), anticlockwise from above."""
        lines = []
        for x in self.x:
            right, left = (
                np.array([x, np.interp(x, form.x, corner[:, 0]), np.interp(x, form.x, corner[:, 1])])
                for corner in (form.corners[:, 0], form.corners[:, 1])
            )
            lines.append(right + np.array(self.shares)[..., None] * (left - right))
        near, far = lines
        return np.stack([near[:, 0], far[:, 0], far[:, 1], near[:, 1]], axis=1)


def _require_short(bridge: Bridge) -> None:
    length = bridge.bearings.length
    longest = LONGEST * bridge.geometry.span
    if bridge.end_blocks and length > bridge.end_blocks.length + 1e-9:
        raise SpanwiseError(
            f"a bearing of {show(length, 'm')} reaches past the end block, under the printed walls",
            f"Give at most {show(min(bridge.end_blocks.length, longest), 'm')}, or raise end_blocks.length.",
            key="bearings.length",
        )
    if length > longest + 1e-9:
        raise SpanwiseError(
            f"a bearing of {show(length, 'm')} takes over {LONGEST:.0%} of the span, so it is no simple support",
            f"Give at most {show(longest, 'm')}.",
            key="bearings.length",
        )


def _shares(bridge: Bridge, width: float) -> tuple[Range, ...]:
    """Return the shares of a soffit of this `width` that bear."""
    given = bridge.bearings
    if given.kind == "strip":
        return ((0.0, 1.0),)
    if given.pads * given.pad_width > width + 1e-9:
        raise SpanwiseError(
            f"{given.pads} pads of {show(given.pad_width, 'm')} overlap under a soffit that is {show(width, 'm')} wide",
            f"Give at most {show(np.floor(width / given.pads * 1e3) / 1e3, 'm')}, or use fewer bearings.pads.",
            key="bearings.pad_width",
        )
    half = given.pad_width / width / 2
    centres = [(pad + 0.5) / given.pads for pad in range(given.pads)]
    return tuple((centre - half, centre + half) for centre in centres)


def bearings(bridge: Bridge, form: Form) -> tuple[Bearing, Bearing]:
    """Return the bearing at x = 0 and the one at the far end. Each lies under the deck, from its end face inward."""
    _require_short(bridge)
    given = bridge.bearings
    span = bridge.geometry.span

    def under(station: int, x: Range) -> Bearing:
        right, left = form.corners[station, :2, 0].tolist()
        width = left - right
        shares = _shares(bridge, width)
        y = tuple((right + low * width, right + high * width) for low, high in shares)
        return Bearing(x, y, shares, given.modulus / given.thickness)

    return under(0, (0.0, given.length)), under(-1, (span - given.length, span))
