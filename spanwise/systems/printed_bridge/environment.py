"""The bridge's `[environment]` table, its account, and that of a hollow-core deck of the same area."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

from pydantic import model_validator

from spanwise.core.display import show, show_number
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import Table, setting
from spanwise.core.units import parse_unit
from spanwise.lca.datasets import Dataset, built_in
from spanwise.lca.factors import Factors, Weights, own_carbon, own_price
from spanwise.lca.impacts import Contribution, Impacts, Quantity
from spanwise.lca.indicators import GWP, WEIGHTS
from spanwise.lca.scenarios import EndOfLife, Transport

_HOLLOW_CORE = "Hollow-core slab"
_HOLLOW_CORE_SPAN = 6.5
"""m. The span for which van Dongen 2018 (section 6.3) chose the 260 mm slab."""


class Concrete(Factors):
    carbon: float | None = own_carbon("kg", "0.16", high=5)
    shadow_cost: float | None = own_price("kg", "0.012", high=5)


class PrintedConcrete(Concrete):
    mix_factor: float = setting(
        "Impact of a printable mix over that of cast C12/15 (an estimate in van Dongen 2018, section 5.3). "
        "It does not multiply your own carbon or shadow cost",
        1.5,
        low=0.1,
        high=10,
    )


class Steel(Factors):
    carbon: float | None = own_carbon("kg", "1.79", high=20)
    shadow_cost: float | None = own_price("kg", "0.657", high=20)


class Bars(Factors):
    carbon: float | None = own_carbon("kg", "0.68", high=20)
    shadow_cost: float | None = own_price("kg", "0.041", high=20)


class Sections(Factors):
    carbon: float | None = own_carbon("kg", "1.125", high=20)
    shadow_cost: float | None = own_price("kg", "0.068", high=20)


class Electricity(Factors):
    carbon: float | None = own_carbon("kWh", "0.74", high=5)
    shadow_cost: float | None = own_price("kWh", "0.065", high=5)


class HollowCore(Factors):
    carbon: float | None = own_carbon("m2", "69.2", high=2000)
    shadow_cost: float | None = own_price("m2", "6.20", high=500)
    mass: float = setting(
        "Mass of the slab, for transport and end of life (ÖKOBAUDAT 2020-II, Spannbeton-Fertigteildecken)",
        "360.37 kg/m2",
        unit="kg/m2",
        low="50 kg/m2",
        high="3000 kg/m2",
    )
    reuse_credit: float = setting(
        "Saving per reuse: two new slabs at €6.20 less €8.40 for one used twice (van Dongen 2018, section 6.3)",
        "4 EUR/m2",
        unit="EUR/m2",
        low="0 EUR/m2",
        high="500 EUR/m2",
    )


def _energy(work: str, default: str) -> Any:
    description = f"Electricity for {work} (BAM Infraconsult in van Dongen 2018, section 5.3)"
    return setting(description, default, unit="kWh/m3", low="0 kWh/m3", high="5000 kWh/m3")


class Environment(Table):
    mixing_energy: float = _energy("mixing", "32 kWh/m3")
    printing_energy: float = _energy("printing", "93 kWh/m3")
    reuses: int = setting(
        "Times that the primary structure is used again. The credit is in no total", 1, low=0, high=10
    )
    reuse_carbon: float = setting(
        "CO2e saved by one reuse, per area of deck (van Lieshout and Nusselder 2016 in van Dongen 2018, section 6.3)",
        "82.5 kg/m2",
        unit="kg/m2",
        low="0 kg/m2",
        high="2000 kg/m2",
    )
    printed_concrete: PrintedConcrete = setting("The printed mix, A1-A3 (van Dongen 2018, annex F3)", {})
    steel: Steel = setting("The tendons, A1-A3 (van Dongen 2018, annex F3)", {})
    cast_concrete: Concrete = setting("The end blocks, A1-A3 (ÖKOBAUDAT 2020-II, C30/37)", {})
    reinforcement: Bars = setting("The ties in the end blocks, A1-A3 (ÖKOBAUDAT 2020-II, reinforcing steel)", {})
    parapet: Sections = setting("The parapets, A1-A3 (ÖKOBAUDAT 2020-II, rolled sections and plate, uncoated)", {})
    electricity: Electricity = setting("Electricity for mixing and printing (van Dongen 2018, table 6)", {})
    transport: Transport = setting("Delivery to the site by truck, A4", {})
    end_of_life: EndOfLife = setting("Demolition and what follows, C1 to D", {})
    hollow_core: HollowCore = setting("The alternative: a 260 mm hollow-core deck of the same area", {})
    weights: Weights = setting("Shadow prices of the indicators", {})

    def datasets(self) -> dict[str, Dataset]:
        """The datasets with the user's figures in them, by the key of their table."""
        data, factor = built_in(), self.printed_concrete.mix_factor
        plain = data["concrete-c12-15"].modules["A1-A3"]
        mix = replace(plain.times(factor), source=f"{plain.source}, × {factor:g} for a printable mix")
        tables: dict[str, tuple[Factors, Dataset]] = {
            "printed_concrete": (self.printed_concrete, Dataset("printable", "Printable mix", "kg", {"A1-A3": mix})),
            "steel": (self.steel, data["prestressing-steel"]),
            "cast_concrete": (self.cast_concrete, data["concrete-c30-37"]),
            "reinforcement": (self.reinforcement, data["reinforcement"]),
            "parapet": (self.parapet, data["steel-plate"]),
            "electricity": (self.electricity, data["electricity"]),
            "hollow_core": (self.hollow_core, data["hollow-core"]),
            "transport.diesel": (self.transport.diesel, data["diesel"]),
        } | {f"end_of_life.{key}": step for key, step in self.end_of_life.steps().items()}
        weights = self.weights.model_dump()
        return {key: factors.applied(dataset, weights, key) for key, (factors, dataset) in tables.items()}

    @model_validator(mode="after")
    def _prices_cover_their_carbon(self) -> Self:
        try:
            self.datasets()
        except SpanwiseError as error:
            raise ValueError(error) from None
        return self


