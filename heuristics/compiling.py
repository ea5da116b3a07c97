"""How kernels are compiled, and where the machine code is kept between runs."""

import hashlib
import inspect
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that releases the GIL and makes no arrays.

    Without reference counts, handing a tuple of arrays to another kernel costs nothing. With them
    it costs an atomic update for each array, on memory that all threads share.
    """
    return _compiled(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A `kernel` for hot loops, which is merged into its callers."""
    return _compiled(function, _nrt=False, forceinline=True)


def allocating_kernel(function: Function) -> Function:
    """A kernel that may make arrays. Only others of its kind can call it."""
    return _compiled(function, _nrt=True)


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether calling this kernel will find machine code, rather than have to compile it."""
    dispatcher = cast(Any, function)
    if not hasattr(dispatcher, "signatures") or dispatcher.signatures:
        return True
    folder = dispatcher.stats.cache_path
    return bool(folder) and any(Path(folder).glob(f"*.{function.__name__}-*.nbc"))


def _compiled(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(
        function
    )
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    if folder and not numba.config.DISABLE_JIT:
        # Numba reads this setting only here, so other users of it keep their own folder.
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher.enable_caching()
        finally:
            numba.config.CACHE_DIR = usual
    return cast(Function, dispatcher)


@cache
def _cache_folder(package: Path) -> Path | None:
    """A folder named after all source that a package's kernels can call, if one can be written.

    Numba alone would keep stale code after an edit to a callee in another file.
    """
    digest = hashlib.sha256(repr(numba.config.BOUNDSCHECK).encode())
    for source in sorted({*package.glob("*.py"), *Path(__file__).parent.glob("*.py")}):
        code = source.read_bytes()
        if b"kernel\n" in code or b"NamedTuple" in code:
            digest.update(code)
    root = Path(numba.config.CACHE_DIR or user_cache_path("shopwright"))
    folder = root / f"{package.name}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None
