"""What is going on, on standard error: one live line on a terminal, and a line now and then in a log."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

LOG_INTERVAL = 2.0


@contextlib.contextmanager
def progress(opening: str, started: float) -> Iterator[Callable[[str], None]]:
    """Gives the function to call with news."""
    console = Console(stderr=True)
    if not console.is_interactive:
        yield _logger(started)
        return
    columns = SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}  (Ctrl-C stops)", markup=False)
    with Progress(*columns, console=console, transient=True, refresh_per_second=4) as display:
        task = display.add_task(opening, total=None)
        yield lambda news: display.update(task, description=news)


def _logger(started: float) -> Callable[[str], None]:
    due = 0.0

    def log(news: str) -> None:
        nonlocal due
        elapsed = time.monotonic() - started
        if elapsed >= due:
            print(f"{elapsed:6.1f} s  {news}", file=sys.stderr, flush=True)
            due = elapsed + LOG_INTERVAL

    return log
