"""Records with chosen values, to test what is computed from them."""

from shopwright import Progress
from shopwright.studies.comparison.entries import Entry
from shopwright.studies.comparison.standings import Standing
from shopwright.studies.running.runner import Record, Task
from tests.support.small_shops import two_jobs


def record(value, bound=0, *, seed=0, status=None, history=(), objective=("makespan",)):
    """`value` and `bound` are tuples where there are several objectives."""

    def named(numbers):
        numbers = numbers if isinstance(numbers, tuple) else (numbers,)
        return {} if numbers == (None,) else dict(zip(objective, numbers, strict=True))

    return Record(
        task=Task(two_jobs(objective=objective), "cp", seed),
        status=status or ("unknown" if value is None else "feasible"),
        objectives=named(value),
        bounds=named(bound),
        seconds=9.0,
        history=tuple(Progress(seconds, named(at), named(bound)) for seconds, at in history),
    )


def standing(name="shop", known=None, tolerance=0, **runs):
    """Each method's runs, as records or as their values."""
    records = {
        method: [run if isinstance(run, Record) else record(run) for run in own]
        for method, own in runs.items()
    }
    problem = next(iter(records.values()))[0].task.problem
    return Standing(Entry(name, problem, None, digest=name), records, known, tolerance)
