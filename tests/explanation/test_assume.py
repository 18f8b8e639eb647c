"""MiniZinc's `assume`, and the line that gives a core."""

import json
import re
from itertools import product

import pytest

from ..sweeps import Sweep

CLASH = 'include "experimental/assume.mzn";\nvar 1..9: x; var 1..9: y;\nconstraint assume([x < 3, y > 1, x > 8]);'


def test_a_core_is_enough_to_leave_no_solution(write, hallset_command):
    sweep = Sweep("assume", 12, smaller=4, solved=2)
    for random in sweep:
        clauses = [[(k, random.random() < 0.3) for k in random.sample(range(6), 2)] for _ in range(4)]
        assumed = random.sample(range(6), 4)

        def listed(places):
            return f"[{', '.join(f'b{place}' for place in places)}]"

        def can_hold(places, clauses=clauses):
            rows = (row for row in product([False, True], repeat=6) if all(row[place] for place in places))
            return any(all(any(row[k] == sign for k, sign in clause) for clause in clauses) for row in rows)

        items = [f"var bool: b{place} :: output_var" for place in range(6)]
        items += [f"constraint fzn_assume({listed(half)})" for half in (assumed[:2], assumed[2:])]
        for clause in clauses:
            sides = [listed(k for k, sign in clause if sign == wanted) for wanted in (True, False)]
            items.append(f"constraint bool_clause({', '.join(sides)})")
        model = write("m.fzn", ";\n".join([*items, "solve satisfy;"]))
        output = hallset_command("solve", model, *random.choice([[], ["-p", "2"], ["-a"]]))[1]
        if can_hold(assumed):
            assert "core" not in output and not any(f"b{place} = false" in output for place in assumed)
            sweep.met["solved"] += "----------" in output
        else:
            names = re.fullmatch(r"%%%mzn-core: \[(.*)\]\n=====UNSATISFIABLE=====\n", output)[1]
            core = set(map(int, re.findall(r"\d", names)))
            assert core <= set(assumed) and not can_hold(core)
            sweep.met["smaller"] += len(core) < len(assumed)


@pytest.mark.needs("webassembly")
def test_the_core_is_in_the_models_words(write, hallset_command, monkeypatch):
    monkeypatch.setenv("HALLSET_MINIZINC", "wasm")
    model = write("m.mzn", CLASH)
    assert hallset_command("solve", model)[1] == "%%%mzn-core: [x < 3, x > 8]\n=====UNSATISFIABLE=====\n"
    conflict = json.loads(hallset_command("explain", model, "--json")[1])["conflict"]
    assert [part["text"] for part in conflict] == ["x < 3", "x > 8"]
