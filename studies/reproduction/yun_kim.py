"""Yun and Kim's Tables 5 and 7, and the schedule of their Figure 11."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from ...heuristics.papers.parameters import Evolution
from ...instances.formats.reading import read
from ...solving.paper_methods import paper_parameters
from .bench import Bench, Exhibits
from .rows import Row, beside_paper, printed_schedule

_TRIPLES = "Values are makespan / flow time / tardiness, in priority order."
_METHODS = ("Problem", "Method")
# On larger problems one run of Table 7 takes up to a minute.
_JOBS_OF_A_SHORT_RUN = 10


def exhibits(bench: Bench, paper: Mapping[str, Any]) -> Exhibits:
    sample, table5, figure = paper["sample"], paper["table5"], paper["figure11"]
    optimum = bench.default(read(sample["problem"]))
    five = [
        _row(bench, table5["problem"], method, values, bench.budget.short_runs)
        for method, values in table5["values"].items()
    ]
    best = _row(
        bench, figure["problem"], figure["method"], figure["values"], bench.budget.medium_runs
    )
    table7 = [row for entry in bench.some(paper["table7"]) for row in _table7(bench, entry)]
    return {
        "example": partial(printed_schedule, sample["problem"], tuple(sample["values"]), optimum),
        "table-5": partial(
            beside_paper,
            _METHODS,
            five,
            "Table 5: five methods on Example 1",
            "Values are makespan / flow time, in priority order. sap and ddp draw no random "
            "numbers, and run once.",
        ),
        "figure-11": partial(
            beside_paper, _METHODS, [best], "Figure 11: the best schedule of Example 2", _TRIPLES
        ),
        "table-7": partial(
            beside_paper,
            ("Problem", "Method", "Setting"),
            table7,
            "Table 7: ga and ahga on Example 2",
            f"{_TRIPLES} A setting is generations x population. "
            f"The paper gives the best of {paper['runs']} runs.",
        ),
    }


def _row(bench: Bench, name: str, method: str, printed: list[int], seeds: int) -> Row:
    problem = read(name)
    is_random = isinstance(paper_parameters(method, {}), Evolution)
    ours = bench.method(problem, method, seeds if is_random else 1)
    return Row([name, method], printed=tuple(printed), ours=ours, default=bench.default(problem))


def _table7(bench: Bench, entry: Mapping[str, Any]) -> list[Row]:
    problem, budget = read(entry["problem"]), bench.budget
    seeds = budget.few_runs if len(problem.jobs) <= _JOBS_OF_A_SHORT_RUN else budget.long_runs
    default, least_flow = bench.default(problem), bench.default(problem, ["flow_time"])
    return [
        Row(
            [problem.name, method, f"{row['generations']} x {row['population']}"],
            printed=tuple(row[method]),
            ours=bench.method(
                problem, method, seeds, generations=row["generations"], population=row["population"]
            ),
            default=default,
            proofs=[least_flow],
        )
        for method in ("ga", "ahga")
        for row in entry["rows"]
    ]
