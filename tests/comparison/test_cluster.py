"""A real Dask scheduler and two workers, each a process of its own, all on loopback."""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from hallset import HallsetError, compare

LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


def wait_for(path):
    deadline = time.monotonic() + 60
    while not (path.exists() and path.read_text().strip()):
        assert time.monotonic() < deadline, f"{path.name} never appeared"
        time.sleep(0.05)
    return path.read_text()


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, and the workers by name."""
    processes = {}

    def start(name, program, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{program}", *LOOPBACK, *arguments]
        environment = os.environ | {"WORKER": name, "TMPDIR": str(tmp_path)}
        processes[name] = subprocess.Popen(command, env=environment, cwd=tmp_path, stderr=subprocess.DEVNULL)

    try:
        start("scheduler", "dask_scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        address = json.loads(wait_for(tmp_path / "scheduler.json"))["address"]
        for name in ("first", "second"):
            start(name, "dask_worker", address, "--nthreads", "1", "--no-nanny")
        yield address, processes
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def test_runs_travel_with_their_files_and_survive_a_killed_worker(cluster, write, scripted_solver, tmp_path):
    address, processes = cluster
    # The first start of this solver names its worker and hangs until that worker is dead.
    stall = f"""cd '{tmp_path}'
        if mkdir stalled; then echo $WORKER > victim; until [ -e killed ]; do sleep 0.1; done; exit; fi 2> /dev/null
        printf 'x = 1;\\n----------\\n'"""
    part = write("source/parts/part.mzn", "int: n; var 1..n: x;")
    model = write("source/model.mzn", 'include "parts/part.mzn"; solve maximize x;')
    data = [write(f"source/{n}.dzn", f"n = {n};") for n in (2, 3, 4)]

    def kill_the_stalled_worker():
        try:
            victim = processes[wait_for(tmp_path / "victim").strip()]
            victim.kill()
            victim.wait()
        finally:
            (tmp_path / "killed").touch()

    with ThreadPoolExecutor(1) as pool:
        killing = pool.submit(kill_the_stalled_worker)
        comparison = compare(
            model,
            data,
            solvers=["gecode:bounds", scripted_solver("stalling", then=stall)],
            seconds=60,
            cluster=address,
            on_run=lambda *_: part.unlink(missing_ok=True),  # from here on, only the workers' copies exist
        )
        killing.result()
    assert comparison.agreed and not comparison.pending
    assert [(run.objective, run.verified) for run in comparison.runs] == [(n, 1) for n in (2, 1, 3, 1, 4, 1)]


def test_losing_the_scheduler_gets_a_message_and_loses_no_finished_run(cluster, pair_model, tmp_path):
    address, processes = cluster
    settings = {"solvers": "gecode:bounds", "seeds": range(12), "journal": tmp_path / "runs.jsonl"}
    saved = []

    def kill_the_scheduler(run, *_):
        saved.append(run)
        processes["scheduler"].kill()

    with pytest.raises(HallsetError, match="resume"):
        compare(pair_model(), cluster=address, on_run=kill_the_scheduler, **settings)
    resumed = compare(pair_model(), **settings)
    assert len(resumed.runs) == 12 and all(run in resumed.runs for run in saved)
