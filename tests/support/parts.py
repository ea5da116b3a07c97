"""Short ways to write small problems and schedules by hand."""

from shopwright.instances.problem import Job, Machine, Mode, Operation, Problem
from shopwright.instances.schedule import Schedule, ScheduledOperation


def step(name, machine="M", time=4, **fields):
    """An operation with one mode. Each field goes to the mode or the operation that has it."""
    keys = ("setup", "demand", "uses", "needs", "setup_uses", "cost", "consumes", "produces")
    of_mode = {key: fields.pop(key) for key in keys if key in fields}
    return Operation(name, [Mode(machine, time, **of_mode)], **fields)


def job(name, *operations, **fields):
    return Job(name, operations or [step("a")], **fields)


def shop_with(*jobs, machines=None, **fields):
    return Problem(machines or [Machine("M"), Machine("N")], jobs or [job("J")], **fields)


def rows(*placements, **stated):
    """A schedule from `("job/operation", machine, start, end)`."""
    placed = [ScheduledOperation(*name.split("/"), *rest) for name, *rest in placements]
    return Schedule(placed, objectives=stated)
