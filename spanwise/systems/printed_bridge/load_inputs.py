"""The tables of a bridge's design file that give its loads: `[loads]` with its vehicles, and `[parapet]`."""

from typing import ClassVar

from spanwise.core.inputs import Table, setting


class Vehicle(Table):
    is_accidental: ClassVar[bool] = False

    axles: tuple[float, float] = setting("Load on each axle", ["80 kN", "40 kN"], unit="kN", low="0 kN", high="1 MN")
    wheelbase: float = setting("Between the axles", "3 m", unit="m", low="0.3 m", high="20 m")
    track: float = setting("Between the wheels of an axle", "1.3 m", unit="m", low="0.3 m", high="5 m")
    contact: float = setting("Side of a wheel's square print", "0.2 m", unit="m", low="20 mm", high="1 m")


class ServiceVehicle(Vehicle):
    axles: tuple[float, float] = setting("Load on each axle", ["25 kN", "25 kN"], unit="kN", low="0 kN", high="1 MN")
    track: float = setting("Between the wheels of an axle", "1.75 m", unit="m", low="0.3 m", high="5 m")
    contact: float = setting("Side of a wheel's square print", "0.25 m", unit="m", low="20 mm", high="1 m")


class AccidentalVehicle(Vehicle):
    is_accidental: ClassVar[bool] = True

    wheelbase: float = setting("Between the axles", "1.2 m", unit="m", low="0.3 m", high="20 m")


class Parapet(Table):
    weight: float = setting(
        "Of each parapet; all of it counts as steel", "0.5 kN/m", unit="kN/m", low="0.01 kN/m", high="50 kN/m"
    )
    height: float = setting("Of the rail, above the printed deck", "1.2 m", unit="m", low="0.3 m", high="4 m")
    width: float = setting("Of the base, which it takes from the deck", "0.3 m", unit="m", low="50 mm", high="2 m")
    post_spacing: float = setting(
        "Each post has a square base. 0 m is a continuous, stiff base", "1.5 m", unit="m", low="0 m", high="6 m"
    )
    line_load: float | None = setting(
        "On the rail, sideways or downward; by default 1 kN/m, or 3 kN/m with the Dutch annex",
        None,
        unit="kN/m",
        low="0 kN/m",
        high="50 kN/m",
        example="3 kN/m",
    )
    solidity: float = setting("The share of its face that catches loads.wind_horizontal", 1.0, low=0, high=1)


class Loads(Table):
    finish: float = setting(
        "Surfacing, and parapets unless [parapet] gives them",
        "2.5 kN/m2",
        unit="kN/m2",
        low="0 kN/m2",
        high="200 kN/m2",
    )
    finish_thickness: float = setting(
        "Spreads the point load; a load only, not a part or a quantity", "0 mm", unit="m", low="0 mm", high="0.5 m"
    )
    crowd: float = setting("q_fk", "5 kN/m2", unit="kN/m2", low="0 kN/m2", high="200 kN/m2")
    point: float | None = setting(
        "Q_fwk; the annex's by default", None, unit="kN", low="0 kN", high="1 MN", example="7 kN"
    )
    point_contact: float = setting("Side of the point load's square", "0.1 m", unit="m", low="20 mm", high="1 m")
    wind_vertical: float = setting("On the deck, down or up", "0 kN/m2", unit="kN/m2", low="0 kN/m2", high="50 kN/m2")
    wind_horizontal: float = setting(
        "On the side of the section, and of a [parapet]", "0 kN/m2", unit="kN/m2", low="0 kN/m2", high="50 kN/m2"
    )
    snow: float = setting("On the deck", "0 kN/m2", unit="kN/m2", low="0 kN/m2", high="50 kN/m2")
    horizontal_crowd: float = setting("Force along the deck, as a share of the whole crowd", 0.1, low=0, high=1)
    horizontal_vehicle: float = setting("Force along the deck, as a share of a vehicle's weight", 0.6, low=0, high=1)
    vehicle: Vehicle | None = setting("A heavy two-axle vehicle as traffic; off unless this table is present", None)
    service_vehicle: ServiceVehicle | None = setting(
        "A light vehicle for maintenance, as traffic; off unless this table is present", None
    )
    accidental_vehicle: AccidentalVehicle | None = setting(
        "A vehicle that strays onto the bridge, with all load factors 1; off unless this table is present", None
    )

    @property
    def vehicles(self) -> dict[str, Vehicle]:
        """Return the vehicles that are given and weigh something, by the group of their load cases."""
        given = {
            "vehicle": self.vehicle,
            "service-vehicle": self.service_vehicle,
            "accidental-vehicle": self.accidental_vehicle,
        }
        return {group: vehicle for group, vehicle in given.items() if vehicle and max(vehicle.axles)}
