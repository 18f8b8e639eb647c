"""Text and JSON FlatZinc: what is read, what is refused and how, and that the fast lane and the grammar agree."""

import json
import subprocess
import sys

import pytest

from translator.errors import FlatZincError
from translator.model.variables import Annotation, IntSet, Variable
from translator.reading import parse_model, read_model
from translator.reading.builder import Builder
from translator.reading.json_format import read_json
from translator.reading.json_lane import JsonLane
from translator.reading.limits import MAX_FILE_BYTES, MAX_NESTING
from translator.reading.text import read_text

from ..sweeps import Sweep
from .calls import ARGUMENTS, EXTREME, random_call
from .test_constraints import FreshSource

SAMPLE = """\
% A comment; with "quotes
predicate p(array [int] of var int: x,array [int,int] of int: t,set of int: s,var 1..3: y,var bool: b);
array [1..2] of int: X_INTRODUCED_9_ = [1,-1];
array [1..2] of set of int: sets = [{},{1,2,4}];
var {1,2,4,7}: X_INTRODUCED_0_;
var -3..9223372036854775807: u:: output_var;
var bool: b ::var_is_introduced :: is_defined_var;
var int: X_INTRODUCED_00_:: output_var = u;
array [1..4] of var int: m:: output_array([0..1,2..3]) = [X_INTRODUCED_0_,u,-9223372036854775808,u];
array [1..0] of var bool: e:: output_array([1..0]) = [];
constraint int_lin_eq(X_INTRODUCED_9_,[X_INTRODUCED_0_,u],0):: domain:: defines_var(u);
constraint set_in_reif(u,3..infinity,b):: mzn_expression_name("50% \\"of; it\\\\");
constraint set_in_reif(u,-infinity..3,true);
solve :: restart_geometric(1.5e0,100):: seq_search([int_search(m,first_fail,indomain_min,complete)]) maximize u;
"""

JSON_SAMPLE = """{
  "constraints": [
    {"id": "int_lin_eq", "args": ["w", ["x", "y"], 0], "ann": ["domain"], "defines": "y"},
    {"id": "set_in_reif", "args": ["x", {"set": [[5,5], [1,2]]}, true], "ann": [{"id": "n", "args": [{"string": "s"}]}]}
  ],
  "variables": {
    "x": {"type": "int", "domain": [[1, 2], [4, 4]], "rhs": "y"},
    "y": {"type": "int", "introduced": true},
    "b": {"type": "bool"}
  },
  "arrays": {"w": {"a": [1, -1]}, "m": {"a": ["x", 3]}},
  "output": ["b", "m"],
  "solve": {"method": "minimize", "objective": "y",
            "ann": [{"id": "int_search", "args": ["m", "smallest", "indomain", "complete"]}]},
  "version": "1.0"
}"""

# As MiniZinc 2.10 writes it.
LANE_SAMPLE = """{
  "variables": {
    "X_INTRODUCED_0_" : { "type" : "int", "domain" : [[1, 2], [4, 4]], "introduced": true, "defined" : true },
    "'é x'" : { "type" : "int", "domain" : [[-3, 9223372036854775807]] },
    "b" : { "type" : "bool", "ann" : [{ "id" : "path", "args" : [{ "string" : "a]\\"}" }, [1]]}] },
    "f" : { "type" : "float", "domain" : [[-0.5, 1e+30]] }
  },
  "arrays": {
    "X_INTRODUCED_1_" : { "a": [1, -1] },
    "sets" : { "a": [{ "set" : []}, { "set" : [[1, 2], [4, 4]]}] },
    "m" : { "a": ["X_INTRODUCED_0_", 3] },
    "none" : { "a": [] }
  },
  "constraints": [
    { "id" : "int_lin_eq", "args" : ["X_INTRODUCED_1_", ["X_INTRODUCED_0_", "'é x'"], 0], "ann" : ["domain"]},
    { "id" : "set_in_reif", "args" : ["'é x'", { "set" : [[3, 77]]}, "b"], "ann" : ["ctx_pos"], "defines" : "b"},
    { "id" : "anything", "args" : [1.5, true, false, []]}
  ],
  "output": ["'é x'", "m", "none"],
  "solve": { "method" : "maximize", "objective" : "X_INTRODUCED_0_", "ann" : [{ "id" : "warm_start", "args" : ["m"]}] },
  "version": "1.0"
}
"""


