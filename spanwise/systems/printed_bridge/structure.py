"""The first step: from the inputs to parts, prestress losses and the structural model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spanwise.analysis.model import Model
from spanwise.analysis.prestress import Host, Losses, Strand, losses
from spanwise.core.arrays import Floats
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.core.units import GRAVITY
from spanwise.systems.printed_bridge.actions import EDGES, Case, clear_width, load_cases
from spanwise.systems.printed_bridge.bearings import Bearing, bearings
from spanwise.systems.printed_bridge.combinations import combinations
from spanwise.systems.printed_bridge.defaults import Resolved, resolve
from spanwise.systems.printed_bridge.form import Form, edge_lengths, form
from spanwise.systems.printed_bridge.inputs import Bridge
from spanwise.systems.printed_bridge.loading import Deck
from spanwise.systems.printed_bridge.plating import PlateDeck
from spanwise.systems.printed_bridge.printed_concrete import Strengths
from spanwise.systems.printed_bridge.stations import Sections, sections

SQUARE = math.radians(0.5)
"""The skew up to which a deck counts as straight."""


@dataclass(frozen=True, eq=False)
class Structure:
    bridge: Bridge
    resolved: Resolved
    form: Form
    sections: Sections
    deck: Deck
    losses: Losses
    model: Model
    cases: tuple[Case, ...]
    """What physically happens in each of the model's load cases, in the same order."""
    bearings: tuple[Bearing, Bearing]
    clear_width: float

    @property
    def strengths(self) -> Strengths:
        """Return the printed concrete's characteristic strengths. Every check reads them here."""
        return self.resolved.strengths

    @property
    def bearing_span(self) -> float:
        """Return the distance between the centres of the bearings. A beam or a plate rests on the deck's very ends."""
        bridge = self.bridge
        return bridge.geometry.span - (bridge.bearings.length if bridge.analysis.is_solid else 0.0)

    @property
    def derived(self) -> Mapping[str, str]:
        return self.resolved.derived


def eccentricity(deck: Deck) -> Floats:
    """At each station, how far the centroid of all tendons lies below that of the concrete."""
    level = np.mean([tendon.at(deck.form.x)[:, 1] for tendon in deck.form.tendons], axis=0)
    return np.asarray((deck.sections.centroid[:, 1] - level) * deck.sections.squash[1])


def parapet_weights(bridge: Bridge, shape: Form) -> Floats:
    """Return the weight of both parapets between each two stations, in N."""
    weight = bridge.parapet.weight if bridge.parapet else 0.0
    return np.asarray(weight * sum(edge_lengths(shape, side) for side in EDGES.values()))


def _losses(bridge: Bridge, resolved: Resolved, deck: Deck) -> Losses:
    x, stations, mix, steel = deck.form.x, deck.sections.stations, bridge.concrete, bridge.tendons
    weights = deck.self_weight + bridge.loads.finish * deck.areas + GRAVITY * deck.form.shell_mass
    weights = weights + parapet_weights(bridge, deck.form)
    at = (x[1:] + x[:-1]) / 2
    # The moment in a simply supported span, from its influence line.
    moment = np.minimum(x[:, None], at) * (x[-1] - np.maximum(x[:, None], at)) / x[-1] @ weights
    moment *= deck.lengths.sum() / x[-1]
    e, area, inertia = eccentricity(deck), stations.area[:, 0], stations.i_1[:, 0]
    compliance, relief = np.trapezoid([1 / area + e**2 / inertia, moment * e / inertia], x) / x[-1]
    length = min(float(np.linalg.norm(np.subtract(tendon.end, tendon.start))) for tendon in deck.form.tendons)
    found = losses(
        Strand(
            steel.area, resolved.initial_force, length, steel.modulus, steel.f_pk, steel.anchor_set, steel.relaxation
        ),
        Host(len(deck.form.tendons), mix.modulus, mix.creep, mix.shrinkage, float(compliance), float(relief)),
    )
    if found.final <= 0:
        raise SpanwiseError(
            f"the losses of {show(resolved.initial_force - found.final, 'N')} leave no force in the tendons",
            "Stress them to between about 0.5 and 0.7 times tendons.f_pk.",
            key="tendons.initial_force",
        )
    return found


def skew(deck: Deck) -> float:
    """Between the square to the supports and the line from the middle of one to that of the other."""
    first, last = deck.form.corners[[0, -1], :, 0].mean(axis=1)
    return math.atan2(abs(last - first), deck.form.x[-1])


def _deck(bridge: Bridge, shape: Form) -> Deck:
    """The model for screening and for export. A solid is exported as a plate only where a beam would mislead."""
    beam = Deck(shape, sections(shape))
    needs_plate = skew(beam) > SQUARE or beam.width.max() > bridge.geometry.span
    is_plate = needs_plate if bridge.analysis.is_solid else bridge.analysis.model == "plate"
    return PlateDeck(shape, beam.sections) if is_plate else beam


def design(bridge: Bridge) -> Structure:
    resolved = resolve(bridge)
    shape = form(bridge, resolved)
    supports = bearings(bridge, shape)
    clear = clear_width(bridge, shape)
    deck = _deck(bridge, shape)
    forces = _losses(bridge, resolved, deck)
    cases = load_cases(bridge, resolved, shape, forces)
    model = replace(
        deck.model(),
        load_cases=tuple(deck.load_case(case) for case in cases),
        combinations=combinations(bridge, resolved, cases),
    )
    return Structure(bridge, resolved, shape, deck.sections, deck, forces, model, cases, supports, clear)
