"""Results as short, plain text."""

from typing import TYPE_CHECKING

from ..instances.numbers import to_text
from ..instances.problem import Problem
from ..reports.wording import counted, gap_text, size_text, status_text, values_text
from ..runs.result import Result
from ..validation.checker import Verification
from .console import table
from .plan_summary import plan_lines

if TYPE_CHECKING:
    from ..solving.proofs.claims import Judgement

_VERDICTS = {
    "optimal": "The claimed value is reached, and nothing is better.",
    "improvable": "A checked schedule is better than the claim.",
    "impossible": "No schedule can reach the claim.",
    "open": "The claim is neither proved nor refuted; a longer --time-limit may settle it.",
}


def result_lines(result: Result, subject: str = "Status") -> list[str]:
    ending = "interrupted after " if result.interrupted else ""
    lines = [
        f"{result.problem.name}: {size_text(result.problem)}",
        f"{subject}: {status_text(result)} ({result.method}, {ending}{result.seconds:.1f} s)",
        *_value_lines(result),
    ]
    if result.schedule:
        lines += plan_lines(result.problem, result.schedule, result.changes)
    if result.conflict:
        lines += ["These cannot hold together:", *(f"  {rule}" for rule in result.conflict)]
    return [*lines, *(f"Note: {note}" for note in dict.fromkeys(result.notes))]


def _value_lines(result: Result) -> list[str]:
    rows = []
    for name, bound in result.bounds.items():
        value = result.objectives.get(name)
        rows.append(
            (
                name,
                "none found" if value is None else to_text(value),
                f"bound {to_text(bound)}",
                "" if value is None else f"gap {gap_text(value, bound)}",
            )
        )
    return table(rows, indent="  ")


def verification_lines(problem: Problem, verification: Verification) -> list[str]:
    violations = verification.violations
    if not verification.feasible:
        finding = f"not feasible, {counted(len(violations), 'violation')}"
    else:
        finding = "feasible, but a stated value is wrong" if violations else "feasible"
    lines = [f"{problem.name}: {size_text(problem)}", f"Schedule: {finding}"]
    lines += table(((fault.rule, fault.message) for fault in violations), indent="  ")
    if verification.feasible:
        values = verification.objectives
        names = dict.fromkeys([*problem.objective, *values])
        lines += ["Values:", *table(((name, to_text(values[name])) for name in names), "  ")]
    return lines


def judgement_lines(judgement: "Judgement") -> list[str]:
    heading, *findings = result_lines(judgement.result, "Search")
    lines = [heading, f"Claim: {values_text(judgement.claim)}"]
    lines.append(f"Verdict: {judgement.verdict}. {_VERDICTS[judgement.verdict]}")
    if judgement.verdict in ("open", "impossible") and judgement.result.status != "infeasible":
        upper = "" if judgement.upper is None else f" and at most {to_text(judgement.upper)}"
        lower = to_text(judgement.lower)
        bracket = lower if judgement.lower == judgement.upper else f"at least {lower}{upper}"
        first = judgement.objective == next(iter(judgement.claim))
        opening = "The" if first else "With the earlier values as claimed, the"
        lines.append(f"{opening} best {judgement.objective} is {bracket}.")
    return [*lines, *findings]
