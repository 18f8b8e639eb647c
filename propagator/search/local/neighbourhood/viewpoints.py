"""Sets of variables by which a solution is known, and what each keeps of those that a neighbourhood leaves alone."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

from propagator.literals import NARROW
from propagator.parameters import (
    LNS_FIRST_RESIZE,
    LNS_FIRST_SHARE,
    LNS_FIRST_SIZE,
    LNS_LARGEST_SHARE,
    LNS_LOOSE_TRUST,
    LNS_MIN_ORDINAL,
    LNS_RESIZE,
    LNS_USUAL_SHARE,
    LNS_WIDEST_SHIFT,
)
from propagator.search import items
from propagator.search.complete.tree import Tree
from propagator.search.local.neighbourhood.bandit import UNTRUSTED, Bandit
from propagator.search.local.neighbourhood.shapes import (
    ADJACENT,
    ALIKE,
    LINKED,
    NONE,
    SCATTERED,
    SHARING,
    Axis,
    Links,
    Shapes,
)
from propagator.vectors import Lists, filled

# The pace of a search.
PATIENT: Final = 0
BRIEF: Final = 1


@final
class Kind:
    """Of neighbourhood. Its size drifts to where about half its searches finish."""

    def __init__(self, shape: i64, axis: Axis) -> None:
        self.shape = shape
        self.axis = axis
        self.shares = vec[float]([0.0, 0.0])  # by pace
        self.tries = vec[i64]([0, 0])


class Viewpoint:
    """Keeps their values. `positions` are places in the plan's items."""

    def __init__(self, tree: Tree, positions: vec[i64], axes: list[Axis], links: Links) -> None:
        self.tree = tree
        self.positions = positions
        self.items = vec[i64]([tree.plan.items[position] for position in positions])
        self.values = filled(len(positions), 0)  # in the current solution
        self.shapes = Shapes(positions, self.values, links, tree.random, tree.engine)
        is_flags = all(items.size(tree.engine, item) <= 2 for item in self.items)
        shapes = [SCATTERED, ADJACENT] if is_flags else [SCATTERED, ADJACENT, ALIKE, SHARING]
        self.kinds = [Kind(shape, axis) for axis in [self.shapes.singles, *axes] for shape in shapes]
        self.kinds.append(Kind(LINKED, self.shapes.singles))
        self.bandit = Bandit([1.0] * len(self.kinds))
        # By pace, the share of the kind last tried, from which a new one starts.
        self.shares = vec[float]([min(LNS_FIRST_SHARE, LNS_FIRST_SIZE / float(len(positions)))] * 2)
        self.prior = 1.0  # how far it is trusted, gains aside

    def note(self) -> None:
        """Called while the engine holds the solution that the next neighbourhoods are drawn from."""
        self.tree.engine.spend(len(self.items))
        for member in range(i64(len(self.items))):
            self.values[member] = items.low(self.tree.engine, self.items[member])

    def draw(self, pace: i64, near: i64) -> i64:
        """Sets some free, near the variable at that position unless it is NONE. Gives the member at their centre."""
        kind = self.kinds[self.bandit.choose()]
        kind.shares[pace] = kind.shares[pace] or self.shares[pace]
        centre = self.shapes.nearest(near) if near != NONE else i64(NONE)
        centre = self.choose_centre() if centre == NONE else centre
        percent = self.tree.plan.kept_percent
        if percent >= 0:
            self.shapes.draw(SCATTERED, self.shapes.singles, centre, 1.0 - float(percent) / 100.0)
        else:
            self.shapes.draw(kind.shape, kind.axis, centre, kind.shares[pace])
        return centre

    def choose_centre(self) -> i64:
        return self.tree.random.below(len(self.positions))

    def assume(self) -> bool:
        for member in range(i64(len(self.positions))):
            if not self.shapes.is_free(member) and not self.keep(member, self.values[member]):
                return False
        return True

    def keep(self, member: i64, value: i64) -> bool:
        return self.tree.assume_value(self.items[member], value)

    def resize(self, pace: i64, was_easy: bool) -> None:
        kind = self.kinds[self.bandit.chosen]
        kind.tries[pace] += 1
        step = LNS_RESIZE + LNS_FIRST_RESIZE / float(kind.tries[pace])
        odds = kind.shares[pace] / (1.0 - kind.shares[pace]) * (step if was_easy else 1.0 / step)
        share = min(LNS_LARGEST_SHARE, max(0.5 / float(len(self.positions)), odds / (1.0 + odds)))
        self.shares[pace] = kind.shares[pace] = share

    def trust(self) -> float:
        """Little, if even with next to nothing set free its searches do not finish."""
        return LNS_LOOSE_TRUST if self.shares[PATIENT] * float(len(self.positions)) < 1.0 else self.prior


