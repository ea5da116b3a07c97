"""Zhang and Gen's Tables 8 and 9."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...instances.formats.reading import read
from ...instances.generators import generate
from ...instances.problem import Operation, Problem
from ..tables import Table
from .bench import Bench, Exhibits
from .rows import Row, beside_paper, on_stand_ins, printed_schedule
from .verdicts import NOT_REPRODUCIBLE

_SETTINGS = ("Problem", "Generations x population")
_METHODS = ("Problem", "Method")


def exhibits(bench: Bench, paper: Mapping[str, Any]) -> Exhibits:
    sample, seeds = paper["sample"], bench.budget
    printed, unprinted = paper["printed"], paper["unprinted"]
    table8, table9 = _rows(bench, read(printed["problem"]), printed, seeds.medium_runs)
    generated8, generated9 = [], []
    for entry in bench.some(unprinted):
        problem = bench.stand_ins[entry["stand_in"]] = _stand_in(entry["stand_in"])
        rows8, rows9 = _rows(bench, problem, entry, seeds.few_runs)
        generated8 += rows8
        generated9 += rows9
    optimum = bench.default(read(sample["problem"]))
    return {
        "example": partial(printed_schedule, sample["problem"], tuple(sample["values"]), optimum),
        "table-8": partial(
            beside_paper,
            _SETTINGS,
            table8,
            "Table 8: moga's makespan by generations and population",
        ),
        "table-9": partial(
            beside_paper,
            _METHODS,
            table9,
            "Table 9: the makespans of moga and moon-kim-gen",
            "Both run with the largest setting of Table 8. The bound on moon-kim-gen is for "
            "schedules that use only each operation's fastest machines, as that method does.",
        ),
        "unprinted": partial(_unprinted, unprinted),
        "table-8-generated": partial(
            on_stand_ins, _SETTINGS, generated8, "Table 8's experiment on generated stand-ins"
        ),
        "table-9-generated": partial(
            on_stand_ins,
            _METHODS,
            generated9,
            "Table 9's experiment on generated stand-ins",
            "Their machines have no max_load, which moon-kim-gen could not honour.",
        ),
    }


def _rows(
    bench: Bench, problem: Problem, entry: Mapping[str, Any], seeds: int
) -> tuple[list[Row], list[Row]]:
    """The problem's rows of Table 8, and of Table 9, which has Table 8's largest setting."""
    default, is_printed = bench.default(problem), "problem" in entry

    def row(label: str, method: str, generations: int, population: int, makespan: int) -> Row:
        is_restricted = is_printed and method == "moon-kim-gen"
        return Row(
            [problem.name, label],
            printed=(makespan,) if is_printed else (),
            ours=bench.method(
                problem, method, seeds, generations=generations, population=population
            ),
            default=default,
            proofs=[bench.default(on_fastest_machines(problem))] if is_restricted else (),
        )

    generations, population, _ = entry["table8"][-1]
    return (
        [row(f"{at[0]} x {at[1]}", "moga", *at) for at in entry["table8"]],
        [row(name, name, generations, population, at) for name, at in entry["table9"].items()],
    )


def _unprinted(entries: Sequence[Mapping[str, Any]]) -> Table:
    rows = [
        [
            entry["operations"],
            ", ".join(str(makespan) for _, _, makespan in entry["table8"]),
            *entry["table9"].values(),
            NOT_REPRODUCIBLE,
        ]
        for entry in entries
    ]
    methods = [f"Table 9: {method}" for method in entries[0]["table9"]]
    columns = ["Operations", "Table 8, by setting", *methods, "Verdict"]
    return Table(columns, rows, "Tables 8 and 9: the paper's makespans on its other problems")


def _stand_in(preset: str) -> Problem:
    problem = generate(preset)
    machines = tuple(replace(machine, max_load=None) for machine in problem.machines)
    return replace(problem, name=preset, machines=machines)


def on_fastest_machines(problem: Problem) -> Problem:
    """Each operation keeps only its fastest modes, all of them where they tie."""

    def fastest(operation: Operation, quantity: int) -> Operation:
        durations = [mode.setup + quantity * mode.time for mode in operation.modes]
        pairs = zip(operation.modes, durations, strict=True)
        return replace(operation, modes=tuple(at for at, time in pairs if time == min(durations)))

    jobs = tuple(
        replace(job, operations=tuple(fastest(step, job.quantity) for step in job.operations))
        for job in problem.jobs
    )
    return replace(problem, name=f"{problem.name}-fastest", jobs=jobs)