def account(
    environment: Environment,
    *,
    printed: Quantity,
    steel: Quantity,
    cast: Quantity | None,
    shell: Quantity | None,
    span: float,
    deck_area: float,
    reinforcement: Quantity | None = None,
    parapet: Quantity | None = None,
) -> tuple[Impacts, Impacts]:
    """Return the impacts of the bridge and of its hollow-core alternative.

    All but the `shell` and the `parapet` is the primary structure, which can be reused.
    """
    data, weights = environment.datasets(), environment.weights.model_dump()

    def printing(quantity: Quantity) -> list[Contribution]:
        lines = list(data["printed_concrete"].contributions(quantity.material, quantity.mass, weights))
        for work, energy in (("mixing", environment.mixing_energy), ("printing", environment.printing_energy)):
            electricity = replace(data["electricity"], name=f"Electricity for {work}")
            amount = energy * quantity.volume / parse_unit(electricity.unit).scale
            lines += electricity.contributions(quantity.material, amount, weights)
        return lines

    lines = [*printing(printed), *data["steel"].contributions(steel.material, steel.mass, weights)]
    if cast:
        lines += data["cast_concrete"].contributions(cast.material, cast.mass, weights)
    if reinforcement:
        lines += data["reinforcement"].contributions(reinforcement.material, reinforcement.mass, weights)
    # A reuse cannot save more than it takes to make the primary structure again.
    saving = min(environment.reuse_carbon * deck_area, sum(line.gwp or 0.0 for line in lines))
    if shell:
        lines += printing(shell)
    if parapet:
        lines += data["parapet"].contributions(parapet.material, parapet.mass, weights)
    metal = [quantity for quantity in (steel, reinforcement, parapet) if quantity]
    concrete = [quantity for quantity in (printed, cast, shell) if quantity]
    lines += _after_the_factory(environment, data, weights, concrete, metal)
    bridge = Impacts(
        "Printed bridge",
        tuple(lines),
        reuse_credit=environment.reuses * saving * weights[GWP],
        reuse_gwp=environment.reuses * saving,
        notes=_notes(environment, weights, saving / deck_area, has_parapet=parapet is not None),
    )
    return bridge, _hollow_core(environment, data, weights, span, deck_area)