def read(text):
    return parse_model(text.encode() if isinstance(text, str) else text, lambda: None)


def plain(value):
    if isinstance(value, list):
        return [plain(element) for element in value]
    if isinstance(value, Annotation):
        return (value.name, *plain(value.args))
    if isinstance(value, IntSet):
        return {"runs": value.runs}
    return f"${value.name}" if isinstance(value, Variable) else value


def described(model):
    return {
        "variables": [(v.index, v.name, v.is_bool, plain(v.domain), v.introduced) for v in model.variables],
        "constraints": [(c.line, c.name, plain(c.args), c.strength) for c in model.constraints],
        "outputs": [(o.name, plain(o.values), o.index_sets) for o in model.outputs],
        "solve": (model.solve_line, model.goal, plain(model.objective), plain(model.annotations)),
    }


def outcome(data, fast_lane):
    try:
        return repr(described(read_text(data, lambda: None, fast_lane)))  # repr tells True from 1
    except FlatZincError as error:
        return error.line, error.cause


@pytest.mark.parametrize("fast_lane", [True, False])
def test_text_is_read_as_meant(fast_lane):
    grid = ["$X_INTRODUCED_0_", "$u", -(2**63), "$u"]
    search = ("int_search", grid, ("first_fail",), ("indomain_min",), ("complete",))
    assert described(read_text(SAMPLE.encode(), lambda: None, fast_lane)) == {
        "variables": [
            (0, "X_INTRODUCED_0_", False, {"runs": [1, 2, 4, 4, 7, 7]}, False),
            (1, "u", False, {"runs": [-3, 2**63 - 1]}, False),
            (2, "b", True, None, True),
            (3, "X_INTRODUCED_00_", False, None, False),
        ],
        "constraints": [
            (8, "int_eq", ["$X_INTRODUCED_00_", "$u"], ""),
            (11, "int_lin_eq", [[1, -1], ["$X_INTRODUCED_0_", "$u"], 0], "domain"),
            (12, "set_in_reif", ["$u", {"runs": [3, 2**63 - 1]}, "$b"], ""),
            (13, "set_in_reif", ["$u", {"runs": [-(2**63), 3]}, True], ""),
        ],
        "outputs": [
            ("u", ["$u"], None),
            ("X_INTRODUCED_00_", ["$X_INTRODUCED_00_"], None),
            ("m", grid, [(0, 1), (2, 3)]),
            ("e", [], [(1, 0)]),
        ],
        "solve": (14, "maximize", "$u", [("restart_geometric", 1.5, 100), ("seq_search", [search])]),
    }


def test_json_is_read_as_meant():
    assert described(read(JSON_SAMPLE)) == {
        "variables": [
            (0, "x", False, {"runs": [1, 2, 4, 4]}, False),
            (1, "y", False, None, True),
            (2, "b", True, None, False),
        ],
        "constraints": [
            (7, "int_eq", ["$x", "$y"], ""),
            (3, "int_lin_eq", [[1, -1], ["$x", "$y"], 0], "domain"),
            (4, "set_in_reif", ["$x", {"runs": [1, 2, 5, 5]}, True], ""),
        ],
        "outputs": [("b", ["$b"], None), ("m", ["$x", 3], [(1, 2)])],
        "solve": (13, "minimize", "$y", [("int_search", ["$x", 3], ("smallest",), ("indomain",), ("complete",))]),
    }


