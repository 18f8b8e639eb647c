"""The first counting reason whose premises the engine confirms."""

from collections.abc import Callable, Iterator

from hallset.explanation.engine import Engine
from hallset.explanation.names import Names
from hallset.explanation.reasons.distinct import too_few_values
from hallset.explanation.reasons.facts import Facts
from hallset.explanation.reasons.overload import overloads
from hallset.explanation.reasons.phrases import Phrases
from hallset.explanation.reasons.reason import Reason
from hallset.explanation.reasons.sums import unreachable_sums
from propagator.literals import LIMIT
from translator import intsets
from translator.errors import FlatZincError
from translator.model.model import Model
from translator.model.records import Clause, Membership
from translator.model.variables import IntSet, Term, Variable


def confirmed_reason(model: Model, guards: list[Variable], names: Names, poll: Callable[[], None]) -> Reason | None:
    """Why the model has no solution with these guards on."""
    facts = Facts(model, guards, poll)
    reasons = _proposals(facts, Phrases(model, names))
    return next((reason for reason in reasons if _has_true_premises(reason, facts, guards)), None)


def _proposals(facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    """What takes no arithmetic to see comes first."""
    yield from too_few_values(facts, phrases)
    yield from overloads(facts, phrases)
    sums = unreachable_sums(facts, phrases)
    derived = facts.through_sums()
    yield from too_few_values(derived, phrases)
    yield from overloads(derived, phrases)
    yield from sums


def _has_true_premises(reason: Reason, facts: Facts, guards: list[Variable]) -> bool:
    """Without the records that it counts against, no solution leaves its domains or switches one of those off."""
    counted = set(reason.counted)
    rest = facts.model.with_constraints([record for record in facts.model.constraints if record not in counted])
    rest.constraints += [Clause([guard], [], False) for guard in guards]
    premises = {record.condition: [1, 1] for record in reason.counted} | reason.domains
    holds: list[Term] = []
    for term, runs in premises.items():
        if isinstance(term, Variable):
            holds.append(rest.new_variable(None, is_bool=True))
            inside = IntSet(intsets.intersection(runs, [-LIMIT, LIMIT]))
            rest.constraints.append(Membership(term, inside).enforced_by(holds[-1], is_reified=True))
    rest.constraints.append(Clause([], holds, False))
    try:
        engine = Engine(rest, 0, facts.poll)
    except FlatZincError:  # a float has lost its definition
        return False
    return not list(engine.solutions(patience=1)) and engine.is_exhaustive
