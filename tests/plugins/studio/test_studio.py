"""The studio in real Chromium. Expected figures come from the Python API, or by hand."""

import re
import tomllib
import zipfile
from pathlib import Path

import ifcopenshell.api
import ifcopenshell.util.element
import pytest
from playwright.sync_api import expect

import spanwise

pytestmark = pytest.mark.slow
EXAMPLES = Path(__file__).parents[3] / "examples"
MARKUP = '<img src=x> "Zork", 7'


def settled(page, state="current", main="#design"):
    expect(page.locator(main)).to_have_attribute("data-state", state)


def start(page):
    page.goto("/")
    settled(page)


def box(page, key):
    return page.locator(f'[id="input-{key}"]')


def number(page, tile):
    return float(re.sub(r"[^\d.]", "", page.locator(f"#{tile} b").inner_text()))


def picture(page):
    return page.evaluate(
        "new Promise(done => requestAnimationFrame(() => done(document.getElementById('model').toDataURL())))"
    )


def downloaded(page, button, folder):
    with page.expect_download() as event:
        button.press("Enter")
    path = folder / event.value.suggested_filename
    event.value.save_as(path)
    return path


def settings(path):
    def flat(table, prefix=""):
        for name, value in table.items():
            yield from flat(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]

    return dict(flat(tomllib.loads(path.read_text("utf-8"))))


