"""Compiles the engine with mypyc. Without a working C compiler, or with HALLSET_NO_COMPILE=1, it stays Python."""

import os
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup

ENGINE = ["propagator/**/*.py"]
TRANSLATOR = [
    *(f"translator/{name}/**/*.py" for name in ("lowering", "planning", "presolve")),
    *(f"translator/{name}.py" for name in ("intsets", "model", "problem", "root")),
    *(f"translator/reading/{name}.py" for name in ("limits", "builder", "scanner", "text", "json_lane")),
]


def sources(patterns):
    return sorted(str(path) for pattern in patterns for path in Path().glob(pattern) if path.name != "__init__.py")


def has_c_compiler():
    """Tries the compiler that setuptools would use, which on Windows only setuptools can find."""
    from distutils.ccompiler import new_compiler
    from distutils.errors import CCompilerError, DistutilsError
    from distutils.sysconfig import customize_compiler

    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, "trial.c")
        trial.write_text("#include <Python.h>\n")
        try:
            compiler = new_compiler()
            customize_compiler(compiler)
            compiler.compile([str(trial)], output_dir=folder, include_dirs=[sysconfig.get_paths()["include"]])
        except (CCompilerError, DistutilsError, OSError):
            return False
    return True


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
    for module in modules if os.name != "nt" else []:
        # Otherwise the compiler must assume that another library may replace any function, and inlines none.
        module.extra_compile_args = [*module.extra_compile_args, "-fno-semantic-interposition"]
    return modules


setup(ext_modules=extensions(), options={"build_ext": {"parallel": os.cpu_count()}})
