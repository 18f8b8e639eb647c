"""From a set of items that is enough for something, such as to rule out every solution, to one with none to spare."""

from collections.abc import Callable, Collection, Hashable, Iterable
from enum import Enum, auto
from typing import TypeVar

Item = TypeVar("Item", bound=Hashable)


class Verdict(Enum):
    NEEDS_MORE = auto()  # these items are not enough
    UNDECIDED = auto()


def shrink(
    blocks: Iterable[list[Item]],
    attempt: Callable[[list[Item]], Collection[Item] | Verdict],
    should_stop: Callable[[], bool] = lambda: False,
) -> tuple[list[Item], bool]:
    """Takes the blocks away in turn, halving one that cannot go. Gives what is left, and whether all that is needed.

    If the items that `attempt` gets are enough, it gives those of them that it used.
    """
    waiting = list(blocks)
    kept = [item for block in waiting for item in block]
    present = set(kept)
    undecided: set[Item] = set()
    waiting.reverse()
    while waiting:
        block = [item for item in waiting.pop() if item in present]
        if not block:
            continue
        if should_stop():
            return kept, False
        leaving = set(block)
        verdict = attempt([item for item in kept if item not in leaving])
        if not isinstance(verdict, Verdict):
            present = set(verdict)
            kept = [item for item in kept if item in present]
        elif len(block) > 1:
            waiting += [block[len(block) // 2 :], block[: len(block) // 2]]
        elif verdict is Verdict.UNDECIDED:
            undecided |= leaving
    return kept, not undecided & present
