"""A footbridge of 3D-printed concrete segments, held together by straight unbonded tendons."""

from spanwise.systems.family import Family
from spanwise.systems.printed_bridge.assessment import assess
from spanwise.systems.printed_bridge.inputs import Bridge
from spanwise.systems.printed_bridge.structure import design

FAMILY = Family(
    summary="A footbridge of 3D-printed concrete segments, held together by straight unbonded tendons.",
    inputs=Bridge,
    example={
        "name": "Printed footbridge",
        "code": {"annex": "NL", "consequence_class": "CC1"},
        "geometry": {"span": "6.5 m", "width": "3.52 m", "height": "1 m"},
        "print": {"layout": "even", "filament_width": "80 mm"},
        "tendons": {"area": "200 mm2", "initial_force": "220 kN", "bottom": {"from_face": "0.2 m"}},
        "end_blocks": {},
        "lifting": {"slings": 10},
        "loads": {
            "finish": "2.5 kN/m2",
            "finish_thickness": "120 mm",
            "crowd": "5 kN/m2",
            "wind_vertical": "0.45 kN/m2",
        },
    },
    design=design,
    assess=assess,
    featured=True,
    screening={"analysis.model": "beam"},
)
