"""The manual's examples and lists must match the code."""

import re
import textwrap
from dataclasses import fields
from pathlib import Path

import pytest

import hallset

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
    stored = [*fields(hallset.Run), *fields(hallset.Disagreement), *fields(hallset.Comparison)]
    assert [field.name for field in stored if f"`{field.name}`" not in page("compare.md")] == []
