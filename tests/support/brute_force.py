"""Exact optima and fronts of tiny problems, from the `Problem` alone.

It tries every choice of modes with every order of starts, and puts each operation at the first
time that fits and is not before the previous start. Any schedule, read in its own order, can only
move earlier that way, which harms nothing but for two cases. There every time is tried:

- an operation that may complete a job with a cost for earliness, up to the due date;
- an operation of duration 0 whose row comes before that of one of its predecessors.

Times are whole multiples of the problem's finest step. The checker confirms every answer.
"""

from collections import namedtuple
from fractions import Fraction
from functools import cache
from math import lcm

from shopwright.instances.graphs import precedence_graph
from shopwright.instances.schedule import Schedule, ScheduledOperation
from shopwright.validation.checker import check

Option = namedtuple("Option", "key job operation mode machine duration")
Row = namedtuple("Row", "option start end changeover")


def brute_force(problem):
    """The optimal values in priority order, or None if there is no schedule."""
    return min(_Search(problem, _no_worse_in_order).results(), default=None)


def brute_force_front(problem):
    """The values of all non-dominated schedules."""
    return _Search(problem, _no_worse_in_all).results()


def _no_worse_in_order(one, other):
    return one <= other


def _no_worse_in_all(one, other):
    return all(a <= b for a, b in zip(one, other, strict=True))


def _times(problem):
    for table in (
        problem.transport,
        problem.changeovers,
        *(m.changeovers for m in problem.machines),
    ):
        for row in table.values():
            yield from row.values()
    for machine in problem.machines:
        yield from (machine.ready, machine.max_load or 0, *sum(machine.downtime, ()))
    for job in problem.jobs:
        yield from (job.release, job.deadline or 0, job.due or 0)
        for operation in job.operations:
            yield from (operation.transfer_time, operation.fixed.start if operation.fixed else 0)
            for mode in operation.modes:
                yield from (mode.time, mode.setup)