def test_the_json_lane_reads_what_minizinc_writes_as_the_decoder_does():
    for text in (LANE_SAMPLE, json.dumps(json.loads(LANE_SAMPLE), separators=(",", ":"), ensure_ascii=False)):
        data = text.encode()
        assert JsonLane(data, Builder(lambda: None)).read_sections()
        assert repr(described(read_json(data, lambda: None))) == repr(described(read_json(data, lambda: None, False)))


def test_minizincs_departures_from_json_are_read():
    text = LANE_SAMPLE.replace("[[3, 77]]", "[[-infinity, 0], [3, infinity]]").replace("1e+30", "infinity")
    text = text.replace("\"'é x'\" :", '"\'a"b\'" :').replace('["\'é x\'", "m"', '["\'a"b\'", "m"')
    model = read(text.replace("'é x'", "'a\\\"b'"))
    bounds, _, membership, _ = model.constraints
    assert bounds.args[1] == [-0.5, float("inf")] and membership.args[1].runs == [-(2**63), 0, 3, 2**63 - 1]
    assert model.outputs[0].name == "'a\"b'" and model.outputs[0].values == [membership.args[0]]


def test_a_boolean_fixed_by_its_json_domain_stays_fixed():
    model = read(JSON_SAMPLE.replace('"bool"', '"bool", "domain": [[true, true]]'))
    assert (9, "bool_eq", ["$b", True], "") in described(model)["constraints"]


def test_definitions_that_minizinc_leaves_in_are_passed_over():
    text = """test near(int: x, bool: b) = let { int: y = x; string: s = "};" } in if y > 0 then b else not b endif;
        function int: twice(int: x) = 2 * x;
        constraint set_in_reif(2, {1, 3}, false); solve satisfy;"""
    assert [(call.line, call.name) for call in read(text).constraints] == [(3, "set_in_reif")]


def test_forms_that_only_people_write():
    model = read(
        "int: n = 0x1F; set of int: s = {3, -0o7, 2, 3,}; 1..40: k = n;\n"
        "var 0..007: _x; var bool: smallest; array [1..1] of var 2..3: a = [_x];\n"
        "constraint f(n, s, 1e3, 5..1); solve :: int_search(a, smallest, indomain) minimize k;"
    )
    assert described(model)["constraints"] == [
        (1, "set_in", [31, {"runs": [1, 40]}], ""),
        (2, "set_in", ["$_x", {"runs": [2, 3]}], ""),
        (3, "f", [31, {"runs": [-7, -7, 2, 3]}, 1000.0, {"runs": []}], ""),
    ]
    assert described(model)["solve"] == (3, "minimize", 31, [("int_search", ["$_x"], ("smallest",), ("indomain",))])


def test_what_minizinc_writes_never_needs_the_grammar():
    script = (
        "import sys; from translator.reading import parse_model\n"
        "parse_model(sys.stdin.buffer.read(), lambda: None); print('lark' in sys.modules)"
    )
    for text, imported in [(SAMPLE, b"False\n"), ("var 0x1..2: x; solve satisfy;", b"True\n")]:
        assert subprocess.check_output([sys.executable, "-P", "-c", script], input=text.encode()) == imported


