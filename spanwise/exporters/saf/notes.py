"""What the engineer must know before trusting the imported model, and the figures for which SAF has no column."""

from collections.abc import Iterator, Sequence

from spanwise.analysis.model import Model, PatchLoad
from spanwise.core.table_writing import Cell
from spanwise.exporters.plate_equivalents import HEAD_STIFFENING
from spanwise.exporters.saf.names import Names
from spanwise.exporters.saf.outlines import Outline
from spanwise.exporters.saf.workbook import MEGA, MILLI, Grid
from spanwise.exporters.solid_plates import SolidPlate, stiffness_terms
from spanwise.result import Result

SHEET = "Read me"

_WEIGHT = "Self-weight is applied as loads: do not add it again."
_ALWAYS = (
    "Notes from Spanwise. This sheet is no part of SAF, and may be deleted.",
    _WEIGHT,
    "Tendons are not modelled. Any prestress is given as equivalent loads.",
    "An envelope takes at most one case from each exclusive group. Check that your program does not sum them all.",
    "The combinations carry their own factors. Set the annex and the groups' load types before you generate others.",
)
_PLATES = (
    "SAF cannot hold orthotropic stiffness. Each plate is a solid one with an equivalent thickness and material.",
    "It has the real weight, and the real bending and axial stiffness along the stiffer axis.",
    "It has the real twisting stiffness if your program uses the G modulus as given.",
    "It differs across that axis and in shear, which changes deflections and the spread of moments and reactions.",
    "For those, make the plates orthotropic with the true terms below. Stresses in the equivalent plate mean nothing.",
    "Axis 1 is the plate's local x. D is bending, A membrane and S transverse shear. 66 goes with engineering strain.",
)


def summary(result: Result, outlines: Sequence[Outline]) -> str:
    """For the description, which the receiving program shows."""
    model = result.model
    lines = [_WEIGHT]
    if result.solid or not result.confirmed:
        lines.append("This model only screens: it misses the stresses in the walls and bonds at the ends.")
    if model.plates:
        lines.append("Plates are isotropic equivalents.")
    if any(outline.change for outline in outlines):
        lines.append("Some sections are not the true shape.")
    return " ".join([*lines, f"See the workbook's sheet '{SHEET}'."])


def sheet(model: Model, names: Names, outlines: Sequence[Outline], solids: Sequence[SolidPlate]) -> Grid:
    lines = list(_ALWAYS)
    lines += [f"Section {n}: {item.change}" for n, item in zip(names.sections, outlines, strict=True) if item.change]
    if any(section.material.category == "timber" for section in model.sections):
        lines.append("Timber is isotropic here. Its G goes with the given It and the shear areas below, and no others.")
    if any(isinstance(load, PatchLoad) for case in model.load_cases for load in case.loads):
        lines.append("Patch and line loads on plates are split into free point forces with the same resultant.")
    if any(support.head for support in model.supports):
        lines.append(f"A rigid head is a plate {HEAD_STIFFENING:,.0f} times as stiff, linked rigidly to its support.")
    grid: list[Sequence[Cell]] = [[line] for line in lines]
    if model.plates:
        grid += [[], *([line] for line in _PLATES), [], *_plates(model, names, solids)]
    if model.sections:
        grid += [[], ["SAF has no column for shear areas."], ["Section", "Ay [m2]", "Az [m2]"]]
        grid += [[n, s.shear_area_y, s.shear_area_z] for n, s in zip(names.sections, model.sections, strict=True)]
    return grid


def _plates(model: Model, names: Names, solids: Sequence[SolidPlate]) -> Iterator[list[Cell]]:
    captions = [f"{term} [{'MNm' if term.startswith('D') else 'MN/m'}]" for term in solids[0].terms()]
    yield ["Plates of material", "Stiffness", "Depth [mm]", *captions]
    for section, solid, name in zip(model.plate_sections, solids, names.solids, strict=True):
        yield [name, "real", section.depth / MILLI, *(term / MEGA for term in stiffness_terms(section).values())]
        yield [name, "as written", solid.thickness / MILLI, *(term / MEGA for term in solid.terms().values())]
