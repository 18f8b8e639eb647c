"""The passes of presolve, in their order."""

from translator.lowering.passes import in_stages
from translator.model import Model
from translator.options import Options
from translator.presolve.bounds import infer_bounds
from translator.presolve.cost_tables import merge_cost_terms
from translator.presolve.energy import energy_rows
from translator.presolve.objective_bound import objective_bound
from translator.presolve.presolved import Presolved


def presolve(model: Model, options: Options) -> Presolved:
    """Raises FlatZincError for a constraint that is unknown or has the wrong arguments."""
    presolved = Presolved(model)
    if model.has_floats:
        from translator.presolve.scaling.floats import scale_floats  # importing fractions would slow every start

        scale_floats(presolved, options.poll)
    presolved.model = presolved.model.with_constraints(in_stages(presolved.model.constraints, options.poll))
    merge_cost_terms(presolved, options.poll)
    presolved.bounds = infer_bounds(presolved.model, {}, options.poll)
    presolved.add(energy_rows(presolved))
    presolved.add(objective_bound(presolved))
    return presolved
