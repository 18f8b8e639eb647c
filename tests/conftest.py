from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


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
    import translator.model

    kind = "uncompiled" if translator.model.__file__.endswith(".py") else "compiled"
    return f"hallset: {kind}, from {Path(translator.model.__file__).parent.parent}"
