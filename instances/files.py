"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from pathlib import Path
from secrets import token_hex
from typing import TypeAlias

from .errors import InputError, InputWarning, located
from .limits import FILE_BYTES

FilePath: TypeAlias = str | os.PathLike[str]

TEXT_SUFFIXES = (".csv", ".tsv")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_SET_ASIDE: ContextVar[dict[Path, Path]] = ContextVar("set aside")
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """A file's content. A pipe or a device states no size, so it is read only up to the limit."""
    with located(file=str(path)):
        try:
            with path.open("rb") as file:
                FILE_BYTES.require(os.fstat(file.fileno()).st_size)
                content = file.read(FILE_BYTES.most + 1)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        FILE_BYTES.require(len(content))
    return content


def read_text(path: Path) -> str:
    content = read_bytes(path)
    with located(file=str(path)):
        return decoded(content)


def decoded(content: bytes) -> str:
    """A file's text, in UTF-8 or in the encoding that its byte-order mark names."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError("not UTF-8 text; save it as UTF-8", f"line {line}") from None
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def require_writable(path: FilePath) -> None:
    """Find out before a long run whether its result can be saved."""
    with _draft_of(Path(path)):
        pass


def spare_input(source: FilePath, kind: str, outputs: Iterable[Path]) -> None:
    """Refuse an output that is the file from which a problem or a schedule was read."""
    for path in outputs:
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError(f"this is the {kind}'s file, which would be lost", file=str(path))
        is_table = path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
        if is_table and path.resolve().parent == Path(source).resolve():
            cause = f"every table in the {kind}'s folder is a part of it; write this one elsewhere"
            raise InputError(cause, file=str(path))


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """Give a draft to write, which takes the place of `path` only if the block succeeds.

    Windows keeps a file that is open from being replaced. The draft then stays beside it.
    """
    with _draft_of(Path(path)) as draft:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        target = Path(path).resolve()
        if target.exists():
            draft.chmod(target.stat().st_mode)
        try:
            draft.replace(target)
        except OSError as error:
            if not target.is_file():
                raise
            _set_aside(draft, Path(path), error)


def _set_aside(draft: Path, path: Path, error: OSError) -> None:
    names = (path.with_name(f"{path.stem}-{number}{path.suffix}") for number in count(2))
    beside = draft.rename(next(name for name in names if not os.path.lexists(name)))
    _SET_ASIDE.get({})[path] = beside
    text = f"cannot be replaced ({error.strerror}), perhaps because it is open"
    warnings.warn(f"{path}: {text}; the new one is {beside}", InputWarning, stacklevel=2)


@contextmanager
def files_set_aside() -> Iterator[dict[Path, Path]]:
    """Where each file went that could not take its place within the block."""
    token = _SET_ASIDE.set({})
    try:
        yield _SET_ASIDE.get()
    finally:
        _SET_ASIDE.reset(token)


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    try:
        if path.exists() and not path.is_file():
            raise InputError("cannot be written: it is a folder or a device", file=str(path))
        # The suffix stays, because some libraries take the format from it.
        draft = path.resolve().with_name(f".draft-{token_hex(6)}{path.suffix}")
        draft.touch()
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=str(path)) from None
