import shutil
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spanwise
from spanwise.api import new_design
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import settings
from spanwise.studies.runner import run
from spanwise.studies.study_file import read_study
from spanwise.studies.variables import variable
from spanwise.systems.family import family_named, installed
from tests.bridges import BEAM, shrunk
from tests.studies.study_files import CASES, GRID, SPANS, study_file

FIELDS = dict(settings(family_named("printed-bridge").inputs)) | dict(settings(family_named("sandwich-floor").inputs))


def choices(key, line):
    made = variable(key, line, FIELDS[key])
    return [made.choices[index] for index in range(made.count)]


@pytest.mark.parametrize(
    ("key", "line", "expected"),
    [
        ("geometry.span", {"min": "0.7 m", "max": "900 mm", "step": "10 cm"}, ["0.7 m", "0.8 m", "0.9 m"]),
        ("geometry.span", {"min": "20 ft", "max": "25 ft", "step": "24 in"}, ["20 ft", "22 ft", "24 ft"]),
        ("geometry.span", {"min": "6,5 m", "max": "7,5 m", "steps": 3}, ["6.5 m", "7 m", "7.5 m"]),
        ("geometry.span", ["0.9 m", "0.8 m", "800 mm"], ["0.8 m", "0.9 m"]),
        ("geometry.skew", {"min": "-0.3 deg", "max": "0.3 deg", "steps": 3}, ["-0.3 deg", "0 deg", "0.3 deg"]),
        ("print.loops", {"min": 9, "max": 11}, [9, 10, 11]),
        ("print.loops", {"min": 9, "max": 11, "steps": 50}, [9, 10, 11]),
        ("print.pattern", ["truss", "Loops", "loops"], ["truss", "Loops"]),
        ("code.service_temperature", {"min": "20 °C", "max": "40 °C", "step": "18 °F"}, ["20 °C", "30 °C", "40 °C"]),
    ],
)
def test_values_of_a_line(key, line, expected):
    assert choices(key, line) == expected


@given(st.integers(1, 9000), st.integers(1, 500), st.integers(1, 40))
def test_a_stepped_range_agrees_with_exact_fractions(low, step, steps):
    line = {"min": f"{low / 1000} m", "max": f"{low + step * steps} mm", "step": f"{step} mm"}
    found = [Fraction(text.removesuffix(" m")) for text in choices("geometry.span", line)]
    assert found == [Fraction(low + step * index, 1000) for index in range(steps + 1)]


@pytest.mark.parametrize(
    ("head", "vary", "words"),
    [
        (GRID, '"geometry.spna" = ["3 m"]', "study.toml: vary.geometry.spna: .* nearest known one is geometry.span"),
        (GRID, '"geometry.span" = ["3 m", "4 kN"]', 'vary.geometry.span: "4 kN" is a force'),
        (GRID, '"geometry.span" = [3, 4]', "has no unit"),
        (GRID, '"geometry.span" = []', "empty"),
        (GRID, '"geometry.span" = "3 m"', "neither a list nor a range"),
        (GRID, '"geometry.span" = { min = "3 m", max = "4 m" }', "Add step or steps"),
        (GRID, '"geometry.span" = { min = "4 m", max = "3 m", steps = 3 }', "must be above min"),
        (GRID, '"geometry.span" = { min = "3 m", max = "4 m", stpe = "1 m" }', "nearest key is step"),
        (GRID, '"geometry.span" = { min = "3 m", max = "4 m", step = "0 m" }', "does not fit"),
        (GRID, '"code.annex" = ["XX"]', "is not a choice"),
        (GRID, '"layup.plies" = [["20 mm", "3 kg"]]', "vary.layup.plies"),
        (GRID, '"family" = ["flat-slab"]', "cannot change"),
        (GRID, "", "nothing is varied"),
        (GRID, f'{SPANS}\n[set]\n"geometry.span" = "4 m"', "under both"),
        (GRID, f'{SPANS}\n[set]\nloads.finish = "4 m"', "study.toml: set.loads.finish"),
        (f"{GRID}\nbugdet = 3", SPANS, "nearest known one is budget"),
        ('method = "optimize"\nminimise = "mass"', SPANS, '"optimise"'),
        ('method = "sample"\nminimise = "mass"', SPANS, "needs a budget"),
        ('method = "grid"', SPANS, "no objective"),
        ('method = "grid"\nminimise = ["carbn"]', SPANS, "nearest known one is carbon"),
        ('method = "grid"\nmaximise = ["bending_stifness"]', SPANS, "maximise: .* is bending_stiffness"),
        ('method = "grid"\nminimise = ["code.annex"]', SPANS, "is not a number"),
        (f'{GRID}\nmaximise = ["mass"]', SPANS, "twice"),
    ],
)
def test_mistakes_are_found_on_reading(tmp_path, head, vary, words):
    with pytest.raises(SpanwiseError, match=words):
        read_study(study_file(tmp_path, head, vary))


def test_a_mistake_in_the_design_names_the_design(tmp_path):
    (tmp_path / "floor-clt.toml").write_text((CASES / "floor-clt.toml").read_text().replace("finish", "finnish"))
    with pytest.raises(SpanwiseError, match=r"floor-clt.toml: loads.finnish"):
        read_study(study_file(tmp_path))


def test_an_undeclared_total_is_no_objective(tmp_path):
    with pytest.raises(SpanwiseError, match="declares no price"):
        read_study(
            study_file(tmp_path, 'method = "grid"\nminimise = "price"', "print.loops = [11]", "bridge-gemert.toml"),
            BEAM,
        )


def test_a_huge_grid_is_refused_before_anything_is_evaluated(tmp_path, monkeypatch):
    monkeypatch.setattr("spanwise.studies.objectives.evaluate", lambda tables: sys.exit("evaluated"))
    line = '{ min = "3 m", max = "4 m", steps = 100000 }'
    with pytest.raises(SpanwiseError, match=r'10,000,000,000 variants, and the limit is 100,000.*"sample"'):
        read_study(study_file(tmp_path, vary=f"geometry.span = {line}\ngeometry.width = {line}"))


def test_an_override_sets_an_option_or_pins_an_input(tmp_path):
    path = study_file(tmp_path, vary=f'{SPANS}\nloads.finish = ["1 kN/m2", "2 kN/m2"]')
    study = read_study(path, {"seed": 5, "geometry.span": "4 m"})
    assert (study.seed, study.size, study.job.design["geometry"]["span"]) == (5, 2, "4 m")


@pytest.mark.parametrize("family", sorted(installed()))
def test_every_family_gives_what_build_gives(tmp_path, family):
    (tmp_path / "new.toml").write_text(new_design(family), encoding="utf-8")
    (variant,) = run(read_study(study_file(tmp_path, vary='name = ["A"]', design="new.toml"), shrunk(family))).front
    built = spanwise.build(tmp_path / "new.toml", shrunk(family))
    assert variant.checks == {check.id: check.utilisation for check in built.checks}
    assert variant.confirmed


@pytest.mark.parametrize("vary", ['geometry.span = ["6 m"]', 'print.path = ["drawn-path.dxf"]'])
def test_named_files_are_read_once(tmp_path, vary):
    for name in ("drawn-bridge.toml", "drawn-path.dxf"):
        shutil.copy(CASES.parent.parent / "examples" / name, tmp_path)
    study = read_study(study_file(tmp_path, vary=vary, design="drawn-bridge.toml"), BEAM)
    (tmp_path / "drawn-path.dxf").unlink()
    assert run(study).variants[0].checks
