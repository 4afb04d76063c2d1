"""Any design of any installed family gives a sound result or a clear refusal. `properties` says what sound is."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

import spanwise
from spanwise.analysis.check import Check
from spanwise.analysis.combinations import count
from spanwise.analysis.solver import solve
from spanwise.core.design_file import overridden, validated
from spanwise.result import Value
from spanwise.systems import evaluation
from spanwise.systems.family import family_named, installed
from spanwise.systems.printed_bridge import batching
from tests.bridges import BEAM, PLATE, SMALL
from tests.floors import FOAM
from tests.robustness import designs, properties

FAMILIES = sorted(installed())
QUICK, THOROUGH = range(4, 8), (*range(4), *range(8, 25))


def takes_seconds(result):
    return (
        sum(plate.forces.size for plate in result.response.plates) > 500_000 or count(result.model, "ultimate") > 5000
    )


def seeds(quick, thorough):
    return [*quick, *(pytest.param(seed, marks=pytest.mark.slow) for seed in thorough)]


def is_valid(family, seed):
    try:
        own = family_named(family)
        return bool(own.design(validated(own.inputs, designs.design(family, *designs.draw(family, seed)))))
    except spanwise.SpanwiseError:
        return False


def drawn(family, seed):
    """The tables and their design. A failing test prints the start and the changes, to be kept as an example below."""
    start, changes = designs.draw(family, seed)
    if family == "printed-bridge" and changes.get("analysis.model") not in ("beam", "plate"):
        # A solid of this size takes too long, so the small bridges below stand for it.
        changes |= PLATE if seed % 3 == 0 else BEAM
    print(start, changes)
    tables = designs.design(family, start, changes)
    return tables, properties.built(tables)


@pytest.mark.parametrize("seed", seeds(QUICK, THOROUGH))
@pytest.mark.parametrize("family", FAMILIES)
def test_a_sound_result_that_no_load_improves_and_no_unit_changes(family, seed):
    tables, design = drawn(family, seed)
    if design is None:
        return
    properties.assert_sound_numbers(design)
    properties.assert_closed_meshes(design)
    if not takes_seconds(design.result):
        properties.assert_same_in_other_units(family, tables, design, seed)
        for key, value in designs.heavier(family, tables, seed)[:2]:
            properties.assert_load_never_helps(tables, design, key, value)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_same_holds_for_small_bridges_on_the_solid(seed):
    family = "printed-bridge"
    rng = random.Random(seed)
    # Some draws are refused, such as a vehicle that is wider than the deck.
    for _ in range(5):
        changes = designs.draw_changes(rng, family, SMALL) | {"analysis.model": "auto"}
        print(changes)
        tables = overridden(SMALL, changes)
        if design := properties.built(tables):
            break
    assert design and design.confirmed
    properties.assert_sound_numbers(design)
    properties.assert_same_in_other_units(family, tables, design, seed)
    properties.assert_load_never_helps(tables, design, *designs.heavier(family, tables, seed)[0])


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_most_drawn_designs_are_valid(family):
    share = np.mean([is_valid(family, seed) for seed in (*QUICK, *THOROUGH)])
    print(family, share)
    assert share > 0.5


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_solids_are_valid_and_every_format_is_written_or_refused(family, tmp_path):
    # Hundreds of cells or boards take the CAD kernel a minute.
    design = next(d for seed in THOROUGH if (d := drawn(family, seed)[1]) and properties.corners(d) < 20_000)
    properties.assert_valid_solids(design)
    properties.assert_exports(design, tmp_path)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_solver_that_returns_a_nan_gives_no_verdict(family):
    def broken(model):
        response = solve(model)
        response.displacements.flat[-1] = math.nan
        return response

    with pytest.raises(spanwise.SpanwiseError, match="solver's results are not all finite"):
        evaluation.evaluate(designs.starts(family)["example"], solver=broken)


def first_changed(items, **changes):
    return (replace(items[0], **changes), *items[1:])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda r: replace(r, checks=first_changed(r.checks, resistance=math.inf)), "the check bending"),
        (lambda r: replace(r, checks=first_changed(r.checks, demand=math.nan)), "the check bending"),
        (lambda r: replace(r, values=(Value("sag", "", math.nan),)), "the value sag"),
        (lambda r: replace(r, quantities=first_changed(r.quantities, mass=math.inf)), "the quantity of"),
        (
            lambda r: replace(
                r, impacts=replace(r.impacts, contributions=first_changed(r.impacts.contributions, gwp=math.nan))
            ),
            "the impact of",
        ),
        (lambda r: 1 / 0, "division by zero"),
        (lambda r: np.linalg.inv(np.zeros((2, 2))), "Singular"),
    ],
)
def test_a_family_that_breaks_down_gives_no_verdict(spoil, words, monkeypatch):
    sound = family_named("flat-slab")
    broken = replace(sound, assess=lambda *solved: spoil(sound.assess(*solved)))
    monkeypatch.setattr(evaluation, "family_named", lambda name: broken)
    with pytest.raises(spanwise.SpanwiseError, match=words):
        spanwise.build(designs.starts("flat-slab")["example"])


@pytest.mark.parametrize(
    ("demand", "resistance"),
    [(math.nan, 1), (1, math.nan), (-math.inf, 1), (1, math.inf), (0, 0), (1, -1), (1.001, 1)],
)
def test_a_doubtful_check_fails(demand, resistance):
    check = Check("id", "", demand, resistance, "", "", "", ())
    assert not check.ok
    assert float(check.shown_utilisation) > 1


def test_a_finish_does_not_relieve_a_face_under_the_point_load():
    tables = designs.design("sandwich-floor", "flax-floor", {"geometry.span": "3.969 m"})
    properties.assert_load_never_helps(tables, spanwise.build(tables), "loads.finish", "2.4 kPa")


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_support_may_end_inside_a_shell_of_a_corrugated_floor(tmp_path):
    tables = designs.design("sandwich-floor", "flax-floor", {"webs.pattern": "corrugated", **FOAM})
    assert spanwise.build(tables).export(tmp_path, ["inp"])["inp"]


def test_a_clt_strip_exports_when_the_point_load_at_its_free_edge_governs(tmp_path):
    design = spanwise.build(designs.starts("clt-floor")["clt"], {"loads.point": "15 kN"})
    assert any(check.combination and "point-edge" in check.combination.factors for check in design.checks)
    properties.assert_sound_numbers(design)
    assert design.export(tmp_path, ["scia"])["scia"]


def test_a_folded_outline_is_refused_by_its_key():
    folded = [["-1.76 m", "0 m"], ["1.76 m", "0 m"], ["0 m", "0.1 m"], ["0 m", "0.8 m"]]
    assert properties.built(designs.design("printed-bridge", "3-arched", {"geometry.corners.end": folded})) is None


@pytest.mark.parametrize("seed", [1, 2])
def test_a_drawn_path_stays_closed_when_its_ends_are_rounded_differently(seed):
    tables = designs.starts("printed-bridge")["drawn-bridge"]
    *path, (y, z) = tables["print"]["path"]
    end = [f"{float(y.split()[0]) + (-1) ** seed * 1e-7:.7f} m", z]
    beam = {"analysis.model": "beam"}
    exact, rounded = spanwise.build(tables, beam), spanwise.build(tables, beam | {"print.path": [*path, end]})
    assert [c.utilisation for c in rounded.checks] == pytest.approx([c.utilisation for c in exact.checks], rel=1e-4)


def test_the_last_figure_of_a_converted_width_adds_no_slab():
    tables = designs.starts("hollow-core-floor")["example"]
    metric, us = (spanwise.build(tables, {"geometry.width": width}) for width in ("7.2 m", "23.62205 ft"))
    assert us.values == metric.values


@pytest.mark.parametrize("model", ["beam", "plate"])
def test_a_bridge_checked_in_batches_is_the_bridge_checked_at_once(model, monkeypatch):
    loads = {"loads.wind_vertical": "0.5 kPa", "loads.wind_horizontal": "1 kPa", "analysis.model": model}
    tables = designs.design("printed-bridge", "example", loads)
    monkeypatch.setattr(batching, "BATCH", 10**9)
    whole = spanwise.build(tables)
    monkeypatch.setattr(batching, "BATCH", {"beam": 5000, "plate": 30_000}[model])
    batched = spanwise.build(tables)
    assert [c.utilisation for c in batched.checks] == pytest.approx([c.utilisation for c in whole.checks])
    assert batched.values == pytest.approx(whole.values)
    for ours, theirs in zip(batched.result.diagrams, whole.result.diagrams, strict=True):
        for curve, expected in zip(ours.series, theirs.series, strict=True):
            assert curve.values == pytest.approx(expected.values, abs=1e-3), ours.id
