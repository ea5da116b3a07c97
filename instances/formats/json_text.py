"""JSON text to exact values and back."""

import json
from decimal import Decimal, InvalidOperation
from typing import Any

from ..errors import InputError, shown
from ..fields import require_unique

_LINE_WIDTH = 160


def parse_json(text: str) -> dict[str, Any]:
    """The file's top object, with decimals kept exact."""
    try:
        document = json.loads(
            text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON: {_syntax_fault(error)}", place) from None
    except RecursionError:
        raise InputError("not valid JSON: its brackets are nested too deeply") from None
    except InputError:
        raise
    except (ValueError, InvalidOperation):
        raise InputError("not valid JSON: a number has too many digits") from None
    if not isinstance(document, dict):
        raise InputError("expected a JSON object, in braces, at the top")
    return document


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].rstrip()
    if not rest or error.msg.startswith("Unterminated string"):
        return "the file ends too early"
    if rest.startswith(("//", "/*", "#")):
        return "comments are not allowed"
    if "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        return "no comma may come before a closing bracket"
    cause = error.msg.removesuffix(" at").lower()
    return f"{cause}, found {shown(rest[:20])}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key, value = ("id", fields["id"]) if "id" in fields else pairs[0]
        place = f"the object with {shown(key)}: {shown(value)}"
        require_unique("field", (name for name, _ in pairs), place)
    return fields


def require_format(document: dict[str, Any], expected: str) -> None:
    stated = document.get("format", expected)
    if stated == expected:
        return
    kind, _, version = str(stated).partition("/")
    if expected.startswith(f"{kind}/") and version.isdigit() and version != "0":
        cause = f"{shown(stated)} needs a newer Shopwright; this one reads {expected!r}"
    else:
        cause = f"expected {expected!r}, found {shown(stated)}"
    raise InputError(cause, "format")


def format_json(document: object) -> str:
    """JSON for people to read: whatever fits on a line stays on one."""
    return _laid_out(document, "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    line = json.dumps(value, ensure_ascii=False)
    if indent and len(indent) + len(line) <= _LINE_WIDTH:
        return line
    inner = indent + " "
    if isinstance(value, dict):
        brackets = "{}"
        parts = [
            f"{json.dumps(key, ensure_ascii=False)}: {_laid_out(entry, inner)}"
            for key, entry in value.items()
        ]
    elif isinstance(value, list):
        brackets, parts = "[]", [_laid_out(entry, inner) for entry in value]
    else:
        return line
    body = ",\n".join(inner + part for part in parts)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}"
