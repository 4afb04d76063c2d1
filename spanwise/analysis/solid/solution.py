"""Solve a solid for all its load cases with one factorisation, and refuse a solution that is out of balance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from spanwise.analysis.solid import vibration
from spanwise.analysis.solid.equations import displacements
from spanwise.analysis.solid.loads import Forces, as_matrix
from spanwise.analysis.solid.stresses import CutStresses, cut_stresses
from spanwise.analysis.solid.supports import Supports
from spanwise.core.arrays import Floats
from spanwise.core.errors import SpanwiseError

BALANCE = 1e-4
"""The most by which the reactions may miss the loads, as a share of the loads' size."""


@dataclass(frozen=True, eq=False)
class Solution:
    """`reactions` (cases, springs, 3) are the forces of the bearings on the solid.

    `rise` (nodes, splines, cases) is the printed body's upward displacement. `frequencies` rise, in Hz.
    """

    reactions: Floats
    stresses: CutStresses
    rise: Floats
    frequencies: Floats


def _require_balance(supports: Supports, cases: Sequence[Sequence[Forces]], reactions: Floats) -> None:
    found = supports.end_resultants(reactions).sum(axis=1)
    reach = np.abs(supports.points).max()
    for case, resultant in zip(cases, found, strict=True):
        size = sum(np.abs(forces.values).sum() for forces in case)
        missing = resultant + sum(forces.resultants.sum(axis=0) for forces in case)
        if not (np.abs(missing) <= BALANCE * size * np.repeat([1, reach], 3)).all():
            raise SpanwiseError(
                "the solid model's reactions do not balance its loads, so it gives no verdict",
                "Look for a size or a stiffness that is far out of proportion, such as that of the bearings.",
            )


def solve(supports: Supports, cases: Sequence[Sequence[Forces]], weights: Sequence[Forces]) -> Solution:
    """Return the solution for the load `cases`. The `weights` are the mass that vibrates."""
    solid, count = supports.solid, len(cases)
    shaking = vibration.inertia(weights, vibration.trial_shapes(solid))
    loads = csr_array(vstack([csr_array(shaking.T), as_matrix(solid, cases)]))
    in_plan = -(loads @ supports.sliding)
    found = displacements(solid, supports.springs(), loads + csr_array(in_plan) @ supports.held)
    shaken = found[:, :-count] - supports.sliding @ (supports.held @ found)[:, :-count]
    moves = found[:, -count:]
    reactions = np.empty((count, len(supports.areas), 3))
    reactions[..., 0] = in_plan[-count:, :1] * supports.shares[0]
    reactions[..., 1] = in_plan[-count:, 1:] @ supports.shares
    reactions[..., 2] = -(supports.moves(2) @ found).T[-count:] * supports.stiffness
    _require_balance(supports, cases, reactions)
    printed = moves[solid.printed.freedoms].reshape(*solid.printed.shape, count)
    frequencies = vibration.frequencies(weights, shaking, shaken)
    return Solution(reactions, cut_stresses(solid.printed, printed), printed[:, :, 2].copy(), frequencies)
