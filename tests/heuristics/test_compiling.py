import errno
import importlib.util
import os
import sys
import time
from pathlib import Path

import numba
import pytest

from shopwright.heuristics import kernel_cache
from shopwright.heuristics.memetic.tabu import steps
from shopwright.heuristics.timing import changeovers

KERNEL = """
from shopwright.heuristics.compiling import kernel

@kernel
def double(number):
    return 2 * number
"""


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(kernel_cache, "UNSAVED", {})
    return tmp_path / "cache" / "shopwright"


@pytest.fixture
def source(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNEL)
    return tmp_path / "kernels.py"


@pytest.fixture
def load(root, source, monkeypatch):
    """Gives the kernel as a new process would find it."""

    def loaded():
        spec = importlib.util.spec_from_file_location("kernels", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "kernels", module)
        spec.loader.exec_module(module)
        return module.double

    return loaded


def is_cached(kernel):
    kernel(1)
    return bool(kernel.stats.cache_hits)


def folder_for(source):
    return kernel_cache.cache_folder.__wrapped__(source)


def age(folder, days):
    then = time.time() - days * 24 * 3600
    os.utime(folder, (then, then))


def test_a_kernels_cache_depends_on_the_files_of_its_callees():
    sources = kernel_cache.with_imports(Path(steps.__file__))
    assert Path(changeovers.__file__) in sources
    assert {"randomness.py", "compiling.py"} <= {source.name for source in sources}


def test_an_edit_changes_the_cache_folder(root, source):
    folders = set()
    for text in ("one = 1", "one = 2", "one = 1"):
        source.write_text(text)
        folders.add(folder_for(source))
    assert len(folders) == 2


@pytest.mark.parametrize(
    ("owner", "name", "value"), [(numba, "__version__", "99"), (numba.config, "BOUNDSCHECK", 2)]
)
def test_other_tools_get_another_cache_folder(root, source, monkeypatch, owner, name, value):
    usual = folder_for(source)
    monkeypatch.setattr(owner, name, value)
    assert folder_for(source) != usual


def test_a_kernel_is_compiled_once_and_then_loaded(load):
    assert not is_cached(load())
    assert load()(21) == 42
    again = load()
    assert is_cached(again)
    assert (again(4), len(again.stats.cache_hits), len(again.stats.cache_misses)) == (8, 1, 0)


def test_a_full_disk_leaves_no_file_and_the_code_in_memory(load, root, monkeypatch):
    def full(file, _):
        file.touch()
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", full)
    assert load()(21) == 42
    assert is_cached(load())
    assert not list(root.glob("*/*"))


def test_a_filled_cache_is_used_where_nothing_can_be_written(load, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    load()(1)
    kernel_cache.cache_folder.cache_clear()
    for owner, name in ((os, "utime"), (Path, "mkdir"), (Path, "write_bytes")):
        monkeypatch.setattr(owner, name, refuse)
    assert is_cached(load())


def flip_a_bit_of_the_code(content):
    place = content.index(b"double", len(content) // 2)
    return content[:place] + b"e" + content[place + 1 :]


@pytest.mark.parametrize("damage", [lambda content: content[:40], flip_a_bit_of_the_code])
def test_a_damaged_file_is_noticed_and_replaced(load, root, damage):
    load()(1)
    (file,) = root.rglob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert kernel_cache.machine_code(file) is None
    assert not is_cached(load())
    mended = load()
    assert (mended(21), len(mended.stats.cache_hits)) == (42, 1)


def test_a_new_version_removes_only_own_folders_that_nobody_has_used_for_a_month(
    root, source, load
):
    folders = {"foreign": root / "notes-2020"}
    for version in ("stale", "recent", "old but in use"):
        source.write_text(f"# {version}")
        folders[version] = folder_for(source)
    for name, folder in folders.items():
        folder.mkdir(parents=True)
        (folder / "code.kernel").touch()
        age(folder, 29 if name == "recent" else 31)
    folder_for(source)
    source.write_text(KERNEL)
    load()(1)
    assert [name for name, folder in folders.items() if not folder.exists()] == ["stale"]
