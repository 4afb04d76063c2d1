"""Statics of parallel forces along a line that hold each other in balance, such as a load and the slings under it."""

from dataclasses import dataclass

import numpy as np

from spanwise.core.arrays import Floats


@dataclass(frozen=True)
class Peaks:
    """The size of the largest shear force and of the largest moment anywhere along the line."""

    shear: float
    moment: float


def peaks(loaded: Floats, force: float, held: Floats) -> Peaks:
    """Return the peaks for a total `force` in equal parts at the places `loaded`, which the places `held` resist.

    The resisting forces vary linearly along the line, as those of equal springs under a rigid body do.
    """
    arms = held - held.mean()
    resisting = force * (1 / len(held) + (loaded.mean() - held.mean()) * arms / (arms @ arms))
    forces = np.concatenate([np.full(len(loaded), force / len(loaded)), -resisting])
    places, index = np.unique(np.concatenate([loaded, held]).round(9), return_inverse=True)
    shear = np.cumsum(np.bincount(index, forces))
    moment = np.cumsum(shear[:-1] * np.diff(places))
    return Peaks(float(np.abs(shear).max()), float(np.abs(moment).max()))
