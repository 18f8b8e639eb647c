"""The manual's examples and lists must match the code."""

import re
import textwrap
from dataclasses import fields
from importlib import import_module
from inspect import signature
from pathlib import Path

import pytest

import hallset
from hallset.cli import _COMMANDS

DOCS = Path(__file__).resolve().parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.needs("native_gecode")
def test_the_python_examples_print_what_they_say(capsys):
    examples = re.findall(r"```python\n(.*?)\n# ([^\n]*)\n```", page("python.md"), re.DOTALL)
    assert len(examples) == page("python.md").count("```python")
    for code, printed in examples:
        exec(code, {})
        assert capsys.readouterr().out == printed + "\n"


def test_the_propagate_example_prints_what_it_says(hallset_command):
    output = hallset_command("propagate", hallset.model_path("seven_exams.mzn"))[1]
    assert textwrap.indent(output, "    ") in page("commands.md")


def test_every_public_name_and_stored_field_is_documented():
    assert [name for name in hallset.__all__ if not getattr(hallset, name) or f"`{name}" not in page("python.md")] == []
    keywords = {*signature(hallset.solve).parameters, *signature(hallset.explain).parameters}
    names = [*keywords, *(field.name for field in fields(hallset.Result)), *import_module("hallset.cpmpy").__all__]
    assert [name for name in names if f"`{name}" not in page("python.md")] == []
    stored = [*fields(hallset.Run), *fields(hallset.Disagreement), *fields(hallset.Comparison)]
    assert [field.name for field in stored if f"`{field.name}`" not in page("compare.md")] == []


def test_every_command_is_listed():
    assert [name for name in _COMMANDS if f"| `hallset {name}" not in page("commands.md")] == []


def test_each_equation_stands_on_the_line_that_is_cited():
    source = (hallset.library_path() / "overlap" / "paper.mzn").read_text(encoding="utf-8").splitlines()
    rows = re.findall(r"^\| \((\d+)\) \|.*\| (\d+) \| `(.*)` \|$", page("algorithm.md"), re.MULTILINE)
    assert [int(number) for number, _, _ in rows] == list(range(3, 13))
    for number, line, code in rows:
        assert code in source[int(line) - 1], number
        labelled = [place for place, text in enumerate(source, 1) if f"% ({number})" in text]
        assert 0 <= int(line) - labelled[0] <= 2, number  # a function's label is above it
