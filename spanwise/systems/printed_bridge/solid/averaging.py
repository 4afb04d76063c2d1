"""How much the verdict on the walls and bonds depends on the length over which their stresses are averaged."""

from dataclasses import dataclass

from spanwise.analysis.check import Check
from spanwise.analysis.sheet import Sheet
from spanwise.core.display import show
from spanwise.result import Value, Worksheet
from spanwise.systems.printed_bridge.printed_concrete import TENSILE_FRACTILE
from spanwise.systems.printed_bridge.solid import stressing
from spanwise.systems.printed_bridge.solid.stresses import Averaged
from spanwise.systems.printed_bridge.structure import Structure

FRACTURE_ENERGY = 30.0
"""In N/m. Our assumption for a fine mortar."""


@dataclass(frozen=True)
class Sensitivity:
    """The `checks` of the walls and bonds at the design's own length, and what other lengths make of them."""

    checks: tuple[Check, ...]
    worksheet: Worksheet
    values: tuple[Value, ...]
    warnings: tuple[str, ...]


def _checks(averaged: Averaged) -> tuple[Check, ...]:
    return (*averaged.checks(), *stressing.checks(averaged))


def _highest(checks: tuple[Check, ...]) -> Check:
    return max(checks, key=lambda check: check.utilisation)


def _characteristic_length(sheet: Sheet, structure: Structure) -> float:
    """Return Hillerborg's length, which measures the zone over which a forming crack sheds a peak of stress."""
    modulus = sheet.given("E_c", structure.bridge.concrete.modulus, "Pa", "modulus")
    energy = sheet.given("G_F", FRACTURE_ENERGY, "N/m", "fracture energy, an assumption")
    f_ctk = sheet.given("f_ctk", structure.strengths.f_ctk_along, "Pa", "along the filament")
    f_ctm = sheet.let("f_ctm", f"f_ctk / {TENSILE_FRACTILE}", f_ctk / TENSILE_FRACTILE, "Pa", "estimated mean")
    return sheet.let("l_ch", "E_c * G_F / f_ctm^2", modulus * energy / f_ctm**2, "m", "characteristic length")


def sensitivity(averaged: Averaged) -> Sensitivity:
    """Check the walls and bonds at half and twice the length, and at the mix's own if that is shorter than half."""
    sheet = Sheet()
    length = sheet.given("l_a", averaged.length, "m", "length of span over which stresses are averaged")
    of_mix = _characteristic_length(sheet, averaged.analysed.structure)
    lengths = {"half": length / 2, "given": length, "twice": 2 * length}
    if of_mix < length / 2:
        lengths = {"mix": of_mix, **lengths}
    words = {
        "mix": "this mix's characteristic length",
        "half": "half the length",
        "given": "the length",
        "twice": "twice the length",
    }
    checks = {
        name: _checks(averaged if name == "given" else Averaged(averaged.analysed, each))
        for name, each in lengths.items()
    }
    highest = {name: _highest(own) for name, own in checks.items()}

    headings = [
        f"{show(each, 'm', 3)}, {'the verdict' if name == 'given' else words[name]}" for name, each in lengths.items()
    ]
    table = [("Utilisation, averaged over", *headings)]
    for same in zip(*checks.values(), strict=True):
        table.append((same[0].title, *(f"{check.utilisation:.3f}" for check in same)))

    values = [Value("averaging_length", "Length of span over which stresses are averaged", length, "m")]
    for name in ("half", "given", "twice"):
        label = f"Utilisation of walls and bonds, averaged over {words[name]}"
        values.append(Value(f"utilisation_{name}_averaging", label, highest[name].utilisation))

    warnings = [
        f"Averaged over {show(lengths[name], 'm', 3)}, {words[name]}, {check.id} fails at {check.utilisation:.3f}. "
        "The pass relies on the concrete shedding a very local stress. Confirm that by tests, or design with a "
        "shorter analysis.averaging."
        for name, check in highest.items()
        if highest["given"].ok and not check.ok
    ]
    worksheet = Worksheet("Averaging along the span", "From the solid model", sheet.steps(), tuple(table))
    return Sensitivity(checks["given"], worksheet, tuple(values), tuple(warnings[:1]))
