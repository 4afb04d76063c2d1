"""The example footbridge against CalculiX, in time and in figures: python benchmarks/verify.py

It takes about a quarter of an hour. --only runs one of its two parts.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

from measure import EXAMPLES, IMPORT_CADQUERY, SPANWISE, call, command

import spanwise
from spanwise.verification import calculix

FOOTBRIDGE = EXAMPLES / "footbridge.toml"


def speed(folder: str) -> None:
    """CalculiX gets our own mesh of the section, and only the few sums of loads that `verify` compares."""
    design = spanwise.build(FOOTBRIDGE)
    ours = call(lambda run: spanwise.build(FOOTBRIDGE), 3)
    (deck,) = design.export(folder, ["inp"])["inp"]
    steps = deck.read_text(encoding="ascii").count("*STEP")
    start = time.perf_counter()
    subprocess.run([calculix.find(None), "-i", deck.stem], cwd=deck.parent, stdout=subprocess.DEVNULL, check=True)
    seconds, cases = time.perf_counter() - start, len(design.result.model.load_cases)
    print(f"Ours: {ours:.1f} s for {cases} load cases, with all checks. ccx: {seconds:.0f} s for {steps} steps.")
    print(f"{seconds / ours:.0f} times faster as run (target 30). ccx factorises again for every load case.\n")


def agreement(folder: str) -> None:
    peer, _ = command(IMPORT_CADQUERY)
    start = time.perf_counter()
    done = subprocess.run([*SPANWISE, "verify", FOOTBRIDGE, "-o", Path(folder), "--json"], capture_output=True)
    seconds = time.perf_counter() - start
    print(f"verify: {seconds:.0f} s, {seconds / peer:.0f} times `import cadquery`\n")
    print("| Result | CalculiX's difference |\n| --- | --- |")
    for row in json.loads(done.stdout)["comparisons"]:
        print(f"| `{row['id']}` | {row['difference']:+.1%} |")


def main() -> None:
    parts = {"speed": speed, "agreement": agreement}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name in [only] if only else parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](folder)


if __name__ == "__main__":
    main()
