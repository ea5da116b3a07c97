from itertools import pairwise
from random import Random

import highspy
import pytest

from shopwright import Job, Machine, Mode, Operation, Problem
from shopwright.heuristics.memetic.just_in_time.search import improve_timing, new_frame, solution_at
from shopwright.heuristics.memetic.just_in_time.steps import swap_steps, time_exactly
from shopwright.heuristics.memetic.measuring import Decoder
from shopwright.heuristics.memetic.specialists import specialist_for
from tests.support.searching import set_up, verified

TRANSPORT = {"A": {"B": 4}, "C": {"A": 2}}


def assemblies(seed):
    random = Random(seed)

    def step(name):
        mode = Mode(random.choice("ABC"), random.randint(seed % 2, 9))
        return Operation(f"{name}", [mode], transfer_time=random.choice([0, 0, 3]))

    jobs = [
        Job(
            f"{number}",
            [step(name) for name in range(random.randint(1, 3))],
            release=random.choice([0, random.randint(0, 40)]),
            due=random.randint(0, 120),
            earliness_weight=random.randint(number == 0, 5),
            tardiness_weight=random.randint(0, 5),
            after=[f"{part}" for part in range(number) if random.random() < 0.15],
        )
        for number in range(12)
    ]
    machines = [Machine(name, ready=random.randint(0, 9)) for name in "ABC"]
    return Problem(
        machines,
        jobs,
        objective=["earliness_tardiness"],
        transport=TRANSPORT if seed % 4 == 0 else {},
    )


def cheapest_times(problem, starts):
    """What a linear program pays for the sequences that these starts have."""
    model = highspy.Highs()
    model.silent()
    steps = [(job, operation) for job in problem.jobs for operation in job.operations]
    times = [model.addVariable(job.release) for job, _ in steps]
    ends = [time + step.modes[0].time for time, (_, step) in zip(times, steps, strict=True)]
    cost, completions, first = 0, {}, 0
    for job in problem.jobs:
        arrivals = [completions[part] for part in job.after]
        for number, operation in enumerate(job.operations, first):
            for arrival in arrivals:
                model.addConstr(times[number] >= arrival)
            arrivals = [ends[number] + operation.transfer_time]
        (completions[job.id],), first = arrivals, number + 1
        early, late = model.addVariable(), model.addVariable()
        model.addConstr(completions[job.id] + early - late == job.due)
        cost += job.earliness_weight * early + job.tardiness_weight * late
    for machine in problem.machines:
        queue = [n for n, (_, step) in enumerate(steps) if step.modes[0].machine == machine.id]
        queue.sort(key=lambda n: starts[n])
        model.addConstr(times[queue[0]] >= machine.ready)
        for one, other in pairwise(queue):
            model.addConstr(times[other] >= ends[one])
    model.minimize(cost)
    return model.getObjectiveValue()


@pytest.mark.parametrize("seed", range(30))
def test_the_times_stay_the_cheapest_as_the_sequences_change(seed):
    problem = assemblies(seed)
    shop, improver, goal, start = set_up(problem, seed)
    assert specialist_for(improver.shop, goal).search is improve_timing
    frame, offsets = new_frame(improver.shop, start, goal, improver.generator), set()
    time_exactly(frame)
    for temperature in (300, 30, 3):
        frame.state.temperature = temperature
        swap_steps(frame, 500)
        starts = frame.bodies["start"][:-2]
        verification = verified(shop, solution_at(Decoder(improver.shop), starts, start, goal))
        value = verification.objectives["earliness_tardiness"]
        assert verification.feasible
        offsets.add(value - frame.state.cost)
        if seed % 2:  # otherwise some operations take no time, and starts give no sequence
            assert value == pytest.approx(cheapest_times(problem, starts))
    assert len(offsets) == 1
