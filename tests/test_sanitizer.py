"""A clean `make sanitize` means something only if the engine is instrumented, and a freed vector would be noticed."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path

import pytest

import propagator

__test__ = os.environ.get("HALLSET_SANITIZE") == "1"

ROOT = Path(__file__).parents[1]
# The index frees the vector that is being indexed, so that only its count keeps it alive.
SAMPLE = """
from librt.vecs import vec
from mypy_extensions import i64

class Cells:
    def __init__(self) -> None:
        self.cells = vec[i64]([7, 8])

    def replaced(self) -> i64:
        self.cells = vec[i64]([1, 2])
        return 1

    def plain(self, index: i64) -> i64:
        return self.cells[index + index]

    def risky(self) -> i64:
        return self.cells[self.replaced()]
"""
BUILD = """
import runpy, sys
from mypyc.build import mypycify
from setuptools import setup

tuned_copy = runpy.run_path(sys.argv[1])["tuned_copy"]
if sys.argv[2] == "reckless":
    tuned_copy.__globals__["survives"] = lambda *_: True
(module,) = mypycify(["sample.py"], opt_level="0")
module.sources = [tuned_copy(name) for name in module.sources]
module.extra_compile_args.append("-fsanitize=address")
setup(ext_modules=[module], script_args=["build_ext", "--inplace"])
"""


def test_the_engine_is_instrumented():
    assert hasattr(ctypes.CDLL(None), "__asan_init")
    (library,) = Path(propagator.__file__).parent.glob("compiled__mypyc*")
    assert b"__asan_report_load8" in library.read_bytes()


@pytest.mark.parametrize("manner", ["tuned", "reckless"])
def test_dropping_a_count_that_is_needed_is_caught(manner, write, tmp_path):
    write("sample.py", SAMPLE)
    unsanitized = {name: value for name, value in os.environ.items() if name not in ("LD_PRELOAD", "PYTHONMALLOC")}
    build = [sys.executable, "-c", BUILD, ROOT / "build_tuning.py", manner]
    subprocess.run(build, cwd=tmp_path, env=unsanitized, check=True)
    script = "import sys; sys.path.append('.'); from sample import Cells; print(Cells().plain(0), Cells().risky())"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, "heap-use-after-free" in done.stderr) == (
        ("7 8\n", False) if manner == "tuned" else ("", True)
    )
