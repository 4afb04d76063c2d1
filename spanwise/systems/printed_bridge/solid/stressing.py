"""The walls and bonds while the tendons are stressed one by one. A lone anchor can do more harm than all together."""

from collections.abc import Iterator

import numpy as np

from spanwise.analysis.check import Check
from spanwise.core.arrays import Floats
from spanwise.geometry.tendons import stressing_order
from spanwise.systems.printed_bridge.solid.criteria import Criterion, criteria
from spanwise.systems.printed_bridge.solid.stresses import Averaged
from spanwise.systems.printed_bridge.structure import Structure

# Until the last tendon holds, the deck lies on falsework and its joints may open, so tension along it does not count.
_CHECKS = {
    "across-beads": ("stressing-walls", "Walls during stressing"),
    "across-bond-shear": ("stressing-bond-shear", "Bonds during stressing, shear"),
    "bond-principal": ("stressing-bond-principal", "Bonds during stressing, tension with shear"),
}


def _stages(structure: Structure) -> tuple[Floats, Floats, list[str]]:
    """The design force in each tendon (tendons, stages), the factor on the deck's weight, and each stage in words.

    Stress is linear in the rounds, so the first and the last bound the others. The deck may carry itself in the last.
    """
    rounds = structure.bridge.tendons.stressing_rounds
    tendons = structure.form.tendons
    locked = structure.resolved.initial_force
    turns = stressing_order(tendons)
    turn_of_tendon = np.argsort(turns)[:, None]
    stages = np.arange(len(turns))
    done = turn_of_tendon <= stages
    # The tendon in the jack also has the force that the anchor set takes back.
    in_jack = (turn_of_tendon == stages) * (structure.losses.jacking - locked)
    forces, weights, words = [], [], []
    for number, weight in ((1, 0.0), (rounds, 0.0), (rounds, 1.0)):
        forces.append(locked * (number - 1 + done) / rounds + in_jack)
        weights += [weight] * len(turns)
        carried = "carrying itself" if weight else "on falsework"
        words += [f"round {number} of {rounds} at tendon {tendons[turn].name}, {carried}" for turn in turns]
    return structure.bridge.code.factors.prestress_unfavourable * np.hstack(forces), np.array(weights), words


def _check(averaged: Averaged, criterion: Criterion, stresses: Floats, words: list[str]) -> Check:
    """`stresses` is (stages, windows, cuts, 7)."""
    cuts = averaged.cuts_of(criterion)
    demands = criterion.demands(stresses[:, :, cuts])
    stage, window, cut, end = map(int, np.unravel_index(demands.argmax(), demands.shape))
    sheet = averaged.sheet(criterion, window, int(cuts[cut]), end, stresses[stage, window, cuts[cut]], words[stage])
    return sheet.check(*_CHECKS[criterion.id], criterion.clause, "σ_Ed", criterion.symbol)


def checks(averaged: Averaged) -> Iterator[Check]:
    """Yield the worst wall and the worst bond at any stage of stressing."""
    analysed = averaged.analysed
    forces, weights, words = _stages(analysed.structure)
    own = [case.action for case in analysed.structure.cases].index("self-weight")
    by_load = np.concatenate([analysed.of_tendons.values, analysed.solution.stresses.values[..., [own]]], axis=-1)
    by_load = np.tensordot(averaged.weights, by_load, axes=1)
    stresses = np.tensordot(np.vstack([forces, weights]), by_load, axes=(0, 3))
    for criterion in criteria(analysed.structure):
        if criterion.id in _CHECKS:
            yield _check(averaged, criterion, stresses, words)
