"""`-p N`: the same answers as one process, whatever becomes of the workers."""

import os
import re
import signal
from contextlib import suppress
from pathlib import Path

import pytest

from translator.workers.channel import connected_pair

from ..sweeps import Sweep
from .commands import finish, pigeons, running, solve, wait_for_log
from .drafts import Run
from .test_random_models import GrowingModel, random_annotations


def workers_of(process):
    """The process ids of the solver's children, from Linux's own record."""
    return list(map(int, Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()))


def optimisation(rng):
    model = GrowingModel(rng, rng.randint(8, 25))
    integers = [variable for variable in model.draft.variables if not variable.is_bool]
    objective = max(integers, key=lambda variable: len({row[variable.index] for row in model.rows}))
    text = model.draft.text(f"solve{random_annotations(rng, model.draft)} maximize {objective.name};")
    return text, objective.index, model.rows


def test_optima_agree_with_brute_force(write):
    for rng in (sweep := Sweep("portfolio", 8, optima=4)):
        text, objective, rows = optimisation(rng)
        workers = rng.choice("348")
        printed = solve(write(text), "-p", workers, "-i", "-s", "--check", *["-f"] * rng.randint(0, 1))
        steps = [int(re.search(rf"v{objective} = (.*);", solution)[1]) for solution in printed.solutions]
        assert (printed.status, printed.messages, printed.statistics["workers"]) == (0, [], workers), text
        assert steps == sorted(set(steps)), text
        assert steps[-1:] == sorted(row[objective] for row in rows)[-1:], text
        assert printed.end == ("==========" if rows else "=====UNSATISFIABLE====="), text
        sweep.met["optima"] += bool(rows)


def test_an_adopted_solution_bounds_the_search_and_loses_no_better_one():
    for rng in (sweep := Sweep("adopt", 100, improvements=10)):
        text, objective, rows = optimisation(rng)
        giver = Run(text, seed=1, free_search=True)
        taker = Run(text, seed=2, worker=rng.randint(0, 3), free_search=rng.random() < 0.5)
        own, given = taker.rows(rng.randint(0, 1)), giver.rows(1)
        if not given or (own and own[0][objective] >= given[0][objective]):
            continue
        taker.problem.adopt(giver.problem.snapshot())
        found = taker.rows(len(rows))
        steps = [row[objective] for row in given + found]
        assert set(found) <= set(rows) and taker.problem.is_exhaustive(), text
        assert steps == sorted(set(steps)) and steps[-1] == max(row[objective] for row in rows), text
        sweep.met["improvements"] += len(found)


def test_satisfaction_prints_one_solution_and_enumeration_each_once(write):
    path = write(pigeons(4, 4, "satisfy"))
    one, every = solve(path, "-p", "3"), solve(path, "-p", "3", "-a")
    assert (len(one.solutions), one.end, one.messages) == (1, "", [])
    assert (len(every.solutions), len(set(every.solutions)), every.end) == (24, 24, "==========")


@pytest.mark.parametrize("victims", [1, 2])
def test_dead_workers_cost_no_answer(write, victims):
    with running(write(pigeons(16, 19, "minimize top")), "-p", "2") as process:
        wait_for_log(process, "objective 16")
        for worker in workers_of(process)[:victims]:
            os.kill(worker, signal.SIGKILL)
        wait_for_log(process, "worker 0 died" if victims == 1 else "goes on in the main process")
        process.terminate()
        printed = finish(process)
    assert (printed.status, len(printed.solutions), printed.end) == (0, 1, "")
    assert "top = 16;" in printed.solutions[0]


@pytest.mark.parametrize("victims", [1, 2])
def test_the_proof_is_finished_without_the_dead(write, victims):
    for count in (8, 9, 10, 11):  # on a busy machine, a short proof can end before its workers are seen
        with running(write(pigeons(count, count + 1, "minimize top")), "-p", "2") as process:
            wait_for_log(process, "read ")
            while len(workers := workers_of(process)) < 2 and process.poll() is None:
                pass
            for worker in workers[:victims] if len(workers) == 2 else []:
                with suppress(ProcessLookupError):
                    os.kill(worker, signal.SIGKILL)
            printed = finish(process)
        assert (printed.status, len(printed.solutions), printed.end) == (0, 1, "==========")
        assert f"top = {count};" in printed.solutions[0]
        if len(workers) == 2:
            return
    pytest.fail("no worker was caught")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_no_worker_outlives_the_solver(write, number):
    with running(write(pigeons(16, 15, "satisfy")), "-p", "3") as process:
        wait_for_log(process, "searching")
        assert len(workers_of(process)) == 3
        process.send_signal(number)
        printed = finish(process)  # returns only once every worker has let go of stderr, which it does by ending
    assert printed.status == (0 if number == signal.SIGTERM else -number)


def test_a_channel_delivers_whole_messages_only():
    main, worker = connected_pair()
    large = list(range(100_000))
    main.send("first", large)
    assert worker.receive() == []
    received = []
    while main.unsent:
        main.flush()
        received += worker.receive()
    assert received == [("first", large)]
    main.send("cut short", large)
    main.close()
    assert (worker.receive(), worker.receive(), worker.is_open) == ([], [], False)
    worker.close()
