"""Natural frequencies by Rayleigh and Ritz, from the deflections under the inertia of a few simple movements."""

from collections.abc import Sequence

import numpy as np
import scipy.linalg

from spanwise.analysis.solid.body import Solid
from spanwise.analysis.solid.loads import Forces
from spanwise.core.arrays import Floats
from spanwise.core.units import GRAVITY


def trial_shapes(solid: Solid) -> Floats:
    """Return movements (freedoms, 9) that resemble the lowest modes: bending, swaying, twisting and bouncing."""
    pieces, width = [], np.ptp(solid.printed.coefficients.real, axis=1).max()
    for body in solid.bodies:
        wave = np.sin(np.pi * body.splines.centres / solid.end_x(1))
        aside = (body.coefficients.real - body.coefficients.real.mean(axis=1, keepdims=True)).T / width
        moves = np.zeros((*body.shape, 9))
        moves[..., 0, 0] = 1
        moves[..., 1, 1] = wave
        moves[..., 2, 2] = wave
        moves[..., 2, 3] = 1
        moves[..., 2, 4] = wave * aside
        moves[..., 2, 5] = aside
        moves[..., 2, 6] = wave * aside**2
        moves[..., 2, 7] = aside**2
        moves[..., 2, 8] = np.sin(2 * np.pi * body.splines.centres / solid.end_x(1))
        pieces.append(moves.reshape(-1, 9))
    return np.concatenate(pieces)


def inertia(weights: Sequence[Forces], moves: Floats) -> Floats:
    """Return the mass matrix times `moves` (freedoms, k), for the mass that the `weights` stand for."""
    found = np.zeros_like(moves)
    for forces in weights:
        body, splines = forces.body, forces.body.splines.values(forces.x)
        nodes, repeats = np.unique(forces.nodes, return_inverse=True)
        masses = np.array([np.bincount(repeats, each) for each in forces.values[..., 2] / -GRAVITY])
        matrices = masses.T @ (splines[:, :, None] * splines[:, None]).reshape(len(splines), -1)
        own, into = (each[body.freedoms].reshape(*body.shape[:2], -1) for each in (moves, found))
        into[nodes] += matrices.reshape(len(nodes), body.splines.count, -1) @ own[nodes]
    return found


def frequencies(weights: Sequence[Forces], loads: Floats, moves: Floats) -> Floats:
    """Return the lowest three frequencies in Hz, from the `moves` (freedoms, k) that the `loads` give."""
    stiffness, mass = moves.T @ loads, moves.T @ inertia(weights, moves)
    scale = 1 / np.sqrt(stiffness.diagonal())
    # Two trial shapes can give nearly the same deflection, and then count as one.
    energies, mixes = scipy.linalg.eigh(stiffness * np.outer(scale, scale))
    basis = scale[:, None] * mixes[:, energies > 1e-8] / np.sqrt(energies[energies > 1e-8])
    flexibilities = scipy.linalg.eigvalsh(basis.T @ mass @ basis)[::-1][:3]
    return np.asarray(1 / np.sqrt(flexibilities) / (2 * np.pi))