def test_a_slider_moves_the_model_and_the_figures_and_the_saved_file_gives_the_same(page, tmp_path):
    start(page)
    before = picture(page)
    for _ in range(5):
        page.get_by_role("slider", name="Geometry span").press("ArrowRight")
    settled(page)
    expect(box(page, "geometry.span")).to_have_value("7 m")
    expect(page.locator("#extent")).to_contain_text("7 × 3.52 ×")
    assert picture(page) != before
    assert page.locator("#drawing img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0

    saved = downloaded(page, page.get_by_role("button", name="Save", exact=True), tmp_path)
    assert settings(saved)["geometry.span"] == "7 m"
    design = spanwise.build(saved)
    carbon = sum(value for module, value in design.impacts["gwp"].items() if module != "D")
    assert number(page, "design-carbon") == pytest.approx(carbon, abs=0.5)
    assert number(page, "design-shadow-cost") == pytest.approx(design.impacts["shadow_cost"]["total"], abs=0.5)
    expect(page.locator("#verdict")).to_have_class("pass" if design.ok else "fail")
    expect(page.locator("#verdict b")).to_have_text(design.result.governing.shown_utilisation)
    expect(page.locator(".check")).to_have_count(len(design.checks))

    pictures = [picture(page)]
    for control, key in (("#model", "ArrowLeft"), ("#model", "+"), ("#looks :text('Tendons')", "Enter")):
        page.locator(control).press(key)
        pictures.append(picture(page))
    assert len(set(pictures)) == 4

    page.get_by_role("button", name="Download", exact=True).press("Enter")
    with zipfile.ZipFile(downloaded(page, page.get_by_role("button", name="G-code"), tmp_path)) as archive:
        assert b"G1 " in archive.read(archive.namelist()[0])


def test_a_family_is_picked_by_what_it_is_and_shows_what_is_added_under_it(page):
    start(page)
    page.locator("#family").click()
    page.get_by_role("button", name="An existing concrete slab").click()
    expect(page.locator("#design-mass")).to_contain_text("Added mass")
    with_strips = picture(page)
    page.get_by_label("strip", exact=True).uncheck()
    assert picture(page) != with_strips
    box(page, "strengthening.method").select_option("cable-truss")
    expect(page.get_by_label("strut", exact=True)).to_be_checked()


def test_an_error_shows_at_its_field_and_a_late_answer_is_not_current(page):
    start(page)
    before, span = picture(page), box(page, "geometry.span")
    span.fill("7 kg")
    settled(page, "error")
    expect(page.locator('[data-key="geometry.span"] .error')).to_contain_text("is a mass, but this is a length")
    expect(span).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#verdict h2")).to_have_text("Not checked")
    expect(page.get_by_text("Last valid design")).to_be_visible()
    assert picture(page) == before

    held = []

    def next_request():
        for _ in range(1200):
            if held:
                break
            page.wait_for_timeout(50)
        return held.pop()

    def hold_the_provisional(route):
        return held.append(route) if route.request.post_data_json.get("provisional") else route.continue_()

    page.route("**/api/evaluate", hold_the_provisional)
    span.fill("6.5 m")
    passing = next_request()
    span.fill("40 ft")
    passing.continue_()
    failing = next_request()
    settled(page, "working")
    failing.continue_()
    settled(page)
    expect(page.locator("#extent")).to_contain_text("12.2 ×")
    expect(page.locator("#verdict")).to_have_class("fail")
    expect(span).to_have_attribute("aria-invalid", "false")
    page.unroute("**/api/evaluate")
    page.get_by_role("slider", name="Geometry span").press("ArrowLeft")
    expect(span).to_have_value("39 ft")


def test_a_drag_shows_provisional_results_and_only_its_end_is_confirmed(page, service):
    """The full model's answers are held back, and a beam's answer that claims to be confirmed stands in for them."""
    held = []

    def hold_the_full(route):
        return route.continue_() if route.request.post_data_json.get("provisional") else held.append(route)

    def wait_for(count):
        for _ in range(1200):
            if len(held) >= count:
                break
            page.wait_for_timeout(50)

    def confirm(route):
        body = route.request.post_data_json | {"provisional": True}
        answer = page.request.post(f"{service}/api/evaluate", data=body).json()
        route.fulfill(json=answer | {"ok": True, "confirmed": True, "provisional": False})

    page.route("**/api/evaluate", hold_the_full)
    page.goto("/")
    wait_for(1)
    for _ in range(3):
        page.get_by_role("slider", name="Geometry span").press("ArrowLeft")
        settled(page, "provisional")
        page.wait_for_timeout(400)
    expect(page.locator("#verdict")).to_have_class("screening")
    expect(page.locator("#verdict h2")).to_have_text("Provisional")
    assert len(held) == 1

    confirm(held[0])
    wait_for(2)
    assert page.locator("#verdict").get_attribute("class") == "screening"
    assert held[1].request.post_data_json["design"]["geometry"]["span"] == box(page, "geometry.span").input_value()
    confirm(held[1])
    settled(page)
    expect(page.locator("#verdict")).to_have_class("pass")

    page.locator("#find").fill("analysis.model")
    box(page, "analysis.model").select_option("beam")
    settled(page)
    expect(page.locator("#verdict")).to_contain_text("Set analysis.model to its default")
    assert page.locator("#verdict").get_attribute("class") != "pass"
    assert len(held) == 2


def test_a_file_opens_and_saves_unchanged_also_without_webgl(page, tmp_path):
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    start(page)
    expect(page.locator("#viewer")).to_contain_text("needs WebGL")
    page.locator("#design-file").set_input_files({"name": "a.toml", "mimeType": "text/plain", "buffer": b"span = ="})
    expect(page.locator("#notice")).to_contain_text("line 1")

    source = EXAMPLES / "clt-floor-us.toml"
    slip = source.read_bytes() + b"\n[colours]\ndeck = 1\n"
    page.locator("#design-file").set_input_files({"name": "a.toml", "mimeType": "text/plain", "buffer": slip})
    page.get_by_role("button", name="Remove this key").click()
    expect(page.locator("#family")).to_have_text("CLT floor")
    box(page, "name").fill(MARKUP)
    page.reload()
    settled(page)
    saved = downloaded(page, page.get_by_role("button", name="Save", exact=True), tmp_path)
    assert settings(saved) == settings(source) | {"name": MARKUP}


def two_walls():
    """Walls of 5 × 0.2 × 3 = 3 m³: one of concrete, and one of a material that no rule knows."""
    run = ifcopenshell.api.run
    file = run("project.create_file", version="IFC4")
    run("root.create_entity", file, ifc_class="IfcProject", name="Walls")
    run("unit.assign_unit", file)
    model = run("context.add_context", file, context_type="Model")
    body = run(
        "context.add_context",
        file,
        context_type="Model",
        context_identifier="Body",
        target_view="MODEL_VIEW",
        parent=model,
    )
    for name in ("Concrete C30/37", MARKUP):
        wall = run("root.create_entity", file, ifc_class="IfcWall", name=name)
        run("geometry.edit_object_placement", file, product=wall)
        shape = run("geometry.add_wall_representation", file, context=body, length=5, height=3, thickness=0.2)
        run("geometry.assign_representation", file, product=wall, representation=shape)
        run("material.assign_material", file, products=[wall], material=run("material.add_material", file, name=name))
    return file.to_string()


def test_a_dropped_ifc_is_corrected_and_comes_back_with_its_results(page, tmp_path):
    page.goto("/")
    files = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'walls.ifc')); return data }",
        two_walls(),
    )
    page.dispatch_event("body", "drop", {"dataTransfer": files})
    settled(page, main="#assess")
    assert number(page, "model-coverage") == 50
    expect(page.locator("tr.unmatched th")).to_have_text(MARKUP)
    expect(page.locator("#assess img")).to_have_count(0)
    one_wall = number(page, "model-carbon")

    density = page.get_by_label(f"Density of {MARKUP}")
    density.fill("2400")
    density.press("Enter")
    expect(page.locator("tr.unmatched .error")).to_contain_text("2400 has no unit")
    density.fill("")
    density.press("Enter")
    concrete = page.get_by_label("Dataset for Concrete C30/37").locator("option").first.inner_text()
    page.get_by_label(f"Dataset for {MARKUP}").select_option(label=concrete)
    settled(page, main="#assess")
    assert number(page, "model-coverage") == 100
    assert number(page, "model-carbon") == pytest.approx(2 * one_wall, rel=0.01)

    result = ifcopenshell.open(downloaded(page, page.get_by_role("button", name="Download IFC"), tmp_path))
    for wall in result.by_type("IfcWall"):
        assert any("Environmental" in name for name in ifcopenshell.util.element.get_psets(wall))
    assert len(result.by_type("IfcWall")) == 2
