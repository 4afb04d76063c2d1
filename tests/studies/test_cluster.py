"""A real scheduler and real worker processes on loopback, against a serial run."""

import json
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import psutil
import pytest

from spanwise.core.errors import SpanwiseError
from spanwise.studies import cluster, memory
from spanwise.studies.runner import run
from spanwise.studies.study_file import read_study
from tests.studies.study_files import records, study_file

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
SEARCH = 'method = "optimise"\nminimise = "mass"\nmaximise = "geometry.span"\nbudget = 12\nseed = 2'
RANGES = 'geometry.span = { min = "2 m", max = "5 m" }\nlayup.grade = ["C24", "C16"]'


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """The scheduler's address, and the two workers."""
    from distributed import Client

    file, started = tmp_path_factory.mktemp("dask") / "scheduler.json", []
    worker = ("worker", "--nthreads", "1", "--no-nanny", "--local-directory", file.parent)
    try:
        for role in (("scheduler", "--port", "0"), worker, worker):
            command = [sys.executable, "-m", "dask", *role, *LOOPBACK, "--scheduler-file", file]
            started.append(subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=file.parent))
        deadline = time.monotonic() + 120
        while not (file.exists() and file.read_text().rstrip().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


@pytest.mark.slow
def test_a_cluster_gives_the_serial_results_also_when_a_worker_is_killed(tmp_path, dask):
    address, workers = dask
    search = read_study(study_file(tmp_path, SEARCH, RANGES))
    assert records(run(search, scheduler=address)) == records(run(search))

    def kill_midway(done, passing, total):
        if done == 8:
            workers[0].kill()

    grid = read_study(study_file(tmp_path, vary='geometry.span = { min = "0 m", max = "6 m", steps = 24 }'))
    outcome = run(grid, scheduler=address, progress=kill_midway)
    assert workers[0].wait(10) != 0
    assert records(outcome) == records(run(grid))
    assert {variant.status for variant in outcome.variants} == {"invalid", "pass", "fail"}


@pytest.mark.slow
def test_work_in_flight_is_bounded(tmp_path, dask):
    study, taken = read_study(study_file(tmp_path)), []
    endless = (taken.append(number) or (number, study.inputs((0,))) for number in range(10**9))
    with cluster.connected(dask[0], study.job) as workers:
        next(workers.results(endless, 10**9))
    assert len(taken) <= 4


@pytest.mark.parametrize(("name", "other"), [("VERSION", "99"), ("edition", lambda family: "99")])
def test_other_code_on_the_cluster_is_refused(tmp_path, dask, monkeypatch, name, other):
    monkeypatch.setattr(cluster, name, other)
    with pytest.raises(SpanwiseError, match=r"has Spanwise .*, and this is 99"):
        run(read_study(study_file(tmp_path)), scheduler=dask[0])


def test_an_unreachable_scheduler_is_a_clear_error(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours, pytest.raises(SpanwiseError, match="--scheduler: no dask scheduler answers"):
        ours.bind(("127.0.0.1", 0))
        run(read_study(study_file(tmp_path)), scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.slow
def test_the_local_cluster_keeps_to_loopback_and_has_no_web_port(tmp_path):
    def listening():
        processes = [psutil.Process(), *psutil.Process().children()]
        return {link.laddr for process in processes for link in process.net_connections() if link.status == "LISTEN"}

    study, before, during = read_study(study_file(tmp_path)), listening(), set()
    outcome = run(study, workers=2, progress=lambda *counts: during.update(listening() - before))
    assert records(outcome) == records(run(study))
    # The scheduler, two workers and their two nannies.
    assert [address.ip for address in during] == ["127.0.0.1"] * 5


@pytest.mark.parametrize(("free", "workers"), [(0.5e9, 1), (4e9, 2), (16e9, 10)])
def test_workers_of_a_gigabyte_leave_half_as_much_again(monkeypatch, free, workers):
    monkeypatch.setattr(memory, "_peak_bytes", lambda: 1e9)
    monkeypatch.setattr(memory, "MEMORY_LIMIT", 1e12)
    monkeypatch.setattr(memory.psutil, "virtual_memory", lambda: SimpleNamespace(available=free))
    assert memory.workers_that_fit() == workers
