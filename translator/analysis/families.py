"""Variables that are functions of one other, such as the second half of a double lesson, or a lesson's day.

Following such definitions leads to a root. A root with few values has them listed, and each of its family has a table
that gives its value at each place in that list.
"""

from typing import Final, final

from propagator.clock import Clock
from translator import intsets
from translator.analysis.definitions import Definitions
from translator.analysis.evaluation import can_evaluate, evaluate
from translator.lowering.overlap.cliques import as_bits
from translator.model.records import Linear, Record
from translator.model.variables import IntSet, Variable

UNLISTED: Final = -1
MAX_VALUES: Final = 5000
MAX_ENTRIES: Final = 3000000  # in all the tables
MAX_SHAPE: Final = 4  # a longer array is known by its identity


@final
class Families:
    def __init__(self, definitions: Definitions, clock: Clock) -> None:
        model = definitions.model
        self.model = model
        self.clock = clock
        self.tables: list[list[int]] = []  # equal tables are one
        self.entries = 0
        # By variable index.
        self.root = list(range(len(model.variables)))
        self.table = [UNLISTED] * len(model.variables)
        self.family: dict[int, list[int]] = {}  # of each listed root, itself first
        self.ruled_out: dict[int, int] = {}  # bits for the places at which one of its family would have no value
        self.numbers: dict[tuple[int, ...], int] = {}
        self.listed: dict[tuple[int, ...], int] = {}
        self.derived: dict[tuple[object, ...], tuple[int, int]] = {}
        self.masks: dict[tuple[int, tuple[int, ...], frozenset[int]], int] = {}
        self.expressed: set[Record] = set()  # those that the tables stand for
        for variable in model.variables:
            if variable not in definitions.of:
                self._list(variable)
        for record in definitions.order:
            inputs, results = definitions.inputs(record), definitions.results[record]
            roots = {self.root[variable.index] for variable in inputs}
            if len(roots) == 1 and self.table[inputs[0].index] != UNLISTED and can_evaluate(record):
                self._derive(record, inputs, results[0])
            else:
                for result in results:
                    self._list(result)

    def outside(self, member: int, runs: list[int], avoided: frozenset[int] = frozenset()) -> int:
        """Bits for the places at which a listed variable would leave the runs, or take one of those values."""
        key = (self.table[member], tuple(runs), avoided)
        self.clock.spend(100)
        if key not in self.masks:
            table = self.tables[self.table[member]]
            self.clock.spend(16 * len(table))
            gone = [at for at, value in enumerate(table) if value in avoided or not intsets.contains(runs, value)]
            self.masks[key] = as_bits(gone)
        return self.masks[key]

    def places(self, gone: dict[int, int]) -> dict[int, list[int]]:
        """For each of these roots, the places in its list that its bits leave. Equal lists are one."""
        lists: dict[tuple[int, int], list[int]] = {}
        places: dict[int, list[int]] = {}
        for root, bits in gone.items():
            count = len(self.tables[self.table[root]])
            if (count, bits) not in lists:
                lists[count, bits] = [at for at in range(count) if not bits >> at & 1]
            places[root] = lists[count, bits]
        return places

    def _number(self, table: list[int]) -> int:
        self.clock.spend(16 * len(table))
        number = self.numbers.setdefault(tuple(table), len(self.tables))
        if number == len(self.tables):
            self.tables.append(table)
            self.entries += len(table)
        return number

    def _list(self, root: Variable) -> None:
        self.clock.spend(32)
        runs = self.model.runs(root)
        key = tuple(runs)
        if key not in self.listed:
            fits = 0 < intsets.count(runs) <= MAX_VALUES and self.entries < MAX_ENTRIES
            self.listed[key] = self._number(intsets.to_values(runs)) if fits else UNLISTED
        self.table[root.index] = self.listed[key]
        if self.listed[key] != UNLISTED:
            self.family[root.index] = [root.index]
            self.ruled_out[root.index] = 0

    def _derive(self, record: Record, inputs: list[Variable], result: Variable) -> None:
        runs = self.model.runs(result)
        shape = tuple([self._shape(argument, result) for argument in record.arguments()])
        is_long = isinstance(record, Linear) and len(record.terms) > MAX_SHAPE  # so the shape hides its result
        key = (type(record), record.is_reified, shape, tuple(runs), result if is_long else None)
        self.clock.spend(100)
        root = self.root[inputs[0].index]
        if key not in self.derived:
            known = {variable: self.tables[self.table[variable.index]] for variable in inputs}
            images = evaluate(record, result, known, len(self.tables[self.table[root]]))
            gone = [at for at, image in enumerate(images) if image is None or not intsets.contains(runs, image)]
            self.derived[key] = (self._number([image or 0 for image in images]), as_bits(gone))
        self.table[result.index] = self.derived[key][0]
        self.ruled_out[root] |= self.derived[key][1]
        self.root[result.index] = root
        self.family[root].append(result.index)
        self.expressed.add(record)

    def _shape(self, argument: object, result: Variable) -> object:
        if isinstance(argument, Variable):
            return "result" if argument is result else ("table", self.table[argument.index])
        if isinstance(argument, list):
            if len(argument) > MAX_SHAPE:
                return str(id(argument))
            return tuple([self._shape(entry, result) for entry in argument])
        return ("set", tuple(argument.runs)) if isinstance(argument, IntSet) else argument
