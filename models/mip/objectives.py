"""Completions, a variable for each objective's value, and the load rows that bound the makespan."""

from collections.abc import Sequence
from functools import cached_property

import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from ...validation.bounds import shortest_tails
from .capacities import Pool
from .changeovers import Changeovers
from .variables import Key, Term, Variables


class Objectives:
    """`values[level]` is at least the objective's value, in a solver's whole units."""

    def __init__(self, variables: Variables, names: Sequence[str]) -> None:
        self._variables = variables
        self._earliness_counts = "earliness_tardiness" in names
        self.completion = [self._complete(job) for job in range(len(variables.shop.jobs))]
        self.values = [self._value(name) for name in names]

    def _complete(self, number: int) -> Term:
        variables, windows = self._variables, self._variables.windows
        job = variables.shop.jobs[number]
        latest = windows.latest_completion[number]
        completion = variables.variable(
            "completion", (job.id,), windows.earliest_completion[number], latest
        )
        available = {
            last: variables.end[last] + variables.shop.operations[last].transfer_time
            for last in job.last_operations
        }
        if len(available) == 1:
            (last,) = available
            variables.require("completes", variables.keys[last], completion == available[last])
            return completion
        for last, time in available.items():
            variables.require("completes", variables.keys[last], completion >= time)
        # Where a late completion can pay, it must be one that an operation really has.
        if variables.extensible or (self._earliness_counts and job.earliness_weight):
            is_last = {
                last: variables.binary("is_last", variables.keys[last]) for last in available
            }
            variables.require("one_is_last", (job.id,), sum(is_last.values()) == 1)
            for last, time in available.items():
                big_m = latest - windows.earliest_start[last]
                relation = completion <= time + big_m * (1 - is_last[last])
                variables.require("completes_with_last", variables.keys[last], relation)
        return completion

    def _value(self, name: str) -> Term:
        parts = self._parts(name)
        ranges = [_range_of(part) for part in parts.values()]
        lower = max([0, *(low for low, _ in ranges)])
        upper = max([lower, *(high for _, high in ranges)])
        value = self._variables.variable("objective_value", (name,), lower, upper, pyo.Integers)
        for key, part in parts.items():
            self._variables.require(name, key, value >= part)
        return value

    def _parts(self, name: str) -> dict[Key, Term]:
        """The objective is the largest of these."""
        variables, shop = self._variables, self._variables.shop
        completions = list(zip(shop.jobs, self.completion, strict=True))
        if name == "makespan":
            return {(job.id,): end for job, end in completions}
        if name == "max_tardiness":
            return {(job.id,): end - job.due for job, end in completions if job.due is not None}
        if name == "max_workload":
            return {(m.id,): variables.load(number) for number, m in enumerate(shop.machines)}
        if name == "total_workload":
            total = sum(map(variables.load, range(len(shop.machines))))
        elif name == "flow_time":
            total = sum(end - job.release for job, end in completions)
        elif name == "tardiness":
            total = self._cost_of_lateness
        else:
            total = self._cost_of_lateness + self._cost_of_earliness()
        return {("total",): total}

    @cached_property
    def _cost_of_lateness(self) -> Term:
        return sum(
            job.tardiness_weight * self._excess("late", job.id, end - job.due)
            for job, end in zip(self._variables.shop.jobs, self.completion, strict=True)
            if job.tardiness_weight
        )

    def _cost_of_earliness(self) -> Term:
        return sum(
            job.earliness_weight * self._excess("early", job.id, job.due - end)
            for job, end in zip(self._variables.shop.jobs, self.completion, strict=True)
            if job.earliness_weight
        )

    def _excess(self, name: str, job: str, difference: Term) -> Term:
        lower, upper = _range_of(difference)
        excess = self._variables.variable(name, (job,), max(0, lower), max(0, upper))
        self._variables.require(f"{name}_by", (job,), excess >= difference)
        return excess


def _range_of(term: Term) -> tuple[int, int]:
    linear = generate_standard_repn(term)
    ends = [
        sorted((factor * variable.lb, factor * variable.ub))
        for factor, variable in zip(linear.linear_coefs, linear.linear_vars, strict=True)
    ]
    return (
        linear.constant + sum(low for low, _ in ends),
        linear.constant + sum(high for _, high in ends),
    )


def add_load_rows(
    variables: Variables, changeovers: Changeovers, pools: list[Pool], makespan: Term
) -> None:
    """Work takes its time between a head and a tail. The big-M rows alone do not show this."""
    shop, heads = variables.shop, variables.windows.earliest_start
    tails = shortest_tails(shop)

    def span(operations: list[int]) -> Term:
        return makespan - min(heads[o] for o in operations) - min(tails[o] for o in operations)

    for number, machine in enumerate(shop.machines):
        operations = [shop.modes[mode].operation for mode in variables.modes_on[number]]
        if machine.one_at_a_time and operations:
            busy = variables.load(number) + changeovers.between_operations.get(number, 0)
            variables.require("load_fits_makespan", (machine.id,), busy <= span(operations))
    for pool in pools:
        energy = sum(
            amount * shop.modes[mode].duration * variables.chosen(mode)
            for amounts in pool.amounts.values()
            for mode, amount in amounts.items()
        )
        relation = energy <= pool.capacity * span(list(pool.amounts))
        variables.require("energy_fits_makespan", pool.key, relation)
