"""Whole bridges: the SAF file, solved by PyNiteFEA, against our own solver."""

import numpy as np
import pytest

from tests.bridges import PLATE, gemert, variant
from tests.exporters.saf_frame import exported, structure


def solved(result, folder, **options):
    return structure(exported(result, folder), **options).solve([case.name for case in result.model.load_cases])


def errors(theirs, ours, model):
    """For each permanent case and each group of cases: the largest difference, as a share of the largest figure."""
    keys = np.array([case.group or case.name for case in model.load_cases])
    # The floor of 100 N or Nm is for the prestress, whose reactions are zero.
    return {key: np.abs(theirs - ours)[keys == key].max() / max(np.abs(ours[keys == key]).max(), 100) for key in keys}


@pytest.mark.parametrize("name", ["straight", "tapered"])
def test_a_beam_bridge(tmp_path, name):
    result = variant(name)
    model, theirs = result.model, solved(result, tmp_path)
    reactions = np.stack([theirs.reaction(support.name) for support in model.supports], axis=1)
    middle = len(model.members) // 2
    moment = theirs.member_forces(model.members[middle].name)[:, 0, 4]
    assert max(errors(reactions, result.response.reactions, model).values()) < 0.01
    assert max(errors(moment, result.response.member_forces[:, middle, 0, 4], model).values()) < 0.01


def plate_errors(result, theirs):
    """Of the vertical reaction at each end, of the moment across mid-span, and of the deflection under self-weight."""
    model, ours = result.model, result.response
    ends = [[i for i, line in enumerate(model.edge_supports) if line.edge == edge] for edge in (3, 1)]
    reactions = np.column_stack([theirs.reaction(*(model.edge_supports[i].name for i in end))[:, 2] for end in ends])
    own_reactions = np.column_stack([ours.edge_reactions[:, end, 2].sum(axis=1) for end in ends])

    middle = max(node.point[0] for node in model.nodes) / 2
    before, row = (
        [
            i
            for i, plate in enumerate(model.plates)
            if model.nodes[plate.nodes[corner]].point[0] == pytest.approx(middle)
        ]
        for corner in (1, 0)
    )
    moment = own_moment = 0
    # The peer lumps a spread couple on its nodes, where the moment so jumps. Both sides of mid-span are averaged.
    for i, line in [*((i, -1) for i in before), *((i, 0) for i in row)]:
        names, forces = theirs.plate_forces(model.plates[i].name)
        # The moment about global y, from the three in the plate's axes.
        cos, sin = np.cos(model.plates[i].angle), np.sin(model.plates[i].angle)
        turn = np.array([cos**2, sin**2, -2 * cos * sin]) / 2
        y = [theirs.structure.points[name][1] for name in names[line]]
        moment += np.trapezoid(forces[:, line, :, 3:6] @ turn, y)
        own_moment += np.trapezoid(ours.plates[i].forces[:, line, :, 3:6] @ turn, ours.plates[i].points[line, :, 1])
    node = model.plates[row[len(row) // 2]].nodes[0]
    weight = theirs.displacement(model.nodes[node].name)[0, 2] / ours.displacements[0, node, 2]
    return errors(reactions, own_reactions, model), errors(moment, own_moment, model), abs(weight - 1)


@pytest.mark.slow
@pytest.mark.parametrize("changes", [PLATE, PLATE | {"geometry.skew": "15 deg"}], ids=["square", "skewed"])
def test_a_plate_bridge_as_written(tmp_path, changes):
    result = gemert(changes).result
    reactions, moments, deflection = plate_errors(result, solved(result, tmp_path))
    # Right under a point load the moment peaks, and what a solver reads there depends on its mesh.
    assert moments.pop("point") < 0.02
    assert max(*reactions.values(), *moments.values(), deflection) < 0.01


@pytest.mark.slow
def test_the_true_terms_in_the_notes_give_our_twist(tmp_path):
    result = gemert({"analysis.model": "plate"}).result
    case = [case.name for case in result.model.load_cases].index("crowd-left")
    theirs = structure(exported(result, tmp_path), true_terms=True).solve(["crowd-left"])
    moves = [theirs.displacement(node.name)[0, 2] for node in result.model.nodes]
    assert moves == pytest.approx(result.response.displacements[case, :, 2], rel=0.01, abs=1e-9)
