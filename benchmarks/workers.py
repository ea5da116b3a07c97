"""Time a study of one-core runs on one worker and on two, in turns.

Run it as `python -m benchmarks.workers`, on an idle computer with two cores or more. The runs do a
fixed amount of work, so they would take longer if they competed for a core. The clock covers the
whole command: start-up, the runs, the tables and the page.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.workers", description=__doc__)
    add = parser.add_argument
    add("--problem", default="yun-kim-30x15")
    add("--method", default="moga")
    add("--iterations", type=int, default=400)
    add("--seeds", type=int, default=32)
    add("--repeats", type=int, default=3)
    add("--dask", action="store_true", help="use `dask worker` processes, not the local cluster")
    return parser.parse_args(arguments)


@contextmanager
def dask_cluster(workers: int, folder: Path) -> Iterator[str]:
    """The address of a scheduler on loopback, whose workers have one thread each."""
    from distributed import Client

    file = str(folder / "scheduler.json")
    worker = ["worker", "--nthreads", "1", "--no-nanny"]
    with ExitStack() as stack:
        for words in [["scheduler", "--port", "0"], *[worker] * workers]:
            command = [sys.executable, "-m", "dask", *words, *_LOOPBACK, "--scheduler-file", file]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.terminate)
        with Client(scheduler_file=file) as client:
            client.wait_for_workers(workers, timeout=120)
            address = client.scheduler.address
        yield address


def timed_study(options: argparse.Namespace, workers: int, seeds: int) -> tuple[float, list[float]]:
    """The seconds that the command took, and each run's value."""
    with TemporaryDirectory() as folder, ExitStack() as stack:
        flags = {"method": options.method, "iterations": options.iterations, "seeds": seeds}
        if options.dask:
            flags["cluster"] = stack.enter_context(dask_cluster(workers, Path(folder)))
        else:
            flags["processes"] = workers
        command = [sys.executable, "-m", "shopwright", "compare", options.problem, "--json", "-q"]
        command += [f"--out={folder}", *(f"--{flag}={value}" for flag, value in flags.items())]
        began = time.monotonic()
        printed = subprocess.check_output(command)
        return time.monotonic() - began, [run["value"] for run in json.loads(printed)["runs"]]


def main(arguments: list[str] | None = None) -> None:
    options = parse(arguments)
    timed_study(options, 1, seeds=1)  # compiles, if need be
    ratios = []
    for _ in range(options.repeats):
        (one, values), (two, again) = (timed_study(options, n, options.seeds) for n in (1, 2))
        if values != again:
            sys.exit(f"one worker found {values}, but two found {again}")
        ratios.append(one / two)
        print(f"one worker {one:.1f} s, two workers {two:.1f} s: {one / two:.2f} times as fast")
    print(f"median of {len(ratios)}: {median(ratios):.2f} times as fast, with equal values")


if __name__ == "__main__":
    main()
