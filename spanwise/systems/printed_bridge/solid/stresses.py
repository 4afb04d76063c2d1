"""The worst stress in any wall and any bond of the solid, under any ultimate combination, as checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spanwise.analysis.check import Check
from spanwise.analysis.combinations import Sums
from spanwise.analysis.envelopes import Envelopes, envelopes_of
from spanwise.analysis.sheet import Sheet
from spanwise.core.arrays import Floats, Ints
from spanwise.systems.printed_bridge import actions
from spanwise.systems.printed_bridge.solid.analysis import Analysed
from spanwise.systems.printed_bridge.solid.criteria import Criterion, criteria


@dataclass(frozen=True, eq=False)
class Peak:
    """Where a `criterion` is nearest its limit: in which window, on which cut, at which of its ends, under what.

    No demand in a window passes its entry in `ceilings`. A criterion of one stress reaches it.
    """

    criterion: Criterion
    window: int
    cut: int
    end: int
    sums: Sums
    demand: float
    ceilings: Floats

    @property
    def utilisation(self) -> float:
        return self.demand / self.criterion.limit


@dataclass(frozen=True, eq=False)
class Averaged:
    """The solid's stresses, averaged over windows of one `length` along the span."""

    analysed: Analysed
    length: float

    @cached_property
    def windows(self) -> Floats:
        """(2, windows): the starts and ends. There is one at every wheel, two to each step, and more at the ends."""
        stresses = self.analysed.solution.stresses
        breaks, cases = stresses.splines.breaks, self.analysed.structure.cases
        wheels = [case.loads[0].x for case in cases if case.loads and isinstance(case.loads[0], actions.Wheel)]
        inward = self.length * np.linspace(0.5, 1.5, 5)
        centres = np.concatenate(
            [breaks, (breaks[1:] + breaks[:-1]) / 2, wheels, breaks[0] + inward, breaks[-1] - inward]
        )
        return np.unique(np.round(stresses.windows(centres, self.length), 6), axis=1)

    @cached_property
    def weights(self) -> Floats:
        """(windows, samples)"""
        return self.analysed.solution.stresses.weights(self.windows.mean(axis=0), self.length)

    def under(self, factors: Floats) -> Floats:
        """Return the stresses (windows, cuts, 7) under one sum of load cases."""
        return np.asarray(np.tensordot(self.weights, self.analysed.solution.stresses.values @ factors, axes=1))

    def cuts_of(self, criterion: Criterion) -> Ints:
        """Return the cuts that a `criterion` applies to."""
        mesh = self.analysed.solution.stresses.cuts.mesh
        return criterion.cuts(len(mesh.cuts), mesh.bonds)

    def _ceilings(self, envelopes: Envelopes, all_criteria: Sequence[Criterion]) -> list[Floats]:
        """For each criterion, (windows, cuts, 2, envelopes): a demand that no sum of loads can pass."""
        found: list[list[Floats]] = [[] for _ in all_criteria]
        for weights in np.array_split(self.weights, len(self.weights) // 6 + 1):
            least, most = envelopes.bounds(np.tensordot(weights, self.analysed.solution.stresses.values, axes=1))
            worst = {"low": least, "high": most, "either": np.maximum(most, -least)}
            for criterion, ceilings in zip(all_criteria, found, strict=True):
                cuts = self.cuts_of(criterion)[:, None]
                stresses = np.array([worst[stress.worst][:, cuts, stress.rows] for stress in criterion.stresses])
                ceilings.append(criterion.demand(stresses))
        return [np.concatenate(ceilings) for ceilings in found]

    def _peak(self, criterion: Criterion, envelopes: Envelopes, ceilings: Floats) -> Peak:
        cuts, values = self.cuts_of(criterion), self.analysed.solution.stresses.values

        def by_case(points: Ints) -> Floats:
            window, cut, end = np.unravel_index(points, ceilings.shape[:3])
            samples = values[:, cuts[cut], criterion.rows[:, end]]
            return np.asarray(np.einsum("ps,skpc->kpc", self.weights[window], samples))

        worst = envelopes.worst(ceilings.reshape(-1, ceilings.shape[3]), by_case, criterion.demand)
        window, cut, end = np.unravel_index(worst.point, ceilings.shape[:3])
        return Peak(
            criterion, int(window), int(cuts[cut]), int(end), worst.sums, worst.value, ceilings.max(axis=(1, 2, 3))
        )

    @cached_property
    def peaks(self) -> tuple[Peak, ...]:
        """One for each criterion."""
        structure = self.analysed.structure
        envelopes, all_criteria = envelopes_of(structure.model, "ultimate"), criteria(structure)
        pairs = zip(all_criteria, self._ceilings(envelopes, all_criteria), strict=True)
        return tuple(self._peak(criterion, envelopes, ceilings) for criterion, ceilings in pairs)

    def place(self, window: int, cut: int, end: int) -> tuple[float, complex]:
        """Return the x of a window, and there the y + iz of one end of a cut."""
        x = self.windows[:, window].mean(keepdims=True)
        nodes = self.analysed.solution.stresses.cuts.ends[cut]
        return float(x[0]), complex(self.analysed.supports.solid.printed.points(x, nodes)[0, end])

    def sheet(self, criterion: Criterion, window: int, cut: int, end: int, stresses: Floats, when: str = "") -> Sheet:
        """Return the lines up to the demand σ_Ed, at one end of a cut that has the `stresses` (7,)."""
        x, point = self.place(window, cut, end)
        where = f"x = {x:.3f} m, y = {point.real:.2f} m, z = {point.imag:.2f} m" + f", {when}" * bool(when)
        sheet = replace(criterion.sheet.copy(), place=lambda *_: where)
        length = float(np.ptp(self.windows[:, window]))
        sheet.given("l_a", length, "m", "length of span over which the solid's stresses are averaged")
        own = stresses[criterion.rows[:, end]]
        for stress, value in zip(criterion.stresses, own.tolist(), strict=True):
            sheet.given(stress.symbol, value, "Pa", stress.note)
        sheet.let("σ_Ed", criterion.formula, criterion.demand(own[:, None]), "Pa")
        return sheet

    def _check(self, peak: Peak) -> Check:
        criterion = peak.criterion
        samples = self.analysed.solution.stresses.values[:, peak.cut] @ peak.sums.factors[0]
        sheet = self.sheet(criterion, peak.window, peak.cut, peak.end, self.weights[peak.window] @ samples)
        sheet = replace(sheet, sums=peak.sums)
        return sheet.check(criterion.id, criterion.title, criterion.clause, "σ_Ed", criterion.symbol)

    def checks(self) -> Iterator[Check]:
        """Yield one check for each criterion."""
        return map(self._check, self.peaks)
