"""Bridges against `import cadquery` in the same run: python benchmarks/bridge.py

With --large, a bridge of 20 × 8 m is timed too, which takes minutes and 8 GB.
"""

import sys
import tempfile
from functools import partial

from measure import EXAMPLES, IMPORT_CADQUERY, SPANWISE, call, command

import spanwise

FOOTBRIDGE = EXAMPLES / "footbridge.toml"
LARGE = (
    "geometry.span=20 m",
    "geometry.width=8 m",
    "geometry.height=1.5 m",
    "geometry.end_height=1.3 m",
    "geometry.skew=15 deg",
    "geometry.segments=10",
    "tendons.bottom.from_face=0.3 m",
    "loads.service_vehicle={}",
    "loads.wind_horizontal=1.2 kN/m2",
    "loads.snow=0.56 kN/m2",
)
# Every run has a length of its own, in mm. A new span keeps the section, which is remembered; a new height does not.
AGAIN = (
    ("A confirmed verdict in a running process, with a new section", "solid", "geometry.height", 1001, 5, "1.2"),
    ("Screening on the beam, with a new span", "beam", "geometry.span", 6501, 31, "0.05"),
    ("With a new section", "beam", "geometry.height", 1001, 31, "0.05"),
    ("Screening on the plate, with a new span", "plate", "geometry.span", 6501, 11, ""),
)


def evaluate(model: str, key: str, start: int, run: int) -> None:
    spanwise.build(FOOTBRIDGE, {"analysis.model": model, key: f"{start + run} mm"})


def main() -> None:
    peer, peer_memory = command(IMPORT_CADQUERY)
    rows = [("`import cadquery`", peer, f"{peer_memory:.0f} MB", "")]
    with tempfile.TemporaryDirectory() as folder:
        commands = [
            ("`check`, a confirmed verdict", ("check", FOOTBRIDGE), 3, "1.8, 1200 MB"),
            ("`build`, all formats", ("build", FOOTBRIDGE, "-o", folder), 1, ""),
        ]
        if "--large" in sys.argv:
            commands.append(("`check` at 20 × 8 m", ("check", FOOTBRIDGE, *(f"--set={key}" for key in LARGE)), 1, "10"))
        for name, arguments, runs, target in commands:
            seconds, memory = command((*SPANWISE, *arguments), runs)
            rows.append((name, seconds, f"{memory:.0f} MB", target))
    for name, model, key, start, runs, target in AGAIN:
        rows.append((name, call(partial(evaluate, model, key, start), runs), "", target))
    print("| Job | Time | Ratio | Peak memory | Target |\n| --- | --- | --- | --- | --- |")
    for name, seconds, memory, target in rows:
        print(f"| {name} | {seconds:.3g} s | {seconds / peer:.3f} | {memory} | {target} |")


if __name__ == "__main__":
    main()
