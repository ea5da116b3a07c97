"""What users' programs and scripts rely on. A line of `surface.txt` may be added, never changed."""

import dataclasses
import inspect
import re
from pathlib import Path

from typer.main import get_command

import shopwright
from shopwright.cli.app import app
from shopwright.instances.formats.layouts import LAYOUTS
from shopwright.instances.generators import PRESETS, SHAPES
from shopwright.instances.objectives import OBJECTIVES
from shopwright.solving.methods import METHODS

SURFACE = Path(__file__).with_name("surface.txt")
# Users get the other classes from the verbs, and never make them.
MADE_BY_USERS = {
    *("Calendar", "Fixed", "Job", "Machine", "Mode", "Operation", "Problem", "Resource"),
    *("Schedule", "ScheduledOperation", "Shift", "Material"),
}
FOR_OUR_OWN_USE = {"InputError.within"}


def arguments_of(name, function):
    yield f"{name}()"
    taken = [
        each for each in inspect.signature(function).parameters.values() if each.name != "self"
    ]
    for place, argument in enumerate(taken):
        position = "keyword" if argument.kind is argument.KEYWORD_ONLY else place
        default = "" if argument.default is argument.empty else f"={argument.default!r}"
        yield f"{name}({position}: {argument.name}{default})"


def members_of(name, kind):
    yield " < ".join([name, *(base.__name__ for base in kind.__mro__[1:] if is_error(base))])
    if name in MADE_BY_USERS:
        yield from arguments_of(name, kind)
    members = {member for base in kind.__mro__ if is_ours(base) for member in own_members(base)}
    for member in sorted(members):
        if member.startswith("_") or f"{name}.{member}" in FOR_OUR_OWN_USE:
            continue
        if inspect.isfunction(method := getattr(kind, member, None)):
            yield from arguments_of(f"{name}.{member}", method)
        else:
            yield f"{name}.{member}"


def is_error(kind):
    return issubclass(kind, Exception)


def is_ours(kind):
    return kind.__module__.startswith("shopwright")


def own_members(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return {*vars(kind), *inspect.get_annotations(kind), *(field.name for field in fields)}


def surface():
    for name in shopwright.__all__:
        thing = getattr(shopwright, name)
        yield from (members_of if inspect.isclass(thing) else arguments_of)(name, thing)
    for name, command in get_command(app).commands.items():
        yield f"shopwright {name}"
        for place, parameter in enumerate(command.params):
            default = " required" if parameter.required else f" = {parameter.default}"
            for flag in parameter.opts:
                word = flag if flag.startswith("-") else f"argument {place}"
                yield f"shopwright {name} {word}{default}"
    choices = {"method": METHODS, "objective": OBJECTIVES, "layout": LAYOUTS}
    for kind, names in (choices | {"shape": (*SHAPES, *PRESETS)}).items():
        yield from (f"{kind} {name}" for name in names)


def test_the_public_surface_is_the_recorded_one():
    recorded, present = set(SURFACE.read_text("utf-8").splitlines()), set(surface())
    # An argument that was required may gain a default.
    still_taken = present | {re.sub(r"=.*\)$", ")", line) for line in present}
    assert sorted(recorded - still_taken) == [], "users' programs would break"
    assert sorted(present - recorded) == [], "if these are meant to be public, record them"
