"""What users stored with a release opens whole. tests/plugins/hosts does the same for CAD documents."""

import json
import tomllib
from pathlib import Path

import pytest

import spanwise
from spanwise.core.design_file import as_toml
from spanwise.studies.study_file import read_study
from spanwise.studies.variant import as_record, from_record
from spanwise.systems.family import family_named, installed
from tests.houses import content, house

STORED = Path(__file__).with_name("format-1")


def _keys(table, prefix=""):
    for key, value in table.items():
        yield from _keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]


@pytest.mark.parametrize("family", installed())
def test_every_key_of_a_design_file_is_used(family):
    path = STORED / f"{family}.toml"
    used = {
        entry.key: entry.text
        for entry in spanwise.build(path, family_named(family).screening).result.inputs
        if not entry.is_default
    }
    for key, value in _keys(tomllib.loads(path.read_text(encoding="utf-8"))):
        assert used[key] in (value, as_toml(value))


def test_a_study_file():
    study = read_study(STORED / "study.toml")
    assert [variable.key for variable in study.variables] == ["geometry.span", "joists.grade"]
    assert [(goal.name, goal.maximise) for goal in study.objectives] == [("mass", False), ("geometry.span", True)]
    assert study.job.design["loads"]["imposed"] == "2 kN/m2"


def test_the_saved_results_of_a_study():
    _, *records = map(json.loads, (STORED / "study.jsonl").read_text(encoding="utf-8").splitlines())
    assert len(records) == 4
    assert [json.loads(json.dumps(as_record(from_record(record)))) for record in records] == records


def test_a_mapping_table():
    found = {item.name: item for item in spanwise.assess(content(house()), mapping=STORED / "mapping.csv").materials}
    assert (found["Default"].dataset, found["Kalkzandsteen"].dataset) == ("clay-brick", None)
    assert found["Softwood"].mass == pytest.approx(5 * 4 * 0.1 * 90)
