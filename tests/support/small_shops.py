"""Problems small enough to work out by hand, and one too hard to finish."""

from random import Random

from shopwright import Job, Machine, Mode, Operation, Problem, Schedule, ScheduledOperation


def job(name, *steps, **fields):
    """A job from (machine, time) pairs."""
    operations = [Operation(f"o{at}", [Mode(*step)]) for at, step in enumerate(steps, 1)]
    return Job(name, operations, **fields)


def schedule(*rows, **fields):
    return Schedule([ScheduledOperation(*row) for row in rows], **fields)


def two_jobs(**fields):
    """The best makespan is 7, with b first."""
    jobs = [job("a", ("saw", 4), ("drill", 1)), job("b", ("saw", 1), ("drill", 5))]
    return Problem([Machine("saw"), Machine("drill")], jobs, **fields)


def a_then_b(delay=0, **fields):
    """A schedule of `two_jobs` with a makespan of 10 plus the delay."""
    return schedule(
        ("a", "o1", "saw", 0, 4),
        ("a", "o2", "drill", 4, 5),
        ("b", "o1", "saw", 4, 5),
        ("b", "o2", "drill", 5 + delay, 10 + delay),
        **fields,
    )


def clashing_deadlines():
    jobs = [job(name, ("saw", 5), deadline=7) for name in ("urgent", "pressing")]
    return Problem([Machine("saw")], [*jobs, job("relaxed", ("saw", 1), deadline=99)])


def hard_job_shop(size=20):
    """No method proves the optimum of a random square job shop of this size in hours."""
    random = Random(0)
    machines = [f"M{number}" for number in range(size)]
    jobs = [
        job(
            f"J{number}", *((name, random.randint(1, 99)) for name in random.sample(machines, size))
        )
        for number in range(size)
    ]
    return Problem([Machine(name) for name in machines], jobs)
