"""What the solid puts on its bearings."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis import concrete
from spanwise.analysis.check import Check
from spanwise.analysis.combinations import extremes
from spanwise.analysis.envelopes import envelopes_of
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.result import Reaction, Worksheet
from spanwise.systems.printed_bridge.solid.analysis import Analysed

MOST_PADS = 5
"""The most pads whose columns fit on a page. The diagram of the reactions shows any number."""


def reactions(analysed: Analysed) -> Iterator[Reaction]:
    """Yield the force at each end in each load case, to a thousandth of a newton."""
    for end, support in enumerate(("start", "end")):
        forces = (analysed.end_reactions[:, end, :3].round(3) + 0.0).tolist()
        for case, (x, y, z) in zip(analysed.structure.cases, forces, strict=True):
            yield Reaction(support, case.name, (x, y, z))


def _worksheet(analysed: Analysed, end: int) -> Worksheet:
    structure = analysed.structure
    is_own = np.array([seat.end == end for seat in analysed.seats])
    middle = np.mean([seat.across for seat in analysed.seats if seat.end == end])
    springs = analysed.supports
    upward = analysed.solution.reactions[..., 2] * (springs.ends == end)
    columns = {"Force (kN)": upward.sum(axis=1), "Moment about x (kNm)": upward @ (springs.points[:, 1] - middle)}
    if structure.bridge.bearings.kind == "pads" and is_own.sum() <= MOST_PADS:
        for number, forces in enumerate(analysed.seat_reactions[:, is_own].T, 1):
            columns[f"Pad {number} (kN)"] = forces
    by_case = np.array(list(columns.values())) / 1e3

    rows: dict[str, list[int]] = {}
    for index, case in enumerate(structure.cases):
        rows.setdefault(f"{case.group}, any place" if case.has_wheels else case.name, []).append(index)
    table = [("Load case", *columns)]
    table += [(name, *map(_range, by_case[:, cases])) for name, cases in rows.items()]
    least, most = envelopes_of(structure.model, "ultimate").bounds(by_case)
    table.append(("Design values, ultimate", *map(_range, np.hstack([least, most]))))
    note = "Upward on the deck, unfactored but for the last row. Pads count from -y, and a positive moment lifts +y"
    return Worksheet(f"Bearings at the {('start', 'far end')[end]}", note, (), tuple(table))


def _range(values: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{value:z.1f}" for value in (values.min(), values.max())))


def worksheets(analysed: Analysed) -> tuple[Worksheet, ...]:
    """Return for each end what sizes its bearings and abutment: the force, its moment, and the force on each pad."""
    return tuple(_worksheet(analysed, end) for end in (0, 1))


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
