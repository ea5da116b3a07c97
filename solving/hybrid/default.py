"""The `hybrid` method: the memetic search, with CP-SAT borrowing cores where it can help."""

from ...heuristics.memetic.bounds.pricing import Pricing
from ...heuristics.memetic.search import PriorityBreeder
from ...heuristics.memetic.team import Team
from ...heuristics.memetic.warm_up import load_kernels
from ...runs.run import Run
from .exact_turns import ExactTurns


def solve_hybrid(run: Run) -> None:
    load_kernels(run)
    team = Team(run)
    team.work(PriorityBreeder(team), Pricing(team).take_turn, ExactTurns(run).take_turn)
