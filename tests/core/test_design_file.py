import re
import tomllib

import pytest

import spanwise
from spanwise.api import new_design
from spanwise.core.design_file import parse_override, read_toml, validated
from spanwise.core.inputs import settings
from spanwise.systems.printed_bridge.inputs import Bridge
from tests.bridges import BEAM, GEMERT, variant


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_encoding_and_line_end_reads_the_same(tmp_path, encoding):
    text = GEMERT.read_text(encoding="utf-8").replace("mm2", "mm²")
    path = tmp_path / "brug één.toml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert read_toml(path) == (tomllib.loads(text), [])


def test_another_code_page_is_pointed_out_and_choices_ignore_case(tmp_path):
    text = GEMERT.read_text(encoding="utf-8").replace("Gemert footbridge", "Мост").replace('"NL"', '"nl"')
    (tmp_path / "a.toml").write_bytes(text.encode("cp1251"))
    design = spanwise.build(tmp_path / "a.toml", BEAM)
    assert design.ok
    assert "is not UTF-8" in design.warnings[0]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"geometry.spam": "8 m"}, "geometry.spam: this key is not known. The nearest known one is geometry.span"),
        ({"span": "8 m"}, "The nearest known one is geometry.span"),
        ({"tendon.area": "8 mm2"}, "The nearest known one is tendons"),
        ({"tendons.top.cont": 3}, "The nearest known one is tendons.top.count"),
        ({"geometry.span": 8}, 'geometry.span: 8 has no unit. Write it in quotes with its unit, such as "8 m"'),
        ({"geometry.span": "8 kN"}, "geometry.span: .* is a force"),
        ({"geometry.span": "-8 m"}, "geometry.span: -8 m is out of range"),
        ({"geometry.span": ["8 m"]}, "geometry.span: .*number"),
        ({"geometry.span.x": "8 m"}, "span is a value"),
        ({"geometry": "8 m"}, "geometry: this must be a table"),
        ({"geometry": {}}, "geometry.span: this key is missing"),
        ({"geometry": {"span": "6 m"}}, "geometry.width: this key is missing"),
        ({"geometry.segments": 16}, "at least 2 and at most 15"),
        ({"geometry.segments": 2.5}, "geometry.segments: .*integer"),
        ({"geometry.segments": True}, "true is not a number"),
        ({"concrete.creep": float("nan")}, "concrete.creep: .*not a number"),
        ({"code.annex": "DE"}, 'Use "EN" or "NL"'),
        ({"code.factors.psi_wind": [0.3]}, "psi_wind: a list is too short"),
        ({"environment.transport.fuel_full": "0.01 l/km"}, "environment.transport.*fuel"),
        ({"family": "printed bridge"}, "The nearest is printed-bridge"),
        ({"format": 2}, "newer than this version"),
    ],
)
def test_bad_input_names_file_key_cause_and_fix(overrides, message):
    with pytest.raises(spanwise.SpanwiseError, match=message) as caught:
        spanwise.build(GEMERT, overrides)
    assert caught.value.file == str(GEMERT)
    assert caught.value.key
    assert caught.value.fix


def test_broken_toml_names_its_line(tmp_path):
    (tmp_path / "a.toml").write_text("format = 1\nspan = 6.5 m\n")
    with pytest.raises(spanwise.SpanwiseError, match=r"a\.toml: line 2: this is not valid TOML"):
        spanwise.build(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("text", "value"),
    [("a=8 m", "8 m"), ('a="8 m"', "8 m"), ("a=10", 10), ("a={}", {}), ("a=[1, 2]", [1, 2]), ("a=21' 4\"", "21' 4\"")],
)
def test_overrides_from_the_command_line(text, value):
    assert parse_override(text) == ("a", value)


def test_the_template_shows_every_key_and_each_line_is_valid():
    text = re.sub(r"(?m)^# (?=\[|\w+ = )", "", new_design("printed-bridge"))
    data = tomllib.loads(text)
    inputs = validated(Bridge, data)
    for key, _ in settings(Bridge):
        *tables, last = key.split(".")
        table = inputs
        for name in tables:
            table = getattr(table, name)
        assert last in table.model_fields_set, key


def test_every_default_that_was_used_is_recorded():
    entries = {entry.key: (entry.text, entry.is_default) for entry in variant("straight").inputs}
    assert entries["geometry.span"] == ("6.5 m", False)
    assert entries["geometry.segments"] == ("6", True)
    assert entries["print.turning_radius"] == ("50 mm", True)
    assert entries["code.factors.permanent_b"] == ("1.1", True)
    assert not any(key.startswith("end_blocks") for key in entries)
