"""A CalculiX and Abaqus input deck of the real geometry: `rectangular` elements if they fit, or else swept wedges."""

from pathlib import Path

from spanwise.exporters.inp import rectangular, solid_job
from spanwise.exporters.inp.job import Job, prepare
from spanwise.exporters.inp.keywords import Deck, deck
from spanwise.exporters.inp.sweeping import bearing_parts
from spanwise.result import Result


def obstacle(result: Result) -> str | None:
    """Why the real geometry cannot be meshed, if it cannot."""
    if any(part.role == "joist" for part in result.parts):
        return "a mesh would glue the joists to the deck, which our model does not"
    if rectangular.fits(result.parts):
        return None
    if any(part.role == "beam" and part.grain is not None for part in result.parts):
        return "only a single straight beam with square sides can be meshed with its grain"
    if bearing_parts(result.parts):
        return None
    return "the parts are not thin walls, boxes or sections swept along the span"


def meshed(result: Result, refinements: int = 0) -> tuple[Job | rectangular.Job, Deck]:
    """For a result without an `obstacle`. Each refinement halves the elements."""
    if rectangular.fits(result.parts):
        boxes = rectangular.prepare(result, refinements)
        return boxes, rectangular.deck(boxes)
    swept = prepare(result, refinements)
    return swept, deck(swept)


def write(result: Result, folder: Path, stem: str) -> list[Path]:
    if obstacle(result):
        return []
    path = folder / f"{stem}.inp"
    written = solid_job.prepare(result.name, result.solid, refined=False).deck if result.solid else meshed(result)[1]
    path.write_text(written.text, encoding="ascii", newline="\n")
    return [path]
