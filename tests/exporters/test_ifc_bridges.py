from dataclasses import replace

import pytest
from ifcopenshell.util.element import get_material, get_pset

from spanwise.lca.impacts import total
from tests.bridges import VARIANTS, modelled, variant
from tests.exporters.ifc_reader import by_name, complaints, exported, solid


def volume_of(element):
    # The default kernel takes seconds for a segment of many triangles.
    return solid(element, "opencascade" if element.is_a("IfcTendon") else "manifold").volume


@pytest.mark.parametrize("schema", ["IFC4X3", "IFC4"])
@pytest.mark.slow
def test_a_bridge_with_every_kind_of_part_passes_the_express_rules(tmp_path, schema):
    file = exported(replace(variant("complete"), ifc_schema=schema), tmp_path)
    assert {element.ObjectType for element in file.by_type("IfcElement")} == {
        "Segment",
        "End block",
        "Tendon",
        "Cladding",
    }
    assert complaints(file, express_rules=True) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", VARIANTS)
def test_ifcopenshell_reads_back_what_is_reported(tmp_path, name):
    result = variant(name)
    file = exported(result, tmp_path)
    elements = by_name(file).values()
    for quantity in modelled(result):
        volume = sum(volume_of(element) for element in elements if get_material(element).Name == quantity.material)
        assert volume == pytest.approx(quantity.volume, rel=0.01)
    carbon = sum(get_pset(element, "Pset_EnvironmentalImpactValues", "ClimateChange") for element in elements)
    cost = sum(get_pset(element, "Spanwise_EnvironmentalImpact", "ShadowCost_Total") for element in elements)
    assert (carbon, cost) == pytest.approx((total(result.impacts.gwp), total(result.impacts.shadow_cost_by_module)))
    [bridge] = file.by_type("IfcBridge")
    holding = "PASS" if result.confirmed else "SCREENING"
    assert get_pset(bridge, "Spanwise_Verification", "Verdict") == (holding if result.ok else "FAIL")
