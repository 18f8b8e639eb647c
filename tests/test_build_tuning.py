"""The rewriting of mypyc's C: a vector goes uncounted only where nothing could free it before its last use."""

import hashlib
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TUNING = runpy.run_path(str(ROOT / "build_tuning.py"))
tuned = TUNING["tuned"]

OTHERS = """
int64_t CPyDef_reads(PyObject *cpy_r_self) {
    return 1;
}
char CPyDef_replaces(PyObject *cpy_r_self) {
    VEC_I64_DECREF(((Thing *)cpy_r_self)->_cells);
    return 1;
}
char CPyDef_has_replaced(PyObject *cpy_r_self) {
    cpy_r_r0 = CPyDef_replaces(cpy_r_self);
    return 1;
}
"""
LOOK_UP = """
int64_t CPyDef_look_up(PyObject *cpy_r_self, int64_t cpy_r_index) {{
    VecI64 cpy_r_r0;
    cpy_r_r0 = ((Thing *)cpy_r_self)->_cells;
    VEC_I64_INCREF(cpy_r_r0);
    {before}
CPyL1: ;
    cpy_r_r1 = (int64_t)cpy_r_r0.len;
    cpy_r_r2 = (uint64_t)cpy_r_index < (uint64_t)cpy_r_r1;
    if (cpy_r_r2) goto CPyL2;
    PyErr_SetNone(PyExc_IndexError);
    goto CPyL3;
CPyL2: ;
    cpy_r_r3 = (CPyPtr)cpy_r_r0.items;
    cpy_r_r4 = (int64_t)((uint64_t)cpy_r_index * (uint64_t)8);
    cpy_r_r5 = (CPyPtr)((uint64_t)cpy_r_r3 + (uint64_t)cpy_r_r4);
    cpy_r_r6 = *(int64_t *)cpy_r_r5;
    {after}
CPyL3: ;
    VEC_I64_DECREF(cpy_r_r0);
    return cpy_r_r6;
}}
"""


@pytest.mark.parametrize(
    ("before", "after", "is_counted"),
    [
        ("", "", False),
        ("CPyDef_reads(cpy_r_self);", "", False),
        ("", "CPyDef_replaces(cpy_r_self);", False),
        ("CPyDef_replaces(cpy_r_self);", "", True),
        ("CPyDef_has_replaced(cpy_r_self);", "", True),
        ("PyObject_Vectorcall(cpy_r_poll, 0, 0, 0);", "", True),
        ("CPy_DECREF(cpy_r_owner);", "", True),
        ("", "if (CPyDef_replaces(cpy_r_self)) goto CPyL1;", True),
        ("goto __LL1;\n__LL1: ;\n    CPyDef_replaces(cpy_r_self);", "", True),
        ("", "cpy_r_kept = cpy_r_r0;", True),
    ],
)
def test_counting_goes_only_where_it_is_safe(before, after, is_counted):
    result = tuned(OTHERS + LOOK_UP.format(before=before, after=after))
    assert result.count("REF(cpy_r_r0)") == 2 * is_counted
    assert "if (likely(cpy_r_r2)) goto CPyL2;\n    PyErr_SetNone(PyExc_IndexError);" in result
    assert result.startswith(OTHERS)


@pytest.mark.parametrize(
    "change",
    [
        ("goto CPyL3;", "goto fail;"),
        ("    return cpy_r_r6;", "    while (cpy_r_r6) {}"),
        ("CPyL3: ;", "}\nCPyL3: ;"),
        ("(uint64_t)cpy_r_index <", "(size_t)cpy_r_index <"),
    ],
)
def test_text_of_another_shape_is_left_untuned(change, capsys):
    source = OTHERS + LOOK_UP.format(before="", after="").replace(*change)
    assert tuned(source) == source and "untuned" in capsys.readouterr().err


@pytest.mark.parametrize("name", TUNING["PINNED"])
def test_another_version_is_left_untuned(name, monkeypatch):
    monkeypatch.setitem(TUNING["PINNED"], name, "0.0.1")
    source = OTHERS + LOOK_UP.format(before="", after="")
    assert tuned(source) == source


def test_every_rule_applies_to_what_mypyc_writes(tmp_path):
    script = "import sys; from mypyc.build import mypycify; mypycify(sys.argv[2:], target_dir=sys.argv[1])"
    arguments = [tmp_path, "--config-file=", f"--cache-dir={tmp_path}", "propagator/learning/activity.py"]
    subprocess.run([sys.executable, "-c", script, *arguments], cwd=ROOT, check=True)
    (path,) = tmp_path.rglob("__native*.c")
    source = path.read_text(encoding="utf-8")
    result = tuned(source)
    assert result.count("_INCREF") < source.count("_INCREF")
    assert result.count("(likely(") > source.count("(likely(") and "\ninline " in result


def test_the_sanitizer_has_passed_these_rules_and_this_mypyc():
    required = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["build-system"]["requires"]
    assert {f"{name}=={version}" for name, version in TUNING["PINNED"].items()} <= set(required)
    digest = hashlib.sha256((ROOT / "build_tuning.py").read_text(encoding="utf-8").encode()).hexdigest()
    assert digest in (ROOT / "tests" / "sanitized.sha256").read_text(), "build_tuning.py has changed: run make sanitize"
