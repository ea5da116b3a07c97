"""The parts of an .xlsx file, streamed within limits.

openpyxl's own reader does not serve: its streaming mode knows no merged cells, it gives a formula
that was never computed as an empty cell, and it changes some text.
"""

import posixpath
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Protocol, TypeAlias
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from ..errors import InputError
from ..limits import NESTING, UNPACKED_BYTES, VALUES, Limit

Attributes: TypeAlias = dict[str, str]
Parse: TypeAlias = Callable[[bytes], object]

ENCRYPTED = "the workbook is encrypted; save a copy without a password"

_CHUNK = 1 << 20
_PARTS = Limit(10_000, "parts in the workbook")
_ELEMENTS = Limit(4 * VALUES.most, "elements in the workbook")
_ENTRIES = Limit(200_000, "sheets, links and styles in the workbook")
_SAVE_AS = "save it as .xlsx or .csv"
_ZIP_MARK, _COMPOUND_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, RuntimeError, OSError),
    *(expat.ExpatError, ValueError, LookupError, ArithmeticError),
)


class Feeder(Protocol):
    def feed(self, chunk: bytes) -> int:
        """Read a part's next bytes, and count the elements that the parser was spared."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, _COMPOUND_MARK))


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("the workbook is damaged or cut off; save it again") from None


def is_xlsx(content: bytes) -> bool:
    """Or else a workbook of another kind. Either is held to the limits on archives."""
    if content.startswith(_COMPOUND_MARK):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(ENCRYPTED)
        return False
    with refusing_damage():
        return Package(content).is_xlsx


class Package:
    def __init__(self, content: bytes) -> None:
        _PARTS.require(content.count(b"PK\x01\x02"))
        self._archive = ZipFile(BytesIO(content))
        self._parts = {part.filename.lower(): part for part in self._archive.infolist()}
        self._elements = self._bytes = 0
        # zipfile stops at the size that a part declares, so the declaration can be trusted.
        UNPACKED_BYTES.require(sum(part.file_size for part in self._parts.values()))
        self.is_xlsx = self._parts.keys().isdisjoint(("content.xml", "xl/workbook.bin"))
        self._require_readable()

    def _require_readable(self) -> None:
        if self.is_xlsx and "_rels/.rels" not in self._parts:
            raise InputError(f"it is a zip archive, but no workbook; {_SAVE_AS}")
        for part in self._parts.values():
            if part.flag_bits & 1:
                raise InputError(ENCRYPTED)
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise BadZipFile

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The parts that `part` refers to, by id: each one's kind and path."""
        folder, name = posixpath.split(part)
        index, found = posixpath.join(folder, "_rels", f"{name}.rels"), {}
        for _, link in self.elements(index, "Relationship"):
            path = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            found[link["Id"]] = link["Type"].rpartition("/")[2], path
        return found

    def elements(self, part: str, *tags: str) -> list[tuple[str, Attributes]]:
        """The elements with these tags, in order. Of alternatives, the plain one counts."""
        found: list[tuple[str, Attributes]] = []
        choices: list[int] = []  # where each open one began

        def keep(tag: str, attributes: Attributes) -> None:
            if tag == "AlternateContent":
                choices.append(len(found))
            elif tag in ("Choice", "Fallback") and choices:
                del found[choices[-1] :]
            elif tag in tags:
                found.append((tag, attributes))
                _ENTRIES.require(len(found))

        def close(tag: str, _text: str) -> None:
            if tag == "AlternateContent":
                choices.pop()

        self.stream(part, keep, close)
        return found

    def stream(
        self,
        part: str,
        opened: Callable[[str, Attributes], None],
        closed: Callable[[str, str], None],
        feeder: Callable[[Parse], Feeder] | None = None,
    ) -> None:
        """Report each element as it opens, and with its text as it closes. Tags lose prefixes.

        A `feeder` stands between the file and the parser, and may read some elements itself.
        """
        texts: list[str] = []
        tags: list[str] = []
        count, deepest = 0, NESTING.most

        def start(name: str, attributes: Attributes) -> None:
            nonlocal count
            count += 1
            tags.append(name.rpartition(":")[2] if ":" in name else name)
            if len(tags) > deepest:
                raise BadZipFile
            texts.clear()
            opened(tags[-1], attributes)

        def end(_name: str) -> None:
            closed(tags.pop(), "".join(texts))
            texts.clear()

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = texts.append
        parser.StartDoctypeDeclHandler = _refuse_entities
        feed = feeder(parser.Parse).feed if feeder else None
        with self._archive.open(self._parts[part.lower()]) as source:
            while chunk := source.read(_CHUNK):
                count = 0
                if feed:
                    cut_out = feed(chunk)
                    count += cut_out
                else:
                    parser.Parse(chunk)
                if len(chunk) == _CHUNK and not count:
                    raise BadZipFile  # no cell is that long, and expat slows down on such a token
                self._spend(count, len(chunk))
        parser.Parse(b"", True)

    def _spend(self, elements: int, size: int) -> None:
        """Counted over all reading, because many sheets can name the same part."""
        self._elements += elements
        self._bytes += size
        _ELEMENTS.require(self._elements)
        UNPACKED_BYTES.require(self._bytes)


def _refuse_entities(*_declaration: object) -> None:
    raise InputError("the workbook declares XML entities, which no spreadsheet writes")
