"""Sums of look-ups by one index, which are restated for each of its values."""

from ..sweeps import Sweep
from .drafts import Draft, Run


def test_sums_of_look_ups_keep_exactly_the_solutions():
    for rng in (sweep := Sweep("cases", 150, solutions=100)):
        draft = Draft()
        entries = [draft.variable(range(3)) for _ in range(2)]
        first = rng.randint(-1, 1)
        key = draft.variable(range(first, first + 4))
        shifted, results = draft.variable(range(5)), [draft.variable(range(-1, 3)) for _ in range(2)]
        sign = rng.choice([1, -1])
        terms = rng.sample([(sign, shifted), (-sign, key)], 2)
        draft.add("int_lin_eq", [weight for weight, _ in terms], [term for _, term in terms], sign * (1 - first))
        array = [rng.choice([*entries, *entries, key, results[1], 1]) for _ in range(rng.randint(3, 4))]
        draft.add("array_var_int_element", shifted, array, results[0])
        costs = [rng.randint(-1, 2) for _ in range(4)]
        draft.add("array_int_element", rng.choice([shifted, shifted, key]), costs, results[1])
        terms = [results[0], rng.choice([results[1], results[1], key]), *rng.sample(draft.variables, rng.randint(0, 2))]
        weights = [rng.choice([1, -1, 2]) for _ in terms]
        draft.add(rng.choice(["int_lin_le", "int_lin_eq"]), weights, terms, rng.randint(-1, 2))
        rows = draft.brute_force()
        assert sorted(Run(draft.text(), enumerating=True).rows(len(rows) + 1)) == sorted(rows), draft.text()
        sweep.met["solutions"] += len(rows)


def test_a_stop_is_ruled_out_by_its_own_travel_time():
    """Leaving at 10, the second stop is reached at 60, when it has closed. The shortest trip would not show it."""
    draft = Draft()
    arrivals = [draft.variable(window) for window in (range(100), range(50), range(100))]
    stop, index = draft.variable(range(3)), draft.variable(range(1, 4))
    travel, arrival = draft.variable(range(100)), draft.variable(range(100))
    draft.add("int_lin_eq", [1, -1], [index, stop], 1)
    draft.add("array_int_element", index, [5, 50, 70], travel)
    draft.add("array_var_int_element", index, arrivals, arrival)
    draft.add("int_lin_le", [1, -1], [travel, arrival], -10)
    assert Run(draft.text()).root_domains()[stop.index] == [0, 2]
