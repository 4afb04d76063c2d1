"""How much the verdict on the walls and bonds depends on the length over which their stresses are averaged."""

from spanwise.analysis.sheet import Sheet
from spanwise.result import Value, Worksheet
from spanwise.systems.printed_bridge.solid.stresses import Averaged


def sensitivity(averaged: Averaged) -> tuple[Worksheet, tuple[Value, ...]]:
    """Return every utilisation at half the length, at the length itself and at twice it, and the worst of each."""
    sheet, values = Sheet(), []
    for name, words, each in (
        ("half", "half the length", Averaged(averaged.analysed, averaged.length / 2)),
        ("given", "the length", averaged),
        ("twice", "twice the length", Averaged(averaged.analysed, averaged.length * 2)),
    ):
        sheet.given(f"l_{name}", each.length, "m", words + ", which gives the verdict" * (each is averaged))
        symbols = [f"u_{name}_{number}" for number in range(1, len(each.peaks) + 1)]
        for symbol, peak in zip(symbols, each.peaks, strict=True):
            sheet.given(symbol, peak.utilisation, "", peak.criterion.title.lower())
        worst = max(peak.utilisation for peak in each.peaks)
        sheet.let(f"u_{name}", f"max({', '.join(symbols)})", worst, "", "the highest utilisation")
        values.append(Value(f"utilisation_{name}_averaging", f"Walls and bonds, averaged over {words}", worst))
    length = Value("averaging_length", "Length of span over which stresses are averaged", averaged.length, "m")
    return Worksheet("Averaging along the span", "From the solid model", sheet.steps()), (length, *values)
