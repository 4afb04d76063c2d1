"""What the reader of a bridge's report must know: assumptions, what is not checked, and warnings."""

from collections.abc import Iterator

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.core.display import show
from spanwise.core.units import GRAVITY
from spanwise.geometry import outline
from spanwise.geometry.tendons import stressing_order
from spanwise.materials.factors import FOOTBRIDGE
from spanwise.systems.printed_bridge import printed_concrete
from spanwise.systems.printed_bridge.plating import PlateDeck
from spanwise.systems.printed_bridge.structure import SQUARE, Structure, skew

MIN_SLENDERNESS = 4.0
"""Span over height, below which plane sections are a poor guide to the stresses."""

NARROW = 2.0
"""Width over height, below which no plate can twist as stiffly as a box does."""

MIN_FINISH_DENSITY = 1800.0
"""In kg/m³, an assumption: a little under that of the asphalt or concrete that can spread a wheel's load at 45°."""


def _plate(deck: PlateDeck) -> Iterator[str]:
    yield "The deck is an uncracked orthotropic plate with its cells smeared evenly, on rigid bearings that slide."
    yield (
        f"Forces are averaged over each of {deck.strips} strips, at most {show(deck.width.max() / deck.strips, 'm', 3)}"
        " wide and counted from -y. A check takes a strip's force per metre times the width, on the whole section."
    )


def _rounds(structure: Structure) -> str:
    rounds = structure.bridge.tendons.stressing_rounds
    return "one round" if rounds == 1 else f"{rounds} equal rounds"


def _solid(structure: Structure) -> Iterator[str]:
    bridge = structure.bridge
    yield "The deck is an uncracked, isotropic solid of the real geometry, whole across its joints and end blocks."
    yield (
        f"Stresses in walls and bonds are averaged over {show(bridge.analysis.averaging, 'm')} of span. The worksheet "
        "on averaging shows what half and twice that length would give."
    )
    yield (
        f"Each bearing is {show(bridge.bearings.length, 'm')} long, rocks freely and is a bed of springs. In plan the "
        "start is held along the span, and both ends across it. The bearings let the deck swell and shrink."
    )
    names = ", ".join(structure.form.tendons[index].name for index in stressing_order(structure.form.tendons))
    yield f"The tendons are stressed on falsework in {_rounds(structure)}, each in this order: {names}."
    yield "A joint counts as closed if the mean stress through each flange, over the averaging length, is no tension."
    if parapet := bridge.parapet:
        posts = f"posts {show(parapet.post_spacing, 'm')} apart, on square bases"
        yield f"Each parapet stands on {posts if parapet.post_spacing > parapet.width else 'a continuous, stiff base'}."
        if parapet.post_spacing > parapet.width:
            yield (
                "The solid has one post at mid-span and one near each end, and spreads the others. "
                "The peaks that those three give in the diagram along the span hold at every post."
            )
    kind = "plate" if isinstance(structure.deck, PlateDeck) else "beam"
    yield f"The SCIA, SAF and IFC files hold a {kind} on line supports, which gives no part of the verdict."


def _model(structure: Structure) -> Iterator[str]:
    if structure.bridge.analysis.is_solid:
        yield from _solid(structure)
    elif isinstance(structure.deck, PlateDeck):
        yield from _plate(structure.deck)
    else:
        yield "The deck is a simply supported Timoshenko beam with torsion, uncracked, bearing along its whole width."
        yield "Plane sections stay plane and the section keeps its shape."
    if not structure.bridge.analysis.is_solid:
        yield "This model rests on a rigid line under the whole width of each end face, whatever [bearings] gives."
    if structure.bridge.analysis.model != "beam":
        yield "Stresses across the width are nominal ones, linear over each wall or bond, without the peak at a notch."
        yield "A bond between beads is as strong in tension as in shear. No test or code rule confirms that."


