"""The design file of a printed bridge."""

from typing import Literal

from spanwise.core.inputs import Table, setting
from spanwise.materials.factors import Annex, ConsequenceClass, Psi
from spanwise.systems.family import DesignFile, Export
from spanwise.systems.printed_bridge.environment import Environment
from spanwise.systems.printed_bridge.load_inputs import Loads, Parapet
from spanwise.systems.printed_bridge.printed_concrete import Concrete

Corner = tuple[float, float]
Quadrilateral = tuple[Corner, Corner, Corner, Corner]
_RECTANGLE = [["-1.76 m", "0 m"], ["1.76 m", "0 m"], ["1.76 m", "0.8 m"], ["-1.76 m", "0.8 m"]]


class Factors(Table):
    permanent_a: float | None = setting("γ_G in (6.10a)", None, low=1, high=3, example=1.35)
    permanent_b: float | None = setting("ξ γ_G in (6.10b)", None, low=1, high=3, example=1.15)
    permanent_favourable: float | None = setting("γ_G,inf", None, low=0.5, high=1, example=1.0)
    traffic: float | None = setting("γ_Q for the crowd, point load and vehicle", None, low=1, high=3, example=1.35)
    other: float | None = setting("γ_Q for wind and snow", None, low=1, high=3, example=1.5)
    psi_crowd: Psi | None = setting("ψ0, ψ1, ψ2 of the crowd", None, low=0, high=1, example=[0.4, 0.4, 0])
    psi_point: Psi | None = setting("ψ0, ψ1, ψ2 of the point load", None, low=0, high=1, example=[0, 0, 0])
    psi_vehicle: Psi | None = setting("ψ0, ψ1, ψ2 of the vehicle", None, low=0, high=1, example=[0, 0, 0])
    psi_wind: Psi | None = setting("ψ0, ψ1, ψ2 of wind", None, low=0, high=1, example=[0.3, 0.2, 0])
    psi_snow: Psi | None = setting("ψ0, ψ1, ψ2 of snow", None, low=0, high=1, example=[0, 0, 0])
    prestress_unfavourable: float = setting("γ_P where prestress does harm; it is 1 where it helps", 1.2, low=1, high=2)
    concrete: float = setting("γ_c", 1.5, low=1, high=3)


class Code(Table):
    annex: Annex = setting('"EN" for the recommended factors, or "NL" for the Dutch annex', "EN")
    consequence_class: ConsequenceClass = setting('"CC1", "CC2" or "CC3"', "CC2")
    design_life: float = setting(
        "For the yearly impacts in IFC", "100 years", unit="years", low="1 year", high="500 years"
    )
    factors: Factors = setting("Each of these replaces the factor that follows from the annex and the class", {})


class Corners(Table):
    start: Quadrilateral = setting("Four [y, z] at x = 0", unit="m", low="-100 m", high="100 m", example=_RECTANGLE)
    middle: Quadrilateral = setting("At mid-span", unit="m", low="-100 m", high="100 m", example=_RECTANGLE)
    end: Quadrilateral = setting("At the far end", unit="m", low="-100 m", high="100 m", example=_RECTANGLE)


class Geometry(Table):
    span: float = setting(
        "Of the deck, square between its end faces. The bearings lie within it",
        unit="m",
        low="1 m",
        high="60 m",
        example="6.5 m",
    )
    width: float | None = setting("At mid-span", None, unit="m", low="0.3 m", high="20 m", example="3.52 m")
    height: float | None = setting("At mid-span", None, unit="m", low="0.1 m", high="5 m", example="0.8 m")
    end_width: float | None = setting(
        "At the supports; the width by default", None, unit="m", low="0.3 m", high="20 m", example="3.4 m"
    )
    end_height: float | None = setting(
        "At the supports, under a level deck; the height by default",
        None,
        unit="m",
        low="0.1 m",
        high="5 m",
        example="0.7 m",
    )
    interpolation: Literal["linear", "smooth"] = setting('From the ends to mid-span: "linear" or "smooth"', "linear")
    wave_amplitude: float = setting("Both edges swing out and in by this much", "0 m", unit="m", low="0 m", high="2 m")
    waves: float = setting("Number of full sine waves along the span", 1.5, low=0.5, high=6)
    skew: float = setting(
        "Between the axis and the square to the supports", "0 deg", unit="deg", low="-45 deg", high="45 deg"
    )
    segments: int = setting("Number of printed pieces along the span", 6, low=2, high=15)
    corners: Corners | None = setting("The outline by its corners, in place of the widths and heights", None)