class _Search:
    def __init__(self, problem, no_worse):
        self.problem, self.no_worse = problem, no_worse
        self.scale = lcm(*(time.denominator for time in _times(problem)))
        self.graph = precedence_graph(problem)
        self.before = {key: list(self.graph.predecessors(key)) for key in self.graph}
        self.after = {key: list(self.graph.successors(key)) for key in self.graph}
        self.options = {
            (job.id, operation.id): list(self.options_of(job, operation))
            for job in problem.jobs
            for operation in job.operations
        }
        self.capacities = {resource.id: resource.capacity for resource in problem.resources}
        longest = max(option.duration for options in self.options.values() for option in options)
        # Each operation adds at most a changeover, a transfer, a transport and its duration.
        latest = self.ticks(max(_times(problem)))
        self.horizon = 2 * latest + len(self.options) * (3 * latest + longest)
        self.rows = {}
        self.found = {}
        self.cost = cache(self.cost)

    def ticks(self, time):
        return time.numerator * self.scale // time.denominator

    def options_of(self, job, operation):
        machines = {machine.id: machine for machine in self.problem.machines}
        for mode in operation.modes:
            if not operation.fixed or operation.fixed.machine == mode.machine:
                duration = self.ticks(mode.setup + job.quantity * mode.time)
                key = (job.id, operation.id)
                yield Option(key, job, operation, mode, machines[mode.machine], duration)

    def results(self):
        self.extend(0)
        return {self.confirmed(values, rows) for values, rows in self.found.items()}

    def confirmed(self, values, rows):
        schedule = Schedule(
            ScheduledOperation(
                *row.option.key,
                row.option.machine.id,
                Fraction(row.start, self.scale),
                Fraction(row.end, self.scale),
            )
            for row in rows
        )
        verification = check(self.problem, schedule)
        assert verification.feasible, verification.violations
        checked = tuple(verification.objectives[name] for name in self.problem.objective)
        assert checked == tuple(Fraction(value) / self.scale for value in values)
        return checked

    def extend(self, now):
        values = self.least_values(now)
        if any(self.no_worse(known, values) for known in self.found):
            return
        if len(self.rows) == len(self.options):
            self.found = {v: rows for v, rows in self.found.items() if not self.no_worse(values, v)}
            self.found[values] = list(self.rows.values())
            return
        for key, options in self.options.items():
            if key not in self.rows:
                for option in options:
                    for row in self.placements(option, now):
                        self.rows[key] = row
                        self.extend(row.start)
                        del self.rows[key]

    def placements(self, option, now):
        job, operation, machine = option.job, option.operation, option.machine
        waiting = [key for key in self.before[option.key] if key not in self.rows]
        if waiting and (
            option.duration or any(all(o.duration for o in self.options[key]) for key in waiting)
        ):
            return
        here = [row for row in self.rows.values() if row.option.machine is machine]
        load = option.duration + sum(row.option.duration for row in here)
        if machine.max_load is not None and load > self.ticks(machine.max_load):
            return
        changeover = self.changeover(option, here)
        free = here[-1].end if here and machine.capacity == 1 else self.ticks(machine.ready)
        first = max(now, free + changeover, self.arrival(option, changeover))
        last = self.latest_start(option)
        if operation.fixed:
            pin = self.ticks(operation.fixed.start)
            first, last = max(first, pin), min(last, pin)
        worth_waiting_until = self.horizon if waiting else 0
        if not waiting and self.may_be_early(option):
            worth_waiting_until = self.ticks(job.due - operation.transfer_time) - option.duration
        for start in range(first, last + 1):
            row = Row(option, start, start + option.duration, changeover)
            if self.fits(row, here):
                yield row
                if start >= worth_waiting_until:
                    return

    def may_be_early(self, option):
        job = option.job
        return (
            "earliness_tardiness" in self.problem.objective
            and job.due is not None
            and job.earliness_weight
            and all(key[0] != job.id for key in self.after[option.key])
        )

    def changeover(self, option, here):
        machine, family = option.machine, option.operation.family
        if machine.capacity > 1:
            return 0
        previous = here[-1].option.operation.family if here else machine.initial_family
        common = self.problem.changeovers.get(previous, {}).get(family, 0)
        return self.ticks(machine.changeovers.get(previous, {}).get(family, common))

    def arrival(self, option, changeover):
        """The first start that the release and the placed predecessors allow."""
        wait = changeover if self.problem.changeovers_attached else 0
        placed = [self.rows[key] for key in self.before[option.key] if key in self.rows]
        return max(
            [
                self.ticks(option.job.release) + wait,
                *(row.start + self.lag(row.option, option, wait) for row in placed),
            ]
        )

    def latest_start(self, option):
        """The last start that the deadline and the placed successors allow."""
        job, last = option.job, self.horizon
        if job.deadline is not None:
            last = self.ticks(job.deadline - option.operation.transfer_time) - option.duration
        for row in (self.rows[key] for key in self.after[option.key] if key in self.rows):
            wait = row.changeover if self.problem.changeovers_attached else 0
            last = min(last, row.start - self.lag(option, row.option, wait))
        return last

    def lag(self, before, after, wait):
        """The least time between the starts along an arc."""
        origin, target, table = before.machine, after.machine, self.problem.transport
        by_plant = table.get(origin.plant, {}).get(target.plant, 0)
        transport = 0 if origin is target else table.get(origin.id, {}).get(target.id, by_plant)
        move = self.ticks(before.operation.transfer_time) + self.ticks(transport)
        job = before.job
        batch = job.transfer_batch or job.quantity
        if job is not after.job or origin.plant != target.plant or batch >= job.quantity:
            return before.duration + move + wait
        first_batch = self.ticks(before.mode.setup) + batch * self.ticks(before.mode.time)
        until_last_batch = after.duration - batch * self.ticks(after.mode.time)
        return max(first_batch + move + wait, before.duration + move - until_last_batch)

    def fits(self, row, here):
        mode, machine = row.option.mode, row.option.machine
        for start, end in machine.downtime:
            begin = row.start - row.changeover
            if start < end and self.ticks(start) < row.end and begin < self.ticks(end):
                return False
        if row.start == row.end:
            return True
        # Nothing placed so far starts later, so the use is highest at this start.
        demand = sum(other.option.mode.demand for other in here if other.end > row.start)
        running = [other.option.mode for other in self.rows.values() if other.end > row.start]
        return demand + mode.demand <= machine.capacity and all(
            used + sum(other.uses.get(name, 0) for other in running) <= self.capacities[name]
            for name, used in mode.uses.items()
        )

    def least_values(self, now):
        """What no completion of the rows can beat: their own values, once all are placed."""
        completions = dict.fromkeys((job.id for job in self.problem.jobs), 0)
        loads, unfinished, unplaced_work = {None: 0}, set(), 0
        for key, options in self.options.items():
            row = self.rows.get(key)
            if row:
                end, machine = row.end, row.option.machine.id
                loads[machine] = loads.get(machine, 0) + row.option.duration
            else:
                shortest = min(option.duration for option in options)
                end, unplaced_work = now + shortest, unplaced_work + shortest
                unfinished.add(key[0])
            end += self.ticks(options[0].operation.transfer_time)
            completions[key[0]] = max(completions[key[0]], end)
        workloads = {
            "max_workload": max(loads.values()),
            "total_workload": sum(loads.values()) + unplaced_work,
        }
        return tuple(
            workloads[name]
            if name in workloads
            else self.cost(name, tuple(completions.values()), frozenset(unfinished))
            for name in self.problem.objective
        )

    def cost(self, objective, completions, unfinished):
        jobs = list(zip(self.problem.jobs, completions, strict=True))
        if objective == "makespan":
            return max(completions)
        if objective == "flow_time":
            return sum(end - self.ticks(job.release) for job, end in jobs)
        lateness = [(job, end - self.ticks(job.due)) for job, end in jobs if job.due is not None]
        if objective == "max_tardiness":
            return max([0, *(late for _, late in lateness)])
        cost = sum(job.tardiness_weight * max(0, late) for job, late in lateness)
        if objective == "earliness_tardiness":
            finished = [(job, late) for job, late in lateness if job.id not in unfinished]
            cost += sum(job.earliness_weight * max(0, -late) for job, late in finished)
        return Fraction(cost) / self.problem.penalty_period
