"""The neutral structural model as a workbook in the Structural Analysis Format, SAF 2.1.0."""

from pathlib import Path

from spanwise.core.version import VERSION
from spanwise.exporters.plate_equivalents import with_stiff_heads
from spanwise.exporters.saf import loading, notes, structure
from spanwise.exporters.saf.names import names_of
from spanwise.exporters.saf.outlines import outline
from spanwise.exporters.saf.workbook import Grid, tables, write_workbook
from spanwise.exporters.solid_plates import solid_plates
from spanwise.result import Result


def write(result: Result, folder: Path, stem: str) -> list[Path]:
    """Write `<stem>.saf.xlsx`."""
    model = with_stiff_heads(result.model)
    names, solids = names_of(model), solid_plates(model)
    outlines = [outline(section) for section in model.sections]
    summary = notes.summary(result, outlines)
    name = result.name.strip() or result.family
    sheets: dict[str, Grid] = {
        notes.SHEET: notes.sheet(model, names, outlines, solids),
        "Project": [["Name", name], ["Description", summary]],
        "Model": [
            ["Name", name],
            ["Description", summary],
            ["Source application", f"Spanwise {VERSION}"],
            ["SAF Version", "2.1.0"],
            ["Global coordinate system", "Z vertical"],
            ["LCS of cross-section", "ZYX"],
            ["System of units", "Metric"],
            # The combinations carry their own factors, so the annex does not change the forces.
            ["National code", "EC-Standard-EN"],
        ],
        **tables([*structure.rows(model, names, outlines, solids), *loading.rows(model, names)]),
    }
    path = folder / f"{stem}.saf.xlsx"
    write_workbook(path, sheets)
    return [path]
