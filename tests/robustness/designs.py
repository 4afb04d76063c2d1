"""Seeded designs of any installed family, drawn from its input model alone."""

import math
import random
import tomllib
from functools import cache
from pathlib import Path
from typing import Literal, get_args, get_origin

import pint

from spanwise.core.design_file import overridden
from spanwise.core.inputs import settings, spec_of, table_of
from spanwise.core.units import ZERO_CELSIUS, parse_quantity, parse_unit
from spanwise.systems.family import family_named
from spanwise.systems.referenced_files import with_files_read

EXAMPLES = Path(__file__).parents[2] / "examples"
PINT = pint.UnitRegistry()
PINT.define("EUR = [currency]")
PINT.define("psf = lbf / ft ** 2")
BASES = ("m", "kg", "s", "K", "rad", "EUR")
# By the unit of a setting: others for the same thing. A unit that is not here is rebuilt from other base units.
OTHER_UNITS = {
    "m": ("mm", "cm", "ft", "in"),
    "m2": ("cm^2", "m^2", "in^2"),
    "Pa": ("N/mm^2", "kPa", "psi", "ksi", "psf"),
    "N": ("N", "MN", "lbf", "kip"),
    "N/m": ("N/mm", "lbf/ft", "kip/in"),
    "kg/m3": ("t/m^3", "g/cm^3", "lb/ft^3"),
    "Nm/rad": ("kip*ft/rad", "N*m/deg"),
}


@cache
def fields(family):
    return {key: field for key, field in settings(family_named(family).inputs) if "." in key}


@cache
def starts(family):
    """The family's example and its files in examples/, by name, with their drawings read."""
    found = {"example": {"format": 1, "family": family, **family_named(family).example}}
    for path in sorted(EXAMPLES.rglob("*.toml")):
        tables = tomllib.loads(path.read_text(encoding="utf-8"))
        if tables.get("family") == family:
            found[path.stem] = with_files_read(family_named(family).inputs, tables, path.parent)[0]
    return found


def written(tables, key):
    for name in key.split("."):
        tables = tables.get(name) if isinstance(tables, dict) else None
    return tables


def in_use(family, tables, key):
    """The value of `key` as a file would write it, or None if it is derived or its table is off."""
    given, field = written(tables, key), fields(family)[key]
    if given is not None:
        return given
    return None if field.is_required() or _off(family, tables, key) else field.default


def _off(family, tables, key):
    """The outermost table round `key` that is off unless given, and is not given."""
    model, path = family_named(family).inputs, []
    for name in key.split(".")[:-1]:
        path.append(name)
        if model.model_fields[name].default is None and written(tables, ".".join(path)) is None:
            return ".".join(path)
        model = table_of(model.model_fields[name])
    return None


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return (False, True) if annotation is bool else tuple(c for inner in get_args(annotation) for c in _choices(inner))


def _each(value, change):
    return [_each(item, change) for item in value] if isinstance(value, list | tuple) else change(value)


def text(number, unit):
    """An SI number as a design file writes it, to four figures."""
    if not unit:
        return float(f"{number:.4g}")
    return f"{number - ZERO_CELSIUS if unit == '°C' else number / parse_unit(unit).scale:.4g} {unit}"


def _number(rng, field, value, extreme):
    spec = spec_of(field)
    low, high = (parse_quantity(bound, spec.unit or "1") for bound in (spec.low, spec.high))
    number = parse_quantity(value, spec.unit or "1")
    if extreme:
        ends = [spec.low, spec.high]
        if rng.random() < 0.7:
            return rng.choice(ends)
        number = rng.uniform(low, high)
    elif spec.unit == "°C":
        number += rng.uniform(-15, 15)
    elif number:
        number *= math.exp(rng.uniform(-0.4, 0.4))
    else:
        number = rng.uniform(low, high) * 10 ** rng.uniform(-3, 0)
    if not low < number < high:
        return spec.low if number <= low else spec.high
    return round(number) if int in (field.annotation, *get_args(field.annotation)) else text(number, spec.unit)


