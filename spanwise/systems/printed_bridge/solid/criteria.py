"""What the walls and bonds of the solid must satisfy, each as a measure of the stresses on one cut."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from spanwise.analysis.concrete import plain_strength
from spanwise.analysis.sheet import Sheet
from spanwise.analysis.solid.cuts import ACROSS, ALONG, SHEAR, SLIP
from spanwise.core.arrays import Floats, Ints
from spanwise.systems.printed_bridge.structure import Structure


@dataclass(frozen=True)
class Stress:
    """One stress that a criterion reads. `rows` says where a cut has it at each of its two ends."""

    symbol: str
    note: str
    rows: tuple[int, int]
    worst: Literal["high", "low", "either"]


@dataclass(frozen=True, eq=False)
class Criterion:
    """The `demand` follows from the `stresses`, on its first axis, as the `formula` says. It may not pass `limit`.

    `sheet` holds the lines that give the limit, which is its last.
    """

    id: str
    title: str
    clause: str
    of_bonds: bool
    stresses: tuple[Stress, ...]
    formula: str
    demand: Callable[[Floats], Floats]
    sheet: Sheet

    @property
    def limit(self) -> float:
        return self.sheet.steps()[-1].value

    @property
    def symbol(self) -> str:
        """Of the limit."""
        return self.sheet.steps()[-1].symbol

    @property
    def rows(self) -> Ints:
        """(stresses, 2)"""
        return np.array([stress.rows for stress in self.stresses])

    def cuts(self, count: int, bonds: int) -> Ints:
        """Return the cuts that it applies to, of `count` whose last are the `bonds`."""
        return np.arange(count - bonds, count) if self.of_bonds else np.arange(count - bonds)

    def demands(self, stresses: Floats) -> Floats:
        """Return the demand (..., 2) at both ends of cuts with the `stresses` (..., 7)."""
        return self.demand(np.moveaxis(stresses[..., self.rows], -2, 0))


def _rows(rows: slice) -> tuple[int, int]:
    return rows.start, rows.start + 1


def _greater_principal(first: Floats, second: Floats | float, shear: Floats) -> Floats:
    return np.asarray((first + second) / 2 + np.sqrt(((first - second) / 2) ** 2 + shear**2))


def _walls(structure: Structure) -> list[Criterion]:
    strengths, gamma_c = structure.strengths, structure.bridge.code.factors.concrete
    note = "along the filament at the wall's face, N / t ± 6 M / t²"
    across = Stress("σ_s", note, _rows(ACROSS), "high")
    along = Stress("σ_x", "along the span at that face", _rows(ALONG), "high")
    shear = Stress("τ", "shear in the wall at that face", _rows(SHEAR), "either")
    lowest = [Stress(each.symbol, each.note, each.rows, "low") for each in (across, along)]

    tension, mixed, compression = Sheet(), Sheet(), Sheet()
    plain_strength(tension, "f_ctd", strengths.f_ctk_along, gamma_c, "along the filament")
    ratio = strengths.f_ctk_along / strengths.f_ctk
    mixed.given("k", ratio, "", "tensile strength along the filament, over that across the layers")
    plain_strength(mixed, "f_ctd", strengths.f_ctk_along, gamma_c, "along the filament")
    plain_strength(compression, "f_cd", strengths.f_ck, gamma_c, "across the layers")
    clause = "EN 1992-1-1 12.3.1"
    return [
        Criterion(
            "across-beads", "Walls, bending across the width", clause, False, (across,),
            "max(σ_s, 0)", lambda s: np.maximum(s[0], 0), tension,
        ),
        Criterion(
            "wall-tension", "Walls, principal tension", clause, False, (across, along, shear),
            "(σ_s + k * σ_x) / 2 + sqrt(((σ_s - k * σ_x) / 2)^2 + k * τ^2)",
            lambda s: _greater_principal(s[0], ratio * s[1], np.sqrt(ratio) * s[2]), mixed,
        ),
        Criterion(
            "wall-compression", "Walls, principal compression", clause, False, (*lowest, shear),
            "-(σ_s + σ_x) / 2 + sqrt(((σ_s - σ_x) / 2)^2 + τ^2)",
            lambda s: _greater_principal(-s[0], -s[1], s[2]), compression,
        ),
    ]  # fmt: skip


def _bonds(structure: Structure) -> list[Criterion]:
    mix, sheet = structure.bridge.concrete, Sheet()
    gamma_c = structure.bridge.code.factors.concrete
    f_ctd = plain_strength(sheet, "f_ctd", structure.strengths.f_ctk, gamma_c, "across the layers")
    share = sheet.given("c_b", mix.bead_bond, "", "bond factor, an assumption")
    sheet.let("f_bd", "c_b * f_ctd", share * f_ctd, "Pa")
    normal = Stress("σ_n", "square to the bond at its end, N / c ± 6 M / c²", _rows(ACROSS), "high")
    slip = Stress("τ_s", "mean shear in the bond, across the span", (SLIP, SLIP), "either")
    shear = Stress("τ_x", "mean shear in the bond, along the span", _rows(SHEAR), "either")
    clause = "EN 1992-1-1 12.3.1, with the bond factor"
    return [
        Criterion(
            "across-bond-tension", "Bonds between beads, tension", clause, True, (normal,),
            "max(σ_n, 0)", lambda s: np.maximum(s[0], 0), sheet,
        ),
        Criterion(
            "across-bond-shear", "Bonds between beads, shear", clause, True, (slip, shear),
            "sqrt(τ_s^2 + τ_x^2)", lambda s: np.hypot(s[0], s[1]), sheet,
        ),
        Criterion(
            "bond-principal", "Bonds between beads, tension with shear", clause, True, (normal, slip, shear),
            "σ_n / 2 + sqrt((σ_n / 2)^2 + τ_s^2 + τ_x^2)",
            lambda s: _greater_principal(s[0], 0.0, np.hypot(s[1], s[2])), sheet,
        ),
    ]  # fmt: skip


def criteria(structure: Structure) -> list[Criterion]:
    """Return the criteria of the walls, and those of the bonds if the section has any."""
    return [*_walls(structure), *(_bonds(structure) if structure.form.printed.bonds else ())]
