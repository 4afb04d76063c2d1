"""Random bridges that only just pass, on a refined mesh and in CalculiX: python benchmarks/solid_sample.py

Each bridge's tensile strengths and bond factor are lowered or raised until a check reaches 0.99, so that the sample
shows what a coarse mesh could hide. A refined run takes up to 4 GB. Results are kept in --log, and a second run
goes on from there.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import numpy as np

import spanwise
from spanwise.analysis.blas import one_thread
from spanwise.analysis.solid.model import Fineness
from spanwise.core.design_file import overridden, validated
from spanwise.result import Result
from spanwise.systems.printed_bridge import FAMILY
from spanwise.systems.printed_bridge.assessment import assess_solid
from spanwise.verification import calculix

SEED = 2018
NEAR_THE_LIMIT = 0.99
WORTH_A_STEP = 0.85
"""CalculiX factorises again for each check, so it gets only the highest, and those at this utilisation or more."""

SKEWED = 10_000
"""The first number of a second series, which is all skewed. In the first, few skewed bridges pass."""

Tables = dict[str, Any]
Record = dict[str, Any]


def drawn(number: int) -> Tables:
    """A bridge of the sample, before its strengths are set. Half are drawn tapered, skewed or on pads, in any mix."""
    random = np.random.default_rng([SEED, number])
    span = random.uniform(4, 7.5)
    height = np.clip(span / random.uniform(6, 10), 0.65, 1.1)
    width = random.uniform(1.3, 2.3)
    bead = random.uniform(0.075, 0.105)
    if number >= SKEWED:
        # A skew twists the deck off its bearings unless that is heavy.
        height += 0.15
    geometry = {"span": f"{span:.2f} m", "width": f"{width:.2f} m", "height": f"{height:.2f} m"}
    if random.random() < 0.5:
        geometry["end_height"] = f"{height * random.uniform(0.8, 1.0):.2f} m"
        geometry["end_width"] = f"{width * random.uniform(0.92, 1.08):.2f} m"
        geometry["interpolation"] = str(random.choice(["linear", "smooth"]))
    if random.random() < 0.5:
        geometry["skew"] = f"{random.choice([-1, 1]) * random.uniform(4, 18):.1f} deg"
    if number >= SKEWED:
        geometry["skew"] = f"{random.choice([-1, 1]) * random.uniform(4, 14):.1f} deg"
    pads = {"kind": "pads", "pads": int(random.integers(2, 4)), "pad_width": f"{random.uniform(0.2, 0.45):.2f} m"}
    finish = random.uniform(0.06, 0.14)
    # The force that keeps the joints closed grows with the moment, and falls with the height.
    tendon = random.uniform(5.5, 10.0) * span**2 / height * bead / 0.08 + 40
    return {
        "format": 1,
        "family": "printed-bridge",
        "code": {"annex": "NL", "consequence_class": str(random.choice(["CC1", "CC2"]))},
        "geometry": geometry,
        "print": {
            "layout": "even",
            "filament_width": f"{bead:.3f} m",
            "pattern": "truss" if random.random() < 0.2 else "loops",
        },
        "concrete": {"f_ck": "30 MPa", "f_ctk": "2 MPa", "f_ctk_along": "2.5 MPa", "bead_bond": 0.5},
        "tendons": {
            "area": f"{tendon:.0f} mm2",
            "initial_force": f"{tendon * random.uniform(0.9, 1.05):.0f} kN",
            "stressing_rounds": 8,
            "bottom": {"from_face": f"{max(height * random.uniform(0.2, 0.26), 2.5 * bead):.3f} m"},
        },
        "end_blocks": {"length": f"{random.uniform(0.35, 0.6):.2f} m", "anchor_plate": "160 mm", "f_ck": "45 MPa"},
        "bearings": {"length": f"{random.uniform(0.08, 0.25):.2f} m"} | (pads if random.random() < 0.5 else {}),
        "lifting": {"slings": 20},
        "loads": {
            "finish": f"{20 * finish:.2f} kN/m2",
            "finish_thickness": f"{finish:.3f} m",
            "wind_vertical": "0.45 kN/m2",
            "wind_horizontal": f"{random.choice([0, 0.5])} kN/m2",
        },
    } | ({"parapet": {"line_load": "0.5 kN/m"}} if random.random() < 0.25 else {})


def at_its_limit(tables: Tables, result: Result) -> Tables:
    """The same bridge, with the least tensile strengths and bond factor at which it should pass."""
    by_id = {check.id: check.utilisation for check in result.checks}
    bonds = max(value for id, value in by_id.items() if "bond" in id)
    tensile = ("across-beads", "wall-tension", "deck-bending", "deck-hogging", "deck-shear")
    walls = max(value for id, value in by_id.items() if id in tensile or id.endswith("ing-walls"))
    strengths = {
        "concrete.f_ctk": f"{2 * walls / NEAR_THE_LIMIT:.4f} MPa",
        "concrete.f_ctk_along": f"{2.5 * walls / NEAR_THE_LIMIT:.4f} MPa",
        "concrete.bead_bond": round(min(0.5 * bonds / walls, 1.0), 4),
    }
    return overridden(tables, strengths)


def passing(number: int) -> tuple[Tables, Result] | None:
    """The bridge with this number and its result, unless it cannot be built or does not pass."""
    tables = drawn(number)
    try:
        if not spanwise.build(tables, FAMILY.screening).ok:
            return None
        tables = at_its_limit(tables, spanwise.build(tables).result)
        result = spanwise.build(tables).result
    except spanwise.SpanwiseError as error:
        if "solid" in error.cause:
            print(f"The solid model refused bridge {number}: {error}", flush=True)
        return None
    return (tables, result) if result.ok else None


def refined(tables: Tables, result: Result) -> dict[str, float]:
    """Every utilisation with twice the triangles and cuts, and half the steps along the span."""
    with one_thread():
        again = assess_solid(FAMILY.design(validated(FAMILY.inputs, tables)), result.response, Fineness(True))
    return {check.id: check.utilisation for check in again.checks}


def sampled(number: int) -> Record | None:
    """One bridge with its utilisations on both meshes, if it passes."""
    if not (found := passing(number)):
        return None
    tables, result = found
    own = {check.id: check.utilisation for check in result.checks}
    return {"number": number, "design": tables, "own": own, "refined": refined(tables, result)}


def with_calculix(record: Record) -> Record:
    """Add CalculiX's utilisation of the highest check across the width, and of any other near its limit."""
    result = spanwise.build(record["design"]).result
    own = {reading: reading.own / reading.scale for reading in result.solid.readings if reading.is_limit}
    across = tuple(reading for reading in own if own[reading] >= min(max(own.values()), WORTH_A_STEP))
    result = replace(result, solid=replace(result.solid, readings=across))
    with tempfile.TemporaryDirectory() as folder:
        found = calculix.verify(result, Path(folder, "bridge.inp"), calculix.find(None), timeout=3600)
    utilisations = {row.id: row.solver / row.scale for row in found.comparisons if row.is_limit}
    return record | {"calculix": {"utilisations": utilisations, "agrees": found.agrees}}


