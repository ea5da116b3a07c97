"""A table's text, also in the encodings that spreadsheets save without naming them."""

import codecs
import re
from contextlib import suppress

from ..errors import InputError, shown
from ..files import decoded
from .notes import Notes

# What Windows saves as "ANSI" in Europe, the Middle East and East Asia; then DOS.
_CODE_PAGES = (
    *(f"cp{number}" for number in (1250, 1251, 1253, 1254, 1255, 1256, 1257)),
    *("cp932", "gb18030", "cp949", "cp950", "cp850"),
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_ODD = re.compile(
    r"[^\W\d_][^\w\s\x00-\x7f\u2013\u2014\u2019\u00b0\u00b4\u00b7][^\W\d_]|[^\0-\x7f]{4}"
)
_RAISED_DIGIT = re.compile(r"[a-z]{2}[\u00b9\u00b3](?<![cdm]m.)")  # Polish letters, misread
_SAMPLE_WORDS = 2_000


def table_text(content: bytes, encoding: str | None, notes: Notes) -> str:
    if encoding:
        return _as_given(content, encoding)
    head = content[:100]
    if not head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        for wide, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if high_bytes.count(0) > len(head) // 4:
                with suppress(UnicodeDecodeError):
                    return content.decode(wide)
    try:
        return decoded(content)
    except InputError as error:
        if content.startswith(codecs.BOM_UTF8) or not content.strip() or 0 in head:
            raise
        if not (encoding := _likeliest(content)):
            cause = f"{error.cause}, or name its encoding, as in --encoding cp1250"
            raise InputError(cause, error.place) from None
    text, name = content.decode(encoding), re.sub("^cp(?=125)", "Windows-", encoding)
    example = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text[:1_000_000])
    said = f"not UTF-8, so read as {name}" + (f", as in {shown(example[0])}" if example else "")
    notes.add(f"{said}; if names look wrong, give another, such as --encoding cp1250")
    return text


def _as_given(content: bytes, encoding: str) -> str:
    """A byte-order mark knows better, as in the files that we write."""
    if content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return decoded(content)
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {shown(encoding)}", "--encoding") from None
    except ValueError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"not {shown(encoding)} text", f"line {line}") from None


def _likeliest(content: bytes) -> str | None:
    """A few names tell a language only weakly, so the commonest encodings need only look sane."""
    words = (word[0] for word in _WORD.finditer(content[:4_000_000]) if not word[0].isascii())
    sample = b" ".join(list(dict.fromkeys(words))[:_SAMPLE_WORDS])
    fitting = [name for name in ("cp1252", "cp1250") if _decodes(content, name)]
    for name in fitting:
        if not (_ODD.search(text := sample.decode(name)) or _RAISED_DIGIT.search(text)):
            return name
    from charset_normalizer import from_bytes

    guesses = (match.encoding for match in from_bytes(sample, cp_isolation=list(_CODE_PAGES)))
    return next((name for name in (*guesses, *fitting) if _decodes(content, name)), None)


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
