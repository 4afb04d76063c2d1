"""Place straight tendons in the voids of a printed body."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from spanwise.core.arrays import Floats, Ints, Point
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.geometry.outline import face_level
from spanwise.geometry.shapes import Sweep

WIDE = 0.6
"""A void belongs to a row if at that level it has this share of the widest one's width."""


@dataclass(frozen=True)
class Tendon:
    name: str
    start: Point
    end: Point

    def at(self, x: Floats) -> Floats:
        """(y, z) at each x."""
        start, end = np.array(self.start), np.array(self.end)
        return np.asarray(start[1:] + (x[:, None] - start[0]) / (end[0] - start[0]) * (end[1:] - start[1:]))


@dataclass(frozen=True)
class Row:
    """`count` tendons, one to a void, with their anchors `from_face` below the deck or above the soffit.

    With `widest`, they take the voids that are widest at their level. Otherwise they spread over all in which they fit.
    """

    name: str
    top: bool
    count: int
    from_face: float
    widest: bool = False


def _stacked(voids: Sequence[Floats]) -> Floats:
    """All voids as one array (voids, stations, n, 2), padded by repeating their last vertex."""
    size = max(void.shape[1] for void in voids)
    return np.stack([void[:, np.minimum(np.arange(size), void.shape[1] - 1)] for void in voids])


def _crossings(voids: Floats, z: Floats) -> Floats:
    """The y where each edge crosses the level `z` (voids, stations), or NaN."""
    following = np.roll(voids, -1, axis=2)
    here, there = voids[..., 1] - z[..., None], following[..., 1] - z[..., None]
    share = here / np.where((here > 0) != (there > 0), here - there, np.nan)
    return np.asarray(voids[..., 0] + share * (following[..., 0] - voids[..., 0]))


def _clearance(voids: Floats, centres: Floats) -> Floats:
    """The distance from `centres` (voids, stations, 2) to the void's wall, negative in the concrete."""
    edges, offsets = np.roll(voids, -1, axis=2) - voids, centres[:, :, None] - voids
    along = np.clip((offsets * edges).sum(axis=-1) / np.maximum((edges**2).sum(axis=-1), 1e-30), 0, 1)
    distance = np.linalg.norm(offsets - along[..., None] * edges, axis=-1).min(axis=2)
    inside = (_crossings(voids, centres[..., 1]) > centres[..., :1]).sum(axis=2) % 2 == 1
    return np.asarray(np.where(inside, distance, -distance))


def _best_lines(voids: Floats, corners: Floats, x: Floats, row: Row) -> Floats:
    """For each void, the straight line (voids, stations, 2) at the row's level that keeps furthest from its sides."""
    along = (x - x[0]) / (x[-1] - x[0])

    def straight(values: Floats) -> Floats:
        return np.asarray(values[:, :1] + along * (values[:, -1:] - values[:, :1]))

    middle = (voids[..., 0].min(axis=2) + voids[..., 0].max(axis=2)) / 2
    faces = np.stack([face_level(corners[end], middle[:, end], top=row.top) for end in (0, -1)], axis=1)
    z = straight(faces + (-row.from_face if row.top else row.from_face))
    crossings = _crossings(voids, z)
    low, high = (
        np.where(np.isnan(side), middle, side) for side in (np.fmin.reduce(crossings, 2), np.fmax.reduce(crossings, 2))
    )
    y = straight((low + high) / 2)
    return np.stack([y + ((low - y).max(axis=1) + (high - y).min(axis=1))[:, None] / 2, z], axis=-1)


def _widths(voids: Floats, lines: Floats) -> Floats:
    """Return each void's least width along the span, at the level of its line, which must pass through it."""
    crossings = _crossings(voids, lines[..., 1])
    return np.asarray((np.fmax.reduce(crossings, 2) - np.fmin.reduce(crossings, 2)).min(axis=1))


def count_voids(holes: Sequence[Floats], corners: Floats, row: Row, reach: float) -> int:
    """Return how many voids of a prism are wide at the level of `row`, and leave `reach` round a tendon's centre.

    Each of `holes` is (stations, n, 2), of which the first station counts, and `corners` (4, 2) is the outline there.
    """
    voids = _stacked(holes)[:, [0, 0]]
    lines = _best_lines(voids, np.array([corners, corners]), np.array([0.0, 1.0]), row)
    fits = _clearance(voids, lines).min(axis=1) >= reach - 1e-9
    widths = _widths(voids[fits], lines[fits])
    return int(np.count_nonzero(widths >= WIDE * widths.max(initial=0)))


def _spread(places: Ints, count: int) -> Ints:
    """`count` of `places`, evenly, and in mirror image as far as their number allows."""
    even = (np.arange(count) + 0.5) * len(places) / count - 0.5
    nearest = np.where(np.arange(count) < count / 2, np.ceil(even - 0.5 - 1e-9), np.floor(even + 0.5 + 1e-9))
    return places[nearest.astype(np.intp)]


