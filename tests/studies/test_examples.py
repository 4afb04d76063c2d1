"""The examples in docs/studies.md. The limit cases' verdicts are those of van Dongen (2018), table 5."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

from spanwise import build
from tests.command_line import spanwise

STUDIES = Path(__file__).resolve().parents[2] / "examples" / "studies"


@pytest.mark.parametrize(
    ("case", "fault"), [("2-waisted", "joint-opening"), ("3-arched", "joint-opening"), ("4-shallow-ends", "shear")]
)
def test_a_limit_case_fails_as_in_the_study(case, fault):
    assert fault in {check.id for check in build(STUDIES / "limit-cases" / f"{case}.toml").checks if not check.ok}


def test_the_first_limit_case_passes_with_the_forces_of_the_study():
    file = STUDIES / "limit-cases" / "1-modified.toml"
    assert build(file).ok
    assert build(file, {"analysis.model": "plate"}).ok
    # The study has no force along the deck.
    bridge = build(file, {"loads.horizontal_crowd": 0})
    assert (bridge.values["design_moment"], bridge.values["design_shear"]) == pytest.approx((320.19e3, 183.22e3), 0.01)


@pytest.mark.parametrize("name", ["gemert", "flax-floor"])
def test_an_optimised_design_passes_the_same_checks_at_a_lower_cost(name):
    study = tomllib.loads((STUDIES / f"{name}.toml").read_text(encoding="utf-8"))
    original, optimised = build(STUDIES / study["design"], study["set"]), build(STUDIES / f"{name}-optimised.toml")
    assert (original.ok, optimised.ok) == (True, True)
    assert [check.id for check in optimised.checks] == [check.id for check in original.checks]
    assert optimised.impacts["shadow_cost"]["total"] < 0.9 * original.impacts["shadow_cost"]["total"]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize("name", ["gemert", "flax-floor"])
def test_calculix_confirms_an_optimised_design(name, tmp_path):
    assert json.loads(spanwise("verify", STUDIES / f"{name}-optimised.toml", "-o", tmp_path, "--json").stdout)["ok"]
