import os
import shutil
import subprocess
from contextlib import closing

import pytest

import hallset
from hallset.errors import HallsetError, MissingSolverError
from hallset.toolchain import configuration, webassembly
from hallset.toolchain.installation import WEBASSEMBLY, find_minizinc, find_solver
from hallset.toolchain.node import WebAssemblyCall
from hallset.toolchain.processes import Pipeline
from translator.usage import parse_flags

SEVEN_EXAMS = hallset.model_path("seven_exams.mzn")
DAYS = [[4, 2, 1, 3, 5, 2, 4], [4, 2, 3, 1, 5, 2, 4]]


def test_the_configuration_lists_only_flags_that_the_solver_takes():
    valued = {"-n", "-r", "-t", "-p", *configuration.TEXT_FLAGS}
    for flag in (*configuration.STANDARD_FLAGS, *configuration.EXTRA_FLAGS, *configuration.TEXT_FLAGS):
        arguments = [flag, *(["2"] if flag in valued else []), "model.fzn"]
        assert vars(parse_flags(arguments)) != vars(parse_flags(["model.fzn"]))


@pytest.mark.parametrize("include", [[], ["-I", str(hallset.library_path())]])
@pytest.mark.needs("native_minizinc")
def test_after_register_minizinc_runs_the_native_constraint(include, tmp_path, monkeypatch, hallset_command):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert hallset_command("register")[0] == 0
    flatzinc = tmp_path / "flat.fzn"
    command = ["minizinc", "--solver", "hallset", *include, "-a", "--fzn", flatzinc, SEVEN_EXAMS]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert sorted(line for line in lines if line.startswith("day")) == [f"day = {days};" for days in DAYS]
    assert "constraint hallset_overlapping_alldiff" in flatzinc.read_text()
    assert hallset_command("register", "--remove")[0] == 0
    assert subprocess.run(command, capture_output=True).returncode != 0


@pytest.mark.needs("native_gecode")
def test_lib_path_lets_plain_minizinc_use_the_decomposition(hallset_command):
    folder = hallset_command("lib-path")[1].strip()
    command = ["minizinc", "--solver", "gecode", "-I", folder, "-a", SEVEN_EXAMS]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.count("day = ") == 2


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("has_script", [True, False])
@pytest.mark.needs("native_minizinc")
def test_minizinc_python_needs_no_registration(has_script, monkeypatch, tmp_path):
    import minizinc

    if not has_script:
        monkeypatch.setattr(configuration.sysconfig, "get_path", lambda _: str(tmp_path))
    result = minizinc.Instance(hallset.minizinc_solver(), minizinc.Model(SEVEN_EXAMS)).solve(all_solutions=True)
    assert sorted(solution.day for solution in result.solution) == DAYS


@pytest.mark.needs("native_minizinc")
def test_minizinc_python_loads_the_registered_file_even_with_no_script(monkeypatch, tmp_path, hallset_command):
    import minizinc

    monkeypatch.setattr(configuration.sysconfig, "get_path", lambda _: str(tmp_path))
    folder = tmp_path / "it's here"
    hallset_command("register", "--dir", folder)
    solver = minizinc.Solver.load(folder / "hallset.msc")
    assert minizinc.Instance(solver, minizinc.Model(SEVEN_EXAMS)).solve()["day"] in DAYS
    hallset_command("register", "--dir", folder, "--remove")
    assert not list(folder.iterdir())


def test_one_node_process_serves_many_calls_and_gives_each_its_exit_code():
    def call(*arguments):
        child = WebAssemblyCall(list(arguments))
        with closing(Pipeline(child)) as pipeline:
            return "".join(line for _, line in pipeline.lines()), pipeline.exit_code(), child.process.pid

    calls = [call(flag) for flag in ("--version", "--no-such-flag", "--version", "--no-such-flag", "--version")]
    texts, codes, pids = zip(*calls, strict=True)
    assert codes == (0, 1, 0, 1, 0) and texts[0] == texts[2] == texts[4] and WEBASSEMBLY.version in texts[0]
    assert len(set(pids)) < 3


def test_with_nothing_on_the_path_the_webassembly_build_serves(monkeypatch, tmp_path, hallset_command, write):
    webassembly.build_folder()  # fetched while npm is still in reach
    if node := shutil.which("node"):
        (tmp_path / "node").symlink_to(node)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find_minizinc() == WEBASSEMBLY
    write("parts/big.mzn", "var 4611686018427387901..4611686018427387902: x;")
    model = write("my model.mzn", 'include "parts/big.mzn"; solve maximize x; output ["é \\(x)"];')
    assert hallset_command("solve", model)[:2] == (0, "é 4611686018427387902\n----------\n==========\n")


def test_a_package_with_the_wrong_checksum_is_not_kept(monkeypatch, tmp_path, write):
    write("bin/npm", "#!/bin/sh\necho other > minizinc.tgz\n").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("HALLSET_CACHE", str(tmp_path / "cache"))
    with pytest.raises(HallsetError, match="wrong checksum"):
        webassembly.build_folder()
    assert not [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]
    write("bin/npm", "#!/bin/sh\necho no network >&2; exit 1\n")
    with pytest.raises(HallsetError, match="no network.*install MiniZinc"):
        webassembly.build_folder()


@pytest.mark.parametrize("name", ["nosuch", "gurobi", "nowhere.msc", "gecode@0.1"])
def test_a_solver_that_is_not_installed_is_missing(name):
    with pytest.raises(MissingSolverError):
        find_solver(name)


def test_a_minizinc_that_does_not_run_is_named(monkeypatch, write):
    program = write("minizinc", "#!/bin/sh\n")
    program.chmod(0o755)
    monkeypatch.setenv("HALLSET_MINIZINC", str(program))
    with pytest.raises(HallsetError, match="does not run as MiniZinc"):
        find_minizinc()
