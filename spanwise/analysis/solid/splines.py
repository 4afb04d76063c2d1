"""B-splines along the span. They need about half the unknowns of ordinary elements for the same accuracy."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanwise.core.arrays import Floats

_NUDGE = 1e-9
"""m. How far a sample stays from a kink, so that it belongs to one side."""


def gauss_points(breaks: Floats, count: int) -> tuple[Floats, Floats]:
    """Return the places and weights of `count` Gauss points between each two `breaks`."""
    places, weights = np.polynomial.legendre.leggauss(count)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + places)).ravel(), (half * weights).ravel()


@dataclass(frozen=True, eq=False)
class Splines:
    """The B-splines of one `degree` on `knots`. A knot that stands `degree` times lets the slope jump."""

    knots: Floats
    degree: int

    @classmethod
    def between(cls, breaks: Floats, degree: int, kinks: Sequence[float] | Floats = ()) -> "Splines":
        """Return splines that are smooth at all `breaks` but the `kinks`."""
        is_kink = np.isclose(breaks[:, None], np.asarray(kinks), rtol=0, atol=_NUDGE).any(axis=1)
        repeats = np.where(is_kink, degree, 1)
        repeats[[0, -1]] = degree + 1
        return cls(np.repeat(breaks, repeats), degree)

    @property
    def count(self) -> int:
        return len(self.knots) - self.degree - 1

    @cached_property
    def breaks(self) -> Floats:
        return np.unique(self.knots)

    @cached_property
    def centres(self) -> Floats:
        """The Greville points: the coefficients that give x itself."""
        return np.asarray(np.convolve(self.knots[1:-1], np.ones(self.degree) / self.degree, mode="valid"))

    def _over_widths(self, lower: Floats, degree: int) -> Floats:
        widths = self.knots[degree:] - self.knots[:-degree]
        return np.asarray(lower / np.where(widths > 0, widths, np.inf))

    def _of_degree(self, x: Floats, degree: int) -> Floats:
        """The recursion of Cox and de Boor."""
        x = np.clip(x, self.knots[0], self.knots[-1])[:, None]
        interval = np.minimum(np.searchsorted(self.knots, x, side="right") - 1, self.count - 1)
        values: Floats = (np.arange(len(self.knots) - 1) == interval).astype(float)
        for level in range(1, degree + 1):
            scaled = self._over_widths(values, level)
            values = (x - self.knots[: -level - 1]) * scaled[:, :-1] + (self.knots[level + 1 :] - x) * scaled[:, 1:]
        return values

    def values(self, x: Floats) -> Floats:
        """Return each spline at each x, as (places, splines)."""
        return self._of_degree(x, self.degree)

    def slopes(self, x: Floats) -> Floats:
        """Return each spline's slope at each x, as (places, splines)."""
        scaled = self._over_widths(self._of_degree(x, self.degree - 1), self.degree)
        return np.asarray(self.degree * (scaled[:, :-1] - scaled[:, 1:]))

    def means(self, starts: Floats, ends: Floats) -> Floats:
        """Return each spline's mean from each of `starts` to its end, as (ranges, splines)."""
        # The integral of a spline is a sum of the splines of the next degree.
        higher = Splines(np.concatenate([self.knots[:1], self.knots, self.knots[-1:]]), self.degree + 1)
        gained = higher.values(ends) - higher.values(starts)
        areas = (self.knots[self.degree + 1 :] - self.knots[: self.count]) / (self.degree + 1)
        return np.asarray(np.cumsum(gained[:, :0:-1], axis=1)[:, ::-1] * areas / (ends - starts)[:, None])

    @cached_property
    def broken(self) -> "Splines":
        """The same splines, but free to jump at each kink, as a stress does."""
        breaks, repeats = np.unique(self.knots, return_counts=True)
        return Splines(np.repeat(breaks, repeats + (repeats == self.degree)), self.degree)

    @cached_property
    def samples(self) -> Floats:
        """One place for each spline, such that values there fix the coefficients."""
        own = self.knots[: self.count] + _NUDGE, self.knots[self.degree + 1 :] - _NUDGE
        return np.asarray(np.clip(self.centres, *own))

    @cached_property
    def fit(self) -> Floats:
        """The matrix from values at the `samples` to coefficients."""
        return np.asarray(np.linalg.inv(self.values(self.samples)))