def _changed(rng, family, tables, key, extreme):
    field = fields(family)[key]
    spec, value = spec_of(field), in_use(family, tables, key)
    if choices := _choices(field.annotation):
        return rng.choice(choices)
    if value is None:
        value = spec.example if field.is_required() or field.default is None else field.default
    elif field.default is None and rng.random() < 0.2:
        return None
    if spec.low is None or spec.high is None:
        # Free text and drawings have no range, so another example lends its own.
        return rng.choice([value, *filter(None, (written(start, key) for start in starts(family).values()))])
    if isinstance(value, list) and Ellipsis in get_args(field.annotation) and rng.random() < 0.3:
        value = rng.choices(value, k=rng.randint(1, len(value) + 4))
    return _each(value, lambda item: _number(rng, field, item, extreme and (item is value or rng.random() < 0.4)))


def draw(family, seed):
    """The name of a start, and overrides for it."""
    rng = random.Random(f"{family} {seed}")
    start = rng.choice(sorted(starts(family)))
    return start, draw_changes(rng, family, starts(family)[start])


def draw_changes(rng, family, tables):
    """Moderate changes to many keys, and in half the designs a few extremes.

    A table is drawn before its key, so that the long lists of environmental figures do not crowd out the geometry.
    """
    by_table, changes = {}, {}
    for key in fields(family):
        by_table.setdefault(key.partition(".")[0], []).append(key)
    # A key that is not in use often excludes one that is, so only some designs take such keys.
    unused = rng.choice([0, 0, 0.3, 0.8])
    for extreme in [False] * rng.randint(4, 20) + [True] * rng.choice([0, 0, 0, 1, 2, 3]):
        key = rng.choice(by_table[rng.choice(sorted(by_table))])
        if in_use(family, tables, key) is None and rng.random() > unused:
            continue
        if off := _off(family, tables, key):
            required = {k: f for k, f in fields(family).items() if k.startswith(f"{off}.") and f.is_required()}
            changes = {k: spec_of(f).example for k, f in required.items()} | changes
        changes[key] = _changed(rng, family, tables, key, extreme)
    return changes


def design(family, start, changes):
    return overridden(starts(family)[start], changes)


def _in_other_unit(rng, value, unit):
    number = parse_quantity(value, unit)
    if unit == "°C":
        other, sign = rng.choice([("degF", "°F"), ("K", "K")])
        return PINT.Quantity(number, "K").to(other).magnitude, sign
    powers = parse_unit(unit).powers
    if not any(powers):
        return PINT.Quantity(number).to("permille").magnitude, "‰"
    others = next((others for like, others in OTHER_UNITS.items() if parse_unit(like).powers == powers), None)
    bases = [rng.choice(["mm", "ft", "in"]), rng.choice(["t", "lb"]), "min", "K", "deg", "EUR"]
    si, rebuilt = ("*".join(f"{b}^{p}" for b, p in zip(names, powers, strict=True) if p) for names in (BASES, bases))
    other = rng.choice(others) if others else rebuilt
    return PINT.Quantity(number, si).to(other).magnitude, other


def in_other_units(family, tables, seed, figures=17):
    """Overrides that rewrite every quantity in use, the defaults too, as pint converts it."""
    rng = random.Random(seed)

    def rewritten(value, unit):
        return _each(value, lambda item: "{0:.{2}g} {1}".format(*_in_other_unit(rng, item, unit), figures))

    return {
        key: rewritten(value, unit)
        for key, field in fields(family).items()
        if (unit := spec_of(field).unit) and (value := in_use(family, tables, key)) is not None
    }


def heavier(family, tables, seed):
    """For each force in [loads] that is in use, in a seeded order: its key and a larger value within its range."""
    rng, raised = random.Random(seed), []
    forces = {parse_unit(unit).powers for unit in ("N", "N/m", "Pa")}
    for key, field in fields(family).items():
        spec, value = spec_of(field), in_use(family, tables, key)
        if key.startswith("loads.") and value is not None and spec.unit and parse_unit(spec.unit).powers in forces:
            high, step = parse_quantity(spec.high, spec.unit), rng.choice([0.02, 0.3, 2])

            def more(item, spec=spec, high=high, step=step):
                number = parse_quantity(item, spec.unit)
                return text(min(number + step * (number or high / 100), high), spec.unit)

            if (larger := _each(value, more)) != value:
                raised.append((key, larger))
    return rng.sample(raised, len(raised))
