"""The overlapping all-different constraint, as a global of CPMpy."""

from collections.abc import Iterable
from typing import Any

from cpmpy import AllDifferent
from cpmpy.expressions.globalconstraints import GlobalConstraint
from cpmpy.expressions.utils import argvals, flatlist, is_any_list

from hallset.cpmpy.errors import BadArgumentError


class OverlappingAllDifferent(GlobalConstraint):  # type: ignore[misc]
    """The members of each group differ. Hallset reasons on the groups together, other solvers on each alone."""

    def __init__(self, groups: Iterable[Iterable[Any]]) -> None:
        listed = list(groups) if isinstance(groups, Iterable) else [groups]
        if not all(isinstance(group, Iterable) and not isinstance(group, str) for group in listed):
            raise BadArgumentError("OverlappingAllDifferent takes a list of groups, such as [[a, b, c], [b, c, d]]")
        members = tuple(flatlist(group if is_any_list(group) else list(group)) for group in listed)
        super().__init__("overlapping_alldifferent", members)

    def decompose(self) -> tuple[list[Any], list[Any]]:
        return [AllDifferent(group) for group in self.args if len(group) > 1], []

    def value(self) -> bool | None:
        groups = [argvals(group) for group in self.args]
        if any(value is None for group in groups for value in group):
            return None
        return all(len(set(group)) == len(group) for group in groups)
