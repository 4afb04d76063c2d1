"""A full disk, a locked file and Ctrl-C leave earlier output as it was, byte for byte."""

import errno
import gc
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from spanwise.core.staging import staged
from tests.bridges import ON_BEAM
from tests.command_line import spanwise
from tests.robustness.commands import WRITING, contents, furnish
from tests.studies.study_files import CASES

resource = pytest.importorskip("resource")

BRIDGE = CASES / "bridge-gemert.toml"
HEAVY = {
    name: f"build {BRIDGE.name} {ON_BEAM} -o out --formats {name}" for name in ("step", "stl", "glb", "gcode", "inp")
}
HEAVY |= {name: f"build floor-clt.toml -o out --formats {name}" for name in ("dxf", "ifc", "scia", "saf")}
HEAVY |= {kind: f"section beam.dxf --plot out/beam.{kind}" for kind in ("png", "pdf")}
HEAVY |= {"verify": "verify floor-clt.toml -o out", "zip": "lca house.ifc -o out/house.ifczip"}
QUICK = ("size", "plugin")
COMMANDS = [
    pytest.param(line.split(), id=name, marks=() if name in QUICK else pytest.mark.slow)
    for name, line in (WRITING | HEAVY).items()
]


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = furnish(tmp_path_factory.mktemp("inputs"))
    shutil.copy(BRIDGE, folder)
    return folder


@pytest.fixture(scope="module", params=COMMANDS)
def command(request, inputs, tmp_path_factory):
    """It has run once in the working folder. Its files then get a mark, to tell them from a second run's."""
    if "verify" in request.param and not shutil.which("ccx"):
        pytest.skip("CalculiX is not installed")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(shutil.copytree(inputs, tmp_path_factory.mktemp("run") / "één map"))
        assert spanwise(*request.param).status in (0, 1)
        for path in results():
            path.write_bytes(path.read_bytes() + b"\n")
        yield request.param


def results():
    """A study's journal is only added to, and a mapping table is never replaced."""
    files = (path for path in Path("out").rglob("*") if path.is_file())
    return sorted(path for path in files if "saved" not in path.parts and "mapping" not in path.name)


@contextmanager
def files_limited_to(size):
    """The system then fails a write as on a full disk, also for compiled writers and for solvers."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as patch:
        # Python would keep a truncated .pyc.
        patch.setattr(sys, "dont_write_bytecode", True)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            yield
        finally:
            gc.collect()
            resource.setrlimit(resource.RLIMIT_FSIZE, before)


def assert_one_message(run, status=2):
    assert (run.status, run.stdout) == (status, ""), run.stderr
    assert "Traceback" not in run.stderr
    assert "bug" not in run.stderr


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("share", [0.01, 0.9])
def test_a_full_disk(command, share):
    before = contents(".")
    with files_limited_to(int(share * max(path.stat().st_size for path in results()))):
        run = spanwise(*command)
    assert_one_message(run)
    # Where it is the solver that runs out of space, its log is kept.
    for log in Path("out").glob("*/*-failed.log"):
        assert str(log) in run.stderr
        log.unlink()
    assert "Free some space" in run.stderr or "Nothing was verified" in run.stderr
    assert contents(".") == before


def test_a_file_that_is_open_in_another_program(command, monkeypatch):
    """Windows then refuses to rename it."""
    before, replace = contents("."), Path.replace
    for locked in (results()[0], results()[-1]):

        def refusing(path, target, locked=locked):
            if locked.absolute() in (path.absolute(), Path(target).absolute()):
                raise PermissionError(errno.EACCES, "It is being used by another process", str(path))
            return replace(path, target)

        monkeypatch.setattr(Path, "replace", refusing)
        run = spanwise(*command)
        assert_one_message(run)
        assert locked.name in run.stderr
        assert "open in another program" in run.stderr
        assert contents(".") == before


def test_ctrl_c_when_all_is_written_and_nothing_is_moved(command, monkeypatch):
    def pressed(*_):
        raise KeyboardInterrupt

    before = contents(".")
    monkeypatch.setattr("spanwise.core.staging._move_in", pressed)
    run = spanwise(*command)
    assert_one_message(run, 130)
    assert "Stopped" in run.stderr
    assert contents(".") == before


@pytest.fixture
def ctrl_c_heard():
    """A test run that was started in the background ignores it."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


def test_ctrl_c_waits_for_the_moves(tmp_path, monkeypatch, ctrl_c_heard):
    replace = Path.replace

    def impatient(path, target):
        signal.raise_signal(signal.SIGINT)
        return replace(path, target)

    def write(text):
        with staged(tmp_path) as stage:
            for name in "ab":
                (stage / name).write_bytes(text)

    write(b"old")
    monkeypatch.setattr(Path, "replace", impatient)
    with pytest.raises(KeyboardInterrupt):
        write(b"new")
    assert contents(tmp_path) == {tmp_path / "a": b"new", tmp_path / "b": b"new"}


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with files_limited_to(100):
        run = spanwise("build", CASES / "floor-clt.toml", "-o", tmp_path / "new" / "out", "--formats", "report")
    assert_one_message(run)
    assert not contents(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("delay", [0, 0.5, 1, 1.5])
def test_a_real_ctrl_c_during_a_build(tmp_path, delay):
    """The delays fall in the import of cadquery, which Ctrl-C would crash."""
    (tmp_path / "bridge-gemert.step").write_text("earlier")
    before = contents(tmp_path)
    line = [sys.executable, "-m", "spanwise", "build", BRIDGE, ON_BEAM, "-o", tmp_path]

    def listening():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True, preexec_fn=listening) as child:
        while not any(tmp_path.glob(".spanwise-*")) and child.poll() is None:
            time.sleep(0.01)
        time.sleep(delay)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=120)[1] == "Stopped. No file is left half written.\n"
    assert child.returncode == 130
    assert contents(tmp_path) == before
