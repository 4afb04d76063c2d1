"""Our figures from the solid that another solver can confirm, and how to read each from its results."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from spanwise.analysis.solid.cuts import ALONG
from spanwise.analysis.solid.loads import sag_gauges
from spanwise.analysis.solid.model import Outcome, Reading, SolidRecord
from spanwise.core.arrays import Bools, Floats
from spanwise.systems.printed_bridge.actions import weight_cases
from spanwise.systems.printed_bridge.solid.analysis import solid_model
from spanwise.systems.printed_bridge.solid.criteria import Criterion
from spanwise.systems.printed_bridge.solid.effects import flanges
from spanwise.systems.printed_bridge.solid.stresses import Averaged


def _highest(criterion: Criterion, bonds: int, outcome: Outcome) -> float:
    cuts = criterion.cuts(outcome.stresses.shape[1], bonds)
    return float(criterion.demands(outcome.stresses[:, cuts]).max())


def _flange_stress(window: int, cuts: Bools, outcome: Outcome) -> float:
    return float(outcome.stresses[window, -len(cuts) :][cuts, ALONG].mean())


def _reaction(end: int, outcome: Outcome) -> float:
    return float(outcome.reactions[end])


def _sag(gauge: int, outcome: Outcome) -> float:
    return float(outcome.sags[gauge])


def _outcome(averaged: Averaged, factors: Mapping[str, float]) -> Outcome:
    analysed = averaged.analysed
    row: Floats = np.array([factors.get(case.name, 0.0) for case in analysed.structure.cases])
    sags = [
        gauge.values[0, :, 2] @ (analysed.solution.rise[gauge.nodes] @ row) @ gauge.body.splines.values(gauge.x)[0]
        for gauge in sag_gauges(analysed.supports.solid)
    ]
    return Outcome(averaged.under(row), row @ analysed.end_reactions[..., 2], np.array(sags))


def _whole_bridge(averaged: Averaged, prestressed: Mapping[str, float]) -> Iterator[Reading]:
    structure = averaged.analysed.structure
    acting = (*weight_cases(structure.cases), "crowd-full")
    loaded = {case.name: 1.0 for case in structure.cases if case.name in acting}
    outcome, middle = _outcome(averaged, loaded), structure.bridge.geometry.span / 2
    window = int(np.abs(averaged.windows.mean(axis=0) - middle).argmin())
    soffit, deck = (partial(_flange_stress, window, cuts) for cuts in flanges(averaged.analysed, middle)[1])
    for id, label, unit, read in (
        ("reaction-1", "Reaction at the start", "N", partial(_reaction, 0)),
        ("reaction-2", "Reaction at the far end", "N", partial(_reaction, 1)),
        ("deflection", "Mid-span deflection", "m", partial(_sag, 0)),
        ("deflection-edge", "Edge deflection at mid-span", "m", partial(_sag, 1)),
        ("stress-top", "Stress in the deck at mid-span", "Pa", deck),
        ("stress-bottom", "Stress in the soffit at mid-span", "Pa", soffit),
    ):
        yield Reading(id, f"{label}, permanent load and crowd", unit, loaded, read, read(outcome))
    # Prestress may leave a stress near zero, of which a percentage says nothing.
    label, own = "Stress in the soffit at mid-span, with the prestress", soffit(_outcome(averaged, prestressed))
    yield Reading("stress-prestressed", label, "Pa", prestressed, soffit, own, abs(soffit(outcome)))


def record(averaged: Averaged) -> SolidRecord:
    """Return the record of a solved bridge. It holds none of the large arrays.

    Each check across the width is read as the worst of the whole bridge, under the sum of loads that governs it for us.
    """
    analysed, across = averaged.analysed, []
    for peak in averaged.peaks:
        criterion, combination = peak.criterion, peak.sums.combination(0)
        if criterion.id.startswith("across"):
            read = partial(_highest, criterion, analysed.solution.stresses.cuts.mesh.bonds)
            label = f"{criterion.title}, {combination.name}"
            factors = combination.factors
            across.append(Reading(criterion.id, label, "Pa", factors, read, peak.demand, criterion.limit, True))
    readings = (*_whole_bridge(averaged, across[0].factors), *across)
    frequency = float(analysed.solution.frequencies[0])
    return SolidRecord(partial(solid_model, analysed.structure), averaged.windows, readings, frequency)
