"""Make the two schemas from the table of fields. Run `python -m schemas.generate` to store them."""

from dataclasses import MISSING
from pathlib import Path
from typing import Any

from shopwright.instances import limits
from shopwright.instances.calendar import UNITS
from shopwright.instances.dated_rows import DATE_FIELDS
from shopwright.instances.field_table import FIELDS, Field, defaults, noun, required
from shopwright.instances.files import write_text
from shopwright.instances.formats.documents import PROBLEM_FORMAT, SCHEDULE_FORMAT, to_plain
from shopwright.instances.formats.json_text import format_json
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.problem import Job, Machine, Material, Problem, Resource
from shopwright.instances.schedule import Schedule, ScheduledOperation
from shopwright.instances.working_week import WEEKDAYS

Schema = dict[str, Any]


def ref(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def list_of(items: Schema, **bounds: object) -> Schema:
    return {"type": "array", "items": items, **bounds}


def table_of(values: Schema, keys: Schema | None = None) -> Schema:
    return {"type": "object", "propertyNames": keys or ref("name"), "additionalProperties": values}


def number(least: float, most: float = limits.LARGEST_NUMBER) -> Schema:
    return {"type": "number", "minimum": least, "maximum": most}


def matching(pattern: str) -> Schema:
    return {"type": "string", "pattern": f"^{pattern}$"}


def noted(note: str, schema: Schema) -> Schema:
    return {"description": note, **schema}


def or_null(schema: Schema) -> Schema:
    if "type" in schema:
        return schema | {"type": [schema["type"], "null"]}
    return {"enum": [*schema["enum"], None]} if "enum" in schema else {"anyOf": [schema, NULL]}


def whole(note: str, **properties: Schema) -> Schema:
    return noted(note, {"type": "object", "required": list(properties), "properties": properties})


NULL, TEXT, SECONDS = {"type": "null"}, {"type": "string"}, {"type": "number", "minimum": 0}
DAY, CLOCK = "[0-9]{4}-[0-9]{2}-[0-9]{2}", "([01]?[0-9]|2[0-3]):[0-5][0-9]"
NAME = TEXT | {"maxLength": limits.NAME_LENGTH.most}
_GOAL, _FACTOR = f"({'|'.join(OBJECTIVES)})", r"([0-9]+\.?[0-9]*|\.[0-9]+)"
_TERM = rf"\s*({_FACTOR}\s*\*\s*{_GOAL}|{_GOAL}(\s*\*\s*{_FACTOR})?)\s*"
# The names stand apart from the sums, so that an editor can offer them.
OBJECTIVE = {"anyOf": [{"enum": list(OBJECTIVES)}, matching(rf"{_TERM}(\+{_TERM})*")]}
MOST = {
    Machine: limits.MACHINES,
    Resource: limits.RESOURCES,
    Material: limits.MATERIALS,
    Job: limits.OPERATIONS,
    ScheduledOperation: limits.OPERATIONS,
}
COMMON = {
    "name": noted("Text that is compared exactly.", NAME | {"minLength": 1}),
    "date": noted(
        "A day such as 2027-03-04, or a moment such as 2027-03-04 14:30, in the plant's own time.",
        matching(DAY + r"([T ][0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,6})?)?)?"),
    ),
    "amount": noted("A time, weight or amount, with at most three decimals.", number(0)),
    "point": noted(
        "A point in time: a number or, with a calendar, a date.",
        {"anyOf": [ref("amount"), ref("date")]},
    ),
}
KINDS: dict[str, Schema] = {
    **{kind: ref(kind) for kind in ("name", "date", "amount", "values")},
    **dict.fromkeys(("earliest", "latest"), ref("point")),
    "names": list_of(ref("name")),
    "text": NAME,
    "texts": table_of(ref("name")),
    "flag": {"type": "boolean"},
    "count": number(1) | {"type": "integer"},
    "capacity": number(1),
    "duration": ref("amount"),
    "positive_duration": number(0) | {"exclusiveMinimum": 0},
    "amounts": table_of(ref("amount")),
    **dict.fromkeys(
        ("periods", "overtime"), list_of(list_of(ref("point"), minItems=2, maxItems=2))
    ),
    "levels": list_of(
        list_of(ref("amount"), prefixItems=[ref("point"), ref("point")], minItems=3, maxItems=3)
    ),
    "receipts": list_of(list_of(ref("amount"), prefixItems=[ref("point")], minItems=2, maxItems=2)),
    "times": table_of(table_of(ref("amount"))),
    "objectives": list_of(OBJECTIVE, minItems=1, uniqueItems=True),
    "row_time": or_null(number(-(10**18), 10**18)),
    "days": list_of(matching(DAY)),
    "unit": {"enum": list(UNITS)},
    "hours": table_of(list_of(matching(f"{CLOCK}-({CLOCK}|24:00)")), {"enum": list(WEEKDAYS)})
    | {"minProperties": 1},
}


def of_field(record: type, name: str, field: Field) -> Schema:
    default = defaults(record)[name]
    if field.of and field.kind == "parts":
        least = {"minItems": 1} if default is MISSING and record is not Schedule else {}
        most = {"maxItems": MOST[field.of].most} if field.of in MOST else {}
        schema = list_of(ref(noun(field.of)), **least, **most)
    elif field.of and field.kind == "named_parts":
        schema = table_of(ref(noun(field.of)))
    else:
        schema = ref(noun(field.of)) if field.of and field.kind == "part" else KINDS[field.kind]
    if default is not MISSING:
        schema = or_null(schema)
        if field.kind not in ("text", "hours") and to_plain(default) not in (None, [], {}):
            schema["default"] = to_plain(default)
    return noted(field.note, schema)


def of_record(record: type, *, closed: bool = True) -> Schema:
    properties = {name: of_field(record, name, field) for name, field in FIELDS[record].items()}
    schema = whole(str(record.__doc__).splitlines()[0], **properties)
    return schema | {"required": list(required(record)), "additionalProperties": not closed}


def of_file(record: type, name: str, remark: str, more: Schema, parts: Schema) -> Schema:
    schema = of_record(record, closed=record is Problem)
    stated = noted("The format and its version.", {"enum": [name, None]})
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"Shopwright {noun(record)}, format {name.partition('/')[2]}",
        **schema,
        "description": f"{schema['description']} {remark}",
        "properties": {"format": stated, **schema["properties"], **more},
        "$defs": parts | COMMON,
    }


