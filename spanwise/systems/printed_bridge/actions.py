"""The bridge's load cases, in terms of what physically happens. Each structural model translates them for itself.

Units are SI and places are global. A `side` is 1 for the left edge, which is at +y, and -1 for the right edge.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spanwise.analysis.model import Action
from spanwise.analysis.prestress import Losses
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.geometry import outline
from spanwise.materials.factors import FOOTBRIDGE
from spanwise.systems.printed_bridge import wheel_places
from spanwise.systems.printed_bridge.defaults import Resolved
from spanwise.systems.printed_bridge.form import Form
from spanwise.systems.printed_bridge.inputs import Bridge
from spanwise.systems.printed_bridge.load_inputs import Parapet, Vehicle

EDGES = {"left": 1, "right": -1}


@dataclass(frozen=True)
class OwnWeight:
    """The weight of the segments, the end blocks and the tendons."""


@dataclass(frozen=True)
class ShellWeight:
    """The weight of the outer shell, `Form.shell_mass`, of which half hangs from each edge."""


@dataclass(frozen=True)
class DeckPressure:
    """A downward `pressure` per area in plan, from x = `start` to x = `end`, which are both stations.

    It covers the whole width if `side` is 0, and otherwise the half on that side. If it `is_central`, it covers the
    middle half of the width.
    """

    pressure: float
    start: float
    end: float
    side: int = 0
    is_central: bool = False

    @property
    def shares(self) -> tuple[float, float]:
        """The part of the width that it covers, counted from -y."""
        return (0.25, 0.75) if self.is_central else {0: (0.0, 1.0), 1: (0.5, 1.0), -1: (0.0, 0.5)}[self.side]


@dataclass(frozen=True)
class DeckTraction:
    """A total `force` along +x, spread evenly over the top of the deck. The bearing at x = 0 holds it."""

    force: float


@dataclass(frozen=True)
class SidePressure:
    """A `pressure` towards +y on the height of the section, for every metre of the bridge's axis."""

    pressure: float


@dataclass(frozen=True)
class ParapetLoad:
    """A line load on the parapet at one `side`, in N per metre of the edge's true length.

    `outward` acts along y, away from the deck, at `height` above it. `downward` acts over the middle of the parapet's
    base, which covers the outermost `width` of the deck.
    """

    side: int
    downward: float
    outward: float
    height: float
    width: float


@dataclass(frozen=True)
class Wheel:
    """A downward `force` on a square of side `contact` on top of the finish, centred on (`x`, `y`)."""

    x: float
    y: float
    force: float
    contact: float


@dataclass(frozen=True)
class Anchors:
    """The `force` in each tendon. A straight, unbonded tendon presses on the concrete only at its two anchors."""

    force: float


PhysicalLoad = OwnWeight | ShellWeight | DeckPressure | DeckTraction | SidePressure | ParapetLoad | Wheel | Anchors


@dataclass(frozen=True)
class Case:
    """One load case. A variable case belongs to a `group`, whose cases exclude each other."""

    name: str
    action: Action
    loads: tuple[PhysicalLoad, ...]
    group: str = ""
    description: str = ""

    @property
    def has_wheels(self) -> bool:
        return any(isinstance(load, Wheel) for load in self.loads)


def weight_cases(cases: Sequence[Case]) -> tuple[str, ...]:
    """Return the names of the load cases that are permanent weight."""
    return tuple(case.name for case in cases if case.action in ("self-weight", "permanent"))


def clear_width(bridge: Bridge, form: Form) -> float:
    """Return the least width of the deck between the parapets' bases, measured along y."""
    width = float(outline.widths(form.corners).min())
    if not bridge.parapet:
        return width
    if width <= 2 * bridge.parapet.width:
        cause = f"the two parapets leave nothing of a deck that is {show(width, 'm')} wide"
        raise SpanwiseError(cause, "Give them a narrower base, or widen the deck.", key="parapet.width")
    return width - 2 * bridge.parapet.width


def _permanent(bridge: Bridge, form: Form) -> Iterator[Case]:
    yield Case("self-weight", "self-weight", (OwnWeight(),), description="Concrete and tendons")
    if finish := bridge.loads.finish:
        pressure = DeckPressure(finish, 0.0, bridge.geometry.span)
        yield Case("finish", "permanent", (pressure,), description=show(finish, "N/m2"))
    if form.shell_mass.any():
        yield Case("shell", "permanent", (ShellWeight(),), description="The outer shell")
    if parapet := bridge.parapet:
        weights = tuple(ParapetLoad(side, parapet.weight, 0.0, 0.0, parapet.width) for side in EDGES.values())
        yield Case("parapet", "permanent", weights, description=f"{show(parapet.weight, 'N/m')} on each edge")


def _prestress(losses: Losses) -> Iterator[Case]:
    for name, force, when in (("initial", losses.transfer, "at transfer"), ("final", losses.final, "after losses")):
        description = f"{show(force, 'N')} in each tendon, {when}"
        yield Case(f"prestress-{name}", "prestress", (Anchors(force),), description=description)


