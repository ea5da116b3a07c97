"""The objectives as expressions, with the redundant rows that make their bounds strong."""

from collections.abc import Callable
from functools import cached_property

from ortools.sat.python.cp_model import IntVar, LinearExpr

from .machine_constraints import Pool, pools
from .successions import NOBODY
from .variables import Circuit, Expression, Variables

# A redundant row whose sum could come near 64 bits is left out, or CP-SAT would refuse the model.
_LARGEST_ROW = 2**60


def objective_expressions(variables: Variables, pause: Callable[[], None]) -> list[Expression]:
    """In priority order. Each is at least the objective's value, and can always be equal to it."""
    objectives = _Objectives(variables, pause)
    return [getattr(objectives, name) for name in variables.shop.objectives]


class _Objectives:
    def __init__(self, variables: Variables, pause: Callable[[], None]) -> None:
        self.variables, self.pause = variables, pause
        self.shop, self.model = variables.shop, variables.model
        self.windows = variables.scope.windows
        self.dues = {n: job.due for n, job in enumerate(self.shop.jobs) if job.due is not None}

    @cached_property
    def completions(self) -> list[LinearExpr]:
        return [self._completion(job) for job in range(len(self.shop.jobs))]

    @cached_property
    def makespan(self) -> Expression:
        makespan = self.variables.integer(
            0, self.windows.horizon, "makespan", lambda at: max(at.completions)
        )
        for completion in self.completions:
            self.model.add(makespan >= completion)
        for machine, station in enumerate(self.shop.machines):
            self.pause()
            circuit = self.variables.circuits.get(machine)
            if circuit and not circuit.certain:
                self._add_tour_row(makespan, machine, circuit)
            elif station.one_at_a_time:
                modes = self.variables.scope.modes_by_machine[machine]
                self._add_energy_row(makespan, Pool(1, dict.fromkeys(modes, 1)))
        for pool in pools(self.variables.scope):
            self._add_energy_row(makespan, pool)
        return makespan

    @cached_property
    def flow_time(self) -> Expression:
        return LinearExpr.sum(self.completions) - sum(job.release for job in self.shop.jobs)

    @cached_property
    def tardiness(self) -> Expression:
        weights = {job: self.shop.jobs[job].tardiness_weight for job in self.dues}
        return LinearExpr.sum([w * self._time_late(job) for job, w in weights.items() if w])

    @cached_property
    def earliness_tardiness(self) -> Expression:
        weights = {job: self.shop.jobs[job].earliness_weight for job in self.dues}
        early = [weight * self._time_early(job) for job, weight in weights.items() if weight]
        return LinearExpr.sum([self.tardiness, *early])

    @cached_property
    def max_tardiness(self) -> Expression:
        worst = self.variables.integer(
            0,
            self.windows.horizon,
            "max_tardiness",
            lambda at: max([0, *(at.completions[job] - due for job, due in self.dues.items())]),
        )
        for job, due in self.dues.items():
            self.model.add(worst >= self.completions[job] - due)
        return worst

    @cached_property
    def max_workload(self) -> Expression:
        modes = self.shop.modes
        most = sum(max(modes[m].duration for m in op.modes) for op in self.shop.operations)
        largest = self.variables.integer(0, most, "max_workload", lambda at: max(at.loads))
        for machine in range(len(self.shop.machines)):
            self.model.add(largest >= self.variables.load(machine))
        self.model.add(len(self.shop.machines) * largest >= self.total_workload)
        return largest

    @cached_property
    def total_workload(self) -> Expression:
        return LinearExpr.sum(self.variables.duration)

    def _completion(self, job: int) -> LinearExpr:
        self.pause()
        ends = [
            self.variables.end[last] + self.shop.operations[last].transfer_time
            for last in self.shop.jobs[job].last_operations
        ]
        if len(ends) == 1:
            return ends[0]
        completion = self.variables.integer(
            0, self.windows.horizon, f"completion_{job}", lambda at: at.completions[job]
        )
        # An equality, or a job could avoid earliness by claiming to complete later than it does.
        self.model.add_max_equality(completion, ends)
        return completion

    def _time_late(self, job: int) -> IntVar:
        due = self.dues[job]
        most = max(0, self.windows.horizon - due)
        late = self.variables.integer(
            0, most, f"late_{job}", lambda at: max(0, at.completions[job] - due)
        )
        self.model.add(late >= self.completions[job] - due)
        return late

    def _time_early(self, job: int) -> IntVar:
        due = self.dues[job]
        early = self.variables.integer(
            0, due, f"early_{job}", lambda at: max(0, due - at.completions[job])
        )
        self.model.add(early >= due - self.completions[job])
        return early

    def _add_energy_row(self, makespan: IntVar, pool: Pool) -> None:
        """A pool's work fits between the earliest head and the shortest tail of its users."""
        modes, windows = self.shop.modes, self.windows
        energies = {mode: amount * modes[mode].duration for mode, amount in pool.amounts.items()}
        if not energies or sum(energies.values()) + pool.capacity * windows.horizon > _LARGEST_ROW:
            return
        users = [modes[mode] for mode in energies]
        heads = [windows.earliest_start[mode.operation] for mode in users]
        if any(self.variables.chosen[mode] is True for mode in energies):
            # Ready times count only where the pool cannot be left unused.
            ready = [self.shop.machines[mode.machine].ready for mode in users]
            heads = list(map(max, heads, ready))
        idle = min(heads) + min(windows.tail[mode.operation] for mode in users)
        work = self.variables.if_chosen(energies.items())
        self.model.add(pool.capacity * (makespan - idle) >= work)

    def _add_tour_row(self, makespan: IntVar, machine: int, circuit: Circuit) -> None:
        """A machine's first head, work, changeovers and last tail fit in the makespan."""
        ready, times = self.shop.machines[machine].ready, []
        for before, after, changeover in circuit.choices:
            if after == NOBODY:
                times.append(0 if before == NOBODY else self.windows.tail[before])
            elif before == NOBODY:
                times.append(max(self.windows.earliest_start[after], ready + changeover))
            else:
                times.append(changeover)
        if sum(times) < _LARGEST_ROW:
            between = LinearExpr.weighted_sum(list(circuit.choices.values()), times)
            self.model.add(makespan >= self.variables.load(machine) + between)
