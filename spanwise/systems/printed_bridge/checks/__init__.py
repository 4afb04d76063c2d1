"""The bridge's checks, by kind. docs/printed-bridge.md explains each."""

from spanwise.analysis.check import Check
from spanwise.systems.printed_bridge.checks import across, bending, deck, service, shear
from spanwise.systems.printed_bridge.effects import Solved
from spanwise.systems.printed_bridge.plate_effects import Strips


def under_load(solved: Solved) -> tuple[Check, ...]:
    """Return the checks that depend on the sum of loads."""
    return (
        *bending.checks(solved),
        *shear.checks(solved),
        *(across.checks(solved) if isinstance(solved, Strips) else ()),
        *deck.checks(solved),
        *service.checks(solved),
    )
