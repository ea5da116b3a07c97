import pytest

from shopwright import SolverError, solve
from shopwright.models.cp import steps


def test_a_parameter_that_cp_sat_does_not_know_is_an_error(monkeypatch):
    monkeypatch.setattr(steps, "strategy", lambda *_: "num_workers: 1 renamed_since: true")
    with pytest.raises(SolverError, match=r"does not take the parameters .*renamed_since"):
        solve("zhang-gen-10", method="cp")
