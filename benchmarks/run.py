"""Run solvers one after another on problem files, check every schedule, and tabulate the gaps.

Run it as `python -m benchmarks.run`. Each run is saved as it ends, and the same command again runs
only what is missing.
"""

import argparse
import csv
import json
import sys
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import shopwright
from shopwright.instances.files import replacing, write_text

from .peers import run_command, run_pyjobshop
from .summary import Measurement, chart, table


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
    add("--workers", type=int, default=2)
    add("--bounds", type=Path, help="a file to use in place of the folder's bounds.csv")
    add("--beside", metavar="NAME=COMMAND", help="also run COMMAND SECONDS FILE, once for each")
    add("--out", type=Path, default=Path("benchmark-results"))
    return parser.parse_args(arguments)


def problem_names(folder: Path, patterns: list[str]) -> Iterator[str]:
    for pattern in patterns:
        if pattern.startswith("@"):
            yield from (folder / pattern[1:]).read_text().split()
        else:
            found = sorted(path.relative_to(folder).as_posix() for path in folder.glob(pattern))
            yield from found or [pattern]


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
    began, proven = time.monotonic(), False
    if solver == "pyjobshop":
        schedule = run_pyjobshop(problem, limit, options.workers, seed)
    else:
        result = shopwright.solve(
            problem, method=solver, time_limit=limit, workers=options.workers, seed=seed
        )
        first = problem.objective[0]
        schedule = result.schedule
        proven = schedule is not None and result.objectives[first] == result.bounds[first]
    seconds, value = time.monotonic() - began, None
    if schedule:
        verification = shopwright.verify(problem, schedule)
        if not verification:
            sys.exit(f"{solver} on {name}: {verification.violations[0].message}")
        value = float(verification.objectives[problem.objective[0]])
    return Measurement(name, solver, limit, seed, value, proven, seconds), schedule


def warm_up(options: argparse.Namespace, solvers: list[str]) -> None:
    """Imports and compiling are reported apart from the runs."""
    for solver in solvers:
        began = time.monotonic()
        measure(options, "yun-kim-3x3", solver, 1, 0)
        print(f"{solver}: the first call took {time.monotonic() - began:.1f} s", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    options = parse(arguments)
    names = list(problem_names(options.folder, options.problems))
    best_known = best_known_values(options.bounds or options.folder / "bounds.csv")
    solvers = options.solvers.split(",")
    entrants = list(product(solvers, range(options.seeds)))
    if options.beside:
        entrants.append((options.beside.partition("=")[0], 0))
    options.out.mkdir(parents=True, exist_ok=True)
    saved = options.out / "runs.json"
    runs = [Measurement(**run) for run in json.loads(saved.read_text())] if saved.exists() else []
    warm_up(options, solvers)
    limits = map(float, options.seconds.split(","))
    # Solvers alternate on each problem, so that a slow spell of the machine hits them alike.
    for limit, name, (solver, seed) in product(limits, names, entrants):
        if any(run[:4] == (name, solver, limit, seed) for run in runs):
            continue
        run, schedule = measure(options, name, solver, limit, seed)
        print(f"{name} {solver} {limit:g} s, seed {seed}: {run.value}", file=sys.stderr)
        if schedule and run.value is not None and run.value < best_known.get(name, 0):
            shopwright.write(schedule, options.out / f"{Path(name).stem}-{run.value:g}.json")
        runs.append(run)
        write_text(saved, json.dumps([run._asdict() for run in runs]))
    runs = [run for run in runs if run.problem in names]
    write_text(options.out / "table.md", table(runs, best_known))
    if any(name in best_known for name in names):
        with replacing(options.out / "gaps.png") as draft:
            chart(runs, best_known).savefig(draft, dpi=130)
    print(table(runs, best_known))


if __name__ == "__main__":
    main()
