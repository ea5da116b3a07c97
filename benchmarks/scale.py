"""Measure how reading, checking, solving and reporting grow with the size of a problem.

Run it as `python -m benchmarks.scale`. Each stage runs in a new process, so that the peak memory is
its own, with the problem and the schedule that it works on. Loading libraries is not timed.
"""

import argparse
import pickle
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import shopwright
from shopwright.instances.formats.writing import write_problem

_WARM_UP_OPERATIONS = 20
_LONGEST_WAIT = 600


class Case(NamedTuple):
    folder: Path
    shape: str
    operations: int
    time_limit: float
    workers: int

    def path(self, name: str) -> Path:
        return self.folder / f"{self.operations}-{name}"

    def load(self, name: str) -> Any:
        return pickle.loads(self.path(name).read_bytes())


class Figure(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


# A stage loads what it needs, and gives the work to be timed. Work may return its own seconds.
Work = Callable[[], object]


def prepare(case: Case, suffixes: list[str], solved: bool) -> None:
    problem = shopwright.generate(case.shape, operations=case.operations)
    case.path("problem").write_bytes(pickle.dumps(problem))
    for suffix in suffixes:
        write_problem(problem, case.path(f"problem{suffix}"), drop_rules=True)
    if solved:
        case.path("result").write_bytes(pickle.dumps(_first_schedule(case, problem)))


def compile_for(case: Case) -> None:
    """Imported late, to stay out of the memory of the stages that do not solve."""
    from shopwright.solving.kernels import compile_ahead, needed_for

    compile_ahead(needed_for(case.load("problem")))


def _first_schedule(case: Case, problem: shopwright.Problem) -> shopwright.Result:
    def stop_once_found(progress: shopwright.Progress) -> None:
        if progress.objectives:
            raise KeyboardInterrupt

    return shopwright.solve(
        problem, time_limit=_LONGEST_WAIT, workers=case.workers, progress=stop_once_found
    )


def reading(suffix: str, case: Case) -> Work:
    return partial(shopwright.read, case.path(f"problem{suffix}"))


def checking(case: Case) -> Work:
    result = case.load("result")
    return partial(shopwright.verify, result.problem, result.schedule)


def first_schedule(case: Case) -> Work:
    problem = case.load("problem")
    return lambda: min(at.seconds for at in _first_schedule(case, problem).history if at.objectives)


def overshoot(case: Case) -> Work:
    problem = case.load("problem")

    def work() -> float:
        began = time.perf_counter()
        shopwright.solve(problem, time_limit=case.time_limit, workers=case.workers)
        return max(0.0, time.perf_counter() - began - case.time_limit)

    return work


def writing(suffix: str, case: Case) -> Work:
    return partial(shopwright.write, case.load("result"), case.path(f"plan{suffix}"))


STAGES: dict[str, Callable[[Case], Work]] = {
    "read.json": partial(reading, ".json"),
    "read.fjs": partial(reading, ".fjs"),
    "read.xlsx": partial(reading, ".xlsx"),
    "check": checking,
    "solve.first": first_schedule,
    "solve.overshoot": overshoot,
    "write.json": partial(writing, ".json"),
    "write.png": partial(writing, ".png"),
    "write.html": partial(writing, ".html"),
    "write.xlsx": partial(writing, ".xlsx"),
}


def measure(stage: str, case: Case) -> Figure:
    STAGES[stage](case._replace(operations=_WARM_UP_OPERATIONS))()
    work = STAGES[stage](case)
    began, cpu_before = time.perf_counter(), time.process_time()
    outcome = work()
    seconds = outcome if isinstance(outcome, float) else time.perf_counter() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    unit = 1 if sys.platform == "darwin" else 1024
    return Figure(seconds, time.process_time() - cpu_before, peak * unit / 1e6)


def table(sizes: list[int], figures: dict[str, list[Figure]]) -> str:
    rows = [["Stage", *(f"{size:,} operations" for size in sizes)], ["---"] * (1 + len(sizes))]
    for stage, row in figures.items():
        rows.append([stage, *(f"{at.seconds:.2f} s, {at.megabytes:,.0f} MB" for at in row)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    add = parser.add_argument
    choices = list(dict.fromkeys([*(stage.partition(".")[0] for stage in STAGES), *STAGES]))
    add("--operations", type=int, nargs="+", default=[1_000, 10_000, 100_000])
    add("--shape", default="flexible", help="a shape of `shopwright generate`")
    add("--stages", nargs="+", choices=choices, default=list(STAGES))
    add("--time-limit", type=float, default=2, help="the limit whose overshoot is measured")
    add("--workers", type=int, default=2)
    return parser.parse_args(arguments)


def main(arguments: list[str] | None = None) -> None:
    options = parse(arguments)
    stages = [stage for stage in STAGES if stage.startswith(tuple(options.stages))]
    suffixes = [stage.removeprefix("read") for stage in stages if stage.startswith("read")]
    solved = any(stage.startswith(("check", "write")) for stage in stages)
    figures: dict[str, list[Figure]] = {stage: [] for stage in stages}
    with (
        TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool,
    ):
        warm_up = Case(
            Path(folder), options.shape, _WARM_UP_OPERATIONS, options.time_limit, options.workers
        )
        pool.submit(prepare, warm_up, suffixes, solved).result()
        for size in options.operations:
            case = warm_up._replace(operations=size)
            pool.submit(prepare, case, suffixes, solved).result()
            if any(stage.startswith("solve") for stage in stages):
                pool.submit(compile_for, case).result()
            for stage in stages:
                figure = pool.submit(measure, stage, case).result()
                figures[stage].append(figure)
                print(
                    f"{size:,} {stage}: {figure.seconds:.2f} s, {figure.cpu_seconds:.2f} s of CPU, "
                    f"{figure.megabytes:,.0f} MB",
                    file=sys.stderr,
                )
    print(table(options.operations, figures))


if __name__ == "__main__":
    main()
