"""Partial and combination factors for footbridges and buildings.

The Dutch values for bridges are tables NB.13 and NB.10 of NEN-EN 1990/NB as van Dongen (2018) reproduces them.
The recommended ones are assumed to be tables A2.4(B), A2.2 and B3 of EN 1990:2002, whose text we did not have.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Annex = Literal["EN", "NL"]
ConsequenceClass = Literal["CC1", "CC2", "CC3"]
Psi = tuple[float, float, float]


@dataclass(frozen=True)
class LoadFactors:
    """`permanent_b` is for (6.10b) and includes ξ."""

    permanent_a: float
    permanent_b: float
    permanent_favourable: float
    traffic: float
    other: float

    @property
    def permanent_alone(self) -> float:
        """The larger γ_G of (6.10a) and (6.10b), for a check that does not go through the combinations."""
        return max(self.permanent_a, self.permanent_b)


def _recommended(k_fi: float) -> LoadFactors:
    return LoadFactors(*(round(f, 6) for f in (1.35 * k_fi, 0.85 * 1.35 * k_fi, 1.0, 1.35 * k_fi, 1.5 * k_fi)))


@dataclass(frozen=True)
class FootbridgeRules:
    """`point_load` is Q_fwk in N. `crowd_with_vehicle` is the share of the crowd that stands beside the vehicle.

    `rail_load` is the line load on a parapet in N/m. It is an assumption, for which we found no source.
    """

    source: str
    factors: Mapping[ConsequenceClass, LoadFactors]
    psi: Mapping[str, Psi]
    point_load: float
    crowd_with_vehicle: float
    rail_load: float


FOOTBRIDGE: Mapping[Annex, FootbridgeRules] = {
    "EN": FootbridgeRules(
        "EN 1990 tables A2.4(B), A2.2 and B3",
        {"CC1": _recommended(0.9), "CC2": _recommended(1.0), "CC3": _recommended(1.1)},
        {"crowd": (0.4, 0.4, 0), "point": (0, 0, 0), "vehicle": (0, 0, 0), "wind": (0.3, 0.2, 0), "snow": (0, 0, 0)},
        point_load=10e3,
        crowd_with_vehicle=0.0,
        rail_load=1e3,
    ),
    "NL": FootbridgeRules(
        "NEN-EN 1990/NB tables NB.13 and NB.10",
        {
            "CC1": LoadFactors(1.2, 1.1, 0.9, 1.2, 1.35),
            "CC2": LoadFactors(1.3, 1.2, 0.9, 1.35, 1.5),
            "CC3": LoadFactors(1.4, 1.25, 0.9, 1.5, 1.65),
        },
        {
            "crowd": (0.4, 0.8, 0.4),
            "point": (0, 0.8, 0),
            "vehicle": (0.4, 0.8, 0),
            "wind": (0.3, 0.6, 0),
            "snow": (0, 0, 0),
        },
        point_load=7e3,
        # Table NB.10 lists the crowd in group 2 without its share, so all of it is taken.
        crowd_with_vehicle=1.0,
        rail_load=3e3,
    ),
}


@dataclass(frozen=True)
class BuildingFactors:
    """`permanent_b` is for (6.10b) and includes ξ."""

    permanent_a: float
    permanent_b: float
    permanent_favourable: float
    imposed: float


# Dutch CC2 is table B.1 of van der Toorn (2023). The other classes are CC2 times K_FI, rounded up.
BUILDING: Mapping[Annex, Mapping[ConsequenceClass, BuildingFactors]] = {
    "EN": {
        name: BuildingFactors(bridge.permanent_a, bridge.permanent_b, bridge.permanent_favourable, bridge.other)
        for name, bridge in FOOTBRIDGE["EN"].factors.items()
    },
    "NL": {
        "CC1": BuildingFactors(1.22, 1.08, 0.9, 1.35),
        "CC2": BuildingFactors(1.35, 1.2, 0.9, 1.5),
        "CC3": BuildingFactors(1.49, 1.32, 0.9, 1.65),
    },
}
