"""A real Dask scheduler and its workers, each a process of its own, all on loopback."""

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
def cluster(tmp_path, write):
    """Starts a scheduler that has no Hallset, and the named workers. Gives its address, and the processes by name."""
    processes = {}
    without_hallset = {"PYTHONPATH": str(write("bare/hallset.py", "raise ModuleNotFoundError('no hallset')").parent)}

    def start(name, program, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{program}", *LOOPBACK, *arguments]
        environment = os.environ | {"WORKER": name, "TMPDIR": str(tmp_path)}
        environment |= without_hallset if name in ("scheduler", "bare") else {}
        processes[name] = subprocess.Popen(command, env=environment, cwd=tmp_path, stderr=subprocess.DEVNULL)

    def start_all(*workers):
        start("scheduler", "dask_scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        address = json.loads(wait_for(tmp_path / "scheduler.json"))["address"]
        for name in workers:
            start(name, "dask_worker", address, "--nthreads", "1", "--no-nanny")
        return address, processes

    yield start_all
    for process in processes.values():
        process.kill()
        process.wait()


def test_runs_travel_with_their_files_and_survive_a_killed_worker(cluster, write, scripted_solver, tmp_path):
    address, processes = cluster("first", "second")
    # The first start of this solver names its worker and hangs until that worker is dead.
    stall = f"""cd '{tmp_path}'
        if mkdir stalled; then echo $WORKER > victim; until [ -e killed ]; do sleep 0.1; done; exit; fi 2> /dev/null
        printf 'x = 1;\\n----------\\n'"""
    part = write("source/parts/part.mzn", "int: n; var 1..n: x;")
    model = write("source/model.mzn", 'include "parts/part.mzn"; solve maximize x;')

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
            write("source/3.dzn", "n = 3;"),
            solvers=["gecode:bounds", scripted_solver("stalling", then=stall)],
            seeds=[1, 2],
            seconds=60,
            cluster=address,
            on_run=lambda *_: part.unlink(missing_ok=True),  # from here on, only the workers' copies exist
        )
        killing.result()
    assert comparison.agreed and not comparison.pending
    assert [(run.objective, run.verified) for run in comparison.runs] == [(n, 1) for n in (3, 1, 3, 1)]


def test_the_scheduler_holds_few_runs_and_its_loss_gets_one_line(cluster, pair_model, scripted_solver, tmp_path):
    from distributed import Client

    address, processes = cluster("only")
    # The solver's fourth start hangs, so that the campaign is caught with runs both done and to do.
    stall = f"""cd '{tmp_path}'; echo >> starts
        if [ $(wc -l < starts) = 4 ]; then echo yes > stalled; until [ -e killed ]; do sleep 0.1; done; fi"""
    solver = scripted_solver("stalling", "=====UNSATISFIABLE=====", then=stall)
    journal = tmp_path / "runs.jsonl"
    flags = ["--only", solver, "--seeds", "1..500", "--seconds", "60", "--journal", journal, "--cluster", address]
    command = [sys.executable, "-m", "hallset", "compare", pair_model(), *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as campaign:
        try:
            wait_for(tmp_path / "stalled")
            with Client(address, set_as_default=False) as client:
                held = client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))
            processes["scheduler"].kill()
            errors = campaign.communicate(timeout=60)[1]
        finally:
            campaign.kill()
            (tmp_path / "killed").touch()
    assert 1 <= held <= 4
    assert (campaign.returncode, errors) == (2, f"hallset: lost the Dask scheduler at {address}; run again to resume\n")
    assert len(compare(pair_model(), solvers=solver, seeds=[1, 2], seconds=60, journal=journal).runs) == 2
    assert len((tmp_path / "starts").read_text()) <= 5  # those two came from the journal


@pytest.mark.needs("any_minizinc")
def test_a_worker_without_hallset_is_told_of_at_once(cluster, pair_model):
    address, _ = cluster("bare")
    with pytest.raises(HallsetError, match="install it on every worker"):
        compare(pair_model(), solvers="hallset", cluster=address)
