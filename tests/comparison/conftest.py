import json

import pytest


@pytest.fixture
def scripted_solver(write, native_minizinc):
    """Makes a MiniZinc solver out of a shell script that prints fixed lines, and gives its .msc file."""

    def make(name, *lines, then=""):
        program = write(f"{name}.sh", "#!/bin/sh\n" + "".join(f"echo '{line}'\n" for line in lines) + then)
        program.chmod(0o755)
        content = {"id": f"test.{name}", "name": name, "version": "9.9", "executable": str(program)}
        return str(write(f"{name}.msc", json.dumps(content | {"stdFlags": ["-a", "-s"]})))

    return make


@pytest.fixture
def pair_model(write):
    """x < y in 1..3, to be ended by a solve item."""
    return lambda goal="satisfy": write("pair.mzn", f"var 1..3: x; var 1..3: y; constraint x < y; solve {goal};")
