"""Real Dask processes on loopback, and ways to watch a study from outside."""

import ipaddress
import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

import psutil

from tests.support.commands import PATIENCE, started

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def descendants(pid, program="", recursive=True):
    found = []
    for process in psutil.Process(pid).children(recursive):
        with suppress(psutil.Error):
            if program in " ".join(process.cmdline()):
                found.append(process)
    return found


def have_ended(processes):
    def has_ended(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(has_ended, processes))


def listens_on_loopback_only(pid):
    sockets = [at for at in psutil.Process(pid).net_connections() if at.status == "LISTEN"]
    return bool(sockets) and all(ipaddress.ip_address(at.laddr.ip).is_loopback for at in sockets)


def run_files(folder):
    """Each saved run's name, with what would change if it were saved again."""
    files = (path for path in (folder / "runs").glob("*.json") if not path.name.startswith("."))
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}


class Cluster(ExitStack):
    """`dask scheduler`, and any `dask worker` added to it. None outlives the `with` block."""

    def __init__(self, folder, *flags):
        super().__init__()
        self._folder = folder
        self._file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", *flags)

    @property
    def address(self):
        def written():
            assert self.scheduler.poll() is None
            with suppress(OSError, ValueError):
                return json.loads(self._file.read_text())["address"]

        return wait_for(written)

    def add_worker(self, threads=1, **environment):
        flags = ["--nthreads", threads, "--no-nanny", "--local-directory", self._folder]
        return self._start("worker", *flags, **environment)

    def _start(self, *words, **environment):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK, "--scheduler-file", self._file]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        options = {"cwd": self._folder, "env": os.environ | environment, **quiet}
        return self.enter_context(started(command, **options))
