import json
import os
import shutil
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version

import dask
import pytest
from distributed import Client

import shopwright
from shopwright import InputError
from shopwright.studies.running import runner
from shopwright.studies.running.runner import Task, run_tasks
from tests.support import commands
from tests.support.clusters import (
    Cluster,
    descendants,
    have_ended,
    listens_on_loopback_only,
    run_files,
    wait_for,
)
from tests.support.small_shops import hard_job_shop, two_jobs


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Its one lasting worker has two threads, and another working folder than the client."""
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.worker = cluster.add_worker(threads=2)
        yield cluster


def test_a_worker_that_dies_loses_no_run_and_the_results_equal_local_ones(
    cluster, tmp_path, monkeypatch
):
    problem = shopwright.read("zhang-gen-17")
    methods = ("moga", "cp", "memetic")
    tasks = [Task(problem, name, seed, iterations=3) for seed in range(3) for name in methods]
    local = run_tasks(tasks, tmp_path / "local", processes=1)
    saved, save = [], runner.save_record
    monkeypatch.setattr(runner, "save_record", lambda *run: saved.append(run[2]) or save(*run))

    victim = cluster.add_worker()
    with Client(cluster.address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=commands.PATIENCE)
    assert all(listens_on_loopback_only(at.pid) for at in (victim, cluster.scheduler))
    with ThreadPoolExecutor() as pool:
        study = pool.submit(run_tasks, tasks, tmp_path / "remote", cluster=cluster.address)
        orphans = wait_for(lambda: descendants(victim.pid, "run_process"))
        victim.kill()
        remote = study.result()

    assert sorted(saved) == sorted(record.path for record in remote)
    assert len(set(saved)) == len(run_files(tmp_path / "remote")) == len(tasks)
    assert [(run.schedule(), run.bounds) for run in remote] == [
        (run.schedule(), run.bounds) for run in local
    ]
    assert len({run.value for run in remote} - {None}) > 1
    assert wait_for(lambda: have_ended(orphans) and not descendants(cluster.worker.pid))


def test_a_killed_client_resumes_with_nothing_lost(cluster, tmp_path):
    shopwright.write(hard_job_shop(8), tmp_path / "hard.json")
    words = ["compare", tmp_path / "hard.json", "--method", "moga", "--set", "generations=1000000"]
    words += ["--seeds", 8, "--time-limit", 0.3, "--cluster", cluster.address, "--out", tmp_path]
    with commands.started([*commands.COMMAND, *words, "--processes", 1]) as client:
        wait_for(lambda: run_files(tmp_path) or client.poll() is not None)
    before = run_files(tmp_path)
    assert 0 < len(before) < 8

    printed = json.loads(commands.shopwright(*words, "--json").stdout)
    assert [run["seed"] for run in printed["runs"] if run["value"]] == list(range(8))
    assert printed["reused"] == len(before)
    assert before.items() < run_files(tmp_path).items()


def test_runs_of_two_cores_take_turns_on_a_worker_with_two_threads(cluster, tmp_path):
    earlier, seen = set(descendants(cluster.worker.pid)), set()
    tasks = [Task(two_jobs(), "sap", seed, workers=2) for seed in range(3)]
    with ThreadPoolExecutor() as pool:
        study = pool.submit(run_tasks, tasks, tmp_path, cluster=cluster.address)
        wait_for(
            lambda: (
                seen.update(descendants(cluster.worker.pid, "run_process", recursive=False))
                or study.done()
            )
        )
    assert all(record.value for record in study.result())
    assert len(seen - earlier) == 1


def test_a_run_that_no_worker_has_the_cores_for_is_refused(cluster, tmp_path):
    with pytest.raises(InputError, match="needs 3 cores, but the largest worker has 2"):
        run_tasks([Task(two_jobs(), "cp", workers=3)], tmp_path, cluster=cluster.address)


def test_a_worker_with_another_version_is_named(tmp_path):
    (older := tmp_path / "shopwright-0.0.1.dist-info").mkdir()
    (older / "METADATA").write_text("Metadata-Version: 2.1\nName: shopwright\nVersion: 0.0.1\n")
    (home := tmp_path / "cluster").mkdir()
    with Cluster(home) as cluster:
        cluster.add_worker(PYTHONPATH=str(tmp_path))
        with pytest.raises(InputError, match=r"worker at \S+ has shopwright 0.0.1") as caught:
            run_tasks([Task(two_jobs(), "cp")], tmp_path, cluster=cluster.address)
    assert version("shopwright") in str(caught.value)
    assert not run_files(tmp_path)


def test_an_unreachable_cluster_is_one_message(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        hasty = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "0.2s"}
        words = ["compare", "yun-kim-3x3", "--cluster", address, "--out", tmp_path]
        message = commands.refusal(commands.shopwright(*words, env=hasty))
    assert f"cannot connect to a Dask scheduler at '{address}'" in message


@pytest.mark.skipif(not shutil.which("openssl"), reason="no openssl")
def test_tls_works_through_dasks_configuration(tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "cert.pem"
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=study"]
    subprocess.run([*request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    pair = {"key": str(key), "cert": str(certificate)}
    tls = {"ca-file": str(certificate)} | dict.fromkeys(("scheduler", "worker", "client"), pair)
    settings = {"distributed": {"comm": {"require-encryption": True, "tls": tls}}}
    (tmp_path / "tls.yaml").write_text(json.dumps(settings))
    monkeypatch.setenv("DASK_CONFIG", str(tmp_path / "tls.yaml"))
    with Cluster(tmp_path, "--protocol", "tls") as cluster:
        cluster.add_worker()
        assert cluster.address.startswith("tls://")
        with dask.config.set(
            {"distributed.comm.tls": dask.config.get("distributed.comm.tls") | tls}
        ):
            (record,) = run_tasks([Task(two_jobs(), "cp")], tmp_path, cluster=cluster.address)
    assert (record.status, record.value) == ("optimal", 7)
