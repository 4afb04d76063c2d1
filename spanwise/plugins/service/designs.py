"""The jobs on a design: evaluate, export, and read a design file."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from spanwise import exporters
from spanwise.api.design import Design, as_json
from spanwise.core.design_file import overridden, read_toml, validated, value_at
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import spelled_as
from spanwise.core.template import template
from spanwise.core.text import file_stem
from spanwise.core.version import VERSION
from spanwise.plugins.service.catalogue import described
from spanwise.plugins.service.files import Download, packed
from spanwise.plugins.service.scene import scene
from spanwise.systems.evaluation import evaluate
from spanwise.systems.family import family_named, installed

Tables = Mapping[str, Any]


def families() -> bytes:
    names = sorted(installed(), key=lambda name: (not family_named(name).featured, name))
    listed = [described(name) for name in names]
    return to_json({"version": VERSION, "formats": [*exporters.FORMATS, "toml"], "families": listed})


def _without_nulls(tables: Tables) -> dict[str, Any]:
    return {
        key: _without_nulls(value) if isinstance(value, Mapping) else value
        for key, value in tables.items()
        if value is not None
    }


def _merged(tables: Tables, changes: Tables) -> dict[str, Any]:
    """TOML has no null, so a null leaves its key out. It must not turn on the table that the key belongs to."""
    merged = _without_nulls(tables)
    for key, value in changes.items():
        if value is not None or value_at(merged, key) is not None:
            merged = _without_nulls(overridden(merged, {key: value}))
    return merged


def built(tables: Tables, changes: Tables) -> Design:
    # Without a folder, a design that names a file is refused.
    result = evaluate(_merged(tables, changes), folder=None)
    return Design(result, file_stem(result.name))


def _shortcut(tables: Tables) -> Tables:
    """Return the overrides that give a provisional result, or none if the design is as fast as it can be."""
    screening = family_named(tables.get("family")).screening
    return {key: value for key, value in screening.items() if value_at(tables, key) != value}


def is_lengthy(tables: Tables, changes: Tables) -> bool:
    """Return whether the design takes seconds to evaluate. One that is going to be refused does not."""
    try:
        return bool(_shortcut(_merged(tables, changes)))
    except SpanwiseError:
        return False


def evaluation(tables: Tables, changes: Tables, geometry: bool, drawings: bool, provisional: bool = False) -> bytes:
    """Return the JSON of a design. Its `provisional` is true if a screening model stood in for the design's own."""
    tables = _merged(tables, changes)
    provisional = provisional and is_lengthy(tables, {})
    design = built(tables, _shortcut(tables) if provisional else {})
    if provisional:
        # A stand-in is never confirmed, whatever the family says of it.
        design = replace(design, result=replace(design.result, confirmed=False))
    optional = {row["key"] for row in described(design.result.family)["inputs"] if row["optional"]}
    derived = {entry.key: entry.text for entry in design.result.inputs if entry.is_default and entry.key in optional}
    shown = {"geometry": scene(design.result, drawings)} if geometry else {}
    return to_json(as_json(design) | {"provisional": provisional, "derived": derived} | shown, inf_nan_mode="null")


def _design_file(tables: Tables) -> Download:
    family = family_named(tables.get("family"))
    inputs = validated(family.inputs, tables)
    return Download(f"{file_stem(inputs.name)}.toml", template(family.inputs, tables, family.summary).encode())


def export(name: str, tables: Tables, changes: Tables, always_zip: bool) -> tuple[Download, dict[str, bool]]:
    """Return the file, and the verdict by the name of its header. A design file is saved without running them."""
    if name == "toml":
        return _design_file(_merged(tables, changes)), {}
    formats, folder = exporters.chosen([name]), Path("out")
    design = built(tables, changes)
    with warnings.catch_warnings(action="ignore", category=exporters.ExportWarning):
        paths = design.export(folder, formats).get(formats[0])
    if not paths:
        raise SpanwiseError(f"this design has nothing for the format {name}", "Choose another format.", key="formats")
    verdict = {"Spanwise-Ok": design.ok, "Spanwise-Confirmed": design.confirmed}
    return packed(folder, paths, f"{design.stem}-{formats[0]}", always_zip), verdict


def design_tables(content: bytes) -> bytes:
    path = Path("design.toml")
    path.write_bytes(content)
    tables, noticed = read_toml(path)
    family_named(tables.get("family"))
    tables["family"] = spelled_as(tables["family"], installed())
    return to_json({"design": tables, "warnings": noticed}, inf_nan_mode="strings")