class Print(Table):
    pattern: Literal["loops", "truss"] = setting('"loops", as in Gemert, or "truss"', "loops")
    layout: Literal["gemert", "even"] = setting(
        'Default numbers of loops and tendons: "gemert", or "even" for a tendon in every void at any width', "gemert"
    )
    filament_width: float = setting("Width of the bead", "60 mm", unit="m", low="10 mm", high="300 mm")
    layer_height: float = setting("Thickness of one layer", "10 mm", unit="m", low="2 mm", high="100 mm")
    loops: int | None = setting(
        "Loops, or peaks of the truss; by default it follows from the width", None, low=2, high=100, example=11
    )
    turning_radius: float | None = setting(
        "Of the path's corners; 5/6 of the filament by default", None, unit="m", low="5 mm", high="1 m", example="50 mm"
    )
    path: tuple[Corner, ...] | None = setting(
        "Your own centre line in place of the pattern: a DXF or 3dm file, or a list of [y, z]",
        None,
        unit="m",
        example=[["0 m", "0 m"], ["2 m", "0 m"], ["2 m", "0.7 m"], ["0 m", "0.7 m"], ["0 m", "0 m"]],
        drawn=True,
    )
    path_unit: str | None = setting("The unit of that file, if it states none", None, example="mm")


class Printer(Table):
    bed_length: float = setting("Usable length of the bed", "9 m", unit="m", low="0.1 m", high="100 m")
    bed_width: float = setting("Usable width of the bed", "4.5 m", unit="m", low="0.1 m", high="100 m")
    max_height: float = setting("Tallest print", "2.8 m", unit="m", low="0.1 m", high="100 m")
    max_mass: float = setting("Heaviest segment that can be lifted", "10 t", unit="kg", low="10 kg", high="1000 t")
    max_overhang: float = setting("Lean of a wall from the vertical", "25 deg", unit="deg", low="1 deg", high="60 deg")
    min_turning_radius: float | None = setting(
        "Tightest turn; half the filament by default", None, unit="m", low="1 mm", high="1 m", example="30 mm"
    )
    speed: float = setting("Of the nozzle, in the G-code", "100 mm/s", unit="m/s", low="1 mm/s", high="2 m/s")
    flow: float = setting("Multiplies the extruded volume in the G-code", 1.0, low=0.1, high=10)
    header: tuple[str, ...] = setting("Lines of G-code before each segment", [])
    footer: tuple[str, ...] = setting("Lines of G-code after each segment", [])


class TendonRow(Table):
    count: int | None = setting("At most one to a void", None, low=0, high=200, example=6)
    from_face: float | None = setting(
        "To the tendon, at the anchors; a quarter of the height by default",
        None,
        unit="m",
        low="10 mm",
        high="5 m",
        example="0.2 m",
    )


class Tendons(Table):
    area: float = setting("Steel in one unbonded tendon", "150 mm2", unit="mm2", low="10 mm2", high="5000 mm2")
    f_pk: float = setting("Tensile strength", "1860 MPa", unit="MPa", low="500 MPa", high="2500 MPa")
    f_p01k: float | None = setting(
        "0.1% proof stress; 0.85 f_pk by default", None, unit="MPa", low="400 MPa", high="2500 MPa", example="1640 MPa"
    )
    modulus: float = setting("Of the steel", "195 GPa", unit="GPa", low="150 GPa", high="220 GPa")
    relaxation: float = setting("ρ_1000 of low-relaxation strand", "2.5 %", unit="%", low="0 %", high="10 %")
    anchor_set: float = setting("Draw-in of the wedges", "6 mm", unit="m", low="0 mm", high="30 mm")
    initial_force: float | None = setting(
        "Per tendon, after anchoring; 0.65 f_pk by default", None, unit="kN", low="1 kN", high="10 MN", example="190 kN"
    )
    stressing_rounds: int = setting(
        "The tendons must get their force in this many equal rounds, in the order that the report gives",
        4,
        low=1,
        high=20,
    )
    diameter: float | None = setting(
        "With its sheath; by default that of a bare strand",
        None,
        unit="m",
        low="3 mm",
        high="200 mm",
        example="15.7 mm",
    )
    cover: float = setting("Least gap to the wall of the void", "10 mm", unit="m", low="0 mm", high="200 mm")
    anchor_plate: float | None = setting(
        "Without end blocks: side of a square steel plate on the printed walls; half the end's height by default",
        None,
        unit="m",
        low="30 mm",
        high="2.5 m",
        example="0.4 m",
    )
    bottom: TendonRow = setting("The row above the soffit; its default count follows print.layout", {})
    top: TendonRow = setting("The row below the deck; its default count follows print.layout", {})


