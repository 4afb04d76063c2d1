"""Other people's models against IfcOpenShell's volumes in the corpus's SOURCES.md, and our own exports."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import spanwise
from spanwise.lca.takeoff import meshes, open_model, take_off
from tests.bridges import BEAM, modelled

EXAMPLES = Path(__file__).parents[3] / "examples"
INCH = 0.0254
# Where the kernel's figure is wrong, the volume is worked out by hand.
CORRECTED = {
    # The kernel skews the scaled boards and studs into the openings, which they do not reach.
    # Two faces of ½ in board, 144 × 120 in, around a door and a window.
    ("wall-elemented-case.ifc", "IfcBuildingElementPart"): (144 * 120 - 32 * 80 - 36 * 48) * INCH**3,
    # 1½ × 3½ in timber: 360 in of track, and 9 studs of 117 in, 7 of 37 in and 4 of 29 in.
    ("wall-elemented-case.ifc", "IfcMember"): 1.5 * 3.5 * (360 + 9 * 117 + 7 * 37 + 4 * 29) * INCH**3,
    # One of the three mouldings of the eaves comes out of the kernel inside out, and was subtracted.
    ("blenderbim-house.ifc", "IfcRoof"): 7.79684 + 2 * 0.192833,
}


@pytest.mark.slow
def test_the_corpus(corpus):
    sections = (corpus / "ifc" / "SOURCES.md").read_text(encoding="utf-8").split("\n## ")[1:]
    assert len(sections) >= 10
    for section in sections:
        name = section.split()[0]
        file = open_model(corpus / "ifc" / name)
        elements, volumes = take_off(file).elements, Counter()
        for element in elements:
            volumes[element.ifc_class] += element.volume or 0
            assert sum(share.volume for share in element.shares) == approx(element.volume or 0)
        for kind, figure in re.findall(r"\| (Ifc\w+) \| \d+ \| ([\d.]+) \| 0 \|", section):
            assert volumes[kind] == approx(CORRECTED.get((name, kind), float(figure)), rel=0.005), (name, kind)
        doubtful = re.findall(r"\| (Ifc\w+) \| \d+ \| [\d.]+ \| [1-9]", section)
        for element, triangles in meshes(file, [e for e in elements if e.ifc_class in doubtful]):
            assert (element.volume or 0) <= np.ptp(triangles, axis=(0, 1)).prod() * (1 + 1e-6), (name, element.guid)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sculpted-bridge", "clt-floor", "flax-floor"])
def test_our_own_exports_give_back_their_quantities(name, tmp_path):
    result = spanwise.build(EXAMPLES / f"{name}.toml", BEAM if "bridge" in name else {})
    result.export(tmp_path, formats=["ifc"])
    (path,) = tmp_path.rglob("*.ifc")
    found = take_off(open_model(path))
    shares = [share for element in found.elements for share in element.shares]
    assert sum(s.volume for s in shares) == approx(sum(q.volume for q in modelled(result.result)), rel=1e-3)
    assert sum(s.volume * s.density for s in shares) == approx(sum(q.mass for q in modelled(result.result)), rel=1e-3)
    assert found.warnings == ()