def _on_the_deck(bridge: Bridge) -> Iterator[Case]:
    loads = bridge.loads
    span = bridge.geometry.span
    cases: tuple[tuple[str, Action, str, DeckPressure, str], ...] = (
        ("crowd-full", "traffic", "crowd", DeckPressure(loads.crowd, 0.0, span), "on the whole deck"),
        ("crowd-first-half", "traffic", "crowd", DeckPressure(loads.crowd, 0.0, span / 2), "up to mid-span"),
        ("crowd-second-half", "traffic", "crowd", DeckPressure(loads.crowd, span / 2, span), "from mid-span"),
        ("crowd-left", "traffic", "crowd", DeckPressure(loads.crowd, 0.0, span, 1), "on the half towards +y"),
        ("crowd-right", "traffic", "crowd", DeckPressure(loads.crowd, 0.0, span, -1), "on the half towards -y"),
        ("wind-down", "wind", "wind-vertical", DeckPressure(loads.wind_vertical, 0.0, span), "downward"),
        ("wind-up", "wind", "wind-vertical", DeckPressure(-loads.wind_vertical, 0.0, span), "upward"),
        ("snow", "snow", "snow", DeckPressure(loads.snow, 0.0, span), "on the whole deck"),
    )
    for name, action, group, load, where in cases:
        if load.pressure:
            yield Case(name, action, (load,), group, f"{show(abs(load.pressure), 'N/m2')} {where}")


def _crowd_in_bands(bridge: Bridge) -> Iterator[Case]:
    """These bend the deck across its width, which the halves hardly do."""
    whole = DeckPressure(bridge.loads.crowd, 0.0, bridge.geometry.span)
    middle = replace(whole, is_central=True)
    pressure = show(whole.pressure, "N/m2")
    yield Case("crowd-middle", "traffic", (middle,), "crowd", f"{pressure} on the middle half of the width")
    edges = (whole, replace(middle, pressure=-middle.pressure))
    yield Case("crowd-edges", "traffic", edges, "crowd", f"{pressure} on the two outer quarters of the width")


def _side_wind(bridge: Bridge) -> Iterator[Case]:
    """The wind meets both parapets in full: neither shelters the other."""
    pressure = bridge.loads.wind_horizontal
    if not pressure:
        return
    for towards, sign in EDGES.items():
        loads: list[PhysicalLoad] = [SidePressure(sign * pressure)]
        if (parapet := bridge.parapet) and parapet.solidity:
            push = sign * pressure * parapet.solidity * parapet.height
            loads += [ParapetLoad(side, 0.0, side * push, parapet.height / 2, parapet.width) for side in EDGES.values()]
        yield Case(f"wind-{towards}", "wind", tuple(loads), "wind-horizontal", f"{show(pressure, 'N/m2')} on the side")


def _on_the_rails(parapet: Parapet, line_load: float) -> Iterator[Case]:
    """The line load acts sideways or downward, on one rail or on both."""
    rails = {"left": (1,), "right": (-1,), "both": (1, -1)}
    for direction, downward, outward, choices in (
        ("outward", 0.0, line_load, ("left", "right", "both")),
        ("inward", 0.0, -line_load, ("both",)),
        ("downward", line_load, 0.0, ("left", "right", "both")),
    ):
        for choice in choices:
            loads = tuple(ParapetLoad(side, downward, outward, parapet.height, parapet.width) for side in rails[choice])
            where = "both rails" if choice == "both" else f"the {choice} rail"
            description = f"{show(line_load, 'N/m')} {direction} on {where}"
            yield Case(f"parapet-{direction}-{choice}", "traffic", loads, "rail", description)


def _positions(form: Form, contact: float) -> list[float]:
    """Return the x of every station, but with the whole print of a load inside the supports."""
    positions: list[float] = np.clip(form.x, form.x[0] + contact / 2, form.x[-1] - contact / 2).tolist()
    return positions


def _against_edge(bridge: Bridge, form: Form, x: float, side: int, width: float) -> float:
    """Return the y of the middle of a load that is `width` wide, and touches the parapet or the edge on `side`."""
    parapets = 2 * bridge.parapet.width if bridge.parapet else 0.0
    middle = form.corners[:, 2:, 0].mean(axis=1)
    play = np.maximum(outline.widths(form.corners) - parapets - width, 0)
    return float(np.interp(x, form.x, middle + side * play / 2))


def _point_loads(bridge: Bridge, form: Form, force: float) -> Iterator[Case]:
    contact = bridge.loads.point_contact
    for edge, side in EDGES.items():
        for number, x in enumerate(_positions(form, contact)):
            wheel = Wheel(x, _against_edge(bridge, form, x, side, contact), force, contact)
            yield Case(f"point-{edge}-{number}", "traffic", (wheel,), "point", f"{show(force, 'N')} at x = {x:.3f} m")


