"""Where the runs happen. Each gives its records in the order they finish, and stops when `cancel` is set."""

import threading
import time
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import Any

from hallset.comparison.execution import Record, Task, execute, execute_elsewhere, failed_record
from hallset.comparison.results import ERROR
from hallset.errors import HallsetError
from hallset.toolchain.sources import pack

_POLL_SECONDS = 0.1
_CONNECT_SECONDS = 10
_DESERTED_SECONDS = 300  # how long a cluster may have no workers


def run_locally(tasks: list[Task], jobs: int, cancel: threading.Event) -> Generator[Record, None, None]:
    """Each run is a MiniZinc process with its solver, so a thread for each only has to listen."""
    waiting = tasks[::-1]
    with ThreadPoolExecutor(jobs) as pool:
        running = {pool.submit(execute, waiting.pop(), cancel) for _ in tasks[:jobs]}
        try:
            while running:
                done, running = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
                for future in done:
                    if record := future.result():
                        yield record
                    if waiting and not cancel.is_set():
                        running.add(pool.submit(execute, waiting.pop(), cancel))
        except BaseException:
            cancel.set()
            raise


def run_on_cluster(tasks: list[Task], address: str, cancel: threading.Event) -> Generator[Record, None, None]:
    """Dask gives a lost worker's runs to another. Files travel inside the tasks, where no worker's death loses them."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise HallsetError("--cluster needs Dask: install Hallset with its extra, pip install '.[cluster]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise HallsetError(f"cannot reach the Dask scheduler at {address}: {error}") from None
    with client:
        files: dict[str, Any] = {}
        futures = {}
        for place, task in enumerate(tasks):
            if task.instance_key not in files:
                files[task.instance_key] = _Files(pack(task.instance.job))
            futures[client.submit(_execute, task, files[task.instance_key], pure=False, priority=-place)] = task
        finishing = as_completed(list(futures), loop=client.loop)
        last_sign = time.monotonic()
        while futures and not cancel.is_set():
            for future in finishing.next_batch(block=False):
                yield _collect(future, futures.pop(future), address)
                last_sign = time.monotonic()
            if time.monotonic() > last_sign + _DESERTED_SECONDS:
                if not client.nthreads():
                    raise HallsetError(f"the cluster at {address} has no workers; run again to resume")
                last_sign = time.monotonic()
            cancel.wait(_POLL_SECONDS)


class _Files:
    """Dask would search a bare dictionary for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _execute(task: Task, files: _Files) -> Record | None:
    return execute_elsewhere(task, files.content)


def _collect(future: Any, task: Task, address: str) -> Record:
    has_failed = future.status == "error"
    try:
        record: Record = future.result()
    except Exception as error:
        if not has_failed:  # the run is not to blame, but the connection
            raise HallsetError(f"lost the Dask scheduler at {address}; run again to resume") from None
        # Such as a run that took down one worker after another.
        return failed_record(task, ERROR, f"on the cluster: {type(error).__name__}: {error}")
    return record
