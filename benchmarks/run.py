"""Run solvers one after another on problem files, check every schedule, and tabulate the gaps.

Run it as `python -m benchmarks.run`. Each run is saved as it ends, and the same command again runs
only what is missing.
"""

import argparse
import csv
import json
import sys
import time
from itertools import chain, product
from pathlib import Path

import shopwright
from shopwright.instances.files import replacing, write_text
from shopwright.solving.kernels import compile_ahead, needed_for

from .peers import PEER, CannotStateError, run_command, run_pyjobshop
from .summary import Measurement, chart, class_table, table


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.run", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="holds the problems and, for the gaps, bounds.csv (path, upper)")
    add(
        "problems",
        nargs="+",
        help="patterns in the folder, bundled names, or @FILE that lists them",
    )
    add("--solvers", default="hybrid,cp,pyjobshop", help="our methods, and pyjobshop")
    add("--seconds", default="1,10,60", help="time limits")
    add("--seeds", type=int, default=3)
    add("--peer-seeds", type=int, help="the seeds of pyjobshop, if not as many as --seeds")
    add("--workers", type=int, default=2)
    add("--bounds", type=Path, help="a file to use in place of the folder's bounds.csv")
    add("--beside", metavar="NAME=COMMAND", help="also run COMMAND SECONDS FILE, once for each")
    add("--out", type=Path, default=Path("benchmark-results"))
    return parser.parse_args(arguments)


def problem_names(folder: Path, pattern: str) -> list[str]:
    if pattern.startswith("@"):
        return (folder / pattern[1:]).read_text().split()
    return sorted(path.relative_to(folder).as_posix() for path in folder.glob(pattern)) or [pattern]


def class_name(pattern: str) -> str:
    return pattern[1:].removesuffix(".txt") if pattern.startswith("@") else pattern


def entrants(options: argparse.Namespace) -> list[tuple[str, int]]:
    """Each solver with each of its seeds."""
    seeds = dict.fromkeys(options.solvers.split(","), options.seeds)
    if PEER in seeds and options.peer_seeds is not None:
        seeds[PEER] = options.peer_seeds
    if options.beside:
        seeds[options.beside.partition("=")[0]] = 1
    return [(solver, seed) for solver, count in seeds.items() for seed in range(count)]


def best_known_values(path: Path) -> dict[str, float]:
    if not path.exists():
        return {}
    with path.open(newline="") as file:
        return {row["path"]: float(row["upper"]) for row in csv.DictReader(file) if row["upper"]}


def measure(
    options: argparse.Namespace, name: str, solver: str, limit: float, seed: int
) -> tuple[Measurement, shopwright.Schedule | None]:
    path = options.folder / name
    label, _, command = (options.beside or "").partition("=")
    if solver == label:
        return Measurement(
            name, solver, limit, seed, run_command(command, path, limit), False, None
        ), None
    problem = shopwright.read(path if path.exists() else name)
    compile_ahead(needed_for(problem, solver))  # or CP-SAT would use the wait, off the clock
    began, first = time.monotonic(), problem.objective[0]
    if solver == PEER:
        try:
            schedule, bound = run_pyjobshop(problem, limit, options.workers, seed)
        except CannotStateError as obstacle:
            print(f"{name}: {solver} cannot state {obstacle}", file=sys.stderr)
            return Measurement(name, solver, limit, seed, None, False, None, stated=False), None
    else:
        result = shopwright.solve(
            problem, method=solver, time_limit=limit, workers=options.workers, seed=seed
        )
        schedule, bound = result.schedule, result.bounds.get(first)
    seconds, value = time.monotonic() - began, None
    if schedule:
        verification = shopwright.verify(problem, schedule)
        if not verification:
            sys.exit(f"{solver} on {name}: {verification.violations[0].message}")
        value = verification.objectives[first]
    proven = value is not None and value == bound
    reached, lower = (None if number is None else float(number) for number in (value, bound))
    return Measurement(name, solver, limit, seed, reached, proven, seconds, lower), schedule


def warm_up(options: argparse.Namespace, solvers: list[str]) -> None:
    """Imports and compiling are reported apart from the runs."""
    for solver in solvers:
        began = time.monotonic()
        measure(options, "yun-kim-3x3", solver, 1, 0)
        print(f"{solver}: the first call took {time.monotonic() - began:.1f} s", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    options = parse(arguments)
    classes = {class_name(each): problem_names(options.folder, each) for each in options.problems}
    names = list(chain(*classes.values()))
    best_known = best_known_values(options.bounds or options.folder / "bounds.csv")
    options.out.mkdir(parents=True, exist_ok=True)
    saved = options.out / "runs.json"
    runs = [Measurement(**run) for run in json.loads(saved.read_text())] if saved.exists() else []
    warm_up(options, options.solvers.split(","))
    limits = map(float, options.seconds.split(","))
    # Solvers alternate on each problem, so that a slow spell of the machine hits them alike.
    for limit, name, (solver, seed) in product(limits, names, entrants(options)):
        if any(run[:4] == (name, solver, limit, seed) for run in runs):
            continue
        run, schedule = measure(options, name, solver, limit, seed)
        print(f"{name} {solver} {limit:g} s, seed {seed}: {run.value}", file=sys.stderr)
        if schedule and run.value is not None and run.value < best_known.get(name, 0):
            shopwright.write(schedule, options.out / f"{Path(name).stem}-{run.value:.12g}.json")
        runs.append(run)
        write_text(saved, json.dumps([run._asdict() for run in runs]))
    runs = [run for run in runs if run.problem in names]
    write_text(options.out / "table.md", table(runs, best_known))
    write_text(options.out / "classes.md", class_table(runs, best_known, classes))
    if any(name in best_known for name in names):
        with replacing(options.out / "gaps.png") as draft:
            chart(runs, best_known).savefig(draft, dpi=130)
    print(table(runs, best_known), class_table(runs, best_known, classes), sep="\n")


if __name__ == "__main__":
    main()
