"""Completions, a variable for each objective's value, and the load rows that bound the makespan."""

from collections.abc import Mapping, Sequence

import pyomo.environ as pyo

from ...instances.objectives import OBJECTIVES, JobCost, Objective
from ...instances.shop import ShopJob
from .variables import Key, Term, Variables, range_of


class Objectives:
    """`values[level]` is at least the objective's value, in a solver's whole units."""

    def __init__(self, variables: Variables, levels: Sequence[str]) -> None:
        self._variables = variables
        names = dict.fromkeys(t.name for level in levels for t in variables.shop.terms(level))
        self._job_costs = [of_job for name in names if (of_job := OBJECTIVES[name].of_job)]
        self._excess: dict[tuple[str, Key], Term] = {}
        self.completion = [self._complete(job) for job in range(len(variables.shop.jobs))]
        self._terms = {name: self._value(name, self._parts(OBJECTIVES[name])) for name in names}
        self.values = [self._level(level) for level in levels]
        if "makespan" in names:
            _add_load_rows(variables, self._terms["makespan"])

    def _complete(self, number: int) -> Term:
        variables, windows = self._variables, self._variables.windows
        job = variables.shop.jobs[number]
        earliest = windows.earliest_completion[number]
        latest = max(earliest, windows.latest_completion[number])
        completion = variables.variable("completion", (job.id,), earliest, latest)
        available = variables.available(number)
        if len(available) == 1:
            (last,) = available
            variables.require("completes", variables.keys[last], completion == available[last])
            return completion
        for last, time in available.items():
            variables.require("completes", variables.keys[last], completion >= time)
        # Where a late completion can pay, it must be one that an operation really has.
        if variables.extensible or any(of_job(job).early for of_job in self._job_costs):
            is_last = {
                last: variables.binary("is_last", variables.keys[last]) for last in available
            }
            variables.require("one_is_last", (job.id,), sum(is_last.values()) == 1)
            for last, time in available.items():
                big_m = latest - windows.earliest_start[last]
                relation = completion <= time + big_m * (1 - is_last[last])
                variables.require("completes_with_last", variables.keys[last], relation)
        return completion

    def _level(self, level: str) -> Term:
        if level in self._terms:
            return self._terms[level]
        terms = self._variables.shop.terms(level)
        total = sum(term.weight * self._terms[term.name] for term in terms)
        return self._value(level, {(level,): total})

    def _value(self, name: str, parts: Mapping[Key, Term]) -> Term:
        ranges = [range_of(part) for part in parts.values()]
        lower = max([0, *(low for low, _ in ranges)])
        upper = max([lower, *(high for _, high in ranges)])
        value = self._variables.variable("objective_value", (name,), lower, upper, pyo.Integers)
        for key, part in parts.items():
            self._variables.require(name if name in OBJECTIVES else "weighted", key, value >= part)
        return value

    def _parts(self, objective: Objective) -> dict[Key, Term]:
        """The objective is the largest of these."""
        variables, shop = self._variables, self._variables.shop
        parts: dict[Key, Term] = {}
        if objective.of_job:
            for job, completion in zip(shop.jobs, self.completion, strict=True):
                parts[job.id,] = self._cost(job, objective.of_job(job), completion)
        elif objective.of_changeovers:
            parts = {variables.mode_key(m): time for m, time in variables.own_changeovers.items()}
        else:
            assert objective.of_mode
            for number, machine in enumerate(shop.machines):
                parts[machine.id,] = variables.load(number, objective.of_mode)
        return {("total",): sum(parts.values())} if objective.is_sum else parts

    def _cost(self, job: ShopJob, cost: JobCost, completion: Term) -> Term:
        over, total = completion - cost.target, 0
        # Users' rows may name `late[job]` and `early[job]`, which count from the due date.
        key = (job.id,) if cost.target == job.due else (job.id, cost.target)
        for name, weight, time in (("late", cost.late, over), ("early", cost.early, -over)):
            lower, upper = range_of(time)
            if weight and (lower < 0 or cost.target == job.due) and (name, key) not in self._excess:
                excess = self._variables.variable(name, key, max(0, lower), max(0, upper))
                self._variables.require(f"{name}_by", key, excess >= time)
                self._excess[name, key] = excess
                self._bound_on_grid(job, name, key, excess, JobCost(cost.target, **{name: 1}))
            total += weight * self._excess.get((name, key), time) if weight else 0
        if cost.missed and (most := range_of(over)[1]) > 0:
            missed = self._variables.binary("is_late", key)
            self._variables.require("on_time_unless_late", key, over <= most * missed)
            self._bound_on_grid(job, "is_late", key, missed, JobCost(cost.target, missed=1))
            total += cost.missed * missed
        return total

    def _bound_on_grid(self, job: ShopJob, name: str, key: Key, value: Term, cost: JobCost) -> None:
        """Implied, but stronger: the mean of the ends' costs is above the cost of their mean."""
        variables = self._variables
        if not variables.grid or (cost.early and len(job.last_operations) > 1):
            return
        for last in job.last_operations:
            operation = variables.shop.operations[last]
            if operation.skip is not None:
                continue
            least = sum(
                way.weighted([cost.at(end + operation.transfer_time) for end in way.ends])
                for way in variables.grid.ways[last]
            )
            variables.require(f"{name}_on_grid", (*key, operation.id), value >= least)


def _add_load_rows(variables: Variables, makespan: Term) -> None:
    """Work takes its time between a head and a tail. The big-M rows alone do not show this."""
    shop, heads, tails = variables.shop, variables.windows.earliest_start, variables.windows.tail

    def add(name: str, key: Key, capacity: int, amounts: Mapping[int, int], extra: Term) -> None:
        work = sum(n * shop.modes[m].duration * variables.chosen(m) for m, n in amounts.items())
        users = [shop.modes[mode].operation for mode in amounts]
        span = makespan - min(heads[user] for user in users) - min(tails[user] for user in users)
        variables.require(name, key, work + extra <= capacity * span)

    for number, machine in enumerate(shop.machines):
        if machine.one_at_a_time and (modes := dict.fromkeys(variables.modes_on[number], 1)):
            changeovers = variables.changeovers_on.get(number, 0)
            add("load_fits_makespan", (machine.id,), 1, modes, changeovers)
    for pool in variables.pools:
        add("energy_fits_makespan", pool.key, pool.capacity, pool.amounts, 0)