def resource_schema() -> Schema:
    """It has a capacity, or else a crew."""
    crew = {"type": "object", "minProperties": 1}
    return of_record(Resource) | {
        "if": {"required": ["crew"], "properties": {"crew": crew}},
        "then": {"properties": dict.fromkeys(("capacity", "shift"), NULL)},
        "else": {"required": ["capacity"], "properties": {"capacity": ref("amount")}},
    }


def problem_schema() -> Schema:
    parts = (kind for kind in FIELDS if kind not in (Problem, Schedule, ScheduledOperation))
    return of_file(
        Problem,
        PROBLEM_FORMAT,
        "null stands for a field's default. Shopwright also requires what a schema cannot say: "
        "unique ids, names that exist, no cycles, at most three decimals, real dates, and a "
        "calendar wherever there is a date.",
        {"$schema": noted("Where an editor finds this schema. Shopwright passes over it.", {})},
        {noun(kind): of_record(kind) for kind in parts} | {"resource": resource_schema()},
    )


def row_schema() -> Schema:
    """A date may stand in for its time."""
    row = of_record(ScheduledOperation, closed=False) | {"allOf": []}
    for time, dated in DATE_FIELDS.items():
        row["required"].remove(time)
        row["properties"][dated] = noted(f"The {time} by the calendar.", or_null(ref("date")))
        either = ((time, {"type": "number"}), (dated, TEXT))
        row["allOf"] += [{"anyOf": [{"required": [k], "properties": {k: v}} for k, v in either]}]
    return row


def schedule_schema() -> Schema:
    """What a result adds to its schedule is only ever written, so the table does not list it."""
    values, rows = ref("values"), list_of(ref("row"))
    result = {
        "problem": noted("The problem's name.", TEXT),
        "method": noted("The method that was asked for.", TEXT),
        "status": noted(
            "optimal if every objective equals its bound, else feasible. "
            "With no schedule: infeasible if that is proven, else unknown.",
            {"enum": ["optimal", "feasible", "infeasible", "unknown"]},
        ),
        "proved_by": noted("Who proved optimal or infeasible.", list_of(TEXT)),
        "bounds": noted(
            "Proven lower bounds. Each assumes that the objectives before it are no worse.", values
        ),
        "seconds": noted("How long the run took.", SECONDS),
        "conflict": noted("Rules that cannot hold together.", list_of(TEXT)),
        "notes": noted("Remarks on the run.", list_of(TEXT)),
        "interrupted": noted("Whether a signal ended the run.", KINDS["flag"]),
        "changes": noted("After replanning: what differs from the old schedule.", ref("changes")),
        "history": noted("The best values and bounds over time.", list_of(ref("moment"))),
    }
    move = whole("One operation's two rows.", before=ref("row"), after=ref("row"))
    parts = {
        "row": row_schema(),
        "changes": whole(
            "What a replanned schedule changes.",
            now=noted("The time from which it was planned again.", {"type": "number"}),
            moved=noted("The operations that have another machine or start.", list_of(move)),
            added=noted("The rows of operations that the old schedule lacks.", rows),
            removed=noted("The old rows of operations that are gone.", rows),
            newly_late=noted("The jobs that are late, and were not before.", KINDS["names"]),
        ),
        "moment": whole(
            "One moment of the run.",
            seconds=noted("Since the run began.", SECONDS),
            objectives=noted("The best schedule's values; empty until there is one.", values),
            bounds=noted("The bounds proven by then.", values),
        ),
        "values": noted("Values by objective.", table_of(number(-1e40, 1e40), OBJECTIVE)),
    }
    parts["changes"]["properties"] |= {
        "resequenced": noted("The new rows of those that changed machine or order.", rows),
        "free_objectives": noted("Beside a calm plan, the values of a free one.", values),
    }
    remark = "A reader needs only the operations, and passes over fields that it does not know."
    return of_file(Schedule, SCHEDULE_FORMAT, remark, result, parts)


if __name__ == "__main__":
    for kind, schema in (("problem", problem_schema()), ("schedule", schedule_schema())):
        write_text(Path(__file__).with_name(f"{kind}-1.schema.json"), format_json(schema))
