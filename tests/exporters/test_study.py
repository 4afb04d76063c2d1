"""A study's files, read back by pyarrow, the csv module, tomllib, `spanwise.build` and Chromium."""

import csv
import json
import os
import re
import shutil
import subprocess
import tomllib
from dataclasses import replace
from pathlib import Path

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyarrow import parquet

from spanwise import SpanwiseError, build
from spanwise.exporters.study import page, write
from spanwise.exporters.study.design_text import design_text
from spanwise.studies.output import leftovers, results_of
from spanwise.studies.runner import run
from spanwise.studies.study_file import study_of

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = ["=1+1 </script><b>", "007"]


def outcome_of(**vary):
    tables = {"format": 1, "design": "gemert-bridge.toml", "method": "grid", "vary": vary}
    tables["set"] = {"analysis.model": "beam"}
    return run(study_of(tables | {"minimise": ["shadow_cost"], "maximise": ["geometry.height"]}, EXAMPLES, "deck"))


@pytest.fixture(scope="module")
def outcome():
    return outcome_of(name=NAMES, **{"geometry.height": ["50 mm", "500 mm", "700 mm", "800 mm"]})


@pytest.fixture(scope="module")
def files(outcome, tmp_path_factory):
    return write(results_of(outcome), tmp_path_factory.mktemp("study"))


def test_both_tables_hold_every_variant_and_text_stays_text(files):
    table = parquet.read_table(files["parquet"][0])
    assert table["name"].to_pylist() == [NAMES[0]] * 4 + [NAMES[1]] * 4
    assert table["geometry.height"].to_pylist()[:4] == [0.05, 0.5, 0.7, 0.8]
    assert table["verdict"].to_pylist()[:4] == ["invalid", "fail", "screening", "screening"]
    assert "out of range" in table["reason"][0].as_py()
    assert table.schema.field("design_moment").metadata == {b"unit": b"Nm"}
    with files["csv"][0].open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows[0]["name"] == "'" + NAMES[0]
    costs = [float(row["shadow_cost (EUR)"]) if row["shadow_cost (EUR)"] else None for row in rows]
    assert costs == pytest.approx(table["shadow_cost"].to_pylist())


def test_each_point_on_the_front_has_a_file_that_passes_with_the_same_figures(files):
    front = [row for row in parquet.read_table(files["parquet"][0]).to_pylist() if row["design_file"]]
    assert len(front) == len(files["designs"]) == 4
    for row in front:
        design = build(files["csv"][0].parent / row["design_file"])
        assert design.ok
        assert design.impacts["shadow_cost"]["total"] == row["shadow_cost"]
        assert design.values == pytest.approx({name: row[name] for name in design.values}, rel=1e-12)
        assert design.result.governing.id == row["governing"]


def test_a_study_with_no_valid_variant_is_written_and_an_earlier_front_is_noticed(outcome, tmp_path):
    earlier = write(results_of(outcome), tmp_path)
    files = write(results_of(outcome_of(**{"geometry.height": ["10 mm", "20 mm"]})), tmp_path)
    assert "None of 2 variants passes" in files["report"][0].read_text(encoding="utf-8")
    assert leftovers(tmp_path, files) == earlier["designs"]


def test_all_files_or_none(outcome, tmp_path):
    (tmp_path / "front").write_text("in the way")
    with pytest.raises(SpanwiseError, match="cannot write"):
        write(results_of(outcome), tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["front"]


PLAIN = st.text() | st.booleans() | st.integers(-999, 999) | st.floats(allow_nan=False, allow_infinity=False)
VALUES = st.recursive(PLAIN, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3))


@given(st.dictionaries(st.text(), VALUES, max_size=4), st.text())
def test_a_design_file_reads_back_the_same(tables, note):
    assert tomllib.loads(design_text(tables, note)) == tables


DRIVE = """<script>
const seen = [byId("count").textContent], box = byId("parallel").getBoundingClientRect();
const { x, y } = parallelFrame(), index = parallel.findIndex((axis) => axis.column.name === "geometry.height");
for (const [kind, place] of [["pointerdown", 1.02], ["pointerup", 0.95]]) {
  const at = { bubbles: true, clientX: box.left + x(index), clientY: box.top + y(place) };
  byId("parallel").lastChild.dispatchEvent(new PointerEvent(kind, at));
}
seen.push(byId("count").textContent);
const [left, down] = scatterFrame().point(shown[2][0]), plot = byId("scatter").getBoundingClientRect();
const over = { bubbles: true, clientX: plot.left + left, clientY: plot.top + down };
byId("scatter").lastChild.dispatchEvent(new PointerEvent("pointermove", over));
document.body.textContent = JSON.stringify([...seen, byId("chosen").textContent]);
</script>"""


def in_chromium(html, folder):
    (folder / "page.html").write_text(html, encoding="utf-8")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += " window-size=1100,1400 dump-dom" + " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = ["chromium", *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={folder / 'profile'}"]
    command.append((folder / "page.html").as_uri())
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=120)
    return lxml.html.fromstring(shown.stdout)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not on PATH")
def test_the_page_draws_and_filters_ten_thousand_variants_in_chromium(outcome, tmp_path):
    results = results_of(outcome)
    html = page.render(replace(results, count=10_000, row=lambda row: results.row(row % 8)))
    assert not re.search(r"https?://|src=", html)
    assert in_chromium(html, tmp_path).get_element_by_id("count").text.startswith("10000 of 10000 shown")
    # The page allows its own script alone, so the copy that is driven drops that rule.
    driven = in_chromium(re.sub(r"<meta http-equiv[^>]*>", "", html) + DRIVE, tmp_path)
    _, filtered, chosen = json.loads(driven.body.text_content())
    assert filtered.startswith("2500 of 10000 shown")
    assert "screening. front/deck-00" in chosen
    assert "geometry.height: 800 mm" in chosen


def test_a_larger_study_keeps_its_front_and_says_that_the_rest_is_a_share(outcome, monkeypatch):
    monkeypatch.setattr(page, "MAX_DRAWN", 6)
    shown = lxml.html.fromstring(page.render(results_of(outcome)))
    columns = json.loads(shown.get_element_by_id("data").text)["columns"]
    assert columns["design_file"]["cells"] == [0, 1, 2, 3, None, None]
    assert "6 variants in all" in shown.text_content()
