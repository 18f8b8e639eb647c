"""Reified comparisons of one short sum, which share literals and imply one another."""

from ..sweeps import Sweep
from .drafts import Draft, Run


def test_many_comparisons_of_the_same_sums_keep_exactly_the_solutions():
    for rng in Sweep("relations", 60):
        draft = Draft()
        numbers = [draft.variable(rng.choice([range(4), range(-2, 3), [0, 2, 3]])) for _ in range(3)]
        forms = [[1, -1], [1, 1], [2, -3], [1, -1, 1]]
        for _ in range(5):
            factor, form = rng.choice([1, 1, -1, -1, 2]), rng.choice(forms[: rng.randint(1, 4)])
            terms = rng.sample(list(zip(form, numbers, strict=False)), len(form))
            name = "int_lin_" + rng.choice(["le", "le", "eq", "ne"]) + rng.choice(["_reif", "_reif", "_imp"])
            weights, variables = [factor * weight for weight, _ in terms], [variable for _, variable in terms]
            draft.add(name, weights, variables, rng.randint(-1, 1), draft.variable([0, 1], is_bool=True))
        rows = draft.brute_force()
        assert sorted(Run(draft.text(), enumerating=True).rows(len(rows) + 1)) == sorted(rows), draft.text()


def test_two_orders_of_a_pair_conflict_whatever_the_horizon():
    draft = Draft()
    x, y = draft.variable(range(1000)), draft.variable(range(1000))
    before, after = (draft.variable([0, 1], is_bool=True) for _ in range(2))
    draft.add("int_lin_le_reif", [1, -1], [x, y], -3, before)
    draft.add("int_lin_le_reif", [-1, 1], [x, y], -2, after)
    draft.add("bool_clause", [before], [])
    run = Run(draft.text())
    assert run.problem.run.tree.settle()
    assert run.problem.run.lowered.engine.is_false(run.problem.run.lowered.context.literal(run.variables[after.index]))


def test_the_two_orders_of_a_pair_share_a_literal_only_where_the_pair_must_differ():
    for rng in (sweep := Sweep("both orders", 150, merged=20, apart=20)):
        draft = Draft()
        numbers = [draft.variable(range(3)) for _ in range(3)]
        flags = [draft.variable([0, 1], is_bool=True) for _ in range(3)]
        for flag, pair in zip(flags, (numbers[:2], numbers[1::-1], rng.choices(numbers, k=2)), strict=True):
            step = rng.choice([1, -1])
            draft.add("int_lin_le_reif", [1, -1][::step], pair[::step], rng.choice([-1] * 6 + [0, -2]), flag)
        group = rng.sample(numbers, rng.choice([2, 3, 3]))
        form = rng.choice(["", "", "", "_except_0", "_imp"])
        draft.add("hallset_all_different" + form, group, *flags[2:] * (form == "_imp"))
        rows, run = draft.brute_force(), Run(draft.text(), enumerating=True)
        first, second = (run.problem.run.lowered.context.literal(run.variables[flag.index]) for flag in flags[:2])
        sweep.met["merged" if first == second ^ 1 else "apart"] += 1
        assert sorted(run.rows(len(rows) + 1)) == sorted(rows), draft.text()


def test_either_or_keeps_exactly_the_solutions_whether_or_not_both_can_hold():
    for rng in (sweep := Sweep("either or", 200, merged=30, apart=30)):
        draft = Draft()
        numbers = [draft.variable(rng.choice([range(4), range(-1, 2), [0, 2, 3]])) for _ in range(3)]
        flags = [draft.variable([0, 1], is_bool=True) for _ in range(3)]
        for flag, sign in zip(flags, (1, -1, rng.choice([1, -1])), strict=True):
            weights = [sign, -sign, rng.choice([0, 0, 0, 1, -1])]
            draft.add(
                rng.choice(["int_lin_le_reif"] * 5 + ["int_lin_le_imp"]), weights, numbers, rng.randint(-2, 1), flag
            )
        pairs = [flags[:2], rng.choices(flags, k=2)][: rng.randint(1, 2)]
        for pair in pairs:
            draft.add("bool_clause", pair + flags[2:] * (rng.random() < 0.1), flags[2:] * (rng.random() < 0.1))
        rows, run = draft.brute_force(), Run(draft.text(), enumerating=True)
        first, second = (run.problem.run.lowered.context.literal(run.variables[flag.index]) for flag in flags[:2])
        sweep.met["merged" if first == second ^ 1 else "apart"] += 1
        assert sorted(run.rows(len(rows) + 1)) == sorted(rows), draft.text()
