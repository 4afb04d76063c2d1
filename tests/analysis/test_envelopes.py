"""The search for the worst sum, against writing every sum out."""

from functools import cache

import numpy as np
import pytest

from spanwise.analysis.combinations import expand
from spanwise.analysis.envelopes import envelopes_of
from tests.bridges import gemert


@cache
def model():
    return gemert({"loads.wind_horizontal": "1 kN/m2", "loads.snow": "1 kN/m2"}).result.model


@pytest.mark.parametrize("state", ["ultimate", "frequent", "transfer"])
def test_the_bounds_are_those_of_all_sums(state):
    by_case = np.random.default_rng(1).normal(size=(30, len(model().load_cases)))
    every = by_case @ expand(model(), state).factors.T
    least, most = envelopes_of(model(), state).bounds(by_case)
    assert least.min(axis=1) == pytest.approx(every.min(axis=1))
    assert most.max(axis=1) == pytest.approx(every.max(axis=1))


@pytest.mark.parametrize("seed", range(5))
def test_the_worst_resultant_is_that_of_all_sums(seed):
    by_case = np.random.default_rng(seed).normal(size=(2, 700, len(model().load_cases)))
    every = np.hypot(*by_case @ expand(model(), "ultimate").factors.T)
    envelopes = envelopes_of(model(), "ultimate")
    least, most = envelopes.bounds(by_case)
    ceilings = np.hypot(*np.maximum(most, -least))
    worst = envelopes.worst(ceilings, lambda points: by_case[:, points], lambda both: np.hypot(*both))
    assert (worst.value, worst.point) == (pytest.approx(every.max()), every.max(axis=1).argmax())
    assert np.hypot(*by_case[:, worst.point] @ worst.sums.factors[0]) == pytest.approx(every.max())
