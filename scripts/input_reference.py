"""Write docs/inputs/, one page for each family, from the input models. A test holds the pages up to date."""

from collections.abc import Iterator
from pathlib import Path

from pydantic.fields import FieldInfo

from spanwise.core.design_file import as_toml
from spanwise.core.inputs import Table, choices_of, spec_of, table_of
from spanwise.systems.family import family_named, installed

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "inputs"


def _range(field: FieldInfo) -> str:
    spec = spec_of(field)
    if choices := dict.fromkeys(choices_of(field.annotation)):
        return ", ".join(f"`{as_toml(choice)}`" for choice in choices)
    if spec.low is not None and spec.high is not None:
        return f"{spec.low} to {spec.high}"
    return f"from {spec.low}" if spec.low is not None else f"up to {spec.high}" if spec.high is not None else ""


def _default(field: FieldInfo) -> str:
    if field.is_required() or field.default is None:
        return f"{'Required' if field.is_required() else 'Optional'}, such as `{as_toml(spec_of(field).example)}`"
    return f"`{as_toml(field.default)}`"


def _tables(model: type[Table], prefix: str = "") -> Iterator[str]:
    keys = {name: field for name, field in model.model_fields.items() if not table_of(field)}
    rows = [
        (f"`{name}`", field.description or "", _default(field), _range(field))
        for name, field in keys.items()
        if prefix + name not in ("format", "family")
    ]
    if rows:
        yield "\n| Key | Meaning | Default | Range |\n| --- | --- | --- | --- |"
        yield from ("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows)
    for name, field in model.model_fields.items():
        if table := table_of(field):
            off = " Off unless given." if field.default is None and "unless" not in (field.description or "") else ""
            yield f"\n## [{prefix}{name}]\n\n{(field.description or '').rstrip('.')}.{off}"
            yield from _tables(table, f"{prefix}{name}.")


def pages() -> dict[str, str]:
    """The text of each page, by its file name."""
    note = "<!-- Written by scripts/input_reference.py. Change the input model, and run that. -->\n"
    families = {name: family_named(name) for name in sorted(installed())}
    index = [f"| [{name}]({name}.md) | {family.summary} |" for name, family in families.items()]
    head = "# Inputs\n\n`spanwise new FAMILY` prints the same keys as a [design file](../design-files.md).\n"
    texts = {"README.md": [head, "| Family | Is |\n| --- | --- |", *index]}
    for name, family in families.items():
        texts[f"{name}.md"] = [f"# Inputs of `{name}`\n\n{family.summary}", *_tables(family.inputs)]
    return {name: "\n".join([note, *lines, ""]) for name, lines in texts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (FOLDER / name).write_text(text, encoding="utf-8")
