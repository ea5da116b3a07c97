"""Where the kernels' machine code is kept between runs.

Numba's own cache cannot be read-only, would run damaged code, and has an index for each function
that two processes can mix up. Here each compiled form of a kernel is one file with a checksum.
"""

import hashlib
import inspect
import os
import pickle
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from secrets import token_hex
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

STALE_AFTER_SECONDS = 30 * 24 * 3600

KERNELS: list[Any] = []  # those of the modules imported so far
UNSAVED: dict[Path, bytes] = {}  # the files that could not be written

_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]+) import", re.MULTILINE)
_FOLDER_NAME = re.compile(r"\w+-[0-9a-f]{16}")
_CHECKSUM_BYTES = 32
_MAY_COMPILE = ContextVar("may_compile", default=True)


class NotCachedError(Exception):
    """A kernel was called `without_compiling`, and the cache lacks it."""


@contextmanager
def without_compiling() -> Iterator[None]:
    token = _MAY_COMPILE.set(False)
    try:
        yield
    finally:
        _MAY_COMPILE.reset(token)


def keep_machine_code(dispatcher: Any) -> None:
    dispatcher._cache = _KernelCache(dispatcher)
    KERNELS.append(dispatcher)


class _KernelCache(NullCache):  # type: ignore[misc]
    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import its whole compiler, and SciPy. Running needs only the runtime.
        rtsys.initialize(context)
        if code := machine_code(file_of(self._dispatcher, signature)):
            with suppress(Exception):  # unpickling can raise anything after a library's upgrade
                return CompileResult._rebuild(context, *pickle.loads(code))
        if not _MAY_COMPILE.get():
            raise NotCachedError
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses that hold in this process only
            file, code = file_of(self._dispatcher, signature), dumps(compiled._reduce())
            _save(file, _checksum(file, code) + code)


def file_of(dispatcher: Any, signature: Any) -> Path:
    """A type's name spells out all that it holds, down to the fields of its records."""
    function, types = dispatcher.py_func, hashlib.sha256(str([*map(str, signature)]).encode())
    folder = cache_folder(Path(inspect.getfile(function)))
    return folder / f"{function.__name__}-{types.hexdigest()[:16]}.kernel"


def machine_code(file: Path) -> bytes | None:
    """None if the file is missing or damaged."""
    try:
        content = UNSAVED.get(file) or file.read_bytes()
    except OSError:
        return None
    checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    return code if checksum == _checksum(file, code) else None


def _checksum(file: Path, code: bytes) -> bytes:
    return hashlib.sha256(f"{file.parent.name}/{file.name}".encode() + code).digest()


def _save(file: Path, content: bytes) -> None:
    draft = file.with_suffix(f".{token_hex(4)}")
    try:
        if not file.parent.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            _remove_stale_folders(file.parent.parent)
        draft.write_bytes(content)
        draft.replace(file)
    except OSError:
        UNSAVED[file] = content
        with suppress(OSError):
            draft.unlink()


def cache_root() -> Path:
    chosen = numba.config.CACHE_DIR
    return Path(chosen, "shopwright").absolute() if chosen else user_cache_path("shopwright")


@cache
def cache_folder(source: Path) -> Path:
    """A folder named after all that the machine code of a file's kernels depends on.

    Numba alone would keep stale machine code after an edit to a callee in another file.
    """
    processor = cpu_target.target_context.codegen().magic_tuple()
    tools = (numba.__version__, sys.implementation.cache_tag, processor, numba.config.BOUNDSCHECK)
    digest = hashlib.sha256(repr(tools).encode())
    for path in sorted(with_imports(source)):
        digest.update(path.read_bytes())
    folder = cache_root() / f"{source.stem}-{digest.hexdigest()[:16]}"
    with suppress(OSError):
        os.utime(folder)  # tells other installed versions that it is in use
    return folder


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
