"""The problems and the methods of a comparison, from what a user types."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from ...instances.errors import InputError, shown, unknown
from ...instances.fields import require_unique
from ...instances.files import FilePath
from ...instances.formats.reading import read
from ...instances.problem import Problem
from ...solving.methods import METHODS, PAPER_METHODS
from ...solving.running import with_objective
from ..running.tasks import SEEDED, problem_digest

Source = Problem | FilePath


class Entry(NamedTuple):
    """A problem under a name that no other in the study has, and its file if it has one."""

    name: str
    problem: Problem
    path: Path | None
    digest: str


class Entrant(NamedTuple):
    method: str
    seed_from_cp: bool
    parameters: dict[str, object]


def read_entries(
    sources: Source | Iterable[Source],
    objective: str | Sequence[str] | None,
    **reading: Any,
) -> list[Entry]:
    """A problem that is given twice, under one name, counts once. `reading` goes to `read`."""
    many = isinstance(sources, Iterable) and not isinstance(sources, str)
    entries: dict[tuple[str, str], Entry] = {}
    for source in sources if many else [sources]:  # type: ignore[union-attr]
        path = None
        if isinstance(source, str | os.PathLike):
            path = Path(source).absolute() if Path(source).is_file() else None
            source = read(source, **reading)
        problem = with_objective(source, objective)  # type: ignore[arg-type]
        entry = Entry(problem.name, problem, path, problem_digest(problem))
        entries.setdefault((entry.name, entry.digest), entry)
    if not entries:
        raise InputError("give at least one problem", "problems")
    return _named_apart(list(entries.values()))


def _named_apart(entries: list[Entry]) -> list[Entry]:
    """Namesakes go by the ends of their paths, as edata/la01.fjs, or else by numbers."""
    uses = Counter(entry.name for entry in entries)
    taken = {name for name, times in uses.items() if times == 1}
    named = []
    for entry in entries:
        name = entry.name
        if uses[name] > 1:
            rivals = [other.path for other in entries if other.name == name and other is not entry]
            name = base = _shortest_end(entry.path, rivals) if entry.path else name
            number = 1
            while name in taken:
                number += 1
                name = f"{base} ({number})"
            taken.add(name)
        named.append(entry._replace(name=name))
    return named


def _shortest_end(path: Path, rivals: Sequence[Path | None]) -> str:
    depth = 1
    while depth < len(path.parts) and any(
        rival and rival.parts[-depth:] == path.parts[-depth:] for rival in rivals
    ):
        depth += 1
    return Path(*path.parts[-depth:]).as_posix().encode(errors="replace").decode()


def read_entrants(methods: str | Sequence[str], parameters: Mapping[str, object]) -> list[Entrant]:
    """Methods such as `moga,moga+cp`. A parameter goes to each method that has it."""
    names = [
        str(name).strip() for name in (methods.split(",") if isinstance(methods, str) else methods)
    ]
    if not names:
        raise InputError("give at least one method", "method")
    require_unique("method", names)
    entrants = [Entrant(name.removesuffix(SEEDED), name.endswith(SEEDED), {}) for name in names]
    for entrant in entrants:
        if entrant.method not in METHODS:
            raise unknown("method", entrant.method, METHODS)
    # One method's own value, as in moga.population, comes last and so wins.
    for given in sorted(parameters, key=lambda given: "." in str(given)):
        owner, _, name = str(given).rpartition(".")
        name = name.replace("-", "_")
        meant = [entrant for entrant in entrants if owner in ("", entrant.method)]
        if not meant:
            raise InputError(
                f"{shown(owner)} is not among the methods", f"parameter {shown(given)}"
            )
        known = [_parameter_names(entrant.method) for entrant in meant]
        if not any(known):
            raise InputError("only the papers' genetic algorithms have parameters", "parameters")
        if not any(name in own for own in known):
            raise unknown("parameter", name, sorted(set().union(*known)))
        for entrant, own in zip(meant, known, strict=True):
            if name in own:
                entrant.parameters[name] = parameters[given]
    return entrants


def _parameter_names(method: str) -> set[str]:
    from ...solving.paper_methods import paper_parameters

    return set(asdict(paper_parameters(method, {}))) if method in PAPER_METHODS else set()
