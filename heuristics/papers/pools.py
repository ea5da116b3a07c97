"""The use of a resource, or of a machine that runs several operations at once, over time."""

from ..compiling import kernel
from .tables import Records


@kernel
def first_fit(steps: Records, end_step: int, start: int, duration: int, most_in_use: int) -> int:
    """The first time from `start` on after which the level stays within `most_in_use`."""
    step = end_step - 1
    while steps[step]["time"] > start:
        step -= 1
    # The last step's level is 0, so it always fits.
    while step < end_step - 1 and steps[step]["time"] < start + duration:
        if steps[step]["level"] > most_in_use:
            start = steps[step + 1]["time"]
        step += 1
    return start


@kernel
def raise_level(steps: Records, end_step: int, time: int, change: int) -> int:
    """Change the level from `time` on, and give the pool's new `end_step`."""
    step = end_step - 1
    while steps[step]["time"] > time:
        step -= 1
    if steps[step]["time"] < time:
        for later in range(end_step, step, -1):
            steps[later]["time"] = steps[later - 1]["time"]
            steps[later]["level"] = steps[later - 1]["level"]
        step += 1
        end_step += 1
        steps[step]["time"] = time
    for later in range(step, end_step):
        steps[later]["level"] += change
    return end_step
