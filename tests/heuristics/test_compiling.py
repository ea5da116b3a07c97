import numba

from shopwright.heuristics import compiling
from shopwright.heuristics.memetic import lags, tabu


def test_a_kernels_cache_depends_on_the_files_of_its_callees():
    sources = compiling._with_imports(compiling.Path(tabu.__file__))
    assert compiling.Path(lags.__file__) in sources
    assert "randomness.py" in {source.name for source in sources}


def test_an_edit_changes_the_cache_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    source, folders = tmp_path / "kernels.py", set()
    for text in ("one = 1", "one = 2", "one = 1"):
        source.write_text(text)
        folders.add(compiling._cache_folder.__wrapped__(source))
    assert len(folders) == 2


def test_a_kernel_runs_where_no_cache_can_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "file" / "cache"))

    @compiling.kernel
    def double(number):
        return 2 * number

    assert double(21) == 42
    assert double.stats.cache_path is None
