"""Start-up, loading and stopping of fzn-hallset.

    python benchmarks/loading.py [--chuffed CHUFFED.msc]

The large files are I_n from models/separation.mzn, decomposed as the paper's equations (3)-(12). Loading is the
`initTime` statistic: everything from the start of the process to the start of search. Each figure is a median.
"""

import argparse
import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from hallset.resources import library_path, model_path
from hallset.toolchain.configuration import solver_command, write_configuration

SIZES = (8, 18)  # the second file is about ten times as large


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    loading: float


def run(command):
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command[0]} failed")
    loading = re.search(r"initTime=([\d.]+)", output)
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 1024, float(loading[1]) if loading else 0.0)


def typical(command, repeats):
    return Cost(*map(median, zip(*[run(command) for _ in range(repeats)], strict=True)))


def flatten(configuration, n, path):
    data = f'n={n}; overlap_encoding="paper"; overlap_max_terms={10**9};'
    command = ["minizinc", "--solver", configuration, "-c", "-O-", "--fzn", path, "-I", library_path(), "-D", data]
    subprocess.run([*command, model_path("separation.mzn")], check=True)
    return path.stat().st_size / 1e6


def stop_delay(path, after):
    """Seconds from a SIGTERM to the end of the process, or None if it had ended by itself."""
    with subprocess.Popen([*solver_command(), "-s", path], stdout=subprocess.PIPE) as process:
        time.sleep(after)
        if process.poll() is not None:
            return None
        sent = time.perf_counter()
        process.send_signal(signal.SIGTERM)
        process.communicate()
        return time.perf_counter() - sent


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--chuffed", type=Path, help="the .msc file of a native Chuffed")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.fzn"
        path.write_text("var 1..3: x :: output_var; constraint int_ne(x, 1); solve satisfy;")
        tiny = typical([*solver_command(), path], 4 * arguments.repeats)
        print(f"tiny file: whole run {tiny.seconds:.3f} s")
        if arguments.chuffed:
            size = flatten(arguments.chuffed, SIZES[0], path)
            stated = re.search(r'"executable":\s*"(.*?)"', arguments.chuffed.read_text())[1]  # it is not strict JSON
            executable = arguments.chuffed.parent / stated
            peer = typical([executable, path], arguments.repeats)
            print(f"Chuffed on I_{SIZES[0]} ({size:.1f} MB): whole run {peer.seconds:.3f} s, {peer.megabytes:.0f} MB")
        for n in SIZES:
            size = flatten(write_configuration(Path(folder)), n, path)
            cost = typical([*solver_command(), "-s", path], arguments.repeats)
            times = f"loading {cost.loading:.3f} s, whole run {cost.seconds:.3f} s"
            print(f"I_{n} ({size:.1f} MB): {times}, {cost.megabytes:.0f} MB", flush=True)
        delays = [stop_delay(path, tiny.seconds + cost.seconds * step / 20) for step in range(20)]
        print(f"SIGTERM at 20 moments of that run: ended within {max(filter(None, delays)):.3f} s")


if __name__ == "__main__":
    main()