def _loads(structure: Structure) -> Iterator[str]:
    loads = structure.bridge.loads
    yield "Wind acts evenly on the deck. Snow and wind are the given pressures, not derived from a site."
    yield (
        f"A force along the deck of {loads.horizontal_crowd:.0%} of the crowd, or {loads.horizontal_vehicle:.0%} of a "
        "vehicle, acts both ways, and the bearing at x = 0 holds it. The shares are assumptions."
    )
    if structure.bridge.parapet:
        yield (
            f"The rails take {show(structure.resolved.rail_load, 'N/m')} sideways or downward, with the crowd but not "
            "with a vehicle. Confirm that value. Wheels stand against the parapets, and the crowd on the whole width."
        )
    if loads.accidental_vehicle:
        yield (
            "The accidental vehicle stands alone on the bridge, with all load factors 1. "
            "It is checked with the normal γ_c, which is on the safe side."
        )


def _anchorage(structure: Structure) -> Iterator[str]:
    if structure.bridge.end_blocks:
        yield "The end blocks hold the ties that their worksheet asks for. Its steel stress and lever arms are assumed."
    else:
        plate = show(structure.resolved.anchor_plate, "m")
        yield f"Each tendon has a rigid steel plate of {plate} square, or its share of one, on the printed walls."


def assumptions(structure: Structure) -> Iterator[str]:
    """Yield what the calculation takes for granted."""
    bridge = structure.bridge
    yield from _model(structure)
    yield from _anchorage(structure)
    yield "Beads that touch are bonded along that line."
    yield f"Load factors follow {FOOTBRIDGE[bridge.code.annex].source} for {bridge.code.consequence_class}."
    if bridge.code.annex == "EN":
        yield "The recommended factors and point load were not compared with the standard's text: confirm them."
    yield "Clause numbers and default factors come from secondary sources, not from the standards' own text."
    yield "Tendons are unbonded, straight and free in their voids. They gain no force as the deck bends."
    yield "The concrete has its full strength and modulus when the tendons are stressed, on the final supports."
    yield "Every station is checked as if it were a joint, with no tensile strength in service and no cohesion."
    yield "Friction, the bond between beads, the vehicle and the printer's limits are assumptions unless you set them."
    yield from _loads(structure)
    if bridge.analysis.model != "beam":
        yield f"A segment is lifted in {structure.resolved.slings} slings on a spreader that loads them evenly."


def _beyond_screening(structure: Structure) -> Iterator[str]:
    """What only the solid checks."""
    bridge = structure.bridge
    if isinstance(structure.deck, PlateDeck):
        yield "The deck's bending under a wheel together with the cells' distortion: each is checked by itself."
        yield "Shear along a bond together with the tension and shear across it: each is checked by itself."
    else:
        yield "Bending across the width, distortion of the cells, and shear in the bonds as the prestress spreads."
    yield "The cells' local bending and crushing over the bearings and round the anchors, which can govern by far."
    yield "The walls and bonds while the tendons are stressed one by one."
    if bridge.bearings.kind == "pads":
        yield "The stresses that pads cause in the printed walls, since this model bears along its whole width."
    if bridge.parapet:
        yield "The local bending of the edge cells under the parapets."


def not_checked(structure: Structure) -> Iterator[str]:
    """Yield what the engineer must still verify by other means."""
    bridge, loads = structure.bridge, structure.bridge.loads
    if bridge.end_blocks:
        yield "The end blocks' shear and bending along the span, and the detailing of their ties."
        yield "Cracking of the end blocks, which would shed stress to the walls, and local opening at their faces."
    else:
        yield "The steel anchor plates themselves, and splitting of the unreinforced walls behind them."
        yield "The deck under a wheel at its free ends, where the load spreads one way only. End blocks support it."
    if not bridge.analysis.is_solid:
        yield from _beyond_screening(structure)
    else:
        yield f"Stressing other than in {_rounds(structure)}, in the report's order. Fewer rounds can crack the bonds."
    yield "The bearings themselves, the abutments, and local buckling of thin walls."
    if bridge.parapet:
        yield "The parapets themselves and their fixings."
    else:
        yield "Parapets and the load on their rails: the design file has no [parapet]."
    yield "Temperature differences, restrained shrinkage, fatigue, impact, fire and the loss of a tendon."
    yield "Frost, de-icing salt and the tendons' protection against corrosion."
    yield "Stability of the fresh concrete during printing, transport, and hoisting the assembled bridge."
    if bridge.analysis.model != "beam":
        yield "Turning a segment over, and the local pressure of the slings."
    else:
        yield "Lifting a segment."
    absent = {
        "vertical wind": loads.wind_vertical,
        "horizontal wind": loads.wind_horizontal,
        "snow": loads.snow,
        "a service vehicle": loads.service_vehicle or loads.vehicle,
        "an accidental vehicle": loads.accidental_vehicle,
    }
    if names := [name for name, given in absent.items() if not given]:
        yield f"Loads that the design file does not give: {', '.join(names)}."
    if bridge.shell:
        yield "The outer shell, its fixings, and the torque from wind on it."


