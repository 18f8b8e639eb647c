"""The evaluators are the oracle of the other tests, so here they meet values worked out from the specification."""

import random
from itertools import product

import pytest

from translator.checking import Checker, first_violation
from translator.reading import parse_model

from .drafts import Draft

TRUE = """
    int_div(-7,2,-3) int_div(7,-2,-3) int_div(-7,-2,3) int_mod(-7,2,-1) int_mod(7,-2,1)
    int_pow(0,0,1) int_pow(-2,3,-8) int_pow(-1,-3,-1) int_pow(-1,-2,1) int_pow(2,-1,0) int_pow(0,9999999999,0)
    int_lin_eq([],[],0) array_bool_and([],true) array_bool_or([],false) bool_clause_reif([],[],false)
    bool_xor(true,false) bool_xor(true,true,false) bool_xor_imp(true,false,false) int_le_imp(1,2,false)
    set_in(3,{1,3}) set_in(2,1..3) array_int_element(2,[5,6],6) array_int_maximum(4,[4,-9])
    hallset_all_different_except_0([0,0,1]) hallset_overlapping_alldiff([1,2,1],[1..2,2..3])
    hallset_global_cardinality([1,1,7],[1,2],[2,0]) hallset_table([3,4],[1,2,3,4])
    hallset_regular([2,1],2,2,[0,2,2,0],1,{2}) hallset_inverse([6,5],0,[1,0],5)
    hallset_cumulative([0,2,1],[2,2,0],[3,3,9],3) hallset_disjunctive([0,1],[3,0])
    hallset_disjunctive_strict([0,0],[3,0]) hallset_circuit([1,2,0],0) hallset_subcircuit([3,2,1],1)
    hallset_distance_cost([1,2,9],[1,1],[2,3],[3,5],[7,2],6) hallset_mixing_cost([4,4,4,5],[1,2,2,3],1)
    hallset_pair_cost([1,3,9],[1,1],[2,3],[3,5],[7,2,4,8],1,2,2,6) hallset_bin_packing_capa([5,0],[3,3],[2,3],3)
    hallset_bin_packing_load([5,0],[3,3],[2,3],3) hallset_lex_less([1],[1,0]) hallset_lex_lesseq([1,2],[1,2])
""".split()
FALSE = """
    int_div(-7,2,-4) int_div(0,0,0) int_mod(-7,2,1) int_mod(0,0,0) int_pow(0,-1,0) int_pow(2,9999999999,0)
    array_bool_xor([]) bool_clause([],[]) bool_xor(true,true) int_le_reif(1,2,false) int_le_imp(2,1,true)
    set_in(2,{1,3}) set_in(4,1..3) array_int_element(0,[5,6],6) array_int_minimum(0,[])
    hallset_all_different_except_0([1,0,1]) hallset_overlapping_alldiff([1,2,1],[{1,3}])
    hallset_table([2,3],[1,2,3,4]) hallset_regular([1],2,2,[0,2,2,0],1,{2}) hallset_regular([3],1,2,[1,1],1,{1})
    hallset_inverse([1,1],1,[1,1],1) hallset_inverse([1],1,[1,1],1) hallset_cumulative([0,1],[2,2],[2,2],3)
    hallset_cumulative([0],[-1],[1],1) hallset_disjunctive([0],[-1]) hallset_disjunctive_strict([0,1],[3,0])
    hallset_lex_less([1,2],[1,2]) hallset_lex_lesseq([1,0],[1]) hallset_lex_lesseq([2,0],[1,9])
    hallset_circuit([1],1) hallset_circuit([2,1,4,3],1) hallset_subcircuit([2,1,4,3],1)
""".split()


def violation(text, values=()):
    return first_violation(parse_model(f"{text} solve satisfy;".encode(), lambda: None), values)


@pytest.mark.parametrize("call", TRUE + FALSE)
def test_worked_examples(call):
    assert (violation(f"constraint {call};") is None) == (call in TRUE)


@pytest.mark.parametrize(("name", "count"), [("hallset_circuit", 6), ("hallset_subcircuit", 1 + 6 + 4 * 2 + 6)])
def test_circuits_on_four_nodes_are_counted_right(name, count):
    draft = Draft()
    draft.add(name, [draft.variable(range(6)) for _ in range(4)], 1)
    assert len(draft.brute_force()) == count


def test_domains_are_checked():
    legal = [
        values for values in product(range(-1, 5), repeat=2) if not violation("var {1,3}: x; var bool: b;", values)
    ]
    assert legal == [(1, 0), (1, 1), (3, 0), (3, 1)]


def test_a_checker_finds_each_fault_whatever_it_was_shown_before():
    text = "var 0..2: x; var 0..2: y; var 0..2: z; constraint int_lt(x,y); constraint int_ne(y,z); solve satisfy;"
    checker = Checker(parse_model(text.encode(), lambda: None), {})
    rng = random.Random(0)
    for _ in range(300):
        x, y, z = (rng.randrange(4) for _ in range(3))
        assert (checker.first_violation([x, y, z]) is None) == (x < y != z and max(x, y, z) < 3)
