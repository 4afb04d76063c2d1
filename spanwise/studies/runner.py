"""Run a study: choose the variants, have them evaluated here or on a cluster, and save each as it arrives."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain, product
from typing import TYPE_CHECKING, Any

import numpy as np

from spanwise.studies.front import front
from spanwise.studies.journal import Journal
from spanwise.studies.sampling import latin_hypercube, sensitivities
from spanwise.studies.study import Outcome, Point, Study
from spanwise.studies.variant import Variant, evaluate_variant

if TYPE_CHECKING:
    from spanwise.studies.cluster import Cluster

Progress = Callable[[int, int, int], None]
"""Is told how many variants are done, how many of those pass, and how many there will be."""
START_SECONDS = 6.0
"""A local cluster starts once it would save more than this, which is about what starting and ending one takes."""


class _Evaluations:
    """Gives each point its variant: from the journal, from this process or from a cluster."""

    def __init__(
        self, study: Study, journal: Journal | None, workers: int | None, progress: Progress | None, stack: ExitStack
    ) -> None:
        self.study, self.journal, self.workers, self.progress, self.stack = study, journal, workers, progress, stack
        self.total, self.done, self.passing, self.resumed = study.budget, 0, 0, 0
        self.cluster: Cluster | None = None
        self._seconds, self._timed = 0.0, 0

    def connect(self, address: str, is_ours: bool = False) -> None:
        from spanwise.studies.cluster import connected

        self.cluster = self.stack.enter_context(connected(address, self.study.job, is_ours))

    def _workers_wanted(self) -> int:
        left = self.total - self.done
        if self.workers is not None:
            return min(self.workers, left)
        saving = self._seconds / self._timed * left if self._timed >= 3 else 0.0
        if saving < START_SECONDS:
            return 1
        from dask.system import CPU_COUNT

        from spanwise.studies.memory import workers_that_fit

        # No worker starts for less than a second or two of work.
        workers = min(CPU_COUNT, workers_that_fit(), left, int(saving / 2))
        return workers if saving * (1 - 1 / workers) > START_SECONDS else 1

    def _results(self, waiting: Iterator[tuple[int, Mapping[str, Any]]], count: int) -> Iterator[tuple[int, Variant]]:
        for taken, (number, inputs) in enumerate(waiting):
            if not self.cluster and (workers := self._workers_wanted()) > 1:
                from spanwise.studies.local_cluster import local_cluster

                self.connect(self.stack.enter_context(local_cluster(workers)), is_ours=True)
            if self.cluster:
                yield from self.cluster.results(chain([(number, inputs)], waiting), count - taken)
                return
            start = time.perf_counter()
            variant = evaluate_variant(self.study.job, inputs)
            self._seconds, self._timed = self._seconds + time.perf_counter() - start, self._timed + 1
            yield number, variant

    def _count(self, variants: Sequence[Variant]) -> None:
        self.done, self.passing = self.done + len(variants), self.passing + sum(variant.ok for variant in variants)
        if self.progress:
            self.progress(self.done, self.passing, self.total)

    def __call__(self, points: Sequence[Point]) -> list[Variant]:
        inputs, journal = self.study.inputs, self.journal
        found = {n: saved for n, point in enumerate(points) if journal and (saved := journal.take(inputs(point)))}
        self.resumed += len(found)
        self._count(list(found.values()))
        waiting = ((n, inputs(point)) for n, point in enumerate(points) if n not in found)
        for number, variant in self._results(waiting, len(points) - len(found)):
            if journal:
                journal.add(variant)
            found[number] = variant
            self._count([variant])
        return [found[number] for number in range(len(points))]


def _remarks(variants: Sequence[Variant], best: Sequence[Variant]) -> Iterator[str]:
    for status, words in (("invalid", "are invalid"), ("crashed", "crashed, which is a bug worth reporting")):
        if reasons := Counter(variant.reason for variant in variants if variant.status == status):
            yield f"{reasons.total()} of {len(variants)} variants {words}. Most often: {reasons.most_common(1)[0][0]}"
    for warning, _ in Counter(warning for variant in best for warning in variant.warnings).most_common(5):
        yield f"On the front: {warning}"


def run(
    study: Study,
    journal: Journal | None = None,
    *,
    workers: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """One worker means this process. None means this process or a local cluster, whichever is faster."""
    with ExitStack() as stack:
        evaluated = _Evaluations(study, journal, workers, progress, stack)
        if scheduler is not None:
            evaluated.connect(scheduler)
        if study.method == "optimise":
            from spanwise.studies.optimiser import optimise

            variants = optimise(study, evaluated)
        else:
            if study.budget == study.size:
                points = list(product(*(range(variable.count) for variable in study.variables)))
            else:
                points = latin_hypercube(study, study.budget, np.random.default_rng(study.seed))
            evaluated.total = len(points)
            variants = evaluated(points)
    # An optimiser's variants crowd round the optimum, and say little about the whole space.
    rankings = () if study.method == "optimise" else tuple(sensitivities(study, variants))
    best, notes = front(study, variants), list(journal.notes if journal else ())
    if study.method == "sample" and not rankings:
        notes.append("There is no sensitivity ranking: too few variants are valid, or nothing changes with them.")
    warnings = (*notes, *study.warnings, *_remarks(variants, best))
    return Outcome(study, variants, best, rankings, evaluated.resumed, warnings)