def _drawn_path(structure: Structure, drawn: Floats) -> Iterator[str]:
    printing, printed = structure.bridge.print, structure.form.printed
    if unused := sorted({"pattern", "turning_radius"} & printing.model_fields_set):
        yield f"print.path gives the pattern, so {' and '.join(f'print.{key}' for key in unused)} is not used."
    path = printed.toolpath.points[0]
    across, up = np.ptp(path, axis=0) / np.ptp(drawn, axis=0)
    if max(abs(across - 1), abs(up - 1)) > 0.005:
        yield f"print.path is stretched {across:.3g} times across and {up:.3g} times up. Look at where its beads touch."
    length = np.linalg.norm(np.diff([*path, *path[: int(printed.toolpath.closed)]], axis=0), axis=1).sum()
    if (surplus := length * printing.filament_width / printed.body.profile(0).area - 1) > 0.01:
        yield f"The beads overlap, so the printer lays {surplus:.0%} more concrete than the loads and quantities count."


def _screening(structure: Structure) -> Iterator[str]:
    height, width = outline.heights(structure.form.corners).max(), structure.deck.width.max()
    if isinstance(structure.deck, PlateDeck):
        yield "A plate misses the stresses at the ends. Leave out analysis.model to check the solid."
        if width < NARROW * height:
            yield f"The deck is under {NARROW:g} times as wide as it is high, which a plate models only roughly."
        return
    yield "A beam does not check the cells across the width. Leave out analysis.model to check the solid."
    if width > structure.bridge.geometry.span:
        yield "The deck is wider than its span, so it does not act as one beam under uneven load."
    if (angle := skew(structure.deck)) > SQUARE:
        yield f"A beam model does not show how a skew of {show(angle, 'rad', 3)} draws shear to the obtuse corners."


def warnings(structure: Structure) -> Iterator[str]:
    bridge, geometry = structure.bridge, structure.bridge.geometry
    unused = [key for key in ("width", "height", "end_width", "end_height") if getattr(geometry, key) is not None]
    if geometry.corners and unused:
        yield f"geometry.corners gives the outline, so {', '.join(f'geometry.{key}' for key in unused)} is not used."
    if bridge.print.path:
        yield from _drawn_path(structure, np.array(bridge.print.path))
    yield from printed_concrete.warnings(bridge.concrete)
    if bridge.end_blocks and bridge.tendons.anchor_plate is not None:
        yield "The anchors bear on the end blocks, so tendons.anchor_plate is not used. See end_blocks.anchor_plate."
    if bridge.bearings.kind == "strip" and {"pads", "pad_width"} & bridge.bearings.model_fields_set:
        yield 'The bearing is a strip, so bearings.pads and bearings.pad_width are not used. Set kind = "pads".'
    if bridge.loads.finish < (least := MIN_FINISH_DENSITY * GRAVITY * bridge.loads.finish_thickness):
        yield (
            f"A finish of {show(bridge.loads.finish_thickness, 'm')} that spreads a wheel's load weighs at least "
            f"{show(least, 'N/m2', 3)}. Raise loads.finish, or lower loads.finish_thickness."
        )
    if geometry.span < MIN_SLENDERNESS * outline.heights(structure.form.corners).max():
        yield f"The span is under {MIN_SLENDERNESS:g} times the height, so beam theory gives only rough stresses."
    if not bridge.analysis.is_solid:
        yield from _screening(structure)
    elif not bridge.end_blocks:
        yield "Without [end_blocks] the printed walls take the anchors and the bearings, which they seldom can."
    if structure.resolved.initial_force > 0.8 * bridge.tendons.f_pk * bridge.tendons.area:
        yield "The tendon stress is above 0.8 f_pk, outside the range of the relaxation formula."
