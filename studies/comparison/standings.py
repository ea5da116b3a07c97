"""What all the runs of one problem say together: its best bound and value, and each run's gap."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ...instances.errors import InputError, shown
from ...instances.formats.documents import problem_to_document
from ...instances.numbers import Number, to_text
from ...runs.result import ContradictionError
from ...validation.objectives import states_value
from ..running.records import Record
from .entries import Entry
from .known_values import Known


def gap(value: Number | None, reference: Number | None) -> float | None:
    """`value / reference - 1`. Above a reference of 0 there is no such share."""
    if value is None or reference is None:
        return None
    if value == reference:
        return 0.0
    return float(Fraction(value - reference) / reference) if reference else None


def values_of(records: Sequence[Record]) -> list[Number]:
    return [record.value for record in records if record.value is not None]


@dataclass(frozen=True)
class Standing:
    """`runs` holds each method's records, by seed. All figures are of the first objective."""

    entry: Entry
    runs: Mapping[str, Sequence[Record]]
    known: Known | None = None
    tolerance: Number = 0

    def __post_init__(self) -> None:
        self._require_consistent()

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def objective(self) -> str:
        return self.entry.problem.objective[0]

    @cached_property
    def records(self) -> list[Record]:
        return [record for records in self.runs.values() for record in records]

    @cached_property
    def best(self) -> Number | None:
        return min(values_of(self.records), default=None)

    @cached_property
    def bound(self) -> Number | None:
        return max((run.bound for run in self.records if run.bound is not None), default=None)

    @cached_property
    def best_known(self) -> Number | None:
        return self._unrounded(self.known.upper) if self.known else None

    @cached_property
    def target(self) -> Number | None:
        """Within the tolerance of the best value, ours or known, that no proof rules out."""
        known = None if self._known_is_impossible else self.best_known
        best = min((value for value in (self.best, known) if value is not None), default=None)
        return None if best is None else best * (1 + self.tolerance)

    def is_optimal(self, value: Number | None) -> bool:
        return value is not None and value == self.bound

    def seconds_to_target(self, record: Record) -> float | None:
        if record.value is None or self.target is None or record.value > self.target:
            return None
        # A history's values went through floats, so they are compared as floats.
        moments = (moment for moment in record.history if moment.objectives)
        reached = (
            at for at in moments if float(at.objectives[self.objective]) <= float(self.target)
        )
        return next((moment.seconds for moment in reached), record.seconds)

    def notes(self) -> Iterator[str]:
        if any(record.status == "infeasible" for record in self.records):
            yield f"{self.name} has no feasible schedule."
        if self.known is None or self.best_known is None:
            return
        stated = f"{to_text(self.best_known)} ({self.known.file.name}, line {self.known.line})"
        if self.bound is not None and self._known_is_impossible:
            yield (
                f"{self.name}: the best known value, {stated}, is below the proven bound, "
                f"{to_text(self.bound)}. One of them is wrong, or the row is another problem's."
            )
        elif self.best is not None and self.best < self.best_known:
            yield f"{self.name}: {to_text(self.best)} beats the best known value, {stated}."

    @property
    def _known_is_impossible(self) -> bool:
        return self.best_known is not None and self.best_known < (self.bound or 0)

    def _unrounded(self, stated: Number | None) -> Number | None:
        """A file's 2520.833 means our 2520 5/6."""
        if stated is not None and self.best is not None and states_value(stated, self.best):
            return self.best
        return stated

    def _require_consistent(self) -> None:
        names = self.entry.problem.objective
        found = {
            tuple(run.objectives[n] for n in names): run for run in self.records if run.objectives
        }
        for prover in self.records:
            for witness in found.values():
                if claim := _refuted(prover, witness):
                    raise ContradictionError(
                        f"on {shown(self.name)}, {prover.task.method_name} proved that {claim}; "
                        f"see {prover.path} and {witness.path}",
                        {
                            "runs": [str(prover.path), str(witness.path)],
                            "problem": problem_to_document(self.entry.problem),
                        },
                    )
        lower = self._unrounded(self.known.lower) if self.known else None
        if self.known and lower is not None and self.best is not None and self.best < lower:
            raise InputError(
                f"the lower bound {to_text(lower)} is above a checked schedule of "
                f"{shown(self.name)}, with {self.objective} {to_text(self.best)}; "
                "mend or remove the row, and call again: the runs are saved",
                f"line {self.known.line}",
                str(self.known.file),
            )


def _refuted(prover: Record, witness: Record) -> str:
    """The claim of one run, if any, that the other's schedule shows to be false."""
    but = f"but {witness.task.method_name} gave a checked schedule"
    if prover.status == "infeasible":
        return f"no schedule exists, {but}"
    for name in prover.task.problem.objective:
        value = witness.objectives[name]
        if (bound := prover.bounds.get(name, 0)) > value:
            return f"{name} is at least {to_text(bound)}, {but} with {to_text(value)}"
        # A later bound assumes that this objective is no worse than in the prover's schedule.
        if value > prover.objectives.get(name, value):
            break
    return ""
