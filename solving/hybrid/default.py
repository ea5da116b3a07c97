"""The `hybrid` method: the memetic search, with CP-SAT borrowing cores where it can help."""

from ...heuristics.memetic.bounds.pricing import Pricing
from ...heuristics.memetic.search import PriorityBreeder
from ...heuristics.memetic.warm_up import ready_team
from ...runs.run import Run
from .exact_turns import ExactTurns, work_while_compiling


def solve_hybrid(run: Run) -> None:
    if team := ready_team(run, meanwhile=[work_while_compiling]):
        team.work(PriorityBreeder(team), Pricing(team).take_turn, ExactTurns(run).take_turn)
