"""A small interpreter runs the programs. The small design's figures are worked out by hand."""

import numpy as np
import pytest
import shapely

from spanwise.exporters import gcode
from spanwise.result import PrintSettings
from tests.bridges import VARIANTS, variant
from tests.exporters.small_design import AWKWARD_NAME, VOLUMES, small_design


def commands(path):
    return [command for line in path.read_text().splitlines() if (command := line.partition(";")[0].strip())]


def run(path):
    """Rows of X, Y, Z, E and F for each G1. A travel between two of them fails."""
    state, rows, kinds = dict.fromkeys("XYZEF", np.nan), [], ""
    for code, *words in map(str.split, commands(path)):
        if code in ("G0", "G1"):
            state["E"] = 0
            state.update((word[0], float(word[1:])) for word in words)
            kinds += code[1]
            if code == "G1":
                rows.append(list(state.values()))
    assert "0" not in kinds.strip("0")
    return np.array(rows)


def test_closed_path(tmp_path):
    paths = gcode.write(small_design(), tmp_path, "small")
    assert paths == [tmp_path / "small-gcode" / f"{name}.gcode" for name in ("box-1", "box-2", "wall")]
    moves = run(paths[1])
    assert moves[:5, :2].tolist() == [[25, 25], [625, 25], [625, 425], [25, 425], [25, 25]]
    assert np.unique(moves[:, 2]).tolist() == list(range(10, 101, 10))
    assert moves[:, 3].sum() / 1e9 == pytest.approx(VOLUMES["box-2"])
    assert set(moves[:, 4]) == {6000}


def test_open_path_goes_back_and_forth_in_whole_layers(tmp_path):
    moves = run(gcode.write(small_design(), tmp_path, "small")[2])
    assert moves[:4, [0, 2]].tolist() == [[25, 12.5], [612.5, 12.5], [587.5, 25], [25, 25]]
    assert moves[-1, 2] == 100
    assert moves[:, 3].sum() / 1e9 == pytest.approx(VOLUMES["wall"])


def test_settings(tmp_path):
    settings = PrintSettings(speed=0.05, flow=1.1, header=("G28", "G91"), footer=("M5", "M2"))
    path = gcode.write(small_design(printing=settings), tmp_path, "small")[0]
    assert commands(path)[:8] == ["G21", "G90", "M83", "G28", "G91", "G21", "G90", "M83"]
    assert commands(path)[-2:] == ["M5", "M2"]
    assert set(run(path)[:, 4]) == {3000}
    assert run(path)[:, 3].sum() / 1e9 == pytest.approx(1.1 * VOLUMES["box-1"])


def test_the_name_adds_no_command(tmp_path):
    path = gcode.write(small_design(name=AWKWARD_NAME), tmp_path, "awkward")[0]
    assert path.read_bytes().isascii()
    assert commands(path) == commands(gcode.write(small_design(), tmp_path, "plain")[0])


@pytest.mark.parametrize("name", VARIANTS)
def test_bridge_extrudes_its_solid(name, tmp_path):
    result = variant(name)
    printed = [part for part in result.parts if part.toolpath]
    part, path = list(zip(printed, gcode.write(result, tmp_path, name), strict=True))[1]
    moves = run(path)
    assert moves[:, :3].min() > 0
    assert moves[:, 3].sum() / 1e9 == pytest.approx(part.volume, rel=0.01)
    assert shapely.LineString(moves[moves[:, 2] == moves[0, 2], :2]).is_simple
    assert ("WARNING" in path.read_text()) != (result.ok and result.confirmed)
