"""JSON text to exact values and back."""

import json
import re
from array import array
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from itertools import accumulate
from typing import Any

from .. import limits
from ..errors import InputError, shown
from ..fields import require_unique
from ..memory import reading_in_bulk

_LINE_WIDTH = 160
_MOST_ENTRIES_ON_A_LINE = _LINE_WIDTH // len("0, ")
_MOST_COLUMNS = 8
_on_one_line = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode

# An opening bracket becomes 1 and a closing one -1, as signed bytes.
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NEITHER_BRACKET_NOR_QUOTE = bytes(set(range(256)) - set(b'[{]}"'))
_UP_TO_A_STRING = re.compile(rb'([^"]*)(?:"[^"]*"?)?')


@reading_in_bulk()
def parse_json(text: str) -> dict[str, Any]:
    """The file's top object, with decimals kept exact."""
    _require_within_limits(text)
    decimal = lru_cache(maxsize=2**16)(Decimal)  # times repeat, and each Decimal takes 100 bytes
    try:
        document = json.loads(
            text, parse_float=decimal, parse_constant=decimal, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON: {_syntax_fault(error)}", place) from None
    except InputError:
        raise
    except (ValueError, InvalidOperation):
        raise InputError("not valid JSON: a number has too many digits") from None
    if not isinstance(document, dict):
        raise InputError("expected a JSON object, in braces, at the top")
    return document


def _require_within_limits(text: str) -> None:
    """Judged by the punctuation: once parsed, `[],` takes twenty times its size in the file."""
    opened = text.count("[") + text.count("{")
    limits.JSON_CONTAINERS.require(max(opened, text.count("]") + text.count("}")))
    limits.VALUES.require(opened + text.count(","))
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    skeleton = unescaped.translate(_STEPS, _NEITHER_BRACKET_NOR_QUOTE).replace(b'""', b"")
    outside = bytearray()
    for match in _UP_TO_A_STRING.finditer(skeleton):
        outside += match[1]
    limits.NESTING.require(max(accumulate(array("b", outside)), default=0))


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos :].rstrip()[:20]
    if not rest or error.msg.startswith("Unterminated string"):
        return "the file ends too early"
    if rest.startswith(("//", "/*", "#")):
        return "comments are not allowed"
    if "trailing comma" in error.msg or (before == "," and rest[0] in "]}"):
        return "no comma may come before a closing bracket"
    cause = error.msg.removesuffix(" at").lower()
    return f"{cause}, found {shown(rest)}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key, value = ("id", fields["id"]) if "id" in fields else pairs[0]
        place = f"the object with {shown(key)}: {shown(value)}"
        require_unique("field", (name for name, _ in pairs), place)
    return fields


def require_format(document: dict[str, Any], expected: str) -> None:
    stated = document.get("format")
    if stated in (None, expected):
        return
    kind, _, version = expected.partition("/")
    match = isinstance(stated, str) and re.fullmatch(rf"{kind}/(\d{{1,9}})(\.\d+)*", stated)
    if match and (int(match[1]), bool(match[2])) > (int(version), False):
        cause = f"{shown(stated)} needs a newer Shopwright; this one reads {expected!r}"
    else:
        cause = f"expected {expected!r}, found {shown(stated)}"
    raise InputError(cause, "format")


def format_json(document: object) -> str:
    """JSON for people to read: a row, and whatever fits on a line, stays on one."""
    return _laid_out(document, "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    if not isinstance(value, (dict, list)):
        return _on_one_line(value)
    if indent and len(value) <= _MOST_ENTRIES_ON_A_LINE:
        line = _on_one_line(value)
        if len(indent) + len(line) <= _LINE_WIDTH or _is_row(value):
            return line
    inner = indent + " "
    if isinstance(value, dict):
        brackets = "{}"
        parts = [f"{_on_one_line(key)}: {_laid_out(entry, inner)}" for key, entry in value.items()]
    else:
        brackets, parts = "[]", [_laid_out(entry, inner) for entry in value]
    body = ",\n".join(inner + part for part in parts)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}"


def _is_row(value: dict[str, object] | list[object]) -> bool:
    return (
        isinstance(value, dict)
        and len(value) <= _MOST_COLUMNS
        and not any(isinstance(entry, (dict, list)) for entry in value.values())
    )
