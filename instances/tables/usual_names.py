"""What other programs call our sheets and columns."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from ..field_table import ROLES
from .columns import LENGTHS, NAMES
from .units import LOT, PLAIN, Unit, split_unit, words_of

_STEP = "(op|opr|oper|operation|step|task|activity)"
_CENTRE = "(work ?(cent(er|re)|ctr)|wc|work ?station|station)"
_PRODUCT = "(product|item|part|article|sku)"
_NUMBER = "( ?(no|nr|num|number|id))?"
_ORDER = "(work|prod|production|shop|manufacturing|mfg|process|job) ?order"
_WANTED = "(order|job|prod|production|planned|required|total|make|run|input)"
_UNIT = "(unit|uom)( of meas\\w*)?( code)?"
DESCRIPTION = f"{_STEP} (desc|description|(short )?text)"
_TOTAL = "total( (run|processing|production|operation))? time"
_RATE = "((run|production|machine) )?(rate|speed|output|throughput)( time)?"

# The better names first. Our own name, with the words that its kind may add, ranks with the first.
_COLUMNS: Mapping[str, tuple[str, ...]] = {
    "sequence": (f"({_STEP} ?)?(seq|sequence){_NUMBER}|{_STEP}{_NUMBER}",),
    "operation": (_STEP, "process( step)?", DESCRIPTION),
    "job": (f"{_ORDER}|wo|mo", "order", "lot|batch"),
    "machine": (
        "machines|(eligible|alternative|possible|candidate) machines",
        _CENTRE,
        "resource|equipment",
        f"({_CENTRE}|machine|resource) (group|type)",
    ),
    "group": (f"({_CENTRE}|machine|resource) (group|type)", _CENTRE),
    "component": (f"(component|child)( {_PRODUCT})?", "", f"{_PRODUCT}|material"),
    "product": (f"parent( {_PRODUCT})?", f"{_PRODUCT}|assembly", "material"),
    "setup": ("set ?up", "(changeover|preparation|prep) time"),
    "lot_time": ("(fixed|batch) time",),
    "time": (
        "(run|running|cycle|unit|piece|processing|process|prod|production) ?time|duration",
        f"(machine|machining|work|{_STEP}) (time|duration)",
        "(labou?r|setup|changeover|transport|travel) time",
        _TOTAL,
        _RATE,
    ),
    "time_unit": (f"((run|processing) )?time {_UNIT}", _UNIT),
    "setup_unit": (f"setup( time)? {_UNIT}",),
    "base_quantity": ("base qty",),
    "transfer_time": ("", "(lead|move|wait|cooling|drying) time"),
    "quantity": (
        f"({_WANTED} )?(qty|quantity)( (per|ordered))?",
        f"(lot|batch) ?(size|qty|quantity)|{_STEP} (qty|quantity)|pieces|pcs|usage",
    ),
    "due": ("((order|job|req) )?due ?(date)?", "delivery|need|required|requested|promised?|ship"),
    "release": (
        "release ?date",
        "material( avail(able|ability)?)?|earliest start|available( from)?|arrival",
    ),
    "after_operations": (f"predecessors?|(previous|preceding) {_STEP}",),
    "family": ("(setup|changeover) (family|group|class)",),
    "shift": ("shift (model|pattern|calendar|schedule)", "calendar"),
    "resource": ("employee|operator|person|worker", "name"),
    "skills": ("skill|qualifications?",),
    "from": (f"from (family|machine|{_PRODUCT})|start|begin",),
    "to": (f"to (family|machine|{_PRODUCT})|end|until|finish",),
    "start": ("begin|started|start time",),
    "end": ("finish(ed)?|(end|finish) time",),
    "pieces_done": ("(qty|quantity|pieces|pcs) (done|completed?|good)|(done|good|yield)( qty)?",),
    "actual_start": ("actual (begin|started)",),
    "actual_end": ("actual finish(ed)?",),
    "days": ("(week|work|working) ?days",),
    "hours": ("working hours|times?",),
}
_IMPLIED = {_TOTAL: Unit(pieces=LOT), _RATE: Unit(is_rate=True)}
_SHEETS = {
    "orders": f"((open )?({_ORDER}|order)|job)s?",
    "routings": "(routing|route)s?( lines)?",
    "bom": "boms?|bills? of materials?|components|product structure",
    "machines": f"({_CENTRE}|machine)s?|equipment",
    "resources": "(operator|employee|worker)s|people|staff|personnel",
    "shifts": "shift (model|pattern)s?",
    "changeovers": "(changeover|setup)( (matrix|times))?",
    "downtime": "maintenance|down ?times?",
}
_ASIDE = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")


class Likeness(NamedTuple):
    rank: int
    unit: Unit
    form: str  # the entry above that it has


def sheet_meant(title: str) -> str | None:
    words = words_of(title)
    return next((name for name, forms in _SHEETS.items() if re.fullmatch(forms, words)), None)


def precedence(field: str) -> int:
    """Of two fields that a heading suits equally, the one listed first gets it."""
    return list(_COLUMNS).index(field) if field in _COLUMNS else len(_COLUMNS)


def heading_unit(heading: str) -> Unit:
    return split_unit(words_of(heading))[1]


@lru_cache(maxsize=1 << 16)
def likeness(heading: str, field: str, kind: str) -> Likeness | None:
    """How well a heading suits a field, if at all."""
    for rank, (form, pattern) in enumerate(_patterns(field, kind)):
        for words, unit in _readings(heading, kind):
            if pattern.fullmatch(words) and (field == "time" or not unit.is_rate):
                implied = _IMPLIED.get(form, PLAIN)
                if implied.is_rate and not unit.pieces:
                    unit = unit._replace(is_rate=True)
                return Likeness(rank, unit.or_else(implied), form)
    return None


def _readings(heading: str, kind: str) -> Iterator[tuple[str, Unit]]:
    words = words_of(heading)
    rest, unit = split_unit(words)
    if kind in LENGTHS or kind in ROLES:
        # 'Setup hours' is a setup time in hours.
        says_time = unit.name and not rest.endswith(("time", "duration"))
        yield (f"{rest} time".strip() if says_time else rest), unit
    yield words, PLAIN
    if kind in (*NAMES, *ROLES, "count", "date"):  # a 'Capacity (h/day)' is not ours
        yield words_of(_ASIDE.sub("", heading[:100])), PLAIN


@cache
def _patterns(field: str, kind: str) -> list[tuple[str, re.Pattern[str]]]:
    before, after = "", ""
    if kind in NAMES:
        after = "( ?(no|nr|num|number|id|code|name|ref))?"
    elif kind in ROLES or kind == "date":
        after = "( (date|time|day|by|on|at))*"
    elif kind in LENGTHS:
        before, after = "((est|estimated|planned|std|standard) )?", "( ?time)?"
    forms = _COLUMNS.get(field, ("",))
    names = [f"{forms[0] or '(?!)'}|{field.replace('_', ' ?')}", *forms[1:]]
    return [
        (form, re.compile(f"{before}(?:{name or '(?!)'}){after}"))
        for form, name in zip(forms, names, strict=True)
    ]