def _refusal(row: Row, lines: Floats, room: Floats, x: Floats, reach: float) -> SpanwiseError:
    """Names the worst tendon of the best placement."""
    key, least = f"tendons.{row.name}", room.min(axis=1)
    fitting = int((least >= 0).sum())
    crossed = int((room.max(axis=1) > -reach).sum())
    if fitting and row.count > crossed:
        return SpanwiseError(
            f"tendon {row.name}-{crossed + 1} has no void: the row has {row.count} tendons, and its level passes "
            f"through {crossed} voids",
            f"Use at most {fitting} tendons with a larger tendons.area, or more print.loops.",
            key=f"{key}.count",
        )
    chosen = np.argsort(-least.round(9), kind="stable")[: row.count]
    chosen = chosen[np.argsort(lines[chosen, 0, 0])]
    number = int(np.argmin(least[chosen].round(9)))
    station = int(np.argmin(room[chosen[number]].round(9)))
    y, z = lines[chosen[number], station]
    return SpanwiseError(
        f"tendon {row.name}-{number + 1} does not fit in its void at x = {x[station]:.3g} m (y = {y:.3f} m, "
        f"z = {z:.3f} m): it lacks {show(-least[chosen[number]], 'm', 3)}, cover included",
        f"Change from_face, or let the section vary less along the span. {fitting} of the {row.count} fit as it is.",
        key=key,
    )


def _place_row(voids: Floats, corners: Floats, x: Floats, row: Row, reach: float) -> list[Tendon]:
    lines = _best_lines(voids, corners, x, row)
    room = _clearance(voids, lines) - reach
    least = room.min(axis=1)
    places = np.flatnonzero(least >= -1e-9)
    if len(places) < row.count:
        raise _refusal(row, lines, room, x, reach)
    if row.widest:
        places = places[np.argsort(-_widths(voids[places], lines[places]).round(9), kind="stable")[: row.count]]
    places = places[np.argsort(lines[places, 0, 0])]
    # The voids at the two edges are used last if they are the tighter ones.
    if len(places) - 2 >= row.count and least[places[[0, -1]]].max() < least[places[1:-1]].min() - 1e-6:
        places = places[1:-1]
    chosen = _spread(places, row.count)
    # An odd number of tendons in an even number of voids would bend the deck sideways, so the row moves to centre it.
    shift = np.clip(lines[places, 0, 0].mean() - lines[chosen, 0, 0].mean(), -least[chosen] / 2, least[chosen] / 2)
    return [
        Tendon(
            f"{row.name}-{number}",
            (float(x[0]), float(line[0, 0] + aside), float(line[0, 1])),
            (float(x[-1]), float(line[-1, 0] + aside), float(line[-1, 1])),
        )
        for number, (line, aside) in enumerate(zip(lines[chosen], shift, strict=True), 1)
    ]


def _require_apart(tendons: Sequence[Tendon], spacing: float) -> None:
    ends = [(complex(*tendon.start[1:]), complex(*tendon.end[1:])) for tendon in tendons]
    for (first, a), (second, b) in combinations(zip(tendons, ends, strict=True), 2):
        gap, change = b[0] - a[0], (b[1] - a[1]) - (b[0] - a[0])
        nearest = min(max(-(gap * change.conjugate()).real / max(abs(change) ** 2, 1e-30), 0.0), 1.0)
        if (distance := abs(gap + nearest * change)) < spacing:
            x = first.start[0] + nearest * (first.end[0] - first.start[0])
            raise SpanwiseError(
                f"tendons {first.name} and {second.name} are {show(spacing - distance, 'm', 3)} too close "
                f"at x = {x:.3g} m",
                "Give the rows a smaller from_face, or make the section higher.",
                key="tendons",
            )


def place_tendons(
    body: Sweep, corners: Floats, rows: Sequence[Row], diameter: float, cover: float
) -> tuple[Tendon, ...]:
    """Tendons from end to end of `body`, each with `cover` to the walls of its void at every station."""
    voids = _stacked(body.rings[1:])
    reach = diameter / 2 + cover
    tendons = [tendon for row in rows if row.count for tendon in _place_row(voids, corners, body.stations, row, reach)]
    _require_apart(tendons, diameter + cover)
    return tuple(tendons)


def stressing_order(tendons: Sequence[Tendon]) -> list[int]:
    """Return the tendons' indices in an order that keeps the force spread over the width: ½, ¼, ¾, ⅛, ⅝, ⅜, ⅞, ..."""
    across = sorted(range(len(tendons)), key=lambda index: round(tendons[index].start[1], 3))
    digits = len(tendons).bit_length() + 1
    # A number with its binary digits reversed falls in the middle of the largest gap that the earlier ones left.
    shares = [int(f"{number:0{digits}b}"[::-1], 2) / 2**digits for number in range(1, 2**digits)]
    return list(dict.fromkeys(across[int(share * len(tendons))] for share in shares))
