"""`spanwise size`. Each answer is held against `spanwise.build` of that value and of all below it."""

import json
from pathlib import Path

import pytest

from spanwise import build
from spanwise.core.tables import read_table
from tests.bridges import BEAM, ON_BEAM, small_file
from tests.command_line import spanwise

EXAMPLES = Path(__file__).parents[2] / "examples"
GEMERT = EXAMPLES / "gemert-bridge.toml"
DECK = EXAMPLES / "studies" / "hollow-core-deck.toml"


@pytest.mark.slow
def test_the_fewest_tendons(tmp_path):
    run = spanwise("size", GEMERT, ON_BEAM, "tendons.bottom.count", "--json", "-o", tmp_path / "sized.toml")
    found = json.loads(run.stdout)
    least = found["rows"][0]["least"]
    assert (run.status, found["searched"]) == (0, "0 to 40 in steps of 1")
    assert not any(build(GEMERT, BEAM | {"tendons.bottom.count": count}).ok for count in range(1, least["value"]))
    sized = build(tmp_path / "sized.toml")
    assert sized.ok
    assert sized.values["tendon_count"] == least["value"] + 6
    assert sized.impacts["shadow_cost"]["total"] == least["shadow_cost"]


@pytest.mark.slow
def test_the_least_prestress_is_confirmed_on_the_solid(tmp_path):
    design = small_file(tmp_path)
    run = spanwise("size", design, "tendons.initial_force=110 kN, 170 kN", "--json", "-o", tmp_path / "sized.toml")
    found = json.loads(run.stdout)
    assert (run.status, found["confirmed"], found["rows"][0]["least"]["value"]) == (0, True, 170e3)
    assert not build(design, {"tendons.initial_force": "110 kN"}).ok
    sized = build(tmp_path / "sized.toml")
    assert (sized.ok, sized.confirmed) == (True, True)


def test_a_span_table_with_a_row_that_nothing_passes(tmp_path):
    depths = ["150 mm", "200 mm", "260 mm"]
    over = "geometry.span=4 m..12 m:4 m"
    run = spanwise("size", DECK, f"geometry.depth={', '.join(depths)}", "--over", over, "-o", tmp_path / "t.csv")
    assert run.status == 1
    assert "no value passes at geometry.span = 12 m. Nearest is 260 mm, which fails" in run.stdout
    rows = read_table(tmp_path / "t.csv", ["geometry.span", "geometry.depth"]).rows
    assert [row["geometry.span"] for row in rows] == ["4 m", "8 m", "12 m"]
    for row in rows:
        passing = (d for d in depths if build(DECK, {"geometry.span": row["geometry.span"], "geometry.depth": d}).ok)
        assert row["geometry.depth"] == next(passing, "")


def test_a_design_that_fails_is_neither_an_answer_nor_written(tmp_path):
    run = spanwise("size", GEMERT, ON_BEAM, "tendons.bottom.count=1..3", "--json", "-o", tmp_path / "sized.toml")
    (row,) = json.loads(run.stdout)["rows"]
    assert (run.status, row["least"], row["nearest"]["value"]) == (1, None, 3)
    assert "joint-opening" in row["nearest"]["reason"]
    assert not list(tmp_path.iterdir())


def test_a_range_that_starts_too_high_says_so_and_a_drawing_goes_into_the_file(tmp_path):
    drawn = EXAMPLES / "drawn-bridge.toml"
    wanted = "end_blocks.f_ck=30 MPa..40 MPa:5 MPa"
    run = spanwise("size", drawn, wanted, "--set", "analysis.model=beam", "-o", tmp_path / "sized.toml")
    assert "The lowest value tried, 30 MPa, holds in screening" in run.stdout
    expected = build(drawn, {"end_blocks.f_ck": "30 MPa", "analysis.model": "beam"})
    assert build(tmp_path / "sized.toml").values == expected.values


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["print.loops", "--set", "geometry.spam=3"], "nearest known one is geometry.span"),
        (["print.loops", "--over", "print.loops=9,10"], "varied twice"),
        (["print.loops", "--over", "geometry.span=3 m..7 m"], "Give a step"),
        (["print.loops", "--over", "geometry.span=3 m..9 m:10 mm"], "601 rows"),
        (["print.loops", "--over", "geometry.span=3 m,7 m", "-o", "t.toml"], "Name a .csv file"),
        (["print.loops", "-o", GEMERT], "would replace the design file"),
    ],
)
def test_bad_input(arguments, message):
    run = spanwise("size", GEMERT, ON_BEAM, *arguments)
    assert (run.status, run.stdout) == (2, "")
    assert message in run.stderr
