"""What differs on Windows, played here."""

import errno
import io
import os
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from shopwright import InputWarning, read, write
from shopwright.cli.app import app
from shopwright.cli.console import Outlet
from shopwright.solving.running import available_cores
from shopwright.studies.comparison import compare


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("shop [old]/*.fjs", ["shop [old]/a.fjs", "shop [old]/b.fjs"]),
        ("**/?.txt", ["shop [old]/c.txt"]),
        ("*.none", ["*.none"]),
        ("zhang-gen-17", ["zhang-gen-17"]),
    ],
)
def test_compare_expands_the_wildcards_that_the_shell_left(typed, meant, monkeypatch):
    Path("shop [old]").mkdir()
    for name in ("b.fjs", "a.fjs", "c.txt"):
        Path("shop [old]", name).touch()
    given = []
    monkeypatch.setattr(
        compare, "compare", lambda sources, **_: given.extend(sources) or sys.exit()
    )
    CliRunner().invoke(app, ["compare", typed])
    assert [*map(Path, given)] == [*map(Path, meant)]


@pytest.mark.parametrize(("platform", "is_failure"), [("win32", False), ("linux", True)])
def test_a_closed_pipe_is_no_failure_under_its_windows_name(platform, is_failure, monkeypatch):
    class Pipe(io.FileIO):
        is_open = False

        def write(self, content):
            if not self.is_open:
                raise OSError(errno.EINVAL, "Invalid argument")
            return len(content)

    pipe = Pipe(os.devnull, "w")
    stream = io.TextIOWrapper(pipe)
    with Outlet(stream) as outlet, monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        outlet.write("a line")
        pipe.is_open = True
    assert bool(outlet.failure) == is_failure


def test_a_file_that_is_open_elsewhere_gets_the_new_one_beside_it(monkeypatch):
    def in_use(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    Path("shop.json").write_text("old")
    monkeypatch.setattr(Path, "replace", in_use)
    with pytest.warns(InputWarning, match="perhaps because it is open"):
        write(read("zhang-gen-17"), "shop.json")
    assert (Path("shop.json").read_text(), read("shop-2.json")) == ("old", read("zhang-gen-17"))


def test_cores_are_counted_without_linuxs_own_calls(monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr("shopwright.solving.running._CPU_QUOTA", Path("missing"))
    monkeypatch.setattr(os, "cpu_count", lambda: 12)
    assert available_cores() == 12
