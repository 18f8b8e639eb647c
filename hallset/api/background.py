"""Work in a thread of its own, so that Ctrl-C reaches only the caller's waiting and no signal handler is needed."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

Answer = TypeVar("Answer")

_POLL_SECONDS = 0.1  # on Windows, Ctrl-C does not end a wait
_DONE = object()


def interruptibly(
    work: Callable[[threading.Event, Callable[[Any], None]], Answer], on_news: Callable[[Any], object] | None = None
) -> Answer:
    """`work` takes an event that asks it to end, and a function that passes news to `on_news` in the caller's thread.

    Ctrl-C sets the event. A second one, or any other exception, is raised once the work has ended.
    """
    cancel, news, answer = threading.Event(), queue.SimpleQueue[Any](), Future[Answer]()

    def serve() -> None:
        try:
            answer.set_result(work(cancel, news.put if on_news else lambda _: None))
        except BaseException as error:
            answer.set_exception(error)
        news.put(_DONE)

    def listen() -> None:
        while not (answer.done() and news.empty()):
            try:
                item = news.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if item is not _DONE and on_news and not cancel.is_set():
                on_news(item)

    thread = threading.Thread(target=serve, name="hallset", daemon=True)
    thread.start()
    try:
        try:
            listen()
        except KeyboardInterrupt:
            cancel.set()
            listen()
    finally:
        cancel.set()
        thread.join()
    return answer.result()
