from pathlib import Path

import pytest
from typer.testing import CliRunner

from shopwright import InputError, read
from shopwright.cli.app import app
from shopwright.heuristics import kernel_cache
from shopwright.solving import kernels


@pytest.fixture
def loaded(monkeypatch):
    rehearsals = []
    monkeypatch.setattr(kernels, "load", lambda _, needed: rehearsals.extend(needed))
    return rehearsals


def test_it_compiles_everything_and_names_the_folder(loaded):
    finished = CliRunner().invoke(app, ["compile"])
    assert (finished.exit_code, loaded) == (0, kernels.needed_for_anything())
    assert str(kernel_cache.cache_root()) in finished.stdout


def test_it_compiles_only_what_the_given_problems_need(loaded):
    assert CliRunner().invoke(app, ["compile", "zhang-gen-17"]).exit_code == 0
    assert loaded == kernels.needed_for(read("zhang-gen-17"))


def test_a_cache_that_cannot_be_written_is_an_error(loaded, monkeypatch):
    monkeypatch.setitem(kernel_cache.UNSAVED, Path("some.kernel"), b"code")
    with pytest.raises(InputError, match="cannot be written; set NUMBA_CACHE_DIR"):
        CliRunner().invoke(app, ["compile", "-q"], catch_exceptions=False)
