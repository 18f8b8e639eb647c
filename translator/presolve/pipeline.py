"""The steps of presolve, in their order. Each adds only what the constraints imply, and so outlasts new ones."""

from collections.abc import Callable
from typing import Final

from translator.model.model import Model
from translator.presolve.bins import bound_bins_used
from translator.presolve.bounds import bound_unbounded
from translator.presolve.cost_tables import merge_cost_terms
from translator.presolve.divisibility import use_divisibility
from translator.presolve.energy import add_energy_rows
from translator.presolve.objective_bound import add_objective_bound

STEPS: Final[list[Callable[[Model, Callable[[], None]], None]]] = [
    merge_cost_terms,
    bound_unbounded,
    use_divisibility,
    bound_bins_used,
    add_energy_rows,
    add_objective_bound,
]


def presolve(original: Model, poll: Callable[[], None]) -> Model:
    """Leaves the original as it is. Raises FlatZincError for floats that integers do not determine."""
    model = original.with_constraints(list(original.constraints))
    if model.has_floats:
        from translator.presolve.scaling.floats import scale_floats  # importing fractions would slow every start

        model = scale_floats(model, poll)
    for step in STEPS:
        step(model, poll)
    return model
