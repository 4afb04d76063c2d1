"""How a study scales with its workers and its size: python benchmarks/study.py [VARIANTS [FEWER]]

Each run is a process of its own, timed from reading the study to the front, with the cluster's start and end.
"""

import argparse
import gc
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import EXAMPLES

VARY = {
    "geometry.height": {"min": "0.6 m", "max": "1 m"},
    "print.loops": {"min": 10, "max": 13},
    "tendons.initial_force": {"min": "150 kN", "max": "190 kN"},
}


def table_size(variants: object) -> float:
    """In MB: every object that the results hold, counted once."""
    seen, waiting, size = set(), [variants], 0
    while waiting:
        item = waiting.pop()
        if id(item) not in seen and not isinstance(item, type):
            seen.add(id(item))
            size += sys.getsizeof(item)
            waiting += [*item, *item.values()] if isinstance(item, dict) else gc.get_referents(item)
    return size / 1e6


def one_run(variants: int, workers: int) -> dict[str, float]:
    from spanwise.studies.journal import opened
    from spanwise.studies.runner import run
    from spanwise.studies.study_file import study_of

    start = time.perf_counter()
    tables = {"format": 1, "design": "gemert-bridge.toml", "method": "sample", "minimise": "shadow_cost", "vary": VARY}
    study = study_of(tables | {"budget": variants, "set": {"analysis.model": "beam"}}, EXAMPLES, "benchmark")
    with tempfile.TemporaryDirectory() as folder, opened(Path(folder), study) as journal:
        outcome = run(study, journal, workers=workers)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    valid = sum(bool(variant.checks) for variant in outcome.variants)
    return {"valid": valid, "seconds": seconds, "peak": peak, "table": table_size(outcome.variants)}


def measured(variants: int, workers: int) -> dict[str, float]:
    command = [sys.executable, __file__, str(variants), "--only", str(workers)]
    row = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    figures = f"{row['valid']} | {row['seconds']:.1f} s | {row['peak']:.1f} MB | {row['table']:.1f} MB"
    print(f"| {workers} | {variants} | {figures} |", flush=True)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("variants", type=int, nargs="?", default=2000)
    parser.add_argument("fewer", type=int, nargs="?", help="the size to compare memory with; default: a tenth")
    parser.add_argument("--only", type=int, metavar="WORKERS", help="one run, as JSON")
    asked = parser.parse_args()
    if asked.only:
        print(json.dumps(one_run(asked.variants, asked.only)))
        return
    fewer = asked.fewer or max(asked.variants // 10, 2)
    print("| Workers | Variants | Valid | Time | Runner's peak memory | Results table |\n" + "| --- " * 6 + "|")
    small, two, one = measured(fewer, 2), measured(asked.variants, 2), measured(asked.variants, 1)
    growth = (two["peak"] - two["table"]) / (small["peak"] - small["table"]) - 1
    print(f"\nTwo workers against one, which needs no cluster: {one['seconds'] / two['seconds']:.2f} (target: 1.7)")
    print(f"Peak memory without the table, {fewer} to {asked.variants} variants: {growth:+.1%} (target: under 20%)")


if __name__ == "__main__":
    main()
