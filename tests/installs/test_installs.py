"""Install Spanwise as a user would, into clean environments outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import httpx
import pytest

from tests.plugins.serving import running

pytestmark = pytest.mark.slow

ROOT = Path(__file__).resolve().parents[2]
FORMATS = {"step", "stl", "glb", "dxf", "gcode", "ifc", "scia", "saf", "inp", "report"}


class Environment:
    def __init__(self, folder):
        self.folder, self.programs = folder, folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        venv.create(folder / "venv", with_pip=True)

    def run(self, program, *arguments, status=0):
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        command = [self.programs / program, *arguments]
        done = subprocess.run(command, cwd=self.folder, env=variables, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def install(self, requirement):
        self.run("python", "-m", "pip", "install", "--quiet", "--constraint", ROOT / "constraints.txt", requirement)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """With every extra."""
    environment = Environment(tmp_path_factory.mktemp("wheel"))
    environment.run("python", "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
    environment.install(f"{next(environment.folder.glob('spanwise-*.whl'))}[all]")
    yield environment
    shutil.rmtree(environment.folder)


@pytest.fixture(scope="module")
def git(tmp_path_factory):
    """The last commit with no extra, which shows a dependency that only an extra or a test tool brings in."""
    environment = Environment(tmp_path_factory.mktemp("git"))
    environment.install(f"git+{ROOT.as_uri()}")
    yield environment
    shutil.rmtree(environment.folder)


@pytest.fixture(params=["wheel", "git"])
def installed(request):
    return request.getfixturevalue(request.param)


def test_every_file_of_the_package_is_installed(installed):
    found = installed.run("python", "-c", "import spanwise; print(spanwise.__file__)").stdout.strip()
    package = Path(found).parent
    assert package.is_relative_to(installed.folder)
    listed = subprocess.check_output(["git", "ls-tree", "-r", "--name-only", "HEAD"], cwd=ROOT / "spanwise", text=True)
    tracked = listed.splitlines()
    assert {"py.typed", "plugins/studio/index.html", "lca/data/materials.csv"} < set(tracked)
    assert [name for name in tracked if not (package / name).is_file()] == []


def test_the_main_job_runs(installed):
    design = installed.folder / "my bridge.toml"
    design.write_text(installed.run("spanwise", "new", "printed-bridge").stdout, encoding="utf-8")
    built = json.loads(installed.run("spanwise", "build", design, "--json").stdout)
    assert built["ok"]
    assert set(built["files"]) == FORMATS
    assert all((installed.folder / path).stat().st_size for paths in built["files"].values() for path in paths)
    model = built["files"]["ifc"][0]
    assessed = json.loads(installed.run("spanwise", "lca", model, "--report", "report", "--json").stdout)
    assert assessed["coverage"] > 0.9


@pytest.mark.parametrize("name", ["edge-beam.dxf", "out/my-bridge.glb", "out/my-bridge.step"])
def test_sections_need_no_extra(git, name):
    shutil.copy(ROOT / "examples" / "edge-beam.dxf", git.folder)
    shutil.copy(ROOT / "examples" / "gemert-bridge.toml", git.folder / "my-bridge.toml")
    git.run("spanwise", "build", "my-bridge.toml", "--set=analysis.model=beam", "--formats", "glb,step")
    assert json.loads(git.run("spanwise", "section", name, "--plot", "section.png", "--json").stdout)["area"] > 0


@pytest.mark.parametrize("host", ["freecad", "blender"])
def test_the_plugins_install(installed, host):
    installed.run("spanwise", "plugin", "install", host, "--folder", host)
    assert list((installed.folder / host).rglob("client.py"))


def test_a_missing_extra_is_named_with_its_command(git):
    assert '".[studio]"' in git.run("spanwise", "serve", "--port", "0", status=2).stderr
    study = ROOT / "examples" / "studies" / "hollow-core-over-span.toml"
    assert '".[studies]"' in git.run("spanwise", "study", study, status=2).stderr


def test_a_third_party_family_appears_in_the_commands_and_the_service(wheel):
    wheel.install(shutil.copytree(ROOT / "examples" / "third-party-family", wheel.folder / "family"))
    design = wheel.folder / "lintel.toml"
    design.write_text(wheel.run("spanwise", "new", "timber-lintel").stdout, encoding="utf-8")
    built = json.loads(wheel.run("spanwise", "build", design, "-o", "lintel", "--json").stdout)
    # By hand: 1.35 × (5 + 0.1 × 0.2 × 420 × 0.00981) kN/m × (2 m)² / 8.
    assert built["values"]["design_moment"] == pytest.approx(3430.6, rel=1e-4)
    assert set(built["files"]) == FORMATS - {"dxf", "gcode", "inp"}
    # By hand: 11 MPa takes 137 mm.
    sized = wheel.run("spanwise", "size", design, "beam.height=100 mm..200 mm:10 mm", "--json")
    assert json.loads(sized.stdout)["rows"][0]["least"]["value"] == pytest.approx(0.14)
    python = wheel.programs / Path(sys.executable).name
    with running(python=python, folder=wheel.folder) as url, httpx.Client(base_url=url, trust_env=False) as client:
        families = {family["name"]: family for family in client.get("/api/families", timeout=60).json()["families"]}
        answer = client.post("/api/evaluate", json={"design": families["timber-lintel"]["example"], "geometry": True})
        assert answer.json()["values"] == built["values"]
        assert "beam.span" in [entry["Name"] for entry in client.get("/timber-lintel").json()["Inputs"]]
        assert "<title>Spanwise" in client.get("/").text
