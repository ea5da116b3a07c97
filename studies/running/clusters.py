"""A connection to a Dask cluster: one of our own on loopback, or the user's."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.metadata import PackageNotFoundError, version
from tempfile import TemporaryDirectory
from typing import Any

import dask
from distributed import Client, LocalCluster
from distributed.versions import VersionMismatchWarning

from ...instances.errors import InputError, shown

_LOOPBACK = "127.0.0.1"
_CONNECT_TIMEOUT = "distributed.comm.timeouts.connect"
_MUST_MATCH = ("shopwright", "distributed")

# The runs are in other processes, so Dask has nothing to profile or to show.
_LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.scheduler.worker-ttl": None,  # a laptop may sleep
    "distributed.scheduler.idle-timeout": None,
    "distributed.comm.require-encryption": False,
}


@contextmanager
def local_cluster(cores: int) -> Iterator[Any]:
    """A scheduler and a worker as threads of this process, which need no `__main__` guard."""
    unseen = {"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"}
    with (
        _quiet_dask(),
        dask.config.set(_LOCAL_SETTINGS),
        # Windows cannot delete a lock file that Dask still has open.
        TemporaryDirectory(prefix="shopwright-", ignore_cleanup_errors=True) as scratch,
        LocalCluster(
            n_workers=1,
            threads_per_worker=cores,
            processes=False,
            protocol="tcp://",
            host=_LOOPBACK,
            dashboard_address=None,
            worker_dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs=unseen,
            memory_limit=0,
            local_directory=scratch,
            silence_logs=False,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def existing_cluster(address: str) -> Iterator[Any]:
    """A `tls://` address takes its certificates from Dask's own configuration."""
    timeout = dask.config.get(_CONNECT_TIMEOUT)
    with _quiet_dask(), ExitStack() as stack:
        try:
            # Dask's own half minute is long to wait for a mistyped address.
            client = Client(
                address, set_as_default=False, timeout=10 if timeout == "30s" else timeout
            )
        except Exception as error:
            reason = error.__cause__ or error
            cause = f"cannot connect to a Dask scheduler at {shown(address)}: {reason}"
            raise InputError(" ".join(cause.split()), "cluster") from None
        stack.enter_context(client)
        require_same_versions(client)
        yield client


def require_same_versions(client: Any, worker: str | None = None) -> None:
    """On a worker, or else on the scheduler, which also has to import what it passes on."""
    for package in _MUST_MATCH:
        try:
            if worker:
                theirs = client.run(version, package, workers=[worker])[worker]
            else:
                theirs = client.run_on_scheduler(version, package)
        except PackageNotFoundError:
            theirs = None
        if theirs != version(package):
            who = f"the worker at {worker}" if worker else "the scheduler"
            has = f"{package} {theirs}" if theirs else f"no {package}"
            raise InputError(
                f"{who} has {has}, but this computer has {package} {version(package)}; "
                "install the same version on both",
                "cluster",
            )


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Whatever goes wrong reaches the user as one message of ours, or in a run's record."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [logger.level for logger in loggers]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", VersionMismatchWarning)
        warnings.filterwarnings("ignore", "Sending large graph")
        for logger in loggers:
            logger.setLevel(logging.CRITICAL + 1)
        try:
            yield
        finally:
            for logger, level in zip(loggers, levels, strict=True):
                logger.setLevel(level)
