"""Other solvers to measure beside Shopwright."""

import shlex
import subprocess
from pathlib import Path
from typing import NamedTuple

import shopwright
from shopwright.instances.numbers import Number
from shopwright.instances.shop.indexing import index_problem
from shopwright.solving.unfit import unfit_work

from .peer_limits import obstacles

PEER = "pyjobshop"


class CannotStateError(Exception):
    """The problem has a rule or an objective that the peer's model lacks."""


class Answer(NamedTuple):
    schedule: shopwright.Schedule | None = None
    bound: Number | None = None  # on the first objective


def run_pyjobshop(problem: shopwright.Problem, seconds: float, workers: int, seed: int) -> Answer:
    shop = index_problem(problem)
    if obstacle := next(obstacles(shop), None):
        raise CannotStateError(obstacle)
    # PyJobShop takes these infeasible problems for bad input.
    if unfit_work(shop) or any(
        job.deadline is not None and job.deadline < job.release for job in shop.jobs
    ):
        return Answer()

    from .peer_model import PeerModel  # needs the extra `benchmark`

    peer = PeerModel(shop)
    result = peer.model.solve(
        time_limit=seconds, display=False, num_workers=workers, random_seed=seed
    )
    if not result.best.tasks:
        return Answer()
    bound = round(result.lower_bound) * shop.unit(shop.objectives[0])
    return Answer(shop.to_schedule(peer.plan(result.best)), bound)


def run_command(command: str, path: Path, seconds: float) -> float:
    """Call `COMMAND SECONDS FILE`, which prints the file and then its value."""
    arguments = [*shlex.split(command), str(seconds), str(path)]
    printed = subprocess.run(arguments, check=True, capture_output=True, text=True).stdout
    return float(printed.strip().removeprefix(str(path)).split()[0])
