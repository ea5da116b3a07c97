"""Fuzz readers for a given CPU time each. The exit code is 1 if any input found a fault."""

import argparse
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from shopwright.instances.tables.notes import HEADINGS_LOG
from tests.fuzzing.readers import READERS
from tests.fuzzing.running import trial


def fuzz(name, seconds, seed, out, folder):
    reader = READERS[name]
    samples = reader.samples(folder)
    tried = accepted = faults = 0
    places = set()
    began = time.process_time()
    while time.process_time() - began < seconds:
        outcome = trial(reader, samples, f"{seed}/{tried}", folder)
        accepted += outcome.accepted
        faults += bool(outcome.fault)
        if outcome.fault and _place(outcome.fault) not in places:
            places.add(_place(outcome.fault))
            _save(outcome, out / f"{name}-{seed}-{tried}{reader.suffix}")
        tried += 1
    spent = time.process_time() - began
    print(
        f"{name}: {tried:,} inputs in {spent:.0f} CPU seconds, {accepted:,} accepted, "
        f"{faults:,} faults",
        flush=True,
    )
    return faults


def _place(fault):
    """The innermost line of a traceback: one saved input is enough for each."""
    return [line for line in fault.splitlines() if line.startswith('  File "')][-1]


def _save(outcome, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(outcome.content)
    path.with_suffix(".traceback").write_text(outcome.fault, "utf-8", "backslashreplace")
    print(f"  {path}: {outcome.fault.splitlines()[-1][:200]!a}", flush=True)


def main():
    HEADINGS_LOG.disabled = True
    parser = argparse.ArgumentParser(prog="python -m tests.fuzzing", description=__doc__)
    parser.add_argument("readers", nargs="*", help=f"of {', '.join(READERS)}; all unless given")
    parser.add_argument("--seconds", type=float, default=10, help="CPU seconds for each reader")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path("build/fuzzing"), help="for the faults")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.readers if name not in READERS]:
        parser.error(f"unknown reader {unknown[0]!r}; choose from {', '.join(READERS)}")
    with TemporaryDirectory() as folder:
        faults = sum(
            fuzz(name, arguments.seconds, arguments.seed, arguments.out, Path(folder))
            for name in arguments.readers or READERS
        )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
