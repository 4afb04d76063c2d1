"""A `Job` as the keywords that CalculiX and Abaqus share. Numbers in the deck start at 1.

Both programs read at most 16 entries on a line and 20 characters in a number.
"""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from spanwise.core.arrays import Floats, Ints
from spanwise.core.text import ascii_line
from spanwise.core.version import VERSION
from spanwise.exporters.inp.constraints import Constraints
from spanwise.exporters.inp.job import Job
from spanwise.exporters.inp.steps import LoadStep
from spanwise.materials.material import Material

_MODES = 3
_MASS_STEP = 1.05


@dataclass(frozen=True, eq=False)
class Deck:
    """`printed` has the nodes or elements of each table that every load step prints: "U", "RF" and "S".

    Their sets end in `mark`, a digest of the deck, which shows whether a results file belongs to it.
    `stress_points` counts the integration points of each element in "S".
    """

    text: str
    mark: str
    printed: dict[str, Ints]
    stress_points: Ints


def comment(text: str) -> str:
    return f"** {ascii_line(text, 120)}"


def in_rows(entries: Sequence[object], count: int) -> Iterator[str]:
    return (",".join(map(str, entries[i : i + count])) for i in range(0, len(entries), count))


def node_cards(nodes: Floats, given: Constraints) -> Iterator[str]:
    yield "*NODE"
    points = [*nodes.tolist(), *(point for point, _ in given.springs)]
    yield from (f"{n},{x:.10g},{y:.10g},{z:.10g}" for n, (x, y, z) in enumerate(points, 1))


def body_cards(
    number: int, material: Material, along: tuple[float, float], numbers: Ints, elements: Ints, heavier: float = 1.0
) -> Iterator[str]:
    """Yield the wedges `elements` (k, 15) with their `numbers`, and their material, made `heavier` by a factor."""
    yield comment(f"{material.name}, from x = {along[0]:g} to {along[1]:g}")
    yield f"*ELEMENT, TYPE=C3D15, ELSET=BODY{number}"
    yield from in_rows((np.column_stack([numbers, elements]) + 1).ravel().tolist(), 16)
    yield from (f"*MATERIAL, NAME=MATERIAL{number}", "*ELASTIC", f"{material.modulus:.9e},{material.poisson:.9e}")
    yield from ("*DENSITY", f"{material.density * heavier:.9e}")
    yield f"*SOLID SECTION, ELSET=BODY{number}, MATERIAL=MATERIAL{number}"


def _solids(job: Job) -> Iterator[str]:
    yield from node_cards(job.solid.nodes, job.constraints)
    for number, body in enumerate(job.solid.bodies, 1):
        along, elements = (body.planes[0], body.planes[-1]), job.solid.elements[body.elements]
        yield from body_cards(number, body.material, along, body.elements, elements, job.density_factor)


def mass_cards(masses: Floats, last_element: int) -> Iterator[str]:
    """Yield the `masses` (nodes,). A set of mass elements has one value, so those nearly equal share their mean."""
    nodes = np.flatnonzero(masses)
    classes = np.round(np.log(masses[nodes]) / np.log(_MASS_STEP))
    for number, value in enumerate(np.unique(classes), 1):
        alike = np.flatnonzero(classes == value)
        yield f"*ELEMENT, TYPE=MASS, ELSET=MASS{number}"
        yield from (f"{last_element + i + 1},{nodes[i] + 1}" for i in alike)
        yield from (f"*MASS, ELSET=MASS{number}", f"{masses[nodes[alike]].mean():.9e}")


def constraint_cards(given: Constraints, last_node: int, last_element: int) -> Iterator[str]:
    held = given.held.tolist()
    for number, (_, stiffness) in enumerate(given.springs, 1):
        node = last_node + number
        yield from (f"*ELEMENT, TYPE=SPRING1, ELSET=SPRING{number}", f"{last_element + number},{node}")
        yield from (f"*SPRING, ELSET=SPRING{number}", "1", f"{stiffness:.9e}")
        held += [3 * node - 2, 3 * node - 1]
    if given.equations:
        yield from (comment("Joints between bodies, and mean moves of the supported sections"), "*EQUATION")
    for freedoms, factors in given.equations:
        yield str(len(freedoms))
        terms = zip(freedoms.tolist(), factors.tolist(), strict=True)
        yield from in_rows([f"{freedom // 3 + 1},{freedom % 3 + 1},{factor:.10e}" for freedom, factor in terms], 4)
    if held:
        yield "*BOUNDARY"
    yield from (f"{freedom // 3 + 1},{freedom % 3 + 1},{freedom % 3 + 1}" for freedom in held)


def _printed(job: Job) -> dict[str, Ints]:
    def probed(kind: str) -> Ints:
        elements = [gauge.sample.elements for gauge in job.gauges if gauge.probe.kind == kind]
        return np.unique(np.concatenate([np.zeros(0, dtype=np.intp), *elements]))

    tables = {
        "U": np.unique(job.solid.elements[probed("deflection")]),
        "RF": np.unique(np.concatenate([bearing.nodes for bearing in job.constraints.bearings])),
        "S": probed("stress"),
    }
    return {name: members for name, members in tables.items() if len(members)}


def _loads(steps: Sequence[LoadStep]) -> Iterator[str]:
    for step in steps:
        nodes, axes = np.nonzero(np.abs(step.forces) > 1e-9 * np.abs(step.forces).max())
        rows = zip((nodes + 1).tolist(), (axes + 1).tolist(), step.forces[nodes, axes].tolist(), strict=True)
        lines = (f"{node},{axis},{force:.7e}" for node, axis, force in rows)
        yield "\n".join([comment(f"Load: {step.name}"), "*STEP", "*STATIC", "*CLOAD, OP=NEW", *lines])


def deck(job: Job) -> Deck:
    elements = len(job.solid.elements) + int(np.count_nonzero(job.added_mass))
    masses = mass_cards(job.added_mass, len(job.solid.elements))
    cards = [*_solids(job), *masses, *constraint_cards(job.constraints, len(job.solid.nodes), elements)]
    printed = _printed(job)
    return with_steps(job.name, cards, job.steps, printed, np.full(len(printed.get("S", ())), 9))


def with_steps(
    design: str, cards: Sequence[str], steps: Sequence[LoadStep], printed: dict[str, Ints], stress_points: Ints
) -> Deck:
    """The whole deck, from the `cards` that describe the model."""
    # The design's name is in a comment: at the start of a line of the heading, it could be a keyword.
    heading = [comment(f"Design: {design}"), "*HEADING", f"Spanwise {VERSION}. Units: m, N, kg, s"]
    model, loads = "\n".join([*heading, *cards]), list(_loads(steps))
    mark = hashlib.sha256("".join([model, *loads]).encode()).hexdigest()[:8].upper()
    lines, requests = [model], ["*NODE FILE", "U", "*EL FILE", "S"]
    for name, members in printed.items():
        kind, card = ("ELSET", "EL") if name == "S" else ("NSET", "NODE")
        lines += [f"*{kind}, {kind}={name}_{mark}", *in_rows((members + 1).tolist(), 16)]
        requests += [f"*{card} PRINT, {kind}={name}_{mark}", name]
    # First, so that it inherits no loads and no tables to print.
    lines += ["*STEP", "*FREQUENCY", str(_MODES), "*NODE FILE", "U", "*END STEP"]
    for load in loads:
        lines += [load, *requests, "*END STEP"]
    return Deck("\n".join(lines) + "\n", mark, printed, stress_points)
