"""Compiles the engine with mypyc. Without a working C compiler, or with HALLSET_NO_COMPILE=1, it stays Python."""

import os
import runpy
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup

ENGINE = ["propagator/**/*.py"]
TRANSLATOR = [
    *(f"translator/{name}/**/*.py" for name in ("model", "analysis", "presolve", "lowering", "searches")),
    *(f"translator/{name}.py" for name in ("intsets", "problem", "root", "solver")),
    *(f"translator/reading/{name}.py" for name in ("limits", "builder", "scanner", "text", "json_lane")),
]


def sources(patterns):
    return sorted(str(path) for pattern in patterns for path in Path().glob(pattern) if path.name != "__init__.py")


def compiles(*flags):
    """Tries the compiler that setuptools would use, which on Windows only setuptools can find."""
    from distutils.ccompiler import new_compiler
    from distutils.errors import CCompilerError, DistutilsError
    from distutils.sysconfig import customize_compiler

    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, "trial.c")
        trial.write_text("#include <Python.h>\nint trial(void) { return 0; }\n")
        try:
            compiler = new_compiler()
            customize_compiler(compiler)
            include = [sysconfig.get_paths()["include"]]
            made = compiler.compile([str(trial)], output_dir=folder, include_dirs=include, extra_postargs=list(flags))
            if flags:
                compiler.link_shared_object(made, str(Path(folder, "trial.so")), extra_postargs=list(flags))
        except (CCompilerError, DistutilsError, OSError):
            return False
    return True


def extensions():
    if os.environ.get("HALLSET_NO_COMPILE") == "1" or not compiles():
        print("hallset: installing without compiling; the solver will be many times slower", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    # One unit, because only then does mypyc call methods directly and know that attributes are always set.
    with tempfile.TemporaryDirectory() as cache:  # mypyc can crash on a cache left by an earlier build
        arguments = ["--config-file=", f"--cache-dir={cache}", *sources(ENGINE + TRANSLATOR)]
        modules = mypycify(arguments, group_name="propagator.compiled", opt_level="2", debug_level="0")
    # Inline within the shared library; spread the work over the cores; skip a warning that takes minutes to check.
    wanted = [] if os.name == "nt" else ["-fno-semantic-interposition", "-flto=auto", "-Wno-misleading-indentation"]
    wanted += ["--param=max-inline-insns-single=160"] if wanted else []
    flags = [flag for flag in wanted if compiles("-Werror", flag)]
    if os.environ.get("HALLSET_SANITIZE") == "1":  # unoptimised, so that every access stays and is checked
        flags += ["-O0", "-fno-lto", "-fsanitize=address", "--param=asan-stack=0"]
    tuned_copy = runpy.run_path("build_tuning.py")["tuned_copy"]  # the build does not have this folder on its path
    for module in modules:
        if module.name.startswith("propagator.compiled"):
            module.sources = [tuned_copy(name) if "__native" in name else name for name in module.sources]
            module.extra_compile_args = [*module.extra_compile_args, *flags]
            module.extra_link_args = [*module.extra_link_args, "-O2", *flags] if flags else module.extra_link_args
    return modules


setup(ext_modules=extensions(), options={"build_ext": {"parallel": os.cpu_count()}})