def _points_across(bridge: Bridge, resolved: Resolved, form: Form) -> Iterator[Case]:
    """The point load crosses the deck at mid-span. Near the ends it stands at each edge, and on the loops by it."""
    force = resolved.point_load
    contact = bridge.loads.point_contact
    for line, x in zip(("start", "middle", "end"), wheel_places.lines_across(bridge, form), strict=True):
        right, left = (_against_edge(bridge, form, x, side, contact) for side in (-1, 1))
        inner = [y for y in wheel_places.half_loops(form, x, resolved.loops).tolist() if right < y < left]
        if line != "middle":
            near = wheel_places.NEAR_AN_EDGE
            inner = sorted({right, *inner[:near], *inner[-near:], left})
        for number, y in enumerate(inner):
            description = f"{show(force, 'N')} at x = {x:.3f} m, y = {y:.3f} m"
            yield Case(f"point-{line}-{number}", "traffic", (Wheel(x, y, force, contact),), "point", description)


def _vehicle(bridge: Bridge, resolved: Resolved, form: Form, group: str, vehicle: Vehicle) -> Iterator[Case]:
    """The heavier axle stands at every station, facing both ways, along both edges. The solid has more places."""
    width = vehicle.track + vehicle.contact
    room = clear_width(bridge, form)
    if width > room + 1e-9:
        where = "the deck between the parapets" if bridge.parapet else "the deck"
        cause = f"the vehicle is {show(width, 'm')} wide, and {where} only {show(room, 'm')}"
        key = f"loads.{group.replace('-', '_')}.track"
        raise SpanwiseError(cause, "Widen the deck, give the vehicle a narrower track, or leave it out.", key=key)

    def axle(x: float, force: float, side: int, inward: float = 0.0) -> list[Wheel]:
        if not 0 <= x <= form.x[-1]:
            return []
        middle = _against_edge(bridge, form, x, side, width + 2 * inward)
        return [Wheel(x, middle + half * vehicle.track, force / 2, vehicle.contact) for half in (-0.5, 0.5)]

    light, heavy = sorted(vehicle.axles)
    for edge, side in EDGES.items():
        for heading, behind in (("forward", -vehicle.wheelbase), ("back", vehicle.wheelbase)):
            for number, x in enumerate(_positions(form, vehicle.contact)):
                wheels = (*axle(x, heavy, side), *axle(x + behind, light, side))
                description = f"{show(heavy, 'N')} at x = {x:.3f} m and {show(light, 'N')} behind it"
                yield Case(f"{group}-{edge}-{heading}-{number}", "traffic", wheels, group, description)
    if not bridge.analysis.is_solid:
        return
    for line, x, edge, step, inward in wheel_places.vehicle_places(bridge, form, resolved.loops, room - width):
        behind = x + (-vehicle.wheelbase if line == "end" else vehicle.wheelbase)
        wheels = (*axle(x, heavy, EDGES[edge], inward), *axle(behind, light, EDGES[edge], inward))
        description = f"{show(heavy, 'N')} at x = {x:.3f} m and {show(light, 'N')} behind it"
        description += f", {show(inward, 'm', 3)} from the edge" if inward else ""
        yield Case(f"{group}-{edge}-{line}-{step}", "traffic", wheels, group, description)


def _horizontal(bridge: Bridge, form: Form) -> Iterator[Case]:
    """Each kind of traffic has its own force along the deck. A vehicle in a crowd takes the larger of the two."""
    loads = bridge.loads
    area = float(np.trapezoid(outline.widths(form.corners), form.x))
    of_crowd = loads.horizontal_crowd * loads.crowd * area
    beside_vehicle = FOOTBRIDGE[bridge.code.annex].crowd_with_vehicle * of_crowd
    forces = {"crowd": of_crowd}
    for group, vehicle in loads.vehicles.items():
        of_vehicle = loads.horizontal_vehicle * sum(vehicle.axles)
        forces[group] = of_vehicle if vehicle.is_accidental else max(of_vehicle, beside_vehicle)
    for traffic, force in forces.items():
        for heading, sign in (("forward", 1), ("back", -1)) if force else ():
            name = f"horizontal-{traffic}"
            description = f"{show(sign * force, 'N')} along x, on top of the deck"
            yield Case(f"{name}-{heading}", "traffic", (DeckTraction(sign * force),), name, description)


def load_cases(bridge: Bridge, resolved: Resolved, form: Form, losses: Losses) -> tuple[Case, ...]:
    """Return every load case of the bridge, in the order that its structural model keeps."""
    cases = [*_permanent(bridge, form), *_prestress(losses), *_on_the_deck(bridge), *_side_wind(bridge)]
    if bridge.analysis.is_solid and bridge.loads.crowd:
        cases += _crowd_in_bands(bridge)
    if resolved.point_load:
        cases += _point_loads(bridge, form, resolved.point_load)
        cases += _points_across(bridge, resolved, form) if bridge.analysis.is_solid else ()
    for group, vehicle in bridge.loads.vehicles.items():
        cases += _vehicle(bridge, resolved, form, group, vehicle)
    if bridge.parapet and resolved.rail_load:
        cases += _on_the_rails(bridge.parapet, resolved.rail_load)
    return (*cases, *_horizontal(bridge, form))
