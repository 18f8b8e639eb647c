"""The user's names for FlatZinc variables, and for their values."""

import itertools
import json
from collections import defaultdict
from contextlib import suppress

from hallset.explanation.source.guarding import Declaration
from translator.model.variables import Term, Variable

_BOOLEANS = ["false", "true"]


class Names:
    def __init__(
        self,
        declarations: list[Declaration],
        arrays: list[list[object]],
        indices: list[list[str]],
        members: list[list[str]],
    ) -> None:
        """Each array, list of indices and list of an enum's members starts with the number of its declaration."""
        index_sets = defaultdict(list)
        for told in indices:
            index_sets[int(told[0])].append(told[1:])
        enums = {int(number): ["", *names] for number, *names in members}
        by_number = {number: array for number, array in arrays if isinstance(number, int) and isinstance(array, list)}
        self._labels: dict[str, str] = {}
        self._value_names: dict[str, list[str]] = {}
        for number, array in sorted(by_number.items(), reverse=True):  # of two names, the first declared stays
            name = declarations[number].name
            for index, variable in zip(itertools.product(*index_sets[number]), array, strict=False):
                if isinstance(variable, Variable):
                    self._labels[variable.name] = f"{name}[{','.join(index)}]" if index else name
                    self._value_names[variable.name] = _BOOLEANS if variable.is_bool else enums.get(number, [])

    def label(self, variable: Variable) -> str | None:
        return self._labels.get(variable.name)

    def value(self, term: Term, value: int) -> str:
        names = self._value_names.get(term.name, []) if isinstance(term, Variable) else []
        return (names[value] if 0 <= value < len(names) else "") or str(value)

    def loop_value(self, shown: str) -> str:
        """From what MiniZinc's `show` gave. It is empty for a decision that has no name."""
        if shown.startswith("X_INTRODUCED_"):
            return self._labels.get(shown, "")
        if shown.startswith('"'):
            with suppress(ValueError):
                return str(json.loads(shown.replace("\\'", "'"), strict=False))
        return shown