def run(log: Path, series: dict[int, tuple[int, int]], workers: int) -> list[Record]:
    """`series` has each first number, how many bridges must pass from there on, and how many go to CalculiX.

    A later line of the `log` replaces an earlier one with its number.
    """
    lines = log.read_text(encoding="utf-8").splitlines()
    done = {record["number"]: record for record in map(json.loads, lines)}

    def keep(record: Record) -> None:
        done[record["number"]] = record
        with log.open("a", encoding="utf-8") as file:
            file.write(json.dumps(record) + "\n")

    narrowest = []
    for first, (bridges, second_solver) in series.items():
        known = [number for number in done if first <= number < first + SKEWED]
        numbers = range(max(known, default=first - 1) + 1, first + SKEWED) if len(known) < bridges else ()
        with Pool(workers) as pool:
            for record in islice(filter(None, pool.imap(sampled, numbers)), max(bridges - len(known), 0)):
                keep(record)
                known.append(record["number"])
        # CalculiX takes minutes even for these.
        known.sort(key=lambda number: done[number]["design"]["geometry"]["width"])
        narrowest += [done[number] for number in known[:second_solver] if "calculix" not in done[number]]
    with Pool(workers) as pool:
        for record in pool.imap_unordered(with_calculix, narrowest):
            keep(record)
    return list(done.values())


def summary(done: list[Record]) -> Iterator[str]:
    """The lines of the table in the docs."""
    tapered, skewed = (sum(key in each["design"]["geometry"] for each in done) for key in ("end_height", "skew"))
    pads = sum("pads" in each["design"]["bearings"] for each in done)
    yield f"{len(done)} bridges that pass: {tapered} tapered, {skewed} skewed, {pads} on pads."
    second = [each for each in done if "calculix" in each]
    yield f"CalculiX ran {len(second)}, and agrees within 5% on {sum(each['calculix']['agrees'] for each in second)}."
    yield (
        "\n| Check | Highest of ours | Refined | Largest rise | CalculiX | Largest difference |\n" + "| --- " * 6 + "|"
    )
    for id in dict.fromkeys(id for each in done for id in each["own"]):
        own, fine = np.array([(each["own"][id], each["refined"][id]) for each in done if id in each["own"]]).T
        pairs = [(each["own"][id], u) for each in second if (u := each["calculix"]["utilisations"].get(id))]
        other = "|"
        if pairs:
            other = f"{max(u for _, u in pairs):.2f} | {max((u - ours for ours, u in pairs), key=abs):+.3f}"
        if pairs or (fine - own).max() > 0.01 or fine.max() > 1:
            yield f"| `{id}` | {own.max():.2f} | {fine.max():.2f} | {(fine - own).max():+.3f} | {other} |"
    yield f"\nThe highest utilisation on a refined mesh is {max(max(each['refined'].values()) for each in done):.3f}."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--log", type=Path, default=Path("out", "solid-sample.jsonl"))
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    options.log.parent.mkdir(parents=True, exist_ok=True)
    options.log.touch()
    print(*summary(run(options.log, {0: (88, 16), SKEWED: (12, 4)}, options.workers)), sep="\n")


if __name__ == "__main__":
    main()
