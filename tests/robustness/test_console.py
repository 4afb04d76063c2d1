"""Output on a console that knows few letters, into a pipe that nobody reads, and onto a full disk."""

import io
import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from spanwise import build
from spanwise.api import new_design
from spanwise.cli import app, main
from spanwise.systems.family import family_named, installed
from tests.command_line import spanwise
from tests.robustness.commands import READING, WRITING, furnish

LINES = READING | WRITING | {"build": "build floor-clt.toml --formats scia", "section": "section beam.dxf --load T=1Nm"}
LINES["lca"] = "lca house.ifc --compare house.ifc"
QUICK = ("check", "size", "lca")
HELP = [[], ["plugin", "install"], *([command.callback.__name__] for command in app.registered_commands)]


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.fixture(scope="module", autouse=True)
def folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(furnish(tmp_path_factory.mktemp("console")))
        yield


def on_console(encoding, *arguments):
    """The status, and what a terminal in this code page shows. Progress bars are on."""
    out, err = (Terminal(io.BytesIO(), encoding=encoding, write_through=True) for _ in range(2))
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as stop:
        for name, value in {"argv": ["spanwise", *arguments], "stdout": out, "stderr": err}.items():
            patch.setattr(sys, name, value)
        patch.setattr("spanwise.cli.lca_output.QUIET_SECONDS", 0)
        patch.setenv("TERM", "xterm")
        main()
    shown = (re.sub(r"\x1b\[[?0-9;]*\w", "", stream.buffer.getvalue().decode(encoding)) for stream in (out, err))
    return stop.value.code, *shown


@pytest.mark.parametrize("encoding", ["cp437", *(pytest.param(e, marks=pytest.mark.slow) for e in ("cp1252", "ascii"))])
@pytest.mark.parametrize("name", [pytest.param(n, marks=() if n in QUICK else pytest.mark.slow) for n in LINES])
def test_every_command_loses_no_sign(name, encoding):
    status, out, err = on_console(encoding, *LINES[name].split())
    assert status in (0, 1), err
    assert out
    assert "?" not in out + err


@pytest.mark.parametrize("encoding", ["cp437", "cp1252", "ascii"])
def test_help_errors_and_json(encoding):
    for command in HELP:
        status, out, _ = on_console(encoding, *command, "--help")
        assert (status, out[:6], "?" in out) == (0, "Usage:", False)
    status, out, err = on_console(encoding, "check", "floor-clt.toml", "--set", "code.annex=m⁴\x85\x07€")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "m4 " in err
    assert json.loads(on_console(encoding, "check", "floor-clt.toml", "--json", "--set=name=橋€")[1])["name"] == "橋€"


def test_signs_are_spelled_out():
    assert re.search(r"m3 .* EUR\d", on_console("ascii", "check", "floor-clt.toml")[1])


@pytest.mark.slow
@pytest.mark.parametrize("family", sorted(installed()))
def test_a_new_file_is_ascii_and_means_the_same(family):
    """Each value that had to be respelled is tried, also that of a key which is commented out."""
    texts = spanwise("new", family).stdout, new_design(family)
    assert texts[0].isascii()
    piped, own = (tomllib.loads(re.sub(r"(?m)^# (?=\[|\w+ = )", "", text)) for text in texts)
    for name, table in own.items():
        for key in (key for key in table if piped[name][key] != table[key]) if piped[name] != table else ():
            changes = [family_named(family).screening | {f"{name}.{key}": data[name][key]} for data in (piped, own)]
            one, other = (build(tomllib.loads(texts[1]), change) for change in changes)
            assert one.values == other.values


def started(*arguments, **streams):
    line = [sys.executable, "-m", "spanwise", *arguments]
    return subprocess.run(line, stderr=subprocess.PIPE, text=True, timeout=120, **streams)


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("--help", 0),
        pytest.param("check floor-clt.toml --set geometry.span=3m", 0, marks=pytest.mark.slow),
        pytest.param("check floor-clt.toml --set geometry.span=9m --json", 1, marks=pytest.mark.slow),
        pytest.param("lca --search concrete", 0, marks=pytest.mark.slow),
    ],
)
def test_a_closed_pipe_leaves_the_verdict_as_it_is(line, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = started(*line.split(), stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (status, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that is always full")
def test_output_that_does_not_fit_is_an_error():
    with Path("/dev/full").open("w") as full:
        done = started("--version", stdout=full)
    assert done.returncode == 2
    assert re.fullmatch(r"error: standard output: cannot be written: no space.*\n", done.stderr)
