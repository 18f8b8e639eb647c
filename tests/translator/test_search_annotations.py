"""Search annotations are followed: the order of solutions is the one that the specification gives."""

import pytest

from .drafts import Run


def order_of_solutions(declarations, annotation, limit, learning):
    return Run(f"{declarations} solve :: {annotation} satisfy;", enumerating=True, learning=learning).rows(limit)


@pytest.mark.parametrize("learning", [True, False])
@pytest.mark.parametrize(
    ("rule", "first_values"),
    [
        ("indomain", [-7, -6, 0, 3, 4, 20]),
        ("indomain_min", [-7, -6, 0, 3, 4, 20]),
        ("indomain_split", [-7, -6, 0, 3, 4, 20]),
        ("indomain_interval", [-7, -6, 0, 3, 4, 20]),
        ("outdomain_max", [-7, -6, 0, 3, 4, 20]),
        ("indomain_max", [20, 4, 3, 0, -6, -7]),
        ("indomain_reverse_split", [20, 4, 3, 0, -6, -7]),
        ("outdomain_min", [20, 4, 3, 0, -6, -7]),
        ("indomain_median", [0, 3]),
        ("indomain_middle", [4, 3]),
    ],
)
def test_value_rules(rule, first_values, learning):
    annotation = f"int_search([v0], input_order, {rule}, complete)"
    rows = order_of_solutions("var {-7,-6,0,3,4,20}: v0 :: output_var;", annotation, len(first_values), learning)
    assert [value for (value,) in rows] == first_values


@pytest.mark.parametrize("learning", [True, False])
@pytest.mark.parametrize(
    ("rule", "chosen"),
    [
        ("input_order", 0),
        ("first_fail", 1),
        ("most_constrained", 6),
        ("anti_first_fail", 2),
        ("smallest", 3),
        ("largest", 4),
        ("max_regret", 5),
        ("occurrence", 6),
    ],
)
def test_variable_rules(rule, chosen, learning):
    """Only one variable may have its lowest value, so the solution shows which was chosen first."""
    domains = ["1..3", "1..2", "1..6", "-2..1", "7..9", "{1,5,6}", "1..2"]
    lowest = [1, 1, 1, -2, 7, 1, 1]
    text = "".join(f"var {domain}: v{i} :: output_var; var bool: v1{i};" for i, domain in enumerate(domains))
    text += "".join(f"constraint int_eq_reif(v{i}, {value}, v1{i});" for i, value in enumerate(lowest))
    text += "constraint bool_lin_le([1,1,1,1,1,1,1], [v10,v11,v12,v13,v14,v15,v16], 1);"
    text += "var 0..99: v20; constraint int_lin_le([1,-1], [v6,v20], 0); constraint int_lin_ne([2,-1], [v6,v20], 0);"
    [row] = order_of_solutions(text, f"int_search([v0,v1,v2,v3,v4,v5,v6], {rule}, indomain_min, complete)", 1, learning)
    assert [i for i, value in enumerate(lowest) if row[i] == value] == [chosen]


@pytest.mark.parametrize("learning", [True, False])
@pytest.mark.parametrize(
    ("annotation", "first"),
    [
        ("seq_search([int_search([v1], smallest, indomain_max), int_search([v0], smallest, indomain_max)])", (8, 9)),
        ("warm_start([v0, v1], [4, 7])", (4, 7)),
        ("warm_start_array([warm_start([v1], [2]), warm_start([v0], [6])])", (6, 2)),
        ("seq_search([warm_start([v0], [5]), int_search([v0, v1], input_order, indomain_min)])", (5, 1)),
    ],
)
def test_sequences_and_warm_starts(annotation, first, learning):
    text = "var 1..9: v0 :: output_var; var 1..9: v1 :: output_var; constraint int_ne(v0, v1);"
    assert order_of_solutions(text, annotation, 1, learning) == [first]


@pytest.mark.parametrize("rule", ["indomain_random", "indomain_split_random", "outdomain_random"])
def test_random_rules_follow_the_seed(rule):
    text = f"var 1..50: v0 :: output_var; solve :: int_search([v0], input_order, {rule}, complete) satisfy;"
    firsts = [[Run(text, seed=seed).rows(1)[0] for seed in range(10)] for _ in range(2)]
    assert firsts[0] == firsts[1]
    assert len(set(firsts[0])) > 3
