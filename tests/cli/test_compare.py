import csv
import json
from dataclasses import replace

import pytest
from lxml import html
from pytest import approx

from spanwise import SpanwiseError
from spanwise.studies.comparison import candidates
from tests.bridges import small_file
from tests.command_line import spanwise
from tests.floors import COMPARISON, variant

CLT, FLAX, HOLLOW, SLAB, JOISTS = (
    COMPARISON / f"{name}.toml" for name in ("clt", "flax", "hollow-core", "flat-slab", "joists")
)


def compared(*arguments):
    run = spanwise("compare", *arguments, "--json")
    return run.status, json.loads(run.stdout)


def rows(folder):
    with (folder / "comparison.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_example_ranks_as_the_study_does(tmp_path):
    """Van der Toorn 2023, 9.4.6 and 9.5: CLT has the least carbon, and flax the most and the highest price."""
    status, data = compared(CLT, HOLLOW, SLAB, FLAX, JOISTS, "-o", tmp_path)
    assert status == 0
    assert not any("differ in" in warning for warning in data["warnings"])
    table = rows(tmp_path)
    clt, hollow, slab, flax, _ = (float(row["Total A1 to A5 (kg CO2e/m²)"]) for row in table)
    assert clt < min(hollow, slab) <= max(hollow, slab) < flax / 2
    assert max(table, key=lambda row: float(row["Price (€/m²)"]))["Design"] == "Flax web-core"
    # By hand, for 120 mm of CLT at 450 kg/m³: tables F.1 and 9.7, and equation 9.2.
    assert float(table[0]["A1-A3 (kg CO2e/m²)"]) == approx(0.12 * 73.11, rel=1e-3)
    assert float(table[0]["Biogenic, stored in A (kg CO2e/m²)"]) == approx(-54 / 1.12 * 3.67 / 2, rel=1e-3)
    assert float(table[0]["Price (€/m²)"]) == approx(0.12 * 1250 + 15, rel=1e-3)
    assert (table[0]["C3 (kg CO2e/m²)"], table[0]["Partial"]) == ("", "Shadow cost")


def test_the_figures_are_those_of_check_over_the_area():
    whole = json.loads(spanwise("check", JOISTS, "--json").stdout)
    (design,) = compared(JOISTS)[1]["designs"]
    area = 3.32 * 7
    assert design["per_area"]["price"] == approx(whole["price"] / area)
    assert design["per_area"]["gwp"] == approx({key: value / area for key, value in whole["impacts"]["gwp"].items()})


def test_a_bridge_has_no_price_and_another_duty(tmp_path):
    bridge = small_file(tmp_path)
    _, data = compared(bridge, JOISTS)
    assert "price" not in data["designs"][0]["per_area"]
    assert "price" not in json.loads(spanwise("check", bridge, "--json").stdout)
    for words in ("span: 4 m", "finish load", "imposed load", "design life", "Not declared: C3 (Timber joists)"):
        assert any(words in warning for warning in data["warnings"]), words


def test_a_failing_design_is_marked_everywhere(tmp_path):
    run = spanwise("compare", SLAB, HOLLOW, "--set", "geometry.span=5 m", "-o", tmp_path)
    assert run.status == 1
    assert "FAIL: Flat slab." in run.stdout
    assert [row["Checks"] for row in rows(tmp_path)] == ["FAILS", "pass"]
    page = html.parse(tmp_path / "comparison.html")
    assert "Does not pass: Flat slab" in page.xpath("string(//*[@id='verdict'])")
    assert "FAILS: Flat slab" in page.xpath("string(//svg)")


@pytest.mark.parametrize("name", ["=1+1", "<b>[red]Vloer</b>, één"])
def test_a_name_stays_text(tmp_path, name):
    run = spanwise("compare", JOISTS, "--set", f'name="{name}"', "-o", tmp_path)
    assert name in run.stdout
    assert rows(tmp_path)[0]["Design"] == ("'=1+1" if name[0] == "=" else name)
    page = html.parse(tmp_path / "comparison.html")
    assert name in page.xpath("string(//thead)")
    assert not page.xpath("//script | //link | //*[@src] | //b")


def test_designs_of_one_name_are_told_apart_and_many_still_fit_a_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    out = spanwise("compare", *[HOLLOW] * 7).stdout
    assert out.count("293.0") == 7
    assert "7." in out


def test_bad_input_names_its_file_and_writes_nothing(tmp_path):
    run = spanwise("compare", SLAB, JOISTS, "--set", "concrete.f_ck=35 MPa", "-o", tmp_path / "out", "--json")
    assert (run.status, run.stdout) == (2, "")
    assert "joists.toml" in run.stderr
    assert not (tmp_path / "out").exists()


def test_a_design_without_a_duty_is_refused():
    with pytest.raises(SpanwiseError, match="no figures per m²"):
        candidates([("a.toml", replace(variant("joists"), duty=None))])
