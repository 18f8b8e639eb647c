"""Runs on this machine."""

import threading
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from hallset.comparison.execution import Record, Task, execute

_POLL_SECONDS = 0.1


def run_locally(tasks: list[Task], jobs: int, cancel: threading.Event) -> Generator[Record, None, None]:
    """Records in the order they finish. Each run is a process of its own, so a thread for each only has to listen."""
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
