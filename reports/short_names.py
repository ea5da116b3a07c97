"""Shorter forms of names, for bars too narrow for the whole. No form could mean two names."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

_PART = re.compile(r"\d+|[^\W\d_]+")  # a number or a word
_MOST_PARTS = 12  # of a name's parts, the last so many are looked at
_LONGEST_RUN = 4
_FEWEST_DIGITS = 3
_FEWEST_LETTERS = 3


def short_names(names: Sequence[str]) -> dict[str, list[str]]:
    """For each name, ever shorter forms: "WO-24101" among its like gives "24101" and "101"."""
    runs = {name: list(dict.fromkeys(_runs(name))) for name in names}
    owners = Counter(run for name, own in runs.items() for run in {name, *own})
    keys = {name: next((run for run in runs[name] if owners[run] == 1), name) for name in names}
    stubs = _last_digits([key for key in keys.values() if key.isdecimal()])
    stubs |= _first_letters([key for key in keys.values() if not key.isdecimal()])
    forms = {}
    for name, key in keys.items():
        stub = stubs.get(key, key) if owners[key] == 1 else key
        shorter = (key, stub) if stub not in runs else (key,)
        forms[name] = [form for form in dict.fromkeys(shorter) if len(form) < len(name)]
    return forms


def _runs(name: str) -> Iterator[str]:
    """Its runs of parts, the most telling first: those with the longest number, then the short."""
    parts = list(_PART.finditer(name))[-_MOST_PARTS:]
    digits = [len(part[0]) if part[0].isdecimal() else 0 for part in parts]
    ranked = sorted(
        (-max(digits[first : last + 1]), last - first, first, last)
        for first in range(len(parts))
        for last in range(first, min(len(parts), first + _LONGEST_RUN))
    )
    return (name[parts[first].start() : parts[last].end()] for *_, first, last in ranked)


def _last_digits(numbers: Sequence[str]) -> dict[str, str]:
    """As many for each as it takes to tell them all apart. To drop one digit would only confuse."""
    for kept in range(_FEWEST_DIGITS, max(map(len, numbers), default=0) - 1):
        ends = {number: number[-kept:] for number in numbers}
        if len(set(ends.values())) == len(ends):
            return ends
    return {}


def _first_letters(words: Sequence[str]) -> dict[str, str]:
    kept = dict.fromkeys(words, _FEWEST_LETTERS)
    for pair in pairwise(sorted(words)):
        shared = len(list(takewhile(lambda signs: signs[0] == signs[1], zip(*pair, strict=False))))
        for word in pair:
            kept[word] = max(kept[word], shared + 1)
    return {word: f"{word[:count]}…" for word, count in kept.items() if count + 1 < len(word)}
