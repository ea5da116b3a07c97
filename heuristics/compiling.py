"""How kernels are compiled, and where the machine code is kept between runs."""

import hashlib
import inspect
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}
_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]+) import", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile a function that releases the GIL and makes no arrays.

    Without reference counts, handing a tuple of arrays to another kernel costs nothing. With them
    it costs an atomic update for each array, on memory that all threads share.
    """
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    folder = _cache_folder(Path(inspect.getfile(function)))
    if folder and not numba.config.DISABLE_JIT:
        # Numba reads this setting only here, so other users of it keep their own folder.
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher.enable_caching()
        finally:
            numba.config.CACHE_DIR = usual
    return cast(Function, dispatcher)


def inline_kernel(function: Function) -> Function:
    """A helper that is merged into the kernels that call it. Called from Python, it is Python.

    It gets no entry point of its own, which would take longer to compile than its body.
    """
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether calling this kernel will find machine code, rather than have to compile it."""
    dispatcher = cast(Any, function)
    if not hasattr(dispatcher, "signatures") or dispatcher.signatures:
        return True
    folder = dispatcher.stats.cache_path
    return bool(folder) and any(Path(folder).glob(f"*.{function.__name__}-*.nbc"))


@cache
def _cache_folder(source: Path) -> Path | None:
    """A folder named after all code that a file's kernels can call, if one can be written.

    Numba alone would keep stale machine code after an edit to a callee in another file.
    """
    digest = hashlib.sha256(repr(numba.config.BOUNDSCHECK).encode())
    for path in sorted(_with_imports(source)):
        digest.update(path.read_bytes())
    root = Path(numba.config.CACHE_DIR or user_cache_path("shopwright"))
    folder = root / f"{source.stem}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


@cache
def _with_imports(source: Path) -> frozenset[Path]:
    """The file, and those among the heuristics that it imports, directly or not."""
    imported = (
        source.parents[len(dots) - 1].joinpath(*module.split(".")).with_suffix(".py")
        for dots, module in _RELATIVE_IMPORT.findall(source.read_text(encoding="utf-8"))
    )
    own = (path for path in imported if path.is_relative_to(Path(__file__).parent))
    return frozenset([source]).union(*(_with_imports(path) for path in own if path.is_file()))
