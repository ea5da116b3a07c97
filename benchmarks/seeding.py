"""Each genetic algorithm's mean makespan gap, with and without seeds from CP-SAT, in equal time.

Run it as `python -m benchmarks.seeding`. Every run has one core and the same time limit, which
includes the seeding. The gap is to the best bound that CP-SAT or any run has proved.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from statistics import mean
from typing import NamedTuple

import shopwright

METHODS = ("moga", "moon-kim-gen", "mhga", "gast", "ahga", "ga", "ga-ddp")
PROBLEMS = ("zhang-gen-17", "yun-kim-20x10")
UNTIL_THE_TIME_IS_UP = {"generations": 10**9}


class Trial(NamedTuple):
    problem: str
    method: str
    seeded: bool
    seed: int
    seconds: float


class Outcome(NamedTuple):
    makespan: float | None
    bound: float


def run(trial: Trial) -> Outcome:
    result = shopwright.solve(
        shopwright.read(trial.problem),
        method=trial.method,
        objective="makespan",
        time_limit=trial.seconds,
        workers=1,
        seed=trial.seed,
        seed_from_cp=trial.seeded,
        parameters=UNTIL_THE_TIME_IS_UP,
    )
    return outcome_of(result)


def outcome_of(result: shopwright.Result) -> Outcome:
    makespan = float(result.objectives["makespan"]) if result.schedule else None
    return Outcome(makespan, float(result.bounds["makespan"]))


def reference(problem: str, seconds: float) -> Outcome:
    shop = shopwright.read(problem)
    return outcome_of(shopwright.solve(shop, method="cp", objective="makespan", time_limit=seconds))


def mean_gap(outcomes: list[Outcome], bound: float) -> str:
    gaps = [outcome.makespan / bound - 1 for outcome in outcomes if outcome.makespan is not None]
    if not gaps:
        return "no schedule"
    missing = len(outcomes) - len(gaps)
    return f"{mean(gaps):.1%}" + (f" ({missing} without a schedule)" if missing else "")


def table(outcomes: dict[Trial, Outcome], references: dict[str, Outcome]) -> str:
    lines = ["| Problem | Gap to | Method | Plain | Seeded |", "|---|---|---|---|---|"]
    for problem, exact in references.items():
        own = {trial: outcome for trial, outcome in outcomes.items() if trial.problem == problem}
        known = [exact, *own.values()]
        bound = max(outcome.bound for outcome in known)
        kind = "optimum" if any(outcome.makespan == bound for outcome in known) else "bound"
        for method in METHODS:
            plain, seeded = (
                mean_gap([own[t] for t in own if (t.method, t.seeded) == (method, flag)], bound)
                for flag in (False, True)
            )
            lines.append(f"| {problem} | {kind} {bound:g} | `{method}` | {plain} | {seeded} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=PROBLEMS)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--seconds", type=float, default=1.2, help="for each run")
    parser.add_argument("--bound-seconds", type=float, default=12, help="for each problem's bound")
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()

    references = {name: reference(name, options.bound_seconds) for name in options.problems}
    grid = product(options.problems, METHODS, (False, True), range(options.seeds))
    trials = [Trial(name, how, seeded, seed, options.seconds) for name, how, seeded, seed in grid]
    with ProcessPoolExecutor(options.processes, get_context("spawn")) as pool:
        outcomes = dict(zip(trials, pool.map(run, trials), strict=True))
    print(f"Mean gap over {options.seeds} seeds, {options.seconds:g} s on one core for each run.\n")
    print(table(outcomes, references))


if __name__ == "__main__":
    main()
