"""Checks that turn what a user gave for a field into its immutable value."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from itertools import pairwise
from typing import Any, TypeVar

from immutabledict import immutabledict

from .errors import InputError, shown
from .limits import NAME_LENGTH
from .numbers import Number, amount, to_text

Value = TypeVar("Value")
Check = Callable[[object], Value]

EMPTY_TABLE: Mapping[str, Any] = immutabledict()


def settle(record: object, **checks: Check[object]) -> None:
    """Replace each named field of a frozen record with its checked value."""
    for field, check in checks.items():
        given = getattr(record, field)
        try:
            checked = check(given)
        except InputError as error:
            raise error.within(field) from None
        if checked is not given:
            object.__setattr__(record, field, checked)


def settling(**checks: Check[object]) -> Callable[[Any], None]:
    """`settle` as a method, for a class whose records are many and whose defaults always hold."""
    steps: list[tuple[str, object, Check[object]]] = []

    def settle_given(record: Any) -> None:
        if not steps:  # the class is made after its methods
            defaults = {field.name: field.default for field in fields(record)}
            steps[:] = [(field, defaults[field], check) for field, check in checks.items()]
        for field, default, check in steps:
            if (given := getattr(record, field)) is not default:
                try:
                    checked = check(given)
                except InputError as error:
                    raise error.within(field) from None
                if checked is not given:
                    object.__setattr__(record, field, checked)

    return settle_given


def text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, found {shown(value)}")
    NAME_LENGTH.require(len(value))
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            raise InputError(f"{shown(value)} is not valid Unicode text") from None
    return value


def identifier(value: object) -> str:
    if type(value) is str and 0 < len(value) <= NAME_LENGTH.most and value.isascii():
        return value
    name = text(value)
    if not name:
        raise InputError("must not be empty")
    return name


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, found {shown(value)}")
    return value


def optional(check: Check[Value]) -> Check[Value | None]:
    return lambda value: None if value is None else check(value)


def instance_of(kind: type[Value]) -> Check[Value]:
    def check(value: object) -> Value:
        if not isinstance(value, kind):
            raise InputError(f"expected a {kind.__name__}, found {shown(value)}")
        return value

    return check


def list_of(check: Check[Value], *, may_be_empty: bool = True) -> Check[tuple[Value, ...]]:
    def check_all(value: object) -> tuple[Value, ...]:
        if not isinstance(value, (list, tuple)) and (
            isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable)
        ):
            raise InputError(f"expected a list, found {shown(value)}")
        items = tuple(map(check, value))
        if not items and not may_be_empty:
            raise InputError("needs at least one entry")
        return items

    return check_all


def table_of(check: Check[Value]) -> Check[Mapping[str, Value]]:
    def check_all(value: object) -> Mapping[str, Value]:
        if value is EMPTY_TABLE:
            return EMPTY_TABLE
        if not isinstance(value, (dict, Mapping)):
            raise InputError(f"expected names with their values, found {shown(value)}")
        checked = {}
        for key, entry in value.items():
            try:
                checked[identifier(key)] = check(entry)
            except InputError as error:
                raise error.within(shown(key)) from None
        return immutabledict(checked) if checked else EMPTY_TABLE

    return check_all


def _numbers(value: object, size: int, form: str) -> Any:
    numbers = list_of(amount)(value)
    if len(numbers) != size:
        raise InputError(f"each {form}, found {len(numbers)} numbers")
    return numbers


def receipts(value: object) -> tuple[tuple[Number, Number], ...]:
    return list_of(lambda entry: _numbers(entry, 2, "receipt is a pair [time, amount]"))(value)


def _period(value: object, size: int, form: str) -> Any:
    start, end, *_ = numbers = _numbers(value, size, form)
    if end < start:
        raise InputError(f"the period [{to_text(start)}, {to_text(end)}] ends before it starts")
    return numbers


def periods(value: object) -> tuple[tuple[Number, Number], ...]:
    return list_of(lambda entry: _period(entry, 2, "period is a pair [from, to]"))(value)


def levels(value: object) -> tuple[tuple[Number, Number, Number], ...]:
    checked = list_of(lambda entry: _period(entry, 3, "level is [from, to, capacity]"))(value)
    for one, other in pairwise(sorted(level for level in checked if level[0] < level[1])):
        if other[0] < one[1]:
            spans = (f"from {to_text(start)} to {to_text(end)}" for start, end, _ in (one, other))
            raise InputError(f"the levels {' and '.join(spans)} overlap")
    return checked


def require_unique(kind: str, names: Iterable[str], place: str = "") -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"{kind} {shown(name)} appears twice", place)
        seen.add(name)
