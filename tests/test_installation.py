"""The wheel, built and run without a network. `.ci/installs` tries whole installations."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.support.commands import COMMAND, PATIENCE, refusal
from tests.support.permissions import UNPRIVILEGED, make_read_only, needs_permissions

ROOT = Path(__file__).resolve().parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
FOLDERS = SETTINGS["tool"]["setuptools"]["package-dir"]
METADATA = f"shopwright-{SETTINGS['project']['version']}.dist-info"


def run(command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy, because building leaves files behind. The tests come along, as a temptation."""
    copy = tmp_path_factory.mktemp("source")
    for folder in (*FOLDERS.values(), "tests"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__*__", ".*"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    return copy


@pytest.fixture(scope="module")
def wheel(source):
    program = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    built = run([sys.executable, "-c", program], cwd=source)
    assert built.returncode == 0, built.stderr
    with ZipFile(*source.glob("dist/*.whl")) as archive:
        yield archive


def test_the_wheel_holds_every_file_of_every_package_and_nothing_beside_them(source, wheel):
    expected = {
        Path(*package.split("."), path.relative_to(source / folder)).as_posix()
        for package, folder in FOLDERS.items()
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    assert "shopwright/instances/bundled/problems/zhang-gen-17.json" in expected
    assert {name for name in wheel.namelist() if not name.startswith(METADATA)} == expected


def test_the_wheel_has_the_command_and_the_licence(wheel):
    assert b"shopwright = shopwright.cli.app:main" in wheel.read(f"{METADATA}/entry_points.txt")
    assert b"License-Expression: MIT" in wheel.read(f"{METADATA}/METADATA")
    assert wheel.read(f"{METADATA}/licenses/LICENSE").startswith(b"MIT License")


def test_the_citation_is_of_this_version():
    lines = (ROOT / "CITATION.cff").read_text(encoding="utf-8").splitlines()
    assert f"version: {version('shopwright')}" in lines


@needs_permissions
def test_it_runs_read_only_and_says_that_it_is_compiling(wheel, tmp_path):
    site, home = tmp_path / "site", tmp_path / "home"
    wheel.extractall(site)
    home.mkdir()
    make_read_only(tmp_path)
    usual = {name: os.environ[name] for name in ("PATH", "LD_LIBRARY_PATH") if name in os.environ}
    place = {"cwd": home, "env": usual | {"HOME": str(home), "PYTHONPATH": str(site)}}
    probe = "import shopwright; print(shopwright.__file__); open('probe', 'w')"
    probed = run([*UNPRIVILEGED, sys.executable, "-c", probe], **place)
    assert Path(probed.stdout.strip()).is_relative_to(site)
    assert "PermissionError" in probed.stderr

    # Of the compiled methods, this one has the fewest kernels.
    arguments = ["solve", "yun-kim-3x3", "--method", "sap", "--json"]
    finished = run([*UNPRIVILEGED, *COMMAND, *arguments], **place)
    assert finished.returncode == 0, finished.stderr
    assert json.loads(finished.stdout)["status"] == "feasible"
    assert "compiling the search" in finished.stderr
    assert not [*home.iterdir(), *site.rglob("__pycache__")]


def test_a_missing_extra_is_named_with_how_to_install_it(tmp_path):
    program = (
        "import sys\n"
        "sys.modules.update(dict.fromkeys(['dask', 'distributed', 'locket', 'psutil', 'scipy']))\n"
        "sys.modules['statsmodels'] = None\n"
        "from shopwright.cli.app import main\n"
        "main()"
    )
    arguments = ["compare", "zhang-gen-17", "--out", "study"]
    message = refusal(run([sys.executable, "-c", program, *arguments], cwd=tmp_path))
    assert "distributed" in message
    assert 'pip install ".[studies]"' in message  # cmd.exe takes no single quotes
