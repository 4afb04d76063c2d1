"""Bridges that the tests share: the Gemert case, one variant of each kind of geometry, and a small bridge.

A solid model of the Gemert bridge takes seconds. So it is screened here, and SMALL stands for the confirmed verdict.
"""

from functools import cache
from pathlib import Path

import spanwise
from spanwise.core.design_file import overridden
from spanwise.exporters.study.design_text import design_text
from spanwise.systems.family import family_named

GEMERT = Path(__file__).parent / "cases" / "bridge-gemert.toml"


def corners(*points):
    return [[f"{y} m", f"{z} m"] for y, z in points]


END = corners((-1.6, 0.05), (1.6, 0.05), (1.76, 0.8), (-1.76, 0.8))
BEAM = {"analysis.model": "beam"}
PLATE = {"analysis.model": "plate"}
ON_BEAM = "--set=analysis.model=beam"
VARIANTS = {
    "straight": BEAM,
    "tapered": BEAM | {"geometry.end_height": "0.65 m", "geometry.end_width": "3.4 m", "geometry.segments": 3},
    "sinusoidal": BEAM | {"geometry.wave_amplitude": "60 mm", "geometry.segments": 2},
    "skewed": PLATE | {"geometry.skew": "15 deg"},
    "truss": {
        **BEAM,
        "print.pattern": "truss",
        "print.loops": 5,
        "tendons.bottom.count": 5,
        "tendons.top.count": 3,
        "tendons.area": "300 mm2",
        "tendons.initial_force": "380 kN",
    },
    "corners": {
        **BEAM,
        "geometry.corners": {
            "start": END,
            "middle": corners((-1.6, 0), (1.6, 0), (1.76, 0.86), (-1.76, 0.82)),
            "end": END,
        },
        "geometry.interpolation": "smooth",
        "geometry.segments": 2,
    },
    "complete": {
        **BEAM,
        "end_blocks": {},
        "shell.wave_amplitude": "50 mm",
        "geometry.segments": 3,
        "loads.snow": "0.56 kN/m2",
        "loads.wind_horizontal": "1.2 kN/m2",
    },
    "failing": BEAM | {"tendons.area": "93 mm2", "tendons.initial_force": "150 kN", "loads.vehicle": {}},
}


TEMPLATE = {"format": 1, "family": "printed-bridge", **family_named("printed-bridge").example}
SHRUNK = {
    "geometry.span": "4 m",
    "geometry.width": "1.3 m",
    "geometry.height": "0.7 m",
    "geometry.segments": 2,
    "tendons.initial_force": "170 kN",
    "concrete.f_ck": "20 MPa",
    "concrete.f_ctk": "1.5 MPa",
}
SMALL = overridden(TEMPLATE, SHRUNK)
"""It passes on its solid, which takes about a second."""


def gemert(changes=None):
    """Return the Gemert case on the beam, unless `changes` names another model."""
    return spanwise.build(GEMERT, BEAM | (changes or {}))


@cache
def variant(name):
    return gemert(VARIANTS[name]).result


def small_file(folder):
    """Save the small bridge in `folder`, and return its path."""
    path = folder / "small.toml"
    path.write_text(design_text(SMALL, "A small bridge."), encoding="utf-8")
    return path


def shrunk(family):
    """Return the overrides that make the template of any `family` quick to confirm."""
    return SHRUNK if family == "printed-bridge" else {}


def modelled(result):
    """Return the quantities that have parts. A bridge's ties and parapets are counted, but not drawn."""
    return [row for row in result.quantities if row.material not in ("Reinforcement of end blocks", "Steel parapets")]
