"""Run the `shopwright` command as a user would: in a process of its own."""

import subprocess
import sys
from contextlib import contextmanager

COMMAND = [sys.executable, "-m", "shopwright"]
PATIENCE = 600  # long enough to compile the kernels on a busy machine


def shopwright(*arguments, **options):
    options = {"capture_output": True, "text": True, "timeout": PATIENCE, **options}
    return subprocess.run([*COMMAND, *map(str, arguments)], check=False, **options)


@contextmanager
def started(command, **options):
    """A process that is still running, and that does not outlive the test."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def refusal(finished):
    """The one message of a command that refused its input."""
    assert (finished.returncode, finished.stdout) == (2, "")
    (message,) = finished.stderr.splitlines()
    return message
