"""Where the kernels' machine code is kept between runs."""

import hashlib
import inspect
import os
import re
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

STALE_AFTER_SECONDS = 30 * 24 * 3600

_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]+) import", re.MULTILINE)
_FOLDER_NAME = re.compile(r"\w+-[0-9a-f]{16}")


def keep_machine_code(dispatcher: Any) -> None:
    """Give a kernel a cache, if a folder can be written."""
    folder = cache_folder(Path(inspect.getfile(dispatcher.py_func)))
    if folder is None:
        return
    # Numba reads this setting only here, so other users of it keep their own folder.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher._cache = _KernelCache(dispatcher.py_func)
    finally:
        numba.config.CACHE_DIR = usual


class _KernelCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, but quicker to load, and a full disk or a damaged file costs only time."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import its whole compiler, and SciPy. Running needs only the runtime.
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


@cache
def cache_folder(source: Path) -> Path | None:
    """A folder named after all that the machine code of a file's kernels depends on.

    Numba alone would keep stale machine code after an edit to a callee in another file.
    """
    processor = cpu_target.target_context.codegen().magic_tuple()
    tools = (numba.__version__, sys.implementation.cache_tag, processor, numba.config.BOUNDSCHECK)
    digest = hashlib.sha256(repr(tools).encode())
    for path in sorted(with_imports(source)):
        digest.update(path.read_bytes())
    chosen = numba.config.CACHE_DIR
    root = Path(chosen, "shopwright") if chosen else user_cache_path("shopwright")
    folder = root / f"{source.stem}-{digest.hexdigest()[:16]}"
    try:
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)  # tells other installed versions that it is in use
    except OSError:
        return None
    if is_new:
        _remove_stale_folders(root)
    return folder if os.access(folder, os.W_OK) else None


def _remove_stale_folders(root: Path) -> None:
    oldest = time.time() - STALE_AFTER_SECONDS
    for folder in root.glob("*-*"):
        with suppress(OSError):
            if _FOLDER_NAME.fullmatch(folder.name) and folder.stat().st_mtime < oldest:
                shutil.rmtree(folder)


@cache
def with_imports(source: Path) -> frozenset[Path]:
    """The file, and those among the heuristics that it imports, directly or not."""
    imported = (
        source.parents[len(dots) - 1].joinpath(*module.split(".")).with_suffix(".py")
        for dots, module in _RELATIVE_IMPORT.findall(source.read_text(encoding="utf-8"))
    )
    here = Path(__file__)
    own = (path for path in imported if path.is_relative_to(here.parent) and path != here)
    return frozenset([source]).union(*(with_imports(path) for path in own if path.is_file()))
