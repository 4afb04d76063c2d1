"""The solid's splines against scipy's, and its factorisation against numpy's dense solver."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from spanwise.analysis.solid.cholesky import Factor
from spanwise.analysis.solid.elimination import plan
from spanwise.analysis.solid.splines import Splines


@pytest.mark.parametrize("seed", range(4))
def test_splines_their_slopes_and_their_means_are_scipys(seed):
    random = np.random.default_rng(seed)
    breaks = np.cumsum(random.uniform(0.1, 1, 7))
    splines = Splines.between(breaks, 2 + seed % 2, breaks[[3]] if seed > 1 else ())
    peer = BSpline(splines.knots, np.eye(splines.count), splines.degree)
    starts, ends = np.sort(random.uniform(breaks[0], breaks[-1], (2, 9)), axis=0)
    assert splines.values(starts) == pytest.approx(peer(starts))
    assert splines.slopes(starts) == pytest.approx(peer(starts, 1))
    means = [peer.integrate(start, end) / (end - start) for start, end in zip(starts, ends, strict=True)]
    assert splines.means(starts, ends) == pytest.approx(np.array(means))


def _factor(seed, shift):
    """A random matrix whose unknowns are coupled in groups, as a dense array and in an unfactorised `Factor`."""
    random = np.random.default_rng(seed)
    sizes = random.choice([3, 9, 24], 40)
    first, second = random.integers(0, len(sizes), (2, 55))
    found = plan(sizes, first, second)
    dense, factor = np.zeros((sizes.sum(),) * 2), Factor(found, np.zeros(found.entries))
    pairs = {(max(pair), min(pair)) for pair in zip(found.ranks[first], found.ranks[second], strict=True)}
    for later, earlier in sorted(pairs | {(rank, rank) for rank in range(len(sizes))}):
        rows, columns = (slice(*found.starts[rank : rank + 2]) for rank in (later, earlier))
        block = random.normal(size=dense[rows, columns].shape)
        if later == earlier:
            block = block + block.T + shift * np.eye(len(block))
        dense[rows, columns], dense[columns, rows] = block, block.T
        start, step = factor.places(np.array([later]), np.array([earlier]))
        factor.values[start + step * np.arange(len(block))[:, None] + np.arange(block.shape[1])] = block
    return dense, factor


@pytest.mark.parametrize("seed", range(5))
def test_the_factor_solves_as_numpy_does(seed):
    dense, factor = _factor(seed, 60)
    loads = np.random.default_rng(seed).normal(size=(len(dense), 4))
    loads[10:, 0] = loads[:-10, 3] = 0
    expected = np.linalg.solve(dense, loads)
    factor.factorise()
    factor.solve(loads)
    assert loads == pytest.approx(expected)


def test_an_unstable_matrix_is_refused():
    with pytest.raises(np.linalg.LinAlgError):
        _factor(0, 0)[1].factorise()
