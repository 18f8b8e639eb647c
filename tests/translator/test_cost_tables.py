"""Terms of the objective that one variable decides, merged into one look-up."""

import pytest

from ..sweeps import Sweep
from .drafts import Draft, Run


def by_matrix(rng, draft):
    """A row, a column and the index of both, with a cost for the index and one for the row."""
    row, column = draft.variable(range(1, 3)), draft.variable(rng.choice([range(3), [0, 2]]))
    index = draft.variable(range(1, 8))
    stride = rng.choice([3, 3, 3, 2])  # with 2, the index does not tell the row
    draft.add("int_lin_eq", [stride, 1, -1], [row, column, index], stride - 1)
    costs = [draft.variable(range(rng.randint(0, 1), 4)) for _ in range(2)]
    draft.add("array_int_element", index, [rng.randrange(4) for _ in range(6)], costs[0])
    draft.add("array_int_element", row, [rng.randrange(4) for _ in range(2)], costs[1])
    return [*costs, column]


def by_tables(rng, draft):
    key, costs = draft.variable(range(1, 6)), [draft.variable(range(4)) for _ in range(2)]
    for cost in costs:
        rows = [(owner, k, rng.randrange(4)) for owner in (1, 2) for k in range(1, 6) if rng.random() < 0.9]
        rows += [(1, 2, 3)] * (rng.random() < 0.2)
        draft.add("hallset_table", [1, key, cost], [cell for row in rows for cell in row])
    return [*costs, key]


@pytest.mark.parametrize("make", [by_matrix, by_tables])
def test_merged_terms_keep_every_solution_and_its_cost(make):
    for rng in (sweep := Sweep(make.__name__, 100, merged=20)):
        draft = Draft()
        terms = make(rng, draft)
        weights = [rng.choice([1, 2, -3]) for _ in terms]
        rows = [
            (*row, sum(w * row[t.index] for w, t in zip(weights, terms, strict=True))) for row in draft.brute_force()
        ]
        cost = draft.variable(range(-50, 50))
        draft.add("int_lin_eq", [*weights, -1], [*terms, cost], 0)
        for value in {row[-1] for row in rows}:
            run = Run(draft.text(f"constraint int_le({value}, {cost.name}); solve minimize {cost.name};"))
            found = run.rows(len(rows) + 1)
            assert set(found) <= set(rows) and found[-1][-1] == value, draft.text()
            sweep.met["merged"] += len(run.problem.model.variables) > len(draft.variables)


def test_costs_that_cancel_are_bounded_together():
    draft = Draft()
    key, dear, cheap, cost = (draft.variable(values) for values in (range(1, 4), range(99), range(99), range(200)))
    draft.add("array_int_element", key, [0, 50, 90], dear)
    draft.add("array_int_element", key, [95, 40, 1], cheap)
    draft.add("int_lin_eq", [1, 1, -1], [dear, cheap, cost], 0)
    problem = Run(draft.text(f"solve minimize {cost.name};")).problem
    assert problem.run.tree.settle() and problem.statistics()["objectiveBound"] == 90
