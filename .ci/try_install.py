"""Solves a model with the installed Hallset, away from the checkout. It fails if the engine is not compiled."""

import subprocess
import sys
import tempfile
from pathlib import Path

import hallset
import translator.problem

if translator.problem.__file__.endswith(".py"):
    sys.exit("The engine is not compiled.")
with tempfile.TemporaryDirectory() as folder:
    model = hallset.model_path("seven_exams.mzn")
    command = [sys.executable, "-m", "hallset", "solve", "-a", "--check", "--output-mode", "dzn", model]
    printed = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout
solutions = sorted(line for line in printed.splitlines() if line.startswith("day"))
if solutions != ["day = [4, 2, 1, 3, 5, 2, 4];", "day = [4, 2, 3, 1, 5, 2, 4];"] or "==========" not in printed:
    sys.exit(f"Wrong solutions:\n{printed}")
print(f"Hallset in {Path(hallset.__file__).parent} is compiled, and solves {model.name}.")