@pytest.mark.parametrize("sample", [SAMPLE, JSON_SAMPLE], ids=["text", "json"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_ways_of_saving_give_the_same_model(sample, encoding, newline):
    assert described(read(sample.replace("\n", newline).encode(encoding))) == described(read(sample))


def test_a_comment_may_be_in_any_code_page():
    assert read("% café\nvar bool: b; solve satisfy; % é".encode("cp1252")).variables[0].name == "b"


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("var 1..3 y;", "syntax error: expected ':' and found 'y'"),
        ("var int: y = $;", "syntax error: unexpected character '$'"),
        ('constraint f(x) :: n("open);', "a quotation is not closed"),
        ("var int: solve;", "expected a name and found 'solve'"),
        ('include "globals.mzn";', "expected a declaration, constraint or solve item and found 'include'"),
        ("constraint int_eq(x, y);", "undefined name y"),
        ("constraint int_eq(x, X_INTRODUCED_1_);", "undefined name X_INTRODUCED_1_"),
        ("solve :: seq_search([int_search([y], smallest, indomain)]) satisfy;", "undefined name y"),
        ("var bool: x;", "x is declared twice"),
        ("int: n;", "the parameter n has no value"),
        ("int: n = x;", "n is a parameter and is given the variable x"),
        ("var bool: b = 1;", "b is declared with type bool and is given a value of type int"),
        ("var int: y = [x];", "is given an array"),
        ("array [1..2] of var int: a = [x, true];", "a is declared with type int and is given a value of type bool"),
        ("array [1..2] of var int: a = [x];", "declared with 2 elements and has 1"),
        ("array [1..9999999999] of var int: a;", "needs a list of elements"),
        ("array [0..0] of var int: a = [x];", "must be 1..n"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "span its 1 elements"),
        ("array [1..1] of var int: a = [x]; constraint f([a]);", "cannot be an element of an array"),
        ("var 0.0..1.5: f = x;", "f is declared with type float and is given a value of type int"),
        ("var set of 1..3: s;", "s is a set variable"),
        ("var 0..9223372036854775808: y;", "does not fit in 64 bits"),
        (f"int: n = {'9' * 5000};", "does not fit in 64 bits"),
        ("solve minimize {1};", "the objective must be a number"),
        ("solve satisfy; var int: y;", "nothing may follow the solve item"),
        (f"solve :: {'a(' * 100_000}", f"nested more than {MAX_NESTING} deep"),
    ],
    ids=lambda text: text[:40],
)
def test_a_fault_in_text_gives_line_and_cause(item, cause):
    with pytest.raises(FlatZincError) as fault:
        read(f"% first\nvar 1..3: x;\n\n{item}\nsolve satisfy;\n")
    assert fault.value.line == 4
    assert cause in fault.value.cause


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"y"], 0]', '"z"], 0]', 3, "undefined name z"),
        ('"y"], 0]', '"y"] 0]', 3, "syntax error"),
        ('"y"], 0]', '"y"], null]', 3, "unexpected null"),
        ('"y"], 0]', f'"y"], {2**63}]', 3, "64 bits"),
        ('"y"], 0]', '"y"], ' + "[" * 100_000, 3, "nested"),
        ('"id": "int_lin_eq", ', "", 3, "'id' is a string"),
        ('"bool"', '"set of int"', 9, "b is a set variable"),
        ('"b": {', '"y": {', 9, "y is declared twice"),
        ('"rhs": "y"', '"rhs": "b"', 7, "not of its type"),
        ('"1.0"', '"2.0"', 15, "version"),
        ('"solve"', '"resolve"', 16, "without a solve item"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_in_json_gives_line_and_cause(old, new, line, cause):
    with pytest.raises(FlatZincError) as fault:
        read(JSON_SAMPLE.replace(old, new))
    assert fault.value.line == line
    assert cause in fault.value.cause


def test_a_fault_inside_a_long_item_gets_its_own_line():
    with pytest.raises(FlatZincError, match="line 3: undefined name y"):
        read("var int: x;\nconstraint f([x, % y\n y]);")


def test_nesting_is_read_up_to_the_limit_by_lane_and_grammar_alike():
    for depth in (MAX_NESTING, MAX_NESTING + 1):
        data = f"solve :: {'a(' * depth}1{')' * depth} satisfy;".encode()
        results = []
        for fast_lane in (True, False):
            try:
                results.append(len(read_text(data, lambda: None, fast_lane).annotations))
            except FlatZincError:
                results.append(0)
        assert results == [depth == MAX_NESTING] * 2


def test_files_that_cannot_be_models(tmp_path):
    (tmp_path / "empty").touch()
    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(MAX_FILE_BYTES + 1)
    (tmp_path / "wide").write_bytes(SAMPLE.encode("utf-16-le"))
    causes = {"absent": "No such file", ".": "directory", "empty": "solve item", "huge": "limit", "wide": "UTF-16"}
    for name, cause in causes.items():
        with pytest.raises(FlatZincError, match=cause):
            read_model(str(tmp_path / name), lambda: None)


@pytest.mark.parametrize(
    "item",
    ["var {%s}: x;", "array [1..200000] of int: a = [%s];", "%%%s", "var int: x :: a([%s]);"],
)
def test_the_poll_beats_inside_one_long_item(item):
    beats = []
    text = item % ",".join(map(str, range(10**6, 10**6 + 400_000, 2))) + "\nsolve satisfy;"
    parse_model(text.encode(), lambda: beats.append(1))
    assert len(beats) >= 6


PIECES = [
    *"()[]{},;:=.%\"'\\-+_ \n\t0179ex\0é",
    *":: .. 0x 0o 1.5 1e5 true infinity -infinity var int set of array solve X_INTRODUCED_ output_array".split(),
    "9223372036854775807",
]


def mutated(rng, text):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(text) + 1)
        elsewhere = rng.randrange(len(text) + 1)
        piece = rng.choice(
            ["", rng.choice(PIECES), rng.choice(PIECES), text[elsewhere : elsewhere + rng.randint(1, 20)]]
        )
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 1, 3, 12]) :]
    return text[: rng.randrange(len(text) + 1)] if rng.random() < 0.05 else text


