from dataclasses import fields, replace

import pytest

import shopwright
from shopwright import InputError, Machine
from shopwright.heuristics.memetic.strategy import STRATEGIES
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.rules import RULES, Takes
from shopwright.solving import declarations
from tests.support.parts import job, shop_with, step

PROBLEM = shop_with(job("J", step("a")), machines=[Machine("M", downtime=[(1, 2)])])


@pytest.mark.parametrize("method", declarations.TAKES)
def test_a_method_refuses_a_rule_or_an_objective_that_it_has_not_declared(method, monkeypatch):
    takes = declarations.TAKES[method]
    rules = [rule for rule in takes.rules if rule != "downtime"]
    monkeypatch.setitem(declarations.TAKES, method, takes._replace(rules=rules))
    with pytest.raises(InputError, match=f"'M': {method} cannot honour the rule 'downtime'"):
        shopwright.solve(PROBLEM, method=method)
    monkeypatch.setitem(declarations.TAKES, method, takes._replace(objectives=["makespan"]))
    with pytest.raises(InputError, match="cannot minimise 'flow_time'"):
        shopwright.solve(PROBLEM, method=method, objective="makespan,flow_time")


def test_a_field_that_belongs_to_no_rule_is_refused(monkeypatch):
    assert "plant" in {field.name for field in fields(Machine)}
    monkeypatch.setitem(RULES, "precedence", ("after",))
    problem = replace(PROBLEM, machines=[Machine("M", plant="north")])
    with pytest.raises(InputError, match="cannot honour the rule 'plant'"):
        Takes(RULES, OBJECTIVES).require("new", problem)


def test_the_search_has_a_strategy_for_each_objective_that_it_declares():
    assert set(declarations.TAKES["memetic"].objectives) == set(STRATEGIES)


@pytest.mark.parametrize("rule", RULES)
def test_the_timing_core_has_a_file_for_each_rule(rule):
    assert __import__(f"shopwright.heuristics.timing.{rule}")
