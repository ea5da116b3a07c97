"""What Pyomo's interfaces do when time runs out, played by a stand-in."""

from subprocess import TimeoutExpired
from types import SimpleNamespace

import pytest
from pyomo.opt import SolverResults, TerminationCondition

from shopwright import SolverError, mip_model
from shopwright.models.mip.other_solvers import PyomoSolver
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits
from shopwright.solving.running import open_run


def result_when(ending, *, is_late):
    custom = mip_model("yun-kim-3x3", objective="makespan")
    run = open_run(custom._shop, Limits(600))

    def solve(*_, **__):
        if is_late:
            run.limits = Limits(0)
        if isinstance(ending, Exception):
            raise ending
        answer = SolverResults()
        answer.solver.termination_condition = TerminationCondition(ending)
        if ending == "intermediateNonInteger":
            answer.solution.add().variable["no such variable"] = {"Value": 0.5}
        return answer

    solver = PyomoSolver("appsi_highs", {})
    solver._solver = SimpleNamespace(solve=solve)
    custom._mip.solve(run, solver, {})
    return conclude(run, "mip")


@pytest.mark.parametrize(
    "ending",
    [TimeoutExpired("cbc", 3), "maxTimeLimit", "intermediateNonInteger", "other", "infeasible"],
    ids=str,
)
def test_a_time_out_is_unknown(ending):
    result = result_when(ending, is_late=True)
    assert (result.status, result.notes) == ("unknown", ())


def test_a_failure_in_good_time_is_still_told():
    assert "condition 'other'" in result_when("other", is_late=False).notes[0]
    with pytest.raises(SolverError, match="no licence"):
        result_when(RuntimeError("no licence"), is_late=False)
