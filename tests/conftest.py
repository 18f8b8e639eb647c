"""Fixtures for all tests. A test that needs what this machine lacks skips, and says how to get it.

Ask for a tool by its fixture, or with `@pytest.mark.needs("native_minizinc", ...)`, which also marks one parameter.
"""

import os
import shutil
import signal
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

from hallset.errors import HallsetError, MissingSolverError
from hallset.toolchain import installation
from hallset.toolchain import webassembly as webassembly_build

from .sweeps import COMPILED, SCALE, sample

ROOT = Path(__file__).resolve().parent.parent
INSTALL_MINIZINC = "install MiniZinc with Gecode and put it on the PATH (on Debian: apt install minizinc)"
# More MiniZinc executables for `every_minizinc`, separated as in PATH.
OTHER_MINIZINCS = [path for path in os.environ.get("HALLSET_TEST_MINIZINCS", "").split(os.pathsep) if path]

# A call to WebAssembly takes half a second, and with no MiniZinc installed the tests make about a thousand.
QUICK_WEBASSEMBLY_TESTS = 3  # in each file, one case of each
LEFT_OUT = "left to make test-all"
NO_MINIZINC = "skipped with no MiniZinc installed"

fetch_webassembly = webassembly_build.build_folder
webassembly_tests = defaultdict(dict)


def pytest_configure(config):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it, and so would its children
    config.addinivalue_line("markers", "needs(*fixtures): skip unless these tools of tests/conftest.py can be had")
    config.addinivalue_line("markers", "sampled: the quick run takes a share of its parameters; see tests/sweeps.py")


def pytest_collection_modifyitems(config, items):
    """Tests on real data, and those that solve by brute force, count as `sampled`."""
    cases = defaultdict(list)
    for item in items:
        if item.get_closest_marker("sampled") or {"shared", "random_office", "brute_force"} & set(item.fixturenames):
            cases[item.path.name, item.originalname].append(item)
    dropped = {item for test, some in cases.items() for item in set(some) - set(sample(test, some))}
    config.hook.pytest_deselected(items=list(dropped))
    items[:] = [item for item in items if item not in dropped]


def refuse_skip(report):
    """Where everything should be at hand, as in CI, only a test that needs ../shared may skip."""
    if os.environ.get("HALLSET_TEST_NO_SKIPS") and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[-1]
        if "shared" not in reason and LEFT_OUT not in reason:
            report.outcome, report.longrepr = "failed", f"HALLSET_TEST_NO_SKIPS is set. {reason}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return refuse_skip((yield))


def pytest_report_teststatus(report):
    """The usual reasons to skip get a count in the last line, and not a line for each test."""
    for reason in (LEFT_OUT, NO_MINIZINC):
        if report.skipped and reason in str(report.longrepr):
            return reason, "s", reason


def may_use_webassembly(test):
    admitted = webassembly_tests[test.path]
    if len(admitted) < QUICK_WEBASSEMBLY_TESTS:
        admitted.setdefault(test.originalname, test)
    return SCALE >= 1 or test in admitted.values()


@cache
def why_no_webassembly():
    try:
        installation.query(installation.WEBASSEMBLY, "--config-dirs")
    except HallsetError as error:
        return str(error)
    return None


@pytest.fixture(autouse=True)
def needs(request, monkeypatch):
    """Serves the marker. A test that reaches for the WebAssembly build in this process needs no marker."""

    def build_folder():
        if not may_use_webassembly(request.node):
            pytest.skip(LEFT_OUT)
        with monkeypatch.context() as unpatched:
            unpatched.setattr(webassembly_build, "build_folder", fetch_webassembly)
            if reason := why_no_webassembly():
                pytest.skip(reason)
        return fetch_webassembly()

    monkeypatch.setattr(webassembly_build, "build_folder", build_folder)
    for marker in request.node.iter_markers("needs"):
        for name in marker.args:
            request.getfixturevalue(name)


@pytest.fixture
def webassembly():
    """The folder of MiniZinc's WebAssembly build, which also has Chuffed and Gecode."""
    return webassembly_build.build_folder()


@pytest.fixture
def native_minizinc():
    """The installed MiniZinc's executable. Only it can start a solver from a .msc file."""
    return installation.find_minizinc().executable or pytest.skip(f"{NO_MINIZINC}: {INSTALL_MINIZINC}")


@pytest.fixture
def any_minizinc(request):
    """For a test that flattens in another process or thread, with whichever MiniZinc is the default."""
    if installation.find_minizinc().executable is None:
        request.getfixturevalue("webassembly")


@pytest.fixture
def native_gecode(native_minizinc):
    """Gecode under the installed MiniZinc. The WebAssembly one solves, but gives no statistics."""
    try:
        found = installation.find_solver("gecode").minizinc.executable
    except MissingSolverError:
        found = None
    if not found:
        pytest.skip(f"no native Gecode: {INSTALL_MINIZINC}")


@pytest.fixture(params=["native", "wasm", *OTHER_MINIZINCS])
def every_minizinc(request, monkeypatch):
    """Runs the test once on each MiniZinc, which it sets in HALLSET_MINIZINC and gives."""
    chosen = request.param
    if chosen == "native":
        chosen = str(request.getfixturevalue("native_minizinc"))
    elif chosen == "wasm":
        request.getfixturevalue("webassembly")
    monkeypatch.setenv("HALLSET_MINIZINC", chosen)
    return installation.find_minizinc()


@pytest.fixture(scope="module")
def browser():
    """Chromium, driven by Playwright."""
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None:
        pytest.skip("no browser: install Chromium and put it on the PATH (on Debian: apt install chromium)")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and known traps that may lie beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared beside the checkout")
    return folder


@pytest.fixture
def write(tmp_path):
    """Makes a file in the test's own folder."""

    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def hallset_command(capfd):
    """Runs `hallset` in this process, and gives its exit code, output and messages."""
    from hallset.cli import main

    def call(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            code = exit.code
        return (code, *capfd.readouterr())

    return call


@pytest.fixture(scope="session")
def all_solutions():
    """Gives a model's whole solution set, each solution as the named variables' values in one tuple."""
    from hallset.toolchain.job import Job
    from hallset.toolchain.outcome import Status
    from hallset.toolchain.runner import run

    def enumerate_solutions(model, names, **settings):
        if settings.get("solver", "hallset") == "hallset" and settings.get("encoding") not in (None, "native"):
            settings["solver_flags"] = ("--no-overlap-detection",)  # the decomposition alone is on trial
        outcome = run(Job(model, all_solutions=True, seconds=100, **settings))
        assert outcome.status in (Status.ALL_SOLUTIONS, Status.UNSATISFIABLE)
        rows = ([solution.values[name] for name in names] for solution in outcome.solutions)
        return {tuple(v for value in row for v in (value if isinstance(value, list) else [value])) for row in rows}

    return enumerate_solutions


def pytest_report_header():
    import translator.problem

    kind = "compiled" if COMPILED else "uncompiled"
    return f"hallset: {kind}, from {Path(translator.problem.__file__).parent.parent}, at scale {SCALE}"
