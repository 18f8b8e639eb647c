"""The sets of variables that may say what a solution is, and how the model's arrays slice them."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import LNS_MAX_AXES, LNS_MAX_NARROW, LNS_MAX_SETS
from propagator.search import items
from propagator.search.complete.tree import Tree
from propagator.search.local.neighbourhood.shapes import Axis
from translator.analysis.facts import Facts
from translator.model.variables import Variable, variables_in

LEAST_CHOICE: Final = 4  # variables in a set, or slices along an axis, of which a neighbourhood can be a part


@final
class Variables:
    def __init__(self, facts: Facts, tree: Tree) -> None:
        model = facts.model
        self.facts = facts
        self.tree = tree
        self.position_of = {int(tree.plan.items[at]): at for at in reversed(range(len(model.variables)))}
        # Each with its dimensions, which FlatZinc keeps only for those that are printed.
        self.arrays = {name: (entries, [len(entries)]) for name, entries in model.arrays.items()}
        for output in model.outputs:
            if output.index_sets is not None:
                self.arrays[output.name] = (output.values, [high - low + 1 for low, high in output.index_sets])

    def positions(self, chosen: vec[i64]) -> list[int]:
        """Of those items that are open and are not the objective, each once."""
        engine, goal = self.tree.engine, self.tree.plan.goal & ~1
        kept = [int(item) for item in chosen if item != goal and not items.is_fixed(engine, item)]
        return [self.position_of[item] for item in dict.fromkeys(kept)]

    def sets(self) -> list[list[int]]:
        """First those that the search annotation names, or else the modeller. Then parts of them, and other arrays."""
        plan, defined = self.tree.plan, self.facts.definitions().of
        searched = self.positions(vec[i64]([int(item) for phase in plan.phases for item in phase.items]))
        named = self._independent(searched or self.positions(plan.decisions))
        phases = [self.positions(phase.items) for phase in plan.phases]
        narrow = [at for at in named if items.size(self.tree.engine, plan.items[at]) <= LNS_MAX_NARROW]
        arrays = [
            self.positions(vec[i64]([plan.items[each.index] for each in variables_in(entries) if each not in defined]))
            for entries, _ in self.arrays.values()
        ]
        first = [phase for phase in phases if len(phase) >= LEAST_CHOICE][:1]
        others = [each for each in [*first, narrow, *sorted(arrays, key=len)[::-1]] if len(each) >= LEAST_CHOICE]
        found: dict[frozenset[int], list[int]] = {}
        for each in [named, *others] if named else others:
            found.setdefault(frozenset(each), each)
        return list(found.values())[:LNS_MAX_SETS]

    def _independent(self, positions: list[int]) -> list[int]:
        """Without those that follow from the others, and so would hold those in place."""
        definitions, engine, plan = self.facts.definitions(), self.tree.engine, self.tree.plan
        given, following = set(positions), set[int]()
        for record in definitions.order:
            engine.spend(32)
            inputs = [variable.index for variable in definitions.inputs(record)]
            if all(at in given or at in following or items.is_fixed(engine, plan.items[at]) for at in inputs):
                following.update([result.index for result in definitions.results[record]])
        return [position for position in positions if position not in following] or positions

    def axes(self, positions: list[int]) -> list[Axis]:
        """Dimensions of one length are taken to mean the same. Of an array with two such, each is an axis."""
        variables = self.tree.plan.items
        member_of = {int(variables[position]): member for member, position in enumerate(positions)}
        slicings: dict[tuple[int, bool], dict[int, int]] = {}  # the slice of each member
        for entries, lengths in self.arrays.values():
            self.tree.engine.spend(16 * len(entries))
            held = [(at, int(variables[each.index])) for at, each in enumerate(entries) if isinstance(each, Variable)]
            members = [(at, member_of[item]) for at, item in held if item in member_of]
            stride = len(entries)
            for dimension, length in enumerate(lengths if members else []):
                stride //= length
                for is_last in (False, True):
                    if length not in (lengths[dimension + 1 :] if is_last else lengths[:dimension]):
                        slices = slicings.setdefault((length, is_last), {})
                        slices.update({member: at // stride % length for at, member in members})
        kept: list[dict[int, int]] = []
        for slices in sorted(slicings.values(), key=len)[::-1]:
            count = len(set(slices.values()))
            if count >= LEAST_CHOICE and 3 * count <= 2 * len(slices) and slices not in kept:
                kept.append(slices)
        return [Axis(len(positions), slices) for slices in kept[:LNS_MAX_AXES]]
