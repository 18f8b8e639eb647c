"""Definitions that a model does not state, but that a local search does well to presume: every variable that follows
from others is one less to move in step with them. They may rule out solutions, so no complete search can use them.
"""

from propagator.clock import Clock
from translator.analysis.definitions import Definitions
from translator.analysis.facts import Facts
from translator.model.variables import variables_in
from translator.searches.violation.guarded import Guarded
from translator.searches.violation.restating import Restating


def presumed_definitions(facts: Facts, clock: Clock) -> Definitions:
    """Of a model with other constraints, and further variables after those of this one."""
    model = facts.model.with_constraints([])
    restating = Restating(facts, model)
    for record in facts.model.constraints:
        clock.spend(32)
        model.constraints += restating.of(record)
    definitions = Definitions(model, clock)
    presumed = Guarded(definitions, facts.cost(), clock).presumed()
    while presumed:
        implied = {record for _, some in presumed.values() for record in some}
        records = [record for some, _ in presumed.values() for record in some]
        records += [record for record in model.constraints if record not in implied]
        tried = Definitions(model.with_constraints(records), clock)
        count = len(presumed)
        presumed = {key: pair for key, pair in presumed.items() if all(each in tried.results for each in pair[0])}
        if len(presumed) == count:
            return _without_unread(tried)
    return definitions


def _without_unread(definitions: Definitions) -> Definitions:
    """A reified record whose condition nothing reads says nothing."""
    model = definitions.model
    read = {v for record in model.constraints if record not in definitions.results for v in record.variables()}
    read.update(variables_in([model.objective]))
    for record in reversed(definitions.order):
        if record.is_reified and record.condition not in read:
            del definitions.of[definitions.results.pop(record)[0]]
        else:
            read.update(definitions.inputs(record))
    gone = {record for record in definitions.order if record not in definitions.results}
    definitions.order = [record for record in definitions.order if record not in gone]
    model.constraints = [record for record in model.constraints if record not in gone]
    return definitions