def _after_the_factory(
    environment: Environment,
    data: Mapping[str, Dataset],
    weights: Mapping[str, float],
    concrete: Sequence[Quantity],
    steel: Sequence[Quantity],
) -> list[Contribution]:
    """Delivery, which the materials share by mass, and end of life. Steel is followed as far as the scrap yard."""
    everything = [*concrete, *steel]
    mass = sum(quantity.mass for quantity in everything)
    diesel = replace(data["transport.diesel"], name="Diesel for delivery")
    fuel = environment.transport.fuel(mass) / parse_unit(diesel.unit).scale
    lines: list[Contribution] = []
    for quantity in everything:
        lines += diesel.contributions(quantity.material, fuel * quantity.mass / mass, weights)
    for step in environment.end_of_life.steps():
        for quantity in everything if step in ("demolition", "haulage") else concrete:
            lines += data[f"end_of_life.{step}"].contributions(quantity.material, quantity.mass, weights)
    return lines


def _hollow_core(
    environment: Environment, data: Mapping[str, Dataset], weights: Mapping[str, float], span: float, area: float
) -> Impacts:
    slab = environment.hollow_core
    (made,) = data["hollow_core"].contributions(_HOLLOW_CORE, area, weights)
    later = _after_the_factory(environment, data, weights, [Quantity(_HOLLOW_CORE, 0.0, slab.mass * area)], [])
    notes = [
        "Carbon has the same truck and end of life as the bridge. The shadow cost is not like for like: it is one "
        "price per m², whose modules the source does not state. It stands under A1-A3, and nothing is added to it.",
        "The slab is not checked, and has no topping or joint fill.",
    ]
    if slab.carbon is None or slab.shadow_cost is None:
        notes.append(
            "The built-in figures are for a 260 mm slab, chosen for a span of 6.5 m under 18.3 kN/m². "
            "They do not follow this design's span or load."
        )
        if abs(span / _HOLLOW_CORE_SPAN - 1) > 0.05:
            effect = "may need a deeper slab" if span > _HOLLOW_CORE_SPAN else "may do with a thinner slab"
            notes.append(f"A span of {show(span, 'm')} {effect}: give its figures in [environment.hollow_core].")
    return Impacts(
        _HOLLOW_CORE,
        # The price may hold these modules already, and counting them twice would flatter the bridge.
        (made, *(replace(line, shadow_cost=None, missing_indicators=()) for line in later)),
        reuse_credit=environment.reuses * min(slab.reuse_credit * area, made.shadow_cost or 0.0),
        notes=tuple(notes),
    )


def _notes(
    environment: Environment, weights: Mapping[str, float], saving: float, *, has_parapet: bool
) -> tuple[str, ...]:
    mix, route = environment.printed_concrete, environment.end_of_life.route
    notes = []
    if mix.carbon is None or mix.shadow_cost is None:
        notes.append(
            f"The printable mix is estimated as {mix.mix_factor:g} times concrete C12/15 with CEM I, whatever its "
            "strength. Give the supplier's figures in [environment.printed_concrete]."
        )
    notes += [
        f"Delivery is over {show_number(environment.transport.distance / 1e3)} km, in whole trucks that are filled "
        "by weight and return empty.",
        "End of life is not declared."
        if route == "undeclared"
        else f"The concrete goes to {route}. The steel's processing and its scrap credit are not declared.",
        f"Left out: finish, {'' if has_parapet else 'railings, '}bearings, foundations, anchors and their plates, "
        "tendon sheaths, printing waste, erection (A5), and use and maintenance (B).",
        "Electricity and diesel have a carbon figure and a ready price only, so the other indicators leave them out.",
    ]
    if has_parapet:
        notes.append(
            "The parapets' whole weight counts as rolled structural steel, without fabrication or coating. "
            "The hollow-core slab has no parapets."
        )
    if any(weights[name] != weight for name, weight in WEIGHTS.items() if name != GWP):
        notes.append("Of the changed weights, only that of global warming moves a ready price.")
    if environment.reuses:
        notes.append(
            f"Reuses of the primary structure: {environment.reuses}, each saving {show_number(saving)} kg CO2e per m² "
            "of deck. The credit prices carbon alone. Like module D, it is in no total."
        )
    return tuple(notes)
