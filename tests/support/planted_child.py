"""The cross-check's child process, with one planted method, so that no real kernel is compiled."""

import os
import signal

import numpy as np

from shopwright.heuristics.compiling import inline_kernel, kernel
from shopwright.studies.crosscheck import child
from shopwright.studies.crosscheck.contenders import Contender

OUT_OF_BOUNDS, CRASH = 11, 13  # the seeds on which the method fails


def planted(run):
    if run.limits.seed == CRASH:
        os.kill(os.getpid(), signal.SIGKILL)
    if run.limits.seed == OUT_OF_BOUNDS:
        read_past_the_end()


@inline_kernel
def entry(numbers, at):
    return numbers[at]


@kernel
def entry_after_last(numbers):
    return entry(numbers, len(numbers))


def read_past_the_end():
    """The memory after a view is valid, so without a check this goes unnoticed."""
    return entry_after_last(np.arange(8)[:4])


if __name__ == "__main__":
    child.all_contenders = lambda _: [Contender("memetic", lambda _: planted, iterations=1)]
    child.main()
