"""A comparison arranged as the lines of a table and the bars of charts."""

from collections.abc import Callable, Iterator, Sequence

from spanwise.core.units import YEAR
from spanwise.exporters.comparison import Cell, Line, Listing
from spanwise.lca.impacts import total
from spanwise.studies.comparison import Candidate, modules, warnings

_CARBON = "kg CO2e/m²"
_Read = Callable[[Candidate], float | None]


def _sum(design: Candidate, stages: str, biogenic: bool = False) -> float | None:
    by_module = design.gwp_biogenic if biogenic else design.emitted
    chosen = {module: value for module, value in by_module.items() if module[0] in stages}
    return total(chosen) if chosen else None


def _verdict(design: Candidate) -> str:
    if not design.result.ok:
        return "FAILS"
    return "pass" if design.result.confirmed else "screening"


def _lines(designs: Sequence[Candidate]) -> Iterator[Line]:
    def figures(
        group: str,
        label: str,
        unit: str,
        decimals: int,
        read: _Read,
        partial: Callable[[Candidate], bool] = lambda design: False,
        major: bool = False,
    ) -> Line:
        cells = tuple(Cell.of(read(design), decimals, partial(design)) for design in designs)
        return Line(group, label, unit, cells, major)

    def words(label: str, read: Callable[[Candidate], str], major: bool = False) -> Line:
        """With spaces for hyphens, so that a narrow column breaks between words."""
        return Line(
            "Structure",
            label,
            "",
            tuple(Cell(read(design), read(design).replace("-", " ")) for design in designs),
            major,
        )

    def module(name: str) -> _Read:
        return lambda design: design.emitted.get(name)

    def incomplete(design: Candidate) -> bool:
        return design.carbon_is_partial

    yield figures("Duty", "Span", "m", 2, lambda d: d.duty.span)
    yield figures("Duty", "Finish", "kN/m²", 2, lambda d: d.duty.finish / 1e3)
    yield figures("Duty", "Imposed load", "kN/m²", 2, lambda d: d.duty.imposed / 1e3)
    yield figures("Duty", "Design life", "years", 0, lambda d: d.result.design_life and d.result.design_life / YEAR)
    yield figures("Structure", "Depth", "mm", 0, lambda d: d.duty.depth * 1e3)
    yield figures("Structure", "Mass", "kg/m²", 1, lambda d: d.mass)
    yield words("Governing check", lambda d: d.result.governing.id)
    worst = [design.result.governing for design in designs]
    yield Line("Structure", "Utilisation", "", tuple(Cell(c.utilisation, c.shown_utilisation) for c in worst))
    yield words("Checks", _verdict, major=True)
    group = "Carbon without biogenic"
    for name in modules(designs):
        yield figures(group, name, _CARBON, 1, module(name))
    yield figures(group, "Total A1 to A5", _CARBON, 1, lambda d: _sum(d, "A"), incomplete, major=True)
    yield figures(group, "Total A to C", _CARBON, 1, lambda d: _sum(d, "ABC"), incomplete, major=True)
    group = "In no total"
    yield figures(group, "Biogenic, stored in A", _CARBON, 1, lambda d: _sum(d, "A", biogenic=True))
    yield figures(group, "Biogenic, released in C", _CARBON, 1, lambda d: _sum(d, "C", biogenic=True))
    yield figures(group, "Module D", _CARBON, 1, module("D"))
    yield figures("Cost", "Shadow cost", "€/m²", 2, lambda d: d.shadow_cost, lambda d: d.shadow_cost_is_partial)
    yield figures("Cost", "Price", "€/m²", 0, lambda d: d.price, major=True)


def listing(designs: Sequence[Candidate]) -> Listing:
    return Listing(
        labels=tuple(design.label for design in designs),
        results=tuple(design.result for design in designs),
        lines=tuple(_lines(designs)),
        carbon=tuple(design.emitted for design in designs),
        stored=tuple(_sum(design, "A", biogenic=True) for design in designs),
        warnings=warnings(designs),
    )
