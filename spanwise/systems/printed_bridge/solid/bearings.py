"""What the solid puts on its bearings."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis import concrete
from spanwise.analysis.check import Check
from spanwise.analysis.combinations import extremes
from spanwise.analysis.sheet import Sheet
from spanwise.result import Reaction
from spanwise.systems.printed_bridge.solid.analysis import Analysed


def reactions(analysed: Analysed) -> Iterator[Reaction]:
    """Yield the force at each end in each load case, to a thousandth of a newton."""
    for end, support in enumerate(("start", "end")):
        forces = (analysed.end_reactions[:, end, :3].round(3) + 0.0).tolist()
        for case, (x, y, z) in zip(analysed.structure.cases, forces, strict=True):
            yield Reaction(support, case.name, (x, y, z))


def pressure(analysed: Analysed) -> Check:
    """Return the check of the concrete that rests on a bearing, with no credit for the concrete round it."""
    structure, seats = analysed.structure, analysed.seats
    sums = extremes(structure.model, "ultimate", analysed.seat_reactions)

    def place(seat: int) -> str:
        low, high = seats[seat].across
        return f"the bearing at x = {sum(seats[seat].along) / 2:.3f} m, from y = {low:.2f} to {high:.2f} m"

    sheet, gamma_c = Sheet(place, sums), structure.bridge.code.factors.concrete
    force = sheet.given("R_Ed", sums.of(analysed.seat_reactions), "N", "reaction on this pad or piece of the strip")
    area = np.bincount(analysed.supports.seats, analysed.supports.areas).astype(float)
    sheet.given("A_b", area, "m2", "area of the soffit that rests on it")
    sheet.let("σ_c", "R_Ed / A_b", force / area, "Pa")
    if blocks := structure.bridge.end_blocks:
        concrete.compressive_strength(sheet, blocks.f_ck, gamma_c, "strength of the block")
    else:
        concrete.plain_strength(sheet, "f_cd", structure.strengths.f_ck, gamma_c, "of the printed concrete")
    return sheet.check("bearing-pressure", "Concrete on the bearings", "EN 1992-1-1 6.7", "σ_c", "f_cd")
