"""G-code for each printed part. Bed (X, Y, Z) is the structure's (y, z, x), a rotation, so nothing is mirrored."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spanwise.core.arrays import Floats
from spanwise.core.text import ascii_line
from spanwise.core.version import VERSION
from spanwise.geometry.shapes import Toolpath
from spanwise.result import Result

CLEARANCE = 20.0  # mm above the layer, on the way in and out
MODES = ("G21 ; millimetres", "G90 ; absolute positions", "M83 ; relative extrusion")


def write(result: Result, folder: Path, stem: str) -> list[Path]:
    paths = []
    for part in result.parts:
        if part.toolpath is not None:
            path = folder / f"{stem}-gcode" / f"{part.name}.gcode"
            path.parent.mkdir(exist_ok=True)
            path.write_bytes("\n".join([*_program(result, part.name, part.toolpath), ""]).encode())
            paths.append(path)
    return paths


def _program(result: Result, name: str, toolpath: Toolpath) -> Iterator[str]:
    settings = result.printing
    height, layers = _bed_layers(toolpath)
    bead = toolpath.bead_width * 1000
    volumes = [np.linalg.norm(np.diff(layer, axis=0), axis=1) * bead * height * settings.flow for layer in layers]
    size = np.concatenate(layers).max(axis=0) + bead / 2
    feed = f"F{settings.speed * 60_000:.1f}"

    yield f"; Spanwise {VERSION}"
    yield f"; design: {ascii_line(result.name, 70)}"
    yield f"; part: {ascii_line(name, 70)}"
    if not result.ok:
        yield "; WARNING: this design does not pass its checks"
    if not result.confirmed:
        yield "; WARNING: screening result only, this design is not confirmed"
    yield f"; size: {size[0]:.1f} x {size[1]:.1f} x {height * len(layers):.1f} mm"
    yield f"; {len(layers)} layers of {height:.3f} mm, bead {bead:g} mm, flow {settings.flow:g}"
    yield f"; E is volume in mm3, {sum(volume.sum() for volume in volumes):.0f} in all"
    yield from MODES
    if settings.header:
        yield from settings.header
        # The header may have changed a mode.
        yield from MODES
    yield f"G0 Z{height + CLEARANCE:.3f} {feed}"
    yield f"G0 X{layers[0][0, 0]:.3f} Y{layers[0][0, 1]:.3f}"

    # A prismatic part repeats its layers, and formatting them is most of the work.
    written: dict[bytes, str] = {}
    for number, (layer, volume) in enumerate(zip(layers, volumes, strict=True), 1):
        yield f"; layer {number}"
        yield f"G1 X{layer[0, 0]:.3f} Y{layer[0, 1]:.3f} Z{number * height:.3f} {feed}"
        key = layer.tobytes()
        if key not in written:
            moves = np.column_stack([layer[1:], volume])[volume > 0]
            written[key] = "\n".join(["G1 X%.3f Y%.3f E%.2f"] * len(moves)) % tuple(moves.ravel().tolist())
        yield written[key]
    yield f"G0 Z{len(layers) * height + CLEARANCE:.3f}"
    yield from settings.footer


def _bed_layers(toolpath: Toolpath) -> tuple[float, list[Floats]]:
    """The layer height and the nozzle's points in printing order, in mm. The bead's edge touches X = 0 and Y = 0."""
    height, layers = toolpath.layers()
    origin = toolpath.points.min(axis=(0, 1)) - toolpath.bead_width / 2
    layers = [np.round((layer - origin) * 1000, 3) for layer in layers]
    if toolpath.closed:
        return height * 1000, [np.concatenate([layer, layer[:1]]) for layer in layers]
    return height * 1000, [layer[::-1] if index % 2 else layer for index, layer in enumerate(layers)]