def test_lane_and_grammar_agree_on_random_models():
    for rng in Sweep("lane", 100):
        source = FreshSource(rng, far=EXTREME)
        source.draft.constraints += [random_call(name, source) for name in rng.sample(list(ARGUMENTS), 3)]
        text = source.draft.text()
        for symbol in rng.sample([",", "(", ")", "[", "]", "::", "..", ";"], 2):
            text = text.replace(symbol, rng.choice([" ", "\n", " % x\n"]) + symbol + rng.choice(["", "\t", "\r\n"]))
        assert isinstance(outcome(text.encode(), True), str)
        assert outcome(text.encode(), True) == outcome(text.encode(), False), text


def test_lane_and_grammar_agree_on_damaged_text():
    for rng in (sweep := Sweep("damage", 1000, readable=50, refused=50)):
        data = mutated(rng, SAMPLE).encode()
        result = outcome(data, True)
        assert result == outcome(data, False), data.decode()
        sweep.met["readable" if isinstance(result, str) else "refused"] += 1


def test_the_json_lane_never_changes_what_damaged_json_means():
    def result(data, fast_lane):
        try:
            return repr(described(read_json(data, lambda: None, fast_lane)))
        except FlatZincError:
            return None

    for rng in (sweep := Sweep("json lane", 1500, readable=50)):
        data = mutated(rng, LANE_SAMPLE).encode()
        fast, plain = result(data, True), result(data, False)
        assert plain in (None, fast), data.decode()
        sweep.met["readable"] += plain is not None


def test_damaged_json_is_read_or_refused():
    def damage(rng, node):
        if rng.random() < 0.02:
            return rng.choice([None, 1, 1.5, "x", "w", "?", [], {}, [[]], {"set": 1}, {"id": "a"}, True])
        if isinstance(node, dict):
            return {key: damage(rng, value) for key, value in node.items() if rng.random() < 0.98}
        return [damage(rng, value) for value in node] if isinstance(node, list) else node

    for rng in (sweep := Sweep("json", 1500, refused=50)):
        text = mutated(rng, JSON_SAMPLE) if rng.random() < 0.5 else json.dumps(damage(rng, json.loads(JSON_SAMPLE)))
        try:
            read(text)
        except FlatZincError as fault:
            assert 1 <= fault.line <= text.count("\n") + 1, text
            sweep.met["refused"] += 1
