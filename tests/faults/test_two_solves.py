"""Solves in threads of one process."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import shopwright
from tests.support.commands import PATIENCE
from tests.support.small_shops import hard_job_shop

FLEXIBLE = shopwright.generate("flexible", operations=80)
SOLVES = [
    (FLEXIBLE, {"method": "memetic", "iterations": 8, "workers": 2, "seed": 1}),
    (FLEXIBLE, {"method": "memetic", "iterations": 8, "workers": 2, "seed": 2}),
    (FLEXIBLE, {"method": "memetic", "iterations": 4, "workers": 1, "objective": "flow_time"}),
    (FLEXIBLE, {"method": "ahga", "iterations": 20, "seed": 3}),
    (FLEXIBLE, {"method": "moga", "iterations": 20, "seed": 3}),
    (hard_job_shop(6), {"method": "cp", "iterations": 50, "workers": 1}),
    (hard_job_shop(4), {"method": "mip", "iterations": 1000}),
    (hard_job_shop(5), {"method": "mip", "iterations": 1000}),
]


def outcome(result):
    return result.status, result.schedule, result.bounds, result.notes


def test_solves_at_the_same_time_each_give_what_they_give_alone():
    alone = [outcome(shopwright.solve(problem, **options)) for problem, options in SOLVES]
    all_ready = Barrier(len(SOLVES))

    def solve(problem, options):
        all_ready.wait(PATIENCE)
        return outcome(shopwright.solve(problem, **options))

    with ThreadPoolExecutor(len(SOLVES)) as threads:
        assert list(threads.map(solve, *zip(*SOLVES, strict=True))) == alone


def test_a_solve_goes_on_while_another_begins_and_is_interrupted():
    searching, other_has_ended = Event(), Event()

    def stop_when(*events):
        def progress(now):
            if now.objectives:
                searching.set()
                if all(event.is_set() for event in events):
                    raise KeyboardInterrupt

        return progress

    def endless(progress):
        return shopwright.solve(hard_job_shop(), time_limit=float("inf"), progress=progress)

    with ThreadPoolExecutor(1) as threads:
        first = threads.submit(endless, stop_when(other_has_ended))
        try:
            assert searching.wait(PATIENCE)
            assert endless(stop_when()).interrupted
            assert not first.done()
        finally:
            other_has_ended.set()
        assert first.result().interrupted
        assert shopwright.verify(hard_job_shop(), first.result().schedule)