@final
class Sparse(Viewpoint):
    """Most of them have one value, such as false. Only the others are kept, so that any variable can replace one."""

    def __init__(self, tree: Tree, positions: vec[i64], axes: list[Axis], links: Links) -> None:
        super().__init__(tree, positions, axes, links)
        self.usual: i64 = 0
        self.is_sparse = True

    def note(self) -> None:
        super().note()
        lead: i64 = 0
        for value in self.values:  # a majority vote, in one pass
            self.usual = self.usual if lead else value
            lead += 1 if value == self.usual else -1
        count: i64 = 0
        for value in self.values:
            count += i64(value == self.usual)
        self.is_sparse = float(count) >= LNS_USUAL_SHARE * float(len(self.values))

    def trust(self) -> float:
        return super().trust() if self.is_sparse else UNTRUSTED

    def choose_centre(self) -> i64:
        count: i64 = len(self.positions)
        member: i64 = 0
        for _ in range(count):
            member = self.tree.random.below(count)
            if self.values[member] != self.usual:
                break
        return member

    def keep(self, member: i64, value: i64) -> bool:
        return value == self.usual or self.tree.assume_value(self.items[member], value)


@final
class Nearby(Viewpoint):
    """Those with many values may shift a little, as all must when one moves along a sequence or a schedule."""

    def __init__(self, tree: Tree, positions: vec[i64], axes: list[Axis], links: Links) -> None:
        super().__init__(tree, positions, axes, links)
        self.is_ordinal = vec[u8]([u8(is_ordinal(tree, item)) for item in self.items])
        self.shift: i64 = 1

    def assume(self) -> bool:
        values = [value for member, value in enumerate(self.values) if self.is_ordinal[member]]
        widest = 1.0 + LNS_WIDEST_SHIFT * (float(max(values)) - float(min(values)))
        self.shift = int(math.pow(widest, self.tree.random.fraction()))
        return super().assume()

    def keep(self, member: i64, value: i64) -> bool:
        tree, item = self.tree, self.items[member]
        if not self.is_ordinal[member]:
            return tree.assume_value(item, value)
        return tree.assume(~item, value - self.shift) and tree.assume(~(item ^ 1), -value - self.shift)


def is_ordinal(tree: Tree, item: i64) -> bool:
    engine = tree.engine
    return items.size(engine, item) >= LNS_MIN_ORDINAL and max(-engine.low(item), engine.high(item)) <= NARROW


@final
class Ordered(Viewpoint):
    """Those that some literals compare keep only their order, and so can all shift together.

    `compared` lists the members that each literal speaks of.
    """

    def __init__(
        self, tree: Tree, positions: vec[i64], axes: list[Axis], links: Links, literals: vec[i64], compared: Lists
    ) -> None:
        super().__init__(tree, positions, axes, links)
        self.literals = literals
        self.compared = compared
        self.was_true = vec[u8]([0] * len(literals))
        self.is_compared = vec[u8]([0] * len(positions))
        for member in compared.entries:
            self.is_compared[member] = u8(items.size(tree.engine, self.items[member]) > 2)

    def note(self) -> None:
        super().note()
        self.tree.engine.spend(len(self.literals))
        for number in range(i64(len(self.literals))):
            self.was_true[number] = u8(self.tree.engine.is_true(self.literals[number]))

    def assume(self) -> bool:
        compared = self.compared
        self.tree.engine.spend(2 * len(self.literals))
        for number in range(i64(len(self.literals))):
            is_kept = self.was_true[number] != 0
            for entry in range(compared.starts[number], compared.starts[number + 1]):
                is_kept = is_kept and not self.shapes.is_free(compared.entries[entry])
            if is_kept and not self.tree.assume(self.literals[number]):
                return False
        return super().assume()

    def keep(self, member: i64, value: i64) -> bool:
        return self.is_compared[member] != 0 or self.tree.assume_value(self.items[member], value)
