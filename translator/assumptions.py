"""MiniZinc's `assume`. A search takes the assumptions as constraints, and a core is sought only if it finds nothing."""

from translator.model.directives import ASSUME
from translator.model.model import Model
from translator.model.records import Clause
from translator.model.variables import SATISFY, Term, Variable
from translator.options import Options


def require_assumptions(model: Model) -> list[Clause]:
    """Adds a conjunction for each call, and gives those."""
    conjunctions = [Clause([], directive.terms, True) for directive in model.directives if directive.kind == ASSUME]
    model.constraints += conjunctions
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
