"""Which of the bridge's load cases act together, and with which factors, by EN 1990."""

from collections.abc import Mapping, Sequence

from spanwise.analysis.combinations import Variable, envelopes
from spanwise.analysis.model import Combination
from spanwise.materials.factors import FOOTBRIDGE
from spanwise.systems.printed_bridge.actions import Case, weight_cases
from spanwise.systems.printed_bridge.defaults import Resolved
from spanwise.systems.printed_bridge.inputs import Bridge

R_SUP = 1.05
R_INF = 0.95
"""EN 1992-1-1 (5.47) and (5.48), for unbonded tendons."""


def _by_case(cases: Sequence[Case], by_group: Mapping[str, float]) -> dict[str, float]:
    return {case.name: by_group[case.group] for case in cases if by_group.get(case.group)}


def _variables(bridge: Bridge, resolved: Resolved, cases: Sequence[Case]) -> list[Variable]:
    """The load on the rails acts with the crowd, but not with a vehicle or the point load."""
    traffic = resolved.factors.traffic
    other = resolved.factors.other
    psi = resolved.psi
    beside = FOOTBRIDGE[bridge.code.annex].crowd_with_vehicle
    crowd = {"crowd": 1.0, "rail": 1.0, "horizontal-crowd": 1.0}
    variables = [
        Variable("crowd", "traffic", _by_case(cases, crowd), traffic, psi["crowd"]),
        Variable("point", "traffic", _by_case(cases, {"point": 1.0}), traffic, psi["point"]),
    ]
    for group, vehicle in bridge.loads.vehicles.items():
        if not vehicle.is_accidental:
            shares = {group: 1.0, f"horizontal-{group}": 1.0, "crowd": beside}
            variables.append(Variable(group, "traffic", _by_case(cases, shares), traffic, psi["vehicle"]))
    variables += [
        Variable("wind", "wind", _by_case(cases, {"wind-vertical": 1.0, "wind-horizontal": 1.0}), other, psi["wind"]),
        Variable("snow", "snow", _by_case(cases, {"snow": 1.0}), other, psi["snow"]),
    ]
    return [variable for variable in variables if variable.cases]


def combinations(bridge: Bridge, resolved: Resolved, cases: Sequence[Case]) -> tuple[Combination, ...]:
    """Return every envelope, with the prestress at its lowest, after all losses, and at its highest, when new.

    The accidental vehicle stands alone on the bridge, with all factors 1. Its envelopes count as ultimate ones, so
    they are checked with the same strengths.
    """
    weights = weight_cases(cases)
    variables = _variables(bridge, resolved, cases)
    factors = resolved.factors

    def permanent(gamma: float, low: float, high: float, label: str = "") -> dict[str, dict[str, float]]:
        dead = dict.fromkeys(weights, gamma)
        return {
            f"{label}after losses": dead | {"prestress-final": low},
            f"{label}before losses": dead | {"prestress-initial": high},
        }

    def ultimate(gamma: float) -> dict[str, dict[str, float]]:
        high = bridge.code.factors.prestress_unfavourable
        return permanent(gamma, 1.0, high) | permanent(factors.permanent_favourable, 1.0, high, "G inf, ")

    accidents = []
    if vehicle := _by_case(cases, {"accidental-vehicle": 1.0, "horizontal-accidental-vehicle": 1.0}):
        for label, lasting in permanent(1.0, 1.0, 1.0).items():
            accidents.append(Combination(f"accidental vehicle, {label}", "ultimate", lasting | vehicle, envelope=True))
    service = permanent(1.0, R_INF, R_SUP)
    return (
        *envelopes("6.10a", "ultimate", ultimate(factors.permanent_a), variables),
        *envelopes("6.10b", "ultimate", ultimate(factors.permanent_b), variables),
        *accidents,
        *envelopes("6.14b", "characteristic", service, variables),
        *envelopes("6.15b", "frequent", service, variables),
        *envelopes("6.16b", "quasi-permanent", service, variables),
        Combination("transfer, P sup", "transfer", {"self-weight": 1.0, "prestress-initial": R_SUP}),
        Combination("transfer, P inf", "transfer", {"self-weight": 1.0, "prestress-initial": R_INF}),
    )
