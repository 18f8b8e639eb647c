"""Runs on a Dask cluster."""

import logging
import pickle
import threading
import time
import warnings
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hallset.comparison.execution import Record, Task, execute_elsewhere, failed_record
from hallset.comparison.findings import ERROR
from hallset.errors import HallsetError
from hallset.toolchain.sources import pack

_POLL_SECONDS = 0.05
_CENSUS_SECONDS = 1  # how often the workers are counted
_CONNECT_SECONDS = 10
_DESERTED_SECONDS = 300  # how long a cluster may have no workers
_RUNS_PER_THREAD = 2  # one going, and one ready to go


def run_on_cluster(tasks: list[Task], address: str, cancel: threading.Event) -> Generator[Record, None, None]:
    """Records in the order they finish. Dask gives a lost worker's runs to another.

    Files travel inside the tasks, where no worker's death loses them. So that they do not pile up in the scheduler,
    it is given only as many tasks as keep its workers busy.
    """
    parcels = _parcels(tasks)
    running: dict[Any, Task] = {}
    sent = threads = 0
    next_census = 0.0
    last_staffed = time.monotonic()
    with _connection(address) as client:
        while (running or sent < len(tasks)) and not cancel.is_set():
            if time.monotonic() >= next_census:
                with _scheduler_needed(client, address):
                    threads = sum(client.nthreads().values())
                next_census = time.monotonic() + _CENSUS_SECONDS
                if threads:
                    last_staffed = time.monotonic()
                elif time.monotonic() > last_staffed + _DESERTED_SECONDS:
                    raise HallsetError(f"the cluster at {address} has no workers; run again to resume")
            while sent < len(tasks) and len(running) < _RUNS_PER_THREAD * threads:
                parcel = next(parcels)
                with _scheduler_needed(client, address):
                    running[client.submit(pickle.loads, parcel, pure=False, priority=-sent)] = tasks[sent]
                sent += 1
            cancel.wait(_POLL_SECONDS)
            for future in [future for future in running if future.done()]:
                yield _collect(future, running.pop(future), client, address)
                future.release()


@dataclass(frozen=True)
class _Call:
    """Unpickling this does the run. The scheduler then sees only bytes, and needs no Hallset."""

    task: Task
    files: dict[Path, bytes]

    def __reduce__(self) -> tuple[Any, ...]:
        return execute_elsewhere, (self.task, self.files)


def _parcels(tasks: list[Task]) -> Iterator[bytes]:
    instance_key, files = "", {}
    for task in tasks:
        if task.instance_key != instance_key:
            instance_key, files = task.instance_key, pack(task.instance.job)
        yield pickle.dumps(_Call(task, files))


@contextmanager
def _connection(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise HallsetError("--cluster needs Dask: install Hallset with its extra, pip install '.[cluster]'") from None
    with _dask_silenced():
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise HallsetError(f"cannot reach the Dask scheduler at {address}: {error}") from None
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close(timeout=_CONNECT_SECONDS)


@contextmanager
def _dask_silenced() -> Iterator[None]:
    """It logs a traceback for each broken connection, and advises against the large tasks that we mean to send."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado.application")]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.CRITICAL + 1)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


@contextmanager
def _scheduler_needed(client: Any, address: str) -> Iterator[None]:
    lost = HallsetError(f"lost the Dask scheduler at {address}; run again to resume")
    if client.status != "running":
        raise lost
    try:
        yield
    except Exception:  # Dask has many ways to say it
        raise lost from None


def _collect(future: Any, task: Task, client: Any, address: str) -> Record:
    with _scheduler_needed(client, address):
        if future.status != "error":
            record: Record = future.result()
            return record
        error = future.exception()
    if isinstance(error, ImportError):
        raise HallsetError(f"a worker at {address} cannot run this Hallset ({error}); install it on every worker")
    # Such as a run that took down one worker after another.
    return failed_record(task, ERROR, f"on the cluster: {type(error).__name__}: {error}")
