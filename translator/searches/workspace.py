"""What the members of one run share: the model as it stands for them, the facts about it, and the engines."""

from collections.abc import Callable
from typing import TYPE_CHECKING, final

from mypy_extensions import i64

from propagator.domains import domain_size
from propagator.literals import ALWAYS
from propagator.parameters import LONG_SUM, LOOSE_SHARE, MIN_MEAN_VALUES
from propagator.search import items
from propagator.search.base import Search
from propagator.search.complete.tree import Tree
from propagator.search.plan import SUGGESTED
from translator.analysis.objective import objective_equation
from translator.lowering.constraints.linear import is_comparison
from translator.lowering.context import Context
from translator.model.global_records import AllDifferent, Circuit, Inverse, Loads, MixingCost, PairCost, Reachability
from translator.model.model import Model
from translator.model.records import Clause, Element, Linear, Record
from translator.model.sums import as_row
from translator.model.variables import Variable
from translator.searches.lowered import Lowered

if TYPE_CHECKING:
    from translator.analysis.facts import Facts


class Stopped(Exception):
    """The caller has had enough. Only an engine that goes with its run is left half way through a step."""


@final
class Site:
    """An engine to search on."""

    def __init__(self, context: Context, tree: Tree) -> None:
        self.context = context
        self.tree = tree

    def values_left(self, variable: Variable) -> list[int]:
        """As runs."""
        engine, item = self.context.engine, self.context.item(variable)
        return self.context.runs(item) if item >= 0 else [items.low(engine, item), items.high(engine, item)]


@final
class Workspace:
    """On a lasting tree nothing may stay that the constraints do not imply. Searches that rely on the assumptions, or
    on the bound, then get an engine of their own, in which those are constraints.
    """

    def __init__(self, lowered: Lowered, tree: Tree, should_stop: Callable[[], bool] | None) -> None:
        self.lowered = lowered
        self.options = lowered.options
        self.plan = lowered.plan
        self.main = Site(lowered.context, tree)
        self.should_stop = should_stop
        self.has_assumptions = len(tree.standing) > 0
        self.assumed: dict[Record, Variable] = {}  # records that lost their conditions, with those
        self.built: dict[str, Search | None] = {}
        self.sites: dict[str, Site] = {}
        self.scope: i64 = ALWAYS  # the literal on which this run's symmetry breaking hangs
        self.figures: dict[str, int] = {}
        self.is_colouring = False  # it only asks for as few values as possible, at which ejection is best
        self.suits_ejection = lowered.may_grow() and self._suits_ejection()
        self.networks: object = None  # what `networks.py` keeps between its members
        self._facts: Facts | None = None

    def _suits_ejection(self) -> bool:
        """Whether most decisions are in the network and have many values. With few, propagation does better."""
        engine, views, plan = self.lowered.engine, self.lowered.overlaps.views, self.plan
        # A Boolean of a lasting solver is mostly there to be assumed.
        decisions = [item for item in plan.decisions if item >= 0 or not self.main.tree.is_lasting] if views else []
        is_warm = any(phase.value_rule == SUGGESTED for phase in plan.phases)
        if not views or is_warm or 3 * len(views) < 2 * len(decisions) or not engine.propagate():
            return False
        sizes = [min(int(domain_size(engine, v)), 10 * MIN_MEAN_VALUES) for v in views if not engine.is_fixed(v)]
        return len(sizes) > 0 and sum(sizes) >= MIN_MEAN_VALUES * len(sizes)

    def facts(self) -> "Facts":
        from translator.analysis.facts import Facts

        self._facts = self._facts or Facts(self._model(), self.options.poll)
        return self._facts

    def _model(self) -> Model:
        """With the Booleans fixed that the assumptions fix, and the conditions that those meet taken off."""
        model, context, tree = self.lowered.model, self.main.context, self.main.tree
        if not tree.is_lasting:
            return model
        if not (tree.open_base() and tree.engine.propagate()):
            tree.retract()
            return model.with_constraints([Clause([], [], False)])
        flags = [variable for variable in model.variables if variable.is_bool]
        trues = {flag: None for flag in flags if tree.engine.is_true(context.literal(flag))}
        falses = {flag: None for flag in flags if tree.engine.is_false(context.literal(flag))}
        tree.retract()
        records: list[Record] = [Clause([flag for flag in falses], [flag for flag in trues], True)]
        for record in model.constraints:
            condition = record.condition
            if isinstance(condition, Variable) and condition in trues:
                records.append(record.plain())
                self.assumed[records[-1]] = condition
            elif record.is_reified or not (isinstance(condition, Variable) and condition in falses):
                records.append(record)
        return model.with_constraints(records)

    def new_site(self, model: Model, is_forgetful: bool = False) -> Site:
        from copy import copy  # which would slow every start

        options = copy(self.options)
        if self.should_stop is not None:
            options.poll = self._poll
        options.enumerating = False
        lowered = Lowered(model, options)
        return Site(lowered.context, Tree(lowered.engine, lowered.plan, is_forgetful))

    def _poll(self) -> None:
        self.options.poll()
        should_stop = self.should_stop
        if should_stop is not None and should_stop():
            raise Stopped

    def _site(self, name: str, is_forgetful: bool = False) -> Site:
        if name not in self.sites:
            self.sites[name] = self.new_site(self.facts().model, is_forgetful)
        return self.sites[name]

    def second(self) -> Site:
        """For local searches, whose solutions need not beat the best. It forgets what it learns for each."""
        return self._site("second", True)

    def bounding(self) -> Site:
        """For the searches that narrow the root for good."""
        return self._site("bounding") if self.main.tree.is_lasting else self.main

    def is_opaque(self) -> bool:
        """Whether the objective is of a kind that has a search of its own, and that no bound search sees into."""
        records = self.lowered.model.constraints
        return self.is_colouring or any(isinstance(record, (PairCost, MixingCost)) for record in records)

    def is_mostly_linear(self) -> bool:
        """Whether the objective is a sum of many terms, or all is sums, and nearly every constraint has tight rows."""
        model = self.lowered.model
        loose = sum([not _has_tight_rows(record) for record in model.constraints])
        if loose > LOOSE_SHARE * len(model.constraints):
            return False
        equation = objective_equation(model)
        is_long = equation is not None and len(equation.terms) > LONG_SUM
        return is_long or all(isinstance(each, Clause) or as_row(each) is not None for each in model.constraints)


def _has_tight_rows(record: Record) -> bool:
    if isinstance(record, Linear):
        return is_comparison(record) or as_row(record) is not None
    if isinstance(record, Element):
        return record.is_constant or record.is_bool
    return isinstance(record, (Clause, AllDifferent, Circuit, Inverse, Loads, Reachability))
