"""A figure that is compared as a share of a check's resistance. The expected values are by hand."""

import pytest

from spanwise.result import Comparison, Verification


def verification(own, solver):
    return Verification("calculix", "CalculiX", (Comparison("across-beads", "", own, solver, "Pa", 100.0, True),))


def test_the_difference_is_relative_to_the_resistance_also_when_ours_is_larger():
    assert verification(300.0, 306.0).comparisons[0].difference == pytest.approx(0.06)


def test_a_check_that_only_the_other_solver_fails_is_disputed_although_they_agree():
    found = verification(99.0, 102.0)
    assert (found.agrees, found.disputed) == (True, ("across-beads",))
    assert verification(96.0, 99.0).disputed == ()
