"""`hallset.explain`, beside the command."""

import json

import pytest

import hallset

MODEL = """int: most; var 1..9: x; var 1..9: y;
constraint x > y;
constraint y > 3;
constraint x + y < 99;
constraint x <= most;
"""


def test_it_returns_what_the_command_prints(write, hallset_command, any_minizinc):
    model, data = write("m.mzn", MODEL), write("d.dzn", "most = 4;")
    printed = json.loads(hallset_command("explain", model, data, "--json", "--keep", "3")[1])
    assert hallset.explain(model, {"most": 4}, keep="3") == printed
    assert [part["line"] for part in printed["conflict"]] == [2, 5]


def test_a_model_given_as_text_is_called_so(every_minizinc):
    found = hallset.explain(text=MODEL, data={"most": 4}, repair=True, keep=["2", "3"])
    assert [(part["file"], part["line"]) for part in found["conflict"] + found["repair"]["drop"]] == [("text", 5)] * 2
    assert found["repair"]["solution"]["x"] > found["repair"]["solution"]["y"] > 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"keep": 3}, "^keep takes strings"), ({"text": MODEL + "constraint z;"}, "^text:6: type error")],
)
def test_bad_input_gets_one_message(arguments, message, any_minizinc):
    with pytest.raises(hallset.HallsetError, match=message):
        hallset.explain(**{"text": MODEL, "data": {"most": 4}} | arguments)
