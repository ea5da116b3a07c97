"""Changes that keep a file's syntax, and so reach the checks behind its parser."""

import csv
import io
import json
import re
from copy import deepcopy
from dataclasses import fields

from shopwright import Calendar, Fixed, Job, Machine, Material, Mode, Operation, Problem
from tests.fuzzing.values import DATES, NUMBERS, WORDS, any_text, rearrange

KINDS = (Problem, Calendar, Machine, Material, Job, Operation, Mode, Fixed)
FIELDS = [
    *(field.name for kind in KINDS for field in fields(kind)),
    *("format", "status", "objectives", "job", "operation", "end", "start_date", "end_date"),
    *("material", "amount", "consumes: steel", "produces: steel"),
]
OTHER_TYPES = [None, True, False, [], {}, [[]], [None], [[1, 2]], {"": 1}, {"x": {}}, "\ud800"]
# `json` cannot write 1e999999999, so such numbers travel as marked text.
RAW = re.compile(r'"raw:([^"]*)"')


def mutated_json(random, content):
    document = json.loads(content)
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        slots = list(_slots(document))
        if slots:
            _change(random, *random.choice(slots), slots)
    return RAW.sub(r"\1", json.dumps(document)).encode()


def _slots(value):
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _slots(value[key])


def _change(random, parent, key, slots):
    other, other_key = random.choice(slots)
    match random.randrange(8), parent:
        case 0, list():
            rearrange(random, parent)
            parent[:] = map(deepcopy, parent)
        case 0, dict():
            del parent[key]
        case 1, dict():
            parent[random.choice([*FIELDS, *WORDS])] = parent.pop(key)
        case 2, dict():
            parent[random.choice(FIELDS)] = _like(random, other[other_key], slots)
        case 3, _:
            parent[key] = deepcopy(random.choice([*OTHER_TYPES, other[other_key], [parent[key]]]))
        case 4, _:
            parent[key] = any_text(random)
        case _:
            parent[key] = _like(random, parent[key], slots)


def _like(random, value, slots):
    """Another value of the same type, which has a fair chance of being accepted."""
    if type(value) in (int, float):
        return f"raw:{random.choice(NUMBERS)}"
    if isinstance(value, str) and value[:2].isdigit():
        return random.choice(DATES)
    alike = [parent[key] for parent, key in slots if type(parent[key]) is type(value)]
    return deepcopy(random.choice(alike))


def mutated_lines(random, content):
    rows = [line.split() for line in content.decode().splitlines()]
    change_cells(random, rows, lambda: any_text(random))
    return "\n".join(map(" ".join, rows)).encode()


def mutated_csv(random, content):
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    change_cells(random, rows, lambda: random.choice([any_text(random), random.choice(FIELDS)]))
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=random.choice(",,,,;\t|")).writerows(rows)
    return text.getvalue().encode()


def change_cells(random, rows, new_value):
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        cells = [(row, column) for row in rows for column in range(len(row))]
        if not cells:
            return
        row, column = random.choice(cells)
        match random.randrange(8):
            case 0:
                rearrange(random, rows)
                rows[:] = map(list, rows)
            case 1:
                rearrange(random, row)
            case 2:
                for each in rows:
                    del each[column : column + 1]
            case 3 | 4:
                row[column] = random.choice([each[column] for each in rows if len(each) > column])
            case _:
                row[column] = new_value()
