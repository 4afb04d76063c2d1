"""How the plate takes the tendons: row by row, each anchor over its share of the width."""

import numpy as np

from spanwise.core.arrays import Bools, Floats
from spanwise.systems.printed_bridge.form import Form


def rows(form: Form) -> list[Bools]:
    """For each row that has tendons, which of them are in it."""
    bottom = np.array([tendon.name.startswith("bottom") for tendon in form.tendons])
    return [row for row in (bottom, ~bottom) if row.any()]


def pressed(at: Floats, bounds: Floats) -> Floats:
    """(anchors, bounds): the share of each anchor's force below each bound. Places are in widths from the middle.

    An anchor loads its row's mean spacing, but not beyond the deck.
    """
    half = np.clip(0.5 - np.abs(at[:, None]), 1e-3, 0.5 / len(at))
    return np.asarray(np.clip((bounds - at[:, None]) / half, -1, 1) / 2 + 0.5)
