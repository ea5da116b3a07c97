"""Other solvers to measure beside Shopwright."""

import shlex
import subprocess
from pathlib import Path

import shopwright


def run_pyjobshop(
    problem: shopwright.Problem, seconds: float, workers: int, seed: int
) -> shopwright.Schedule | None:
    """PyJobShop on a flexible job shop, which may have precedence graphs and changeovers.

    A problem with any other rule would give a schedule that the checker refuses.
    """
    import pyjobshop

    model = pyjobshop.Model()
    machines = {machine.id: model.add_machine() for machine in problem.machines}
    tasks, operations = {}, {}
    for job in problem.jobs:
        peer_job = model.add_job()
        for operation in job.operations:
            operations[job.id, operation.id] = operation
            task = tasks[job.id, operation.id] = model.add_task(peer_job)
            for mode in operation.modes:
                model.add_mode(task, machines[mode.machine], int(mode.time))
    for before, after in shopwright.precedence_graph(problem).edges:
        model.add_end_before_start(tasks[before], tasks[after])
    for machine in problem.machines:
        table = {**problem.changeovers, **machine.changeovers}
        here = {
            key: operation.family or ""
            for key, operation in operations.items()
            if table and any(mode.machine == machine.id for mode in operation.modes)
        }
        for before, family in here.items():
            for after, next_family in here.items():
                if time := table.get(family, {}).get(next_family):
                    model.add_setup_time(
                        machines[machine.id], tasks[before], tasks[after], int(time)
                    )
    result = model.solve(time_limit=seconds, display=False, num_workers=workers, random_seed=seed)
    rows = [
        shopwright.ScheduledOperation(
            *key, problem.machines[task.resources[0]].id, task.start, task.end
        )
        for key, task in zip(tasks, result.best.tasks, strict=False)
    ]
    return shopwright.Schedule(rows) if rows else None


def run_command(command: str, path: Path, seconds: float) -> float:
    """Call `COMMAND SECONDS FILE`, which prints the file and then its value."""
    arguments = [*shlex.split(command), str(seconds), str(path)]
    printed = subprocess.run(arguments, check=True, capture_output=True, text=True).stdout
    return float(printed.strip().removeprefix(str(path)).split()[0])
