"""A swept mesh with its supports, loads and masses, and what each probe reads from the results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from spanwise.core.arrays import Floats, Ints
from spanwise.core.units import GRAVITY
from spanwise.exporters.inp import wedges
from spanwise.exporters.inp.constraints import Constraints, constrain, plane_of, seats
from spanwise.exporters.inp.loading import masses, nodal_forces
from spanwise.exporters.inp.sampling import Sample, inside
from spanwise.exporters.inp.steps import Gauge, LoadStep, gauges, load_steps, needed_cases
from spanwise.exporters.inp.sweeping import Solid, sweep_parts
from spanwise.result import Probe, Result


@dataclass(frozen=True, eq=False)
class Job:
    """`density_factor` is the model's self-weight over that of the mesh. `added_mass` (nodes,) is what lies on it."""

    name: str
    solid: Solid
    constraints: Constraints
    density_factor: float
    added_mass: Floats
    steps: tuple[LoadStep, ...]
    gauges: tuple[Gauge[Sample], ...]

    @property
    def description(self) -> str:
        return f"{len(self.solid.elements)} quadratic solid elements with {len(self.solid.nodes)} nodes"

    def readings(self, printed: Mapping[str, Ints], steps: Sequence[Mapping[str, Floats]]) -> list[float]:
        """Each probe's mean, from the tables of the load `steps`. `printed` is the deck's."""
        return [self._reading(gauge, printed, steps[gauge.step]) for gauge in self.gauges]

    def _reading(self, gauge: Gauge[Sample], printed: Mapping[str, Ints], tables: Mapping[str, Floats]) -> float:
        sample = gauge.sample
        if gauge.probe.kind == "deflection":
            rows = np.searchsorted(printed["U"], self.solid.elements[sample.elements])
            values = -(wedges.shapes(sample.places) * tables["U"][rows, 2]).sum(axis=1)
        else:
            x, y, z = gauge.probe.direction
            normal = tables["S"].reshape(-1, 9, 6) @ np.array([x * x, y * y, z * z, 2 * x * y, 2 * x * z, 2 * y * z])
            rows = np.searchsorted(printed["S"], sample.elements)
            values = (wedges.from_integration_points(sample.places) * normal[rows]).sum(axis=1)
        return float(np.average(values, weights=sample.weights))


def _material_in(solid: Solid, probe: Probe) -> Sample:
    along, across, up = zip(probe.low, probe.high, strict=True)
    return inside(solid, along, lambda x: across, up)


def lumped(masses: Floats) -> Floats:
    """Return the same total on the nodes that have mass. An even load pulls at the corners of a quadratic face."""
    kept = np.where(masses > 1e-6 * masses.max(), masses, 0)
    return np.asarray(kept * masses.sum() / kept.sum() if masses.sum() > 0 else 0 * masses)


def prepare(result: Result, refinements: int = 0) -> Job:
    model, supports, cases = result.model, seats(result.model), needed_cases(result)
    solid = sweep_parts(result.parts, [plane_of(seat) for seat in supports], refinements)
    forces = {case.name: found for case, found in zip(cases, nodal_forces(solid, model, cases), strict=True)}
    nothing = np.zeros_like(solid.nodes)
    own, added = (
        sum((forces[case.name] for case in cases if case.action == action), nothing)[:, 2] / -GRAVITY
        for action in ("self-weight", "permanent")
    )
    return Job(
        name=result.name,
        solid=solid,
        constraints=constrain(solid, supports),
        density_factor=float(own.sum() / masses(solid).weights.sum()),
        added_mass=lumped(added),
        steps=load_steps(result, forces, solid.nodes),
        gauges=gauges(result, lambda probe: _material_in(solid, probe)),
    )
