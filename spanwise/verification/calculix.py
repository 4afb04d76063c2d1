"""Run CalculiX on the real geometry, and set its results beside ours."""

import re
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from spanwise.analysis.solid.model import SolidRecord
from spanwise.core import limits
from spanwise.core.errors import SpanwiseError
from spanwise.core.staging import staged
from spanwise.core.text import one_line
from spanwise.exporters.inp import meshed, obstacle, solid_job
from spanwise.exporters.inp.constraints import Bearing
from spanwise.exporters.inp.keywords import Deck
from spanwise.exporters.inp.steps import LoadStep
from spanwise.result import Comparison, Result, Verification
from spanwise.verification import process, solid_results
from spanwise.verification.calculix_results import Printed, read

_HOW_TO_GET = """Install it and put it on the PATH, or give it with --executable.
  Windows: conda install -c conda-forge calculix, or download it from www.calculix.de
  macOS:   brew install costerwi/calculix/calculix-ccx, or conda install -c conda-forge calculix
  Linux:   sudo apt install calculix-ccx, or conda install -c conda-forge calculix"""
# Homebrew and the official downloads put the version in the name.
_NAMES = ("ccx", *(f"ccx_2.{minor}" for minor in range(30, 19, -1)))


def find(executable: Path | None) -> Path:
    for name in (str(executable),) if executable else _NAMES:
        if found := shutil.which(name) or (executable and shutil.which(executable.absolute())):
            return Path(found).absolute()
    if executable:
        raise SpanwiseError(f"{executable} is not a program that can run as ccx", _HOW_TO_GET, key="executable")
    raise SpanwiseError("ccx, the solver of CalculiX, was not found", _HOW_TO_GET)


def _solve(steps: int, written: Deck, program: Path, path: Path, timeout: float) -> tuple[Printed, str]:
    """The results, and the solver's version. ccx can report an error and still exit with 0."""
    log, results = path.with_suffix(".log"), path.with_suffix(".dat")
    with staged(path.parent) as stage:
        (stage / path.name).write_text(written.text, encoding="ascii", newline="\n")
    # It gets only a plain name, since it cuts a path at a space or at 127 characters.
    command, outputs = (program, "-i", path.stem), (results, path.with_suffix(".frd"))
    status = process.run("CalculiX", command, folder=path.parent, log=log, timeout=timeout, outputs=outputs)
    said = log.read_text(encoding="utf-8", errors="replace")
    error = re.search(r"\*ERROR.*(?:\n {3,}\S.*)*", said)
    if status or error:
        how = f"was ended by signal {-status}" if status < 0 else "failed" + f" with exit code {status}" * (status > 0)
        raise process.failure(f"CalculiX {how}" + (f": {one_line(error[0])}" if error else ""), log)
    if "Job finished" not in said:
        raise process.failure("CalculiX stopped before the end of the job", log)
    try:
        limits.require_size(results.stat().st_size, limits.RESULTS_BYTES, "")
        printed = read(results.read_text(encoding="ascii", errors="replace"), written, steps)
    except OSError:
        raise process.failure(f"CalculiX wrote no {results.name}", log) from None
    except (ValueError, SpanwiseError) as reason:
        cause = f"the results of CalculiX in {results.name} cannot be used: {str(reason).rstrip('.')}"
        raise process.failure(cause, log) from None
    version = re.search(r"Version (\d+\.\d+)", said)
    return printed, version[1] if version else ""


def _reactions(
    result: Result, step: LoadStep, bearings: Sequence[Bearing], written: Deck, printed: Printed
) -> Iterator[Comparison]:
    """The upward force on each bearing, under the first load step."""
    response = result.response
    factors = np.array([step.factors.get(case.name, 0.0) for case in result.model.load_cases])
    own = np.concatenate([np.tensordot(factors, r, 1) for r in (response.reactions, response.edge_reactions) if r.size])
    total = float(np.abs(own[:, 2]).sum())
    for number, (place, supports, nodes) in enumerate(bearings, 1):
        # What CalculiX prints includes the loads on these nodes.
        forces = printed.steps[0]["RF"][np.searchsorted(written.printed["RF"], nodes)] - step.forces[nodes]
        ours, label = own[list(supports), 2].sum(), f"Reaction at {place}, {step.name}"
        yield Comparison(f"reaction-{number}", label, float(ours), float(forces[:, 2].sum()), "N", total / 100)


def _comparisons(result: Result, readings: Sequence[float], printed: Printed) -> Iterator[Comparison]:
    for probe, found in zip(result.probes, readings, strict=True):
        if probe.kind == "deflection":
            yield Comparison(probe.id, probe.label, probe.value, found, "m")
        else:
            # Prestress may leave a stress near zero, of which a percentage says nothing.
            scale = max(abs(other.value) for other in result.probes if other.kind == "stress") / 4
            yield Comparison(probe.id, probe.label, probe.value, found, "Pa", scale)
    own, found = float(result.response.frequencies[0]), float(printed.frequencies[0])
    yield Comparison("first-frequency", "First natural frequency", own, found, "Hz")


def _verify_solid(name: str, record: SolidRecord, path: Path, program: Path, timeout: float) -> Verification:
    job = solid_job.prepare(name, record, refined=True)
    printed, version = _solve(len(job.steps), job.deck, program, path, timeout)
    notes = (
        f"The real geometry, as {job.description}: twice our triangles in the section, and twice our unknowns along "
        "the span. It has the same bearings, anchors and loads.",
        "Each check across the width is the worst cut of the whole bridge, under the combination that governs it here.",
        "The geometry, the loads and the elastic constants are ours, so this does not test them. Nor does it test the "
        "resistances.",
    )
    frequency = Comparison(
        "first-frequency", "First natural frequency", record.frequency, printed.frequencies[0].item(), "Hz"
    )
    comparisons = (*solid_results.comparisons(job, record, printed.steps), frequency)
    return Verification("calculix", f"CalculiX {version}".strip(), comparisons, notes)


def verify(result: Result, path: Path, program: Path, timeout: float, refinements: int = 0) -> Verification:
    """The deck is written to `path`, whose name must be plain. The log and the results stay beside it."""
    if result.solid:
        return _verify_solid(result.name, result.solid, path, program, timeout)
    if cause := obstacle(result):
        fix = "Check it with --solver scia, or with the SAF file in another program."
        raise SpanwiseError(f"CalculiX cannot verify this design: {cause}", fix)
    job, written = meshed(result, refinements)
    printed, version = _solve(len(job.steps), written, program, path, timeout)
    notes = (
        f"The real geometry, as {job.description}.",
        f"The elements weigh {1 / job.density_factor:.1%} of our self-weight. The difference is spread over them.",
        "The supports, the loads and the elastic constants are ours, so this does not test them. Nor does it test the "
        "resistances.",
    )
    reactions = _reactions(result, job.steps[0], job.constraints.bearings, written, printed)
    comparisons = (*reactions, *_comparisons(result, job.readings(written.printed, printed.steps), printed))
    return Verification("calculix", f"CalculiX {version}".strip(), comparisons, notes)
