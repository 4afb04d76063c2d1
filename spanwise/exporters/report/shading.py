"""Utilisations as colours in a drawing, with their legend.

From 0 to 1 the scale is one hue that darkens, so it reads in grey and with any colour blindness. Above 1 it is orange.
"""

import numpy as np
from markupsafe import Markup

from spanwise.core.arrays import Floats
from spanwise.exporters.report import svg

LEGEND_HEIGHT = 50.0

_WITHIN = ("#e6eff7", "#d0e1f2", "#b7d4ea", "#94c4df", "#6aaed6", "#4a98c9", "#2e7ebc", "#1764ab", "#084a91", "#08306b")
_EXCEEDED = "#ff6a00"
_COLOURS = (*_WITHIN, _EXCEEDED)
_SWATCH_WIDTH = 30.0
_SWATCH_HEIGHT = 10.0


def patches(polygons: Floats, utilisations: Floats) -> Markup:
    """Return one path for each colour of the `polygons` (k, n, 2), which are in page coordinates.

    A utilisation of exactly 1 is within the scale. One that is not a number is drawn as exceeded. The highest
    utilisations are drawn last, so that nothing hides them.
    """
    upper_limits = np.arange(1, len(_WITHIN) + 1) / len(_WITHIN)
    steps = np.searchsorted(upper_limits, utilisations)
    # Overlapping polygons in one path cancel each other unless they all run the same way round.
    x = polygons[..., 0]
    y = polygons[..., 1]
    is_reversed = (x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1)).sum(axis=1) < 0
    polygons = np.where(is_reversed[:, None, None], polygons[:, ::-1], polygons)
    paths = []
    for step in np.unique(steps):
        outlines = "".join(svg.trace(polygon, closed=True) for polygon in polygons[steps == step])
        # The thin stroke closes the hairlines that a browser leaves between neighbours.
        paths.append(svg.element("path", d=outlines, fill=_COLOURS[step], stroke=_COLOURS[step], stroke_width=0.4))
    return Markup().join(paths)


def legend(label: str, top: float) -> list[Markup]:
    """Return the colour scale under its `label`, centred on the page in a band of `LEGEND_HEIGHT` below `top`."""
    left = (svg.WIDTH - _SWATCH_WIDTH * (len(_WITHIN) + 2)) / 2
    swatch_top = top + 17
    figure_level = swatch_top + _SWATCH_HEIGHT + 9

    def swatch(place: int, colour: str) -> Markup:
        x = left + place * _SWATCH_WIDTH
        return svg.element("rect", x=x, y=swatch_top, width=_SWATCH_WIDTH, height=_SWATCH_HEIGHT, fill=colour)

    marks = [svg.label(svg.WIDTH / 2, top + 7, label, "middle")]
    marks += [swatch(place, colour) for place, colour in enumerate(_WITHIN)]
    for place in range(0, len(_WITHIN) + 1, 2):
        marks.append(svg.label(left + place * _SWATCH_WIDTH, figure_level, f"{place / len(_WITHIN):g}", "middle"))
    apart = len(_WITHIN) + 1
    marks.append(swatch(apart, _EXCEEDED))
    marks.append(svg.label(left + (apart + 0.5) * _SWATCH_WIDTH, figure_level, "above 1", "middle"))
    return marks
