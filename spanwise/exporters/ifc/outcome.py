"""What a design came to, as IFC properties: the verdict, and each part's share of the impacts."""

from collections.abc import Iterator

import ifcopenshell

from spanwise.lca.impacts import Contribution, Impacts, total
from spanwise.lca.property_sets import Property, euro, kilogram
from spanwise.result import Result


def accounts(result: Result) -> list[Impacts]:
    """An account for each part: its share, by mass, of its material's lines. Together they make the whole."""
    lines: list[list[Contribution]] = [[] for _ in result.parts]
    for material in result.impacts.materials:
        masses = {index: part.mass for index, part in enumerate(result.parts) if part.material.name == material}
        # Lines of a material that is in no part fall on all new parts, so that the sum still holds.
        masses = masses or {index: part.mass for index, part in enumerate(result.parts) if not part.existing}
        whole = sum(masses.values())
        for index, mass in masses.items():
            lines[index] += (line.times(mass / whole) for line in result.impacts.of(material).contributions)
    return [Impacts(part.name, tuple(own)) for part, own in zip(result.parts, lines, strict=True)]


def verification(result: Result) -> Iterator[Property]:
    holding = "PASS" if result.confirmed else "SCREENING"
    yield Property("Verdict", "IfcLabel", holding if result.ok else "FAIL")
    yield Property("Confirmed", "IfcBoolean", result.confirmed)
    if result.checks:
        yield Property("GoverningCheck", "IfcLabel", result.governing.id)
        yield Property("GoverningUtilisation", "IfcRatioMeasure", result.governing.utilisation)
    for name in dict.fromkeys(check.id for check in result.checks):
        worst = max(check.utilisation for check in result.checks if check.id == name)
        yield Property(f"Utilisation_{name}", "IfcRatioMeasure", worst)
    for name, lines in (("NotChecked", result.not_checked), ("Warnings", result.warnings)):
        if lines:
            yield Property(name, "IfcText", " | ".join(lines))


def totals(file: ifcopenshell.file, impacts: Impacts) -> Iterator[Property]:
    """The whole structure's figures. They stay out of the elements' sets, where a sum would count them twice."""
    if impacts.gwp:
        yield Property("GWP", "IfcMassMeasure", total(impacts.gwp), kilogram(file))
    if impacts.shadow_cost_by_module:
        yield Property("ShadowCost", "IfcMonetaryMeasure", total(impacts.shadow_cost_by_module), euro(file))
    if impacts.missing_indicators:
        yield Property("ShadowCost_MissingIndicators", "IfcText", ", ".join(impacts.missing_indicators))
    if impacts.reuse_credit:
        yield Property("ReuseCredit", "IfcMonetaryMeasure", impacts.reuse_credit, euro(file))
