"""MiniZinc's `assume`. A search takes the assumptions as constraints, and a core is sought only if it finds nothing."""

from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.model import Model
from translator.model.records import Clause
from translator.model.signatures import check_arguments
from translator.model.variables import SATISFY, Term, Variable
from translator.options import Options

_ASSUME = "fzn_assume"


def take_assumptions(flatzinc: FlatZinc) -> list[Clause]:
    """Removes their calls, and gives a conjunction for each."""
    conjunctions = []
    for call in [call for call in flatzinc.constraints if call.name == _ASSUME]:
        if len(call.args) != 1 or not isinstance(assumed := call.args[0], list):
            raise FlatZincError(call.line, f"{_ASSUME} takes one array of Booleans")
        check_arguments(call, "B")
        conjunctions.append(Clause([], assumed, True))
    if conjunctions:
        flatzinc.constraints = [call for call in flatzinc.constraints if call.name != _ASSUME]
    return conjunctions


def core_line(model: Model, conjunctions: list[Clause], options: Options) -> str:
    """For a model that has those records, and no solution."""
    from translator.solver import Solver

    terms: list[Term] = [term for conjunction in conjunctions for term in conjunction.negative]
    if not all(terms):
        return "%%%mzn-core: [false]\n"
    assumed = [term for term in dict.fromkeys(terms) if isinstance(term, Variable)]
    options.free_search = options.learning = True
    own = set(conjunctions)
    solver = Solver(model.with_constraints([record for record in model.constraints if record not in own]), options)
    run = solver.solve([(variable, True) for variable in assumed], SATISFY)
    if not run.next_solution() and run.is_exhaustive():
        assumed = [variable for variable, _ in solver.core()]
    return f"%%%mzn-core: [{', '.join(variable.name for variable in assumed)}]\n"
