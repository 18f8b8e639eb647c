"""Compiles the engine with mypyc. Without a working C compiler, or with HALLSET_NO_COMPILE=1, it stays Python."""

import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup

ENGINE = ["propagator/**/*.py"]
TRANSLATOR = [
    "translator/lowering/*.py",
    *(f"translator/{name}.py" for name in ("model", "problem")),
    *(f"translator/reading/{name}.py" for name in ("limits", "builder", "scanner", "text")),
]


def sources(patterns):
    return sorted(str(path) for pattern in patterns for path in Path().glob(pattern) if path.name != "__init__.py")


def has_c_compiler():
    if os.name == "nt":
        return True  # only setuptools knows where to look
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trial.c").write_text("#include <Python.h>\n")
        command = [*compiler, "-I", sysconfig.get_paths()["include"], "-c", "trial.c"]
        try:
            return subprocess.run(command, cwd=folder, capture_output=True, check=False).returncode == 0
        except OSError:
            return False


def extensions():
    if os.environ.get("HALLSET_NO_COMPILE") == "1" or not has_c_compiler():
        print("hallset: installing without compiling; the solver will be many times slower", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    # Two units, which build side by side. Calls within the engine stay direct, and can be inlined.
    engine, translator = sources(ENGINE), sources(TRANSLATOR)
    units = [(engine, "propagator.compiled"), (translator, "translator.compiled")]
    with tempfile.TemporaryDirectory() as cache:  # mypyc can crash on a cache left by an earlier build
        arguments = ["--config-file=", f"--cache-dir={cache}", *engine, *translator]
        modules = mypycify(arguments, separate=units, opt_level="2", debug_level="0")
    for module in modules:
        if module.name.startswith("propagator.compiled") and os.name != "nt":
            module.extra_compile_args = [*module.extra_compile_args, "-O3"]
    return modules


setup(ext_modules=extensions(), options={"build_ext": {"parallel": os.cpu_count()}})
