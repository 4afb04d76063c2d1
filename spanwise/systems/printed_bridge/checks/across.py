"""Bending and shear across the width, which only the plate gives. The cells carry them as a Vierendeel frame."""

from collections.abc import Iterator, Sequence

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.concrete import plain_strength
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats
from spanwise.systems.printed_bridge.plate_effects import Strips

FORCES = (
    ("n_y", "N/m", "1/m", "tension across the width"),
    ("m_y", "Nm/m", "1/m2", "hogging moment across the width"),
    ("v_y", "N/m", "1/m", "shear force across the width"),
)


def _stress(solved: Strips, forces: Floats, symbol: str, per_unit: Sequence[Floats], what: str) -> Sheet:
    """`per_unit` is (points, 3) at each station. Every strip is taken to hold the worst point of any cell.

    That covers part of what the smeared plate misses, such as a wheel on one web. The docs compare it with solids.
    """
    sheet, factors = solved.sheet("ultimate"), np.empty_like(forces)
    for place, station in enumerate(solved.nodes):
        factors[:, place] = per_unit[station][(forces[:, place] @ per_unit[station].T).argmax(axis=1)]
    for i, (name, unit, factor_unit, note) in enumerate(FORCES):
        sheet.given(name, forces[..., i, None], unit, f"{note}, mean over the strip")
        sheet.given(
            f"k_{name[0]}", factors[..., i, None], factor_unit, f"{what} for a unit {name}, by a plane-strain slice"
        )
    sheet.let(symbol, "k_n * n_y + k_m * m_y + k_v * v_y", np.einsum("cpi,cpi->cp", factors, forces)[..., None], "Pa")
    return sheet


def checks(solved: Strips) -> Iterator[Check]:
    structure, slices = solved.structure, solved.summed.deck.slices
    mix, gamma_c = structure.bridge.concrete, structure.bridge.code.factors.concrete
    forces = solved.effects["ultimate"].sums.of(solved.across)
    sheet = _stress(solved, forces, "σ_t", [each.bead for each in slices], "nominal tension in the worst wall")
    plain_strength(sheet, "f_ctd", structure.strengths.f_ctk_along, gamma_c, "along the filament")
    yield sheet.check("across-beads", "Bending and shear across the width", "EN 1992-1-1 12.3.1", "σ_t", "f_ctd")
    if not structure.form.printed.bonds:
        return
    for id, kind, per_unit, what in (
        ("across-bond-tension", "σ", [each.bond for each in slices], "tension"),
        ("across-bond-shear", "τ", [each.slip for each in slices], "shear"),
    ):
        sheet = _stress(solved, forces, f"{kind}_Ed", per_unit, f"nominal {what} in the worst bond")
        f_ctd = plain_strength(sheet, "f_ctd", structure.strengths.f_ctk, gamma_c, "across the layers")
        share = sheet.given("c_b", mix.bead_bond, "", "bond factor, an assumption")
        sheet.let(f"{kind}_Rd", "c_b * f_ctd", share * f_ctd, "Pa")
        title = f"Bonds between beads, {what} across the width"
        yield sheet.check(id, title, "EN 1992-1-1 12.3.1, with the bond factor", f"{kind}_Ed", f"{kind}_Rd")
