"""Each native global against its decomposition, both on Hallset.

    python benchmarks/native_globals.py [NAME ...] [--seeds 3] [--seconds 10]

The models are in benchmarks/globals. The decomposition is the standard library's: a copy of Hallset's library lacks
the global's own files. Each seed runs with the model's search and with -f. Times are geometric means of CPU seconds
for loading and solving, and a run that is cut off counts as the limit. The two forms must agree on every answer.
Overlap detection is off, as it would put a decomposed all-different back together.
"""

import argparse
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path
from statistics import geometric_mean

from hallset.toolchain.configuration import solver_command, solver_configuration, write_configuration

MODELS = Path(__file__).parent / "globals"
OWN_FILES = {
    "all_different": "fzn_all_different_int.mzn",
    "all_different_except_0": "fzn_alldifferent_except*.mzn",
    "global_cardinality": "fzn_global_cardinality*.mzn",
    "element": None,
    "maximum": None,
    "table": None,
    "regular": "fzn_regular*.mzn",
    "cumulative": "fzn_cumulative.mzn",
    "disjunctive": "fzn_disjunctive*.mzn",
    "circuit": "fzn_circuit.mzn",
    "subcircuit": "fzn_subcircuit.mzn",
    "bin_packing": "fzn_bin_packing*.mzn",
    "diffn": "fzn_diffn.mzn",
    "lex": "fzn_lex_*.mzn",
    "connected": "fzn_connected.mzn fzn_*reachable_enum.mzn",
    "nvalue": None,
    "value_precede": None,
    "tree": "fzn_dtree_int.mzn",
}
# Builtins, and natives that other library files call, are decomposed by giving them a body.
BODIES = {
    "nvalue": """
        predicate hallset_nvalue(var int: n, array[int] of var int: x) =
          n = sum(value in dom_array(x))(exists(v in x)(v = value));""",
    "value_precede": """
        include "hallset_precedence.mzn";
        predicate hallset_value_precede_chain(array[int] of int: order, array[int] of var int: x) =
          forall(k in 2..length(order))(hallset_precedes([v = order[k - 1] | v in x], [v = order[k] | v in x]));""",
    "element": """
        predicate array_int_element(var int: i, array[int] of int: a, var int: r) =
          i in index_set(a) /\\ forall(k in index_set(a))(i = k -> r = a[k]);""",
    "table": """
        predicate hallset_table(array[int] of var int: x, array[int] of int: rows) =
          let { int: n = length(x); int: m = length(rows) div n; var 1..m: row } in
          forall(j in 1..n)([rows[n * (i - 1) + j] | i in 1..m][row] = array1d(x)[j]);""",
    "maximum": """
        predicate array_int_maximum(var int: m, array[int] of var int: x) =
          let { int: n = length(x); array[1..n] of var lb_array(x)..ub_array(x): so_far } in
          so_far[1] = array1d(x)[1] /\\ m = so_far[n]
          /\\ forall(i in 2..n)(int_max(so_far[i - 1], array1d(x)[i], so_far[i]));
        predicate array_int_minimum(var int: m, array[int] of var int: x) = array_int_maximum(-m, [-v | v in x]);""",
}


def configuration_without(name, folder):
    configuration = solver_configuration()
    original = Path(configuration["mznlib"])
    library = shutil.copytree(original.parent, folder / name) / original.name
    if name in BODIES:
        with (library / "redefinitions.mzn").open("a") as file:
            file.write(BODIES[name])
    else:
        for path in [path for pattern in OWN_FILES[name].split() for path in library.glob(pattern)]:
            path.unlink()
    return write_configuration(folder, configuration | {"id": f"org.hallset.no_{name}", "mznlib": str(library)})


def solve(flat, flags, seconds):
    """CPU seconds, and the answer, which is None if the run was cut off."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [*solver_command(), "-s", "--no-overlap-detection", "-t", str(round(seconds * 1000)), *flags, flat]
    lines = subprocess.check_output(command, text=True).splitlines()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    objective = [line for line in lines if line.startswith("%%%mzn-stat: objective=")]
    if "=====UNKNOWN=====" in lines or (objective and "==========" not in lines):
        return seconds, None
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, ("----------" in lines, *objective)


def race(name, model, seeds, seconds, folder):
    label = f"`{name}`" + model.stem.removeprefix(f"with_{name}").replace("-", ", ")
    forms = [write_configuration(folder), configuration_without(name, folder)]
    runs = {(search, form): [] for search in ("fixed", "free") for form in forms}
    flat = folder / "model.fzn"
    for seed in range(1, seeds + 1):
        for form in forms:
            compile_ = ["minizinc", "--solver", form, "-c", "-O-", "--fzn", flat, "-D", f"seed={seed}"]
            subprocess.run([*compile_, model], check=True)
            runs["fixed", form].append(solve(flat, [], seconds))
            runs["free", form].append(solve(flat, ["-f"], seconds))
        answers = {results[-1][1] for results in runs.values()} - {None}
        if len(answers) > 1:
            raise SystemExit(f"{label}, seed {seed}: the answers differ: {answers}")
    means = [geometric_mean(time for time, _ in results) for results in runs.values()]
    cut_off = [sum(answer is None for _, answer in results) for results in runs.values()]
    cells = [f"{mean:.2f}" + f" ({cut} cut off)" * bool(cut) for mean, cut in zip(means, cut_off, strict=True)]
    gain = geometric_mean([means[1] / means[0], means[3] / means[2]])
    print(f"| {label} | {' | '.join(cells)} | {gain:.1f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(OWN_FILES))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(OWN_FILES):
        parser.error(f"no model for {', '.join(sorted(unknown))}")
    print("| Global | Native | Decomposed | Native, `-f` | Decomposed, `-f` | Gain |\n|---|---|---|---|---|---|")
    for name in arguments.names or OWN_FILES:
        for model in sorted(MODELS.glob(f"with_{name}[.-]*")):
            with tempfile.TemporaryDirectory() as folder:
                race(name, model, arguments.seeds, arguments.seconds, Path(folder))


if __name__ == "__main__":
    main()
