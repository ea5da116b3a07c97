"""Routes that look like a slip. Each is a valid problem, but hardly the one that was meant."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import shown
from ..problem import Job
from .cells import look_of


class Doubt(NamedTuple):
    operation: str  # the first that is on the route
    text: str
    topic: str


def doubtful_routes(job: Job) -> Iterator[Doubt]:
    firsts: dict[str, str] = {}
    for operation in job.operations:
        if operation.route is not None:
            firsts.setdefault(operation.route, operation.id)
    looks: dict[str, str] = {}
    for route, first in firsts.items():
        if len(firsts) == 1:
            text = (
                f"{shown(route)} is the job's only route, so it is always run; "
                "an operation without a route is on every route"
            )
            yield Doubt(first, text, "only route")
        if (twin := looks.setdefault(look_of(route), route)) != route:
            text = f"{shown(route)} and {shown(twin)} are read as two different routes"
            yield Doubt(first, f"{text}, of which only one is run", "twin routes")
        parts = [part.strip() for part in route.replace(";", ",").split(",")]
        if len(parts) > 1 and any(part in firsts for part in parts):
            text = f"{shown(route)} is read as a route of its own, not as a list of routes"
            yield Doubt(first, text, "listed routes")
