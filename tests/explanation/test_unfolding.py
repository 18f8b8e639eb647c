"""Which parts a source has, read with no MiniZinc."""

from pathlib import Path

import pytest

from hallset.explanation.parts import Part, Selector, Statement
from hallset.explanation.source.guarding import Declaration, Source

FILE = Path("/models/m.mzn")


def source(text):
    return Source({FILE: text.encode()}, {FILE: "m.mzn"})


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (r"a /\ (b /\ (c))", ["a", "b", "c"]),
        (r"a /\ b \/ c", [r"a /\ b \/ c"]),
        (r"a /\ b -> c", [r"a /\ b -> c"]),
        (r"a /\ b xor c", [r"a /\ b xor c"]),
        (r"a /\ x<-1", [r"a /\ x<-1"]),  # which MiniZinc reads as an implication
        (r"a /\ x in 0..<-1", ["a", "x in 0..<-1"]),
        (r"not a /\ (b \/ c)", ["not a", r"b \/ c"]),
        (r"not (a /\ b)", [r"not (a /\ b)"]),
        (r"a /\ let { int: k = 1; } in b /\ c -> d", ["a", r"let { int: k = 1; } in b /\ c -> d"]),
        (r"if a then b /\ c else d endif /\ e", [r"if a then b /\ c else d endif", "e"]),
        (r"forall(i, j in S where i < j, k = i + j)(a /\ b) /\ c", ["i j k: a", "i j k: b", "c"]),
        (r"forall(i in S)(forall(_ in S, j in [1, 2], i in T)(a))", ["j i: a"]),
        (r"forall(i in S)(a) -> b", ["forall(i in S)(a) -> b"]),
        (r"forall([a /\ b | i in S]) /\ forall([c, d,])", ["i: a", "i: b", "c", "d"]),
        (r"forall([i: a | i in S]) /\ forall([| a | b |])", ["forall([i: a | i in S])", "forall([| a | b |])"]),
        (r"forall(flags) /\ exists(i in S)(a /\ b)", ["forall(flags)", r"exists(i in S)(a /\ b)"]),
        (r"forall(i in S)(a /\ b) :: domain", ["i: a", "i: b"]),
        (r"(a) :: domain = (b)", ["(a) :: domain = (b)"]),
        (r':: "n \(1 + f(")"))" (a /\ b :: "own")', ["a", "b"]),
        ("∀(i ∈ S)(a ∧ b ≤ 1) ∧ (c ∧ d → e)", ["i: a", "i: b ≤ 1", "c ∧ d → e"]),
        (r'f("; /\\ % (") /\ ' + "'odd; /'", [r'f("; /\\ % (")', "'odd; /'"]),
        ("f(a, % it's (\r\n\t b /* /\\ ; */ )", ["f(a, b )"]),
    ],
)
def test_the_parts_of_an_item(expression, expected):
    found = source(f"int: n;\nconstraint {expression};\npredicate p() = let {{ constraint a }} in b").statements
    assert [f"{' '.join(each.loop_variables)}: {each.text}".removeprefix(": ") for each in found] == expected


def test_guards_move_no_line():
    text = 'constraint ::\n"a\\(\n1)" forall(i in S)(\n  a % first\n  /\\\n  (\n  b));\r\nconstraint c'
    read = source(text)
    guarded = read.guarded([read.statements[2]])[FILE].decode().split("\n")
    assert [statement.line for statement in read.statements] == [4, 7, 8]
    assert [number + 1 for number, line in enumerate(guarded) if "hallset_on" in line] == [4, 7]
    assert len(guarded) == 8


def test_only_integer_and_boolean_decisions_are_named():
    text = """var 1..n: a :: output = 3; array[A, 1..f(1, 2),] of var bool: 'b c'; int: n; var set of A: s;
        var opt int: o; type T = tuple(int, int); var T: t; var int: f(int: i) = i; function var int: g() = 1;"""
    assert source(text).declarations == [Declaration("a", 0), Declaration("'b c'", 2)]


@pytest.mark.parametrize(
    ("texts", "picks"),
    [
        (["7", "8", "5", "1-7", "m.mzn:7", "rules/m.mzn", "hard, really", "7,s=Ada", "7, t={1, 2},s = Ada"], True),
        (["6", "9-12", "x.mzn:7", "les/m.mzn", "hard", "7,s=Ben", "7,u=1", "", "9" * 5000], False),
    ],
)
def test_what_keep_picks(texts, picks):
    statement = Statement("rules/m.mzn", 7, "a", ("s", "t"), frozenset([5, 7, 8]))
    part = Part(statement, "hard, really", {"s": "Ada", "t": "{1, 2}"})
    assert [text for text in texts if Selector(text, "rules/m.mzn").picks(part) != picks] == []
    assert not Selector("7", "m.mzn").picks(part)


@pytest.mark.parametrize(
    ("text", "is_safe"),
    [
        ("constraint forall(i in S)(all_different(row(x, i)) :: domain /\\ abs(x[i]) > 0);", True),
        ("function int: f(int: i) = i; constraint redundant_constraint(table([x[f(1)]], t));", True),
        ("predicate p() = all_different(x); constraint let { int: k = 2 * n } in p() \\/ y > 2 * k;", True),
        ("constraint y = a[1 + all_different(x)];", False),
        ("constraint y * bool2int(all_different(x)) >= 0;", False),
        ("constraint all_different([a[1 + table(x, t)], y]);", False),
        ("predicate p() = all_different(x); constraint y = a[1 + p()];", False),
    ],
)
def test_full_reification_is_spared_only_where_no_context_can_mislead(text, is_safe):
    assert ("contexts_are_safe" in source(text).additions()) == is_safe