class EndBlocks(Table):
    length: float = setting("Of each block, within the span", "0.4 m", unit="m", low="0.1 m", high="5 m")
    anchor_plate: float = setting("Side of the square plate", "120 mm", unit="m", low="30 mm", high="1 m")
    f_ck: float = setting("Compressive strength at stressing", "30 MPa", unit="MPa", low="5 MPa", high="90 MPa")
    modulus: float = setting("Short-term modulus", "33 GPa", unit="GPa", low="2 GPa", high="80 GPa")
    density: float = setting("With reinforcement", "2500 kg/m3", unit="kg/m3", low="500 kg/m3", high="4000 kg/m3")
    steel_stress: float = setting(
        "In the ties under design loads, low to keep cracks fine; an assumption",
        "250 MPa",
        unit="MPa",
        low="50 MPa",
        high="500 MPa",
    )
    max_steel: float = setting(
        "The most ties that fit, as a share of the area they cross; an assumption",
        "4 %",
        unit="%",
        low="0.1 %",
        high="8 %",
    )


class Shell(Table):
    gap: float = setting("Between the deck's side and the shell", "20 mm", unit="m", low="1 mm", high="1 m")
    wave_amplitude: float = setting("The outer face swells by twice this", "0 m", unit="m", low="0 m", high="1 m")
    waves: float = setting("Number of swellings along the span", 2.0, low=0.5, high=6)


class Bearings(Table):
    kind: Literal["strip", "pads"] = setting('"strip", under the whole width of the soffit, or "pads"', "strip")
    length: float = setting("Along the span, from the deck's end inward", "0.1 m", unit="m", low="20 mm", high="2 m")
    pads: int = setting("At each end, each in the middle of an equal share of the soffit's width", 2, low=2, high=40)
    pad_width: float = setting("Of one pad, across the span", "0.4 m", unit="m", low="50 mm", high="10 m")
    modulus: float = setting(
        "Of the bearing in compression; an assumption", "100 MPa", unit="MPa", low="1 MPa", high="50 GPa"
    )
    thickness: float = setting("Of the bearing; an assumption", "20 mm", unit="m", low="2 mm", high="300 mm")


class Lifting(Table):
    slings: int | None = setting(
        "Evenly across the width, on a spreader; by default one for every second loop", None, low=2, high=100, example=6
    )
    dynamic_factor: float = setting("Multiplies the segment's weight", 1.3, low=1, high=5)
    strength_share: float = setting("The share of its strength that the concrete has reached", 0.8, low=0.05, high=1)


class Analysis(Table):
    model: Literal["auto", "solid", "beam", "plate"] = setting(
        '"auto" or "solid" gives the verdict. "beam" and "plate" are quicker, but only screen a design', "auto"
    )
    averaging: float = setting(
        "The solid's stresses are averaged over this length of span", "0.2 m", unit="m", low="0.05 m", high="0.25 m"
    )

    @property
    def is_solid(self) -> bool:
        return self.model in ("auto", "solid")


class Limits(Table):
    deflection: float = setting(
        "The span over this is the most that the deck may sag or hog", 250.0, low=50, high=10000
    )
    frequency: float = setting("Lowest natural frequency", "5 Hz", unit="Hz", low="0.1 Hz", high="1000 Hz")


class Bridge(DesignFile):
    code: Code = setting("The design code", {})
    geometry: Geometry = setting("The outline: x runs along the span, y across it, and z up")
    print: Print = setting("The print path", {})
    printer: Printer = setting("The printer's limits and G-code. The defaults are assumptions: set your own", {})
    concrete: Concrete = setting("The printed concrete. The defaults are those of the Gemert mix", {})
    tendons: Tendons = setting("Straight, unbonded tendons in the voids", {})
    end_blocks: EndBlocks | None = setting("Cast blocks for the anchors; off unless this table is present", None)
    shell: Shell | None = setting(
        "A printed skin on both sides that carries no load; off unless this table is present", None
    )
    bearings: Bearings = setting("What the deck rests on at each end", {})
    parapet: Parapet | None = setting(
        "Along both edges. The defaults are assumptions; off unless this table is present", None
    )
    lifting: Lifting = setting("Lifting a segment before it is prestressed. The defaults are assumptions", {})
    loads: Loads = setting("Characteristic loads. Self-weight follows from the geometry", {})
    analysis: Analysis = setting("The structural model", {})
    limits: Limits = setting("Serviceability", {})
    environment: Environment = setting("Carbon and shadow cost", {})
    export: Export = setting("Options of the exported files", {})
