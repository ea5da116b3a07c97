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
    table8 = _table8(bench, read(printed["problem"]), printed, seeds.medium_runs)
    table9 = _table9(bench, read(printed["problem"]), printed, seeds.medium_runs)
    generated8, generated9 = [], []
    for entry in bench.some(unprinted):
        problem = bench.stand_ins[entry["stand_in"]] = _stand_in(entry["stand_in"])
        generated8 += _table8(bench, problem, entry, seeds.few_runs)
        generated9 += _table9(bench, problem, entry, seeds.few_runs)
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


def _table8(bench: Bench, problem: Problem, entry: Mapping[str, Any], seeds: int) -> list[Row]:
    default = bench.default(problem)
    return [
        Row(
            [problem.name, f"{generations} x {population}"],
            printed=(makespan,) if "problem" in entry else (),
            ours=bench.method(
                problem, "moga", seeds, generations=generations, population=population
            ),
            default=default,
        )
        for generations, population, makespan in entry["table8"]
    ]


def _table9(bench: Bench, problem: Problem, entry: Mapping[str, Any], seeds: int) -> list[Row]:
    generations, population, _ = entry["table8"][-1]
    is_printed = "problem" in entry
    proofs = {"moon-kim-gen": [bench.default(on_fastest_machines(problem))]} if is_printed else {}
    return [
        Row(
            [problem.name, method],
            printed=(makespan,) if is_printed else (),
            ours=bench.method(
                problem, method, seeds, generations=generations, population=population
            ),
            default=bench.default(problem),
            proofs=proofs.get(method, ()),
        )
        for method, makespan in entry["table9"].items()
    ]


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
