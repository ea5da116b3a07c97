"""The whole cross-check of one problem."""

import traceback
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from ...instances.errors import InputError
from ...instances.problem import Problem
from ...runs.result import ContradictionError, conclude
from ...runs.run import Limits
from ...solving.running import prepare
from .breaking import examine_checker
from .brute_force import TooManyTriesError, best_schedules
from .contenders import Contender, faults
from .costs import Values
from .findings import Disagreement, Findings
from .reading import Reading
from .tiny import crosschecked_problem

_SECONDS = 300.0  # for a method that needs milliseconds: only a hang gets this far
_TRIES = 20_000  # partial schedules: a second or two of brute force
_THREADED_EVERY = 5  # problems; CP-SAT and the search take other paths with several workers


def examine(seed: int, contenders: Iterable[Contender]) -> Findings:
    findings, problem = Findings(problems=1), crosschecked_problem(seed)
    with _blaming("brute force", seed, findings):
        reading = Reading(problem)
        try:
            front = best_schedules(reading, tries=_TRIES)
        except TooManyTriesError:
            return Findings(problems=1, skipped=1)
    if findings.disagreements:
        return findings
    if front:
        with _blaming("checker", seed, findings):
            findings.add(examine_checker(seed, reading, front[min(front)]))
    else:
        findings.infeasible = 1
    for contender in contenders:
        with _blaming(contender.name, seed, findings):
            findings.add(_examine_method(seed, problem, contender, front))
    return findings


def _examine_method(
    seed: int, problem: Problem, contender: Contender, front: Collection[Values]
) -> Findings:
    findings, name = Findings(), contender.name
    try:
        method = contender.load(problem)
    except InputError as error:
        if "cannot honour" in error.cause or "cannot minimise" in error.cause:
            return findings
        raise
    workers = 1 if seed % _THREADED_EVERY else 2
    run = prepare(problem, Limits(_SECONDS, contender.iterations, workers, seed))
    if not run.infeasible_by:
        method(run)
    result = conclude(run, name)
    findings.runs[name] = 1
    findings.optima[name] = int(tuple(result.objectives.values()) == min(front, default=()))
    if fault := next(faults(contender, run, result, front), None):
        findings.disagreements.append(Disagreement(seed, name, fault, {"result": result.to_dict()}))
    return findings


@contextmanager
def _blaming(source: str, seed: int, findings: Findings) -> Iterator[None]:
    """An error is a finding too, such as a kernel's index that is out of bounds."""
    try:
        yield
    except ContradictionError as error:
        findings.disagreements.append(Disagreement(seed, source, str(error), error.evidence))
    except Exception as error:
        message = f"raised {type(error).__name__}: {error}"
        evidence = {"traceback": traceback.format_exc().splitlines()}
        findings.disagreements.append(Disagreement(seed, source, message, evidence))
