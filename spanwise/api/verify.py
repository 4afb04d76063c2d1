"""Have another solver confirm a design's results, and write the report with its verdict."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spanwise.api.design import Design, as_json, build
from spanwise.core.design_file import overridden, read_toml
from spanwise.core.errors import SpanwiseError
from spanwise.core.staging import staged
from spanwise.result import TOLERANCE, Result, Verification
from spanwise.systems.evaluation import evaluate

SOLVERS = ("calculix", "scia")
_LITTLE_SPACE = 1_000_000


@dataclass(frozen=True)
class Request:
    """`timeout` is in seconds. Without a `solver`, SCIA's files ask for SCIA, and otherwise CalculiX runs."""

    folder: Path
    timeout: float
    solver: str | None = None
    results: Path | None = None
    template: Path | None = None
    executable: Path | None = None


@dataclass(frozen=True)
class Verified:
    """With SCIA, the checks of `design` are those on SCIA's forces, unless they come from a solid model.

    `work` is the folder with the solver's files.
    """

    design: Design
    verification: Verification
    report: Path
    work: Path | None

    @property
    def checks_hold(self) -> bool:
        return self.design.ok and not self.verification.disputed

    @property
    def ok(self) -> bool:
        return self.verification.agrees and self.checks_hold


def _solver(request: Request) -> str:
    scia_only = [name for name in ("results", "template") if getattr(request, name)]
    solver = (request.solver or ("scia" if scia_only else "calculix")).lower()
    if solver not in SOLVERS:
        raise SpanwiseError(f'"{request.solver}" is not a known solver', "Choose calculix or scia.", key="--solver")
    if solver == "calculix" and scia_only:
        raise SpanwiseError("is for SCIA only", "Leave it out, or use --solver scia.", key=f"--{scia_only[0]}")
    if request.results and (request.template or request.executable):
        raise SpanwiseError("reads a file and runs nothing", "Leave out --template and --executable.", key="--results")
    if not 0 < request.timeout <= 1e6:
        raise SpanwiseError("must be above 0 and at most 1000000 s", "Write it like 10min.", key="--timeout")
    return solver


def _reported(design: Design, result: Result, verification: Verification, folder: Path) -> tuple[Design, Path]:
    design = replace(design, result=replace(result, verification=verification))
    (report,) = design.export(folder, ["report"])["report"]
    return design, report


def _with_calculix(design: Design, request: Request, work: Path) -> Verified:
    """The solver's files and the report replace earlier ones together. Of a run that fails, only the log is kept."""
    from spanwise.verification import calculix

    program, said = calculix.find(request.executable), None
    try:
        with staged(request.folder) as stage:
            deck = stage / work.name / f"{design.stem}.inp"
            log = deck.with_suffix(".log")
            try:
                verification = calculix.verify(design.result, deck, program, request.timeout)
                design, report = _reported(design, design.result, verification, stage)
            except SpanwiseError as error:
                if error.file.startswith(str(stage)):
                    raise SpanwiseError(error.cause, error.fix, error.key, str(request.folder)) from None
                if str(log) in error.fix:
                    said, is_full = log.read_bytes(), shutil.disk_usage(stage).free < _LITTLE_SPACE
                raise
    except SpanwiseError as error:
        if said is None:
            raise
        kept = work / f"{design.stem}-failed.log"
        with staged(work) as stage:
            (stage / kept.name).write_bytes(said)
        fix = "The disk is full. Free some space. " * is_full + error.fix.replace(str(log), str(kept))
        raise SpanwiseError(error.cause, fix) from None
    return Verified(design, verification, request.folder / report.name, work)


def _with_scia(design: Design, request: Request, work: Path, data: Any, beside: Path) -> tuple[Result, Verification]:
    from spanwise.verification import scia

    own = design.result
    response = scia.response(
        own,
        folder=work,
        template=request.template,
        executable=request.executable,
        results=request.results,
        timeout=request.timeout,
    )
    comparisons = tuple(scia.compare(own, response))
    if own.solid:
        exported = "plate" if own.model.plates else "beam"
        note = f"The checks stay on our solid model. SCIA is compared with the exported {exported} only."
        return own, Verification("scia", "SCIA Engineer", comparisons, (*response.notes, note))
    again = evaluate(data, beside, solver=lambda model: response)
    notes = (*response.notes, "The checks use SCIA's forces.")
    failing = tuple(check.id for check in own.checks if not check.ok)
    verification = Verification("scia", "SCIA Engineer", comparisons, notes, failing)
    return replace(again, warnings=tuple(dict.fromkeys((*own.warnings, *again.warnings)))), verification


def verify(path: Path, overrides: dict[str, Any], request: Request) -> Verified:
    """A solver that gives no usable results raises `SpanwiseError`, and then no report is written."""
    solver, design = _solver(request), build(path, overrides)
    work = request.folder / f"{design.stem}-{solver}"
    if solver == "calculix":
        return _with_calculix(design, request, work)
    result, verification = _with_scia(design, request, work, overridden(read_toml(path)[0], overrides), path.parent)
    design, report = _reported(design, result, verification, request.folder)
    return Verified(design, verification, report, None if request.results else work)


def verified_json(verified: Verified) -> dict[str, Any]:
    verification, keys = verified.verification, ("id", "label", "own", "solver", "unit", "difference", "ok")
    checked = as_json(verified.design)
    return {
        **{key: checked[key] for key in ("format", "family", "name")},
        "solver": verification.solver,
        "ok": verified.ok,
        "confirmed": verified.design.confirmed,
        "agrees": verification.agrees,
        "checks_ok": verified.checks_hold,
        "tolerance": TOLERANCE,
        "comparisons": [{key: getattr(comparison, key) for key in keys} for comparison in verification.comparisons],
        **{key: checked[key] for key in ("checks", "warnings", "not_checked")},
        "notes": list(verification.remarks),
        "files": {"report": [str(verified.report)]},
    }
