"""Kernels that the cache lacks are compiled in child processes, off the clock."""

import importlib
import sys

import numba
import pytest

from shopwright.heuristics import compilers, kernel_cache
from shopwright.heuristics.compilers import Rehearsal
from shopwright.heuristics.loading import load
from shopwright.runs.run import Limits
from shopwright.solving.running import prepare
from tests.support.processes import eventually
from tests.support.small_shops import a_then_b, two_jobs

KERNELS = """
from shopwright.heuristics.compiling import kernel

@kernel
def double(number):
    return 2 * number

def rehearse():
    double(1)
    assert double(1.5) == 3  # which fails without machine code
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy_kernels.py").write_text(KERNELS)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    yield importlib.import_module("toy_kernels")
    del sys.modules["toy_kernels"]
    kernel_cache.UNSAVED.clear()


@pytest.fixture
def children(monkeypatch):
    started, start = [], compilers._start
    monkeypatch.setattr(compilers, "_start", lambda: started.append(c := start()) or c)
    return started


def new_run(workers=1):
    return prepare(two_jobs(), Limits(60, workers=workers))


def test_children_share_the_work_while_the_parent_does_other_work(toy, children, tmp_path):
    run, seen = new_run(workers=8), []

    def meanwhile(interlude):
        before = run.elapsed
        interlude.offer(run.shop.to_plan(a_then_b()), "meanwhile")
        seen.extend([run.activity, run.best.source])
        eventually(lambda: interlude.done)
        seen.append(run.elapsed - before)

    assert load(run, [Rehearsal(toy.rehearse)], [meanwhile])
    assert seen == ["compiling", "meanwhile", 0]
    assert (toy.double(4), toy.double(0.25), toy.double.stats.cache_misses) == (8, 0.5, {})
    assert len(list(tmp_path.rglob("*.kernel"))) == 2
    assert [child.alive for child in children] == [False, False]


def test_without_a_writable_cache_the_code_comes_through_the_pipe(toy, tmp_path):
    (tmp_path / "cache").touch()
    assert load(new_run(), [Rehearsal(toy.rehearse)])
    assert (toy.double(4), toy.double.stats.cache_misses) == (8, {})


def test_the_parent_compiles_if_its_child_dies(toy, monkeypatch):
    monkeypatch.setattr(compilers, "_start", lambda: compilers.Child("no_such_module"))
    assert load(new_run(), [Rehearsal(toy.rehearse)])
    assert len(toy.double.stats.cache_misses) == 2


def test_a_run_that_is_decided_meanwhile_ends_its_children(toy, children):
    assert not load(new_run(), [Rehearsal(toy.rehearse)], [lambda run: run.prove_infeasible("me")])
    assert not toy.double.signatures
    assert [child.alive for child in children] == [False]


def test_a_failure_of_the_other_work_is_raised(toy):
    with pytest.raises(ZeroDivisionError):
        load(new_run(), [Rehearsal(toy.rehearse)], [lambda _: 1 / 0])
    assert not toy.double.signatures
