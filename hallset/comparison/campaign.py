"""A whole comparison: plan the runs, do those not yet saved, and cross-check them."""

import hashlib
import itertools
import math
import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from hallset import __version__
from hallset.comparison.cluster import run_on_cluster
from hallset.comparison.contenders import DEFAULT_SOLVERS, Contender, choose_contenders
from hallset.comparison.crosscheck import disagreements
from hallset.comparison.execution import Record, Task
from hallset.comparison.findings import ERROR, MISSING, Run
from hallset.comparison.instances import Instance, list_instances
from hallset.comparison.interface import read_interface
from hallset.comparison.journal import Journal
from hallset.comparison.results import Comparison
from hallset.comparison.workers import run_locally
from hallset.errors import HallsetError
from hallset.files import cache_folder
from hallset.toolchain.job import Job
from hallset.toolchain.processes import signals_set
from hallset.toolchain.sources import pack, uses_overlapping_alldiff

MAX_RUNS = 100_000
MAX_JOBS = 256
_LEAST_FLATTEN_SECONDS = 60

PathLike = str | os.PathLike[str]


def compare(
    model: PathLike,
    data: PathLike | Iterable[PathLike] = (),
    *,
    solvers: str | Iterable[str] = DEFAULT_SOLVERS,
    common_data: PathLike | Iterable[PathLike] = (),
    defines: str | Iterable[str] = (),
    include: PathLike | Iterable[PathLike] = (),
    sweep: Mapping[str, Sequence[int | str]] | None = None,
    seeds: Sequence[int] = (),
    seconds: float = 10,
    free_search: bool = False,
    all_solutions: bool = False,
    final_only: bool = False,
    jobs: int = 1,
    cluster: str | None = None,
    journal: PathLike | None = None,
    fresh: bool = False,
    on_run: Callable[[Run, int, int], None] | None = None,
) -> Comparison:
    """Run `model` on each data file with each solver and encoding, and cross-check the answers.

    The arguments are those of `hallset compare`. `on_run(run, done, total)` is called for each run, saved ones first.
    Ctrl-C returns the finished runs, with `pending` above 0; the same call then resumes.
    """
    files = _paths(data)
    base = Job(
        _paths(model)[0],
        _paths(common_data),
        seconds=float(seconds),
        flatten_seconds=max(float(seconds), _LEAST_FLATTEN_SECONDS),
        free_search=free_search,
        defines=_texts(defines),
        include=_paths(include),
    )
    replace(base, model=Path(model), data=(*base.data, *files)).check()
    if base.model.suffix == ".fzn":
        raise HallsetError(f"{model}: compare needs a .mzn model, to flatten it for each solver")
    if not 1 <= jobs <= MAX_JOBS:
        raise HallsetError(f"the number of jobs must be from 1 to {MAX_JOBS}")
    sweep = sweep or {}
    contenders = choose_contenders(_texts(solvers), uses_overlapping_alldiff(base))
    count = math.prod(max(1, len(factor)) for factor in (files, contenders, seeds, *sweep.values()))
    if count > MAX_RUNS:
        raise HallsetError(f"that is {count} runs; the limit for one campaign is {MAX_RUNS}")
    goal, types = read_interface(list_instances(base, files, sweep)[0].job)
    optimising = goal != "satisfy"
    asked = replace(base, all_solutions=all_solutions and not optimising, intermediate=optimising and not final_only)
    instances = [replace(instance, types=types) for instance in list_instances(asked, files, sweep)]
    mode = ("final only",) if optimising and final_only else ()  # absent otherwise, so that earlier journals' keys hold
    tasks = [task for instance in instances for task in _tasks(instance, contenders, seeds, mode)]
    saved = Journal(Path(journal) if journal else _own_journal(tasks))
    cancel = threading.Event()
    records = _complete(tasks, saved, fresh, jobs, cluster, on_run or (lambda *_: None), cancel)

    settings = {
        "hallset_version": __version__,
        "goal": goal,
        "seconds": seconds,
        "free_search": free_search,
        "all_solutions": instances[0].job.all_solutions,
        "final_only": bool(mode),
        "defines": list(base.defines),
        "size_parameter": next(iter(sweep)) if instances[0].size is not None else None,
        "jobs": None if cluster else jobs,
    }
    comparison = Comparison(base.model.name, settings, [r.run for r in records], pending=len(tasks) - len(records))
    planned = {task.key: task.instance for task in tasks}
    for _, group in itertools.groupby(records, lambda record: record.run.instance):
        rivals = list(group)
        comparison.disagreements += disagreements(planned[rivals[0].key], rivals, comparison.sign, cancel)
    if not journal and not comparison.pending:
        saved.path.unlink(missing_ok=True)
    return comparison


def _texts(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def _paths(given: PathLike | Iterable[PathLike]) -> tuple[Path, ...]:
    return tuple(Path(os.path.abspath(path)) for path in ([given] if isinstance(given, str | os.PathLike) else given))


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _tasks(
    instance: Instance, contenders: list[Contender], seeds: Sequence[int], mode: tuple[str, ...]
) -> Iterable[Task]:
    """Keys follow the files' content, so an edited model is never answered from the journal."""
    job = instance.job
    contents = [hashlib.sha256(content).hexdigest() for content in pack(job).values()]
    question = (job.defines, job.seconds, job.free_search, job.all_solutions, *mode)
    instance_key = _digest(__version__, instance.label, contents, question)
    for seed in dict.fromkeys(seeds) or [None]:
        for contender in contenders:
            file = Path(contender.solver)
            configuration = file.read_bytes() if file.suffix == ".msc" and file.is_file() else b""
            yield Task(
                instance, contender, seed, instance_key, _digest(instance_key, contender.label, configuration, seed)
            )


def _own_journal(tasks: list[Task]) -> Path:
    return cache_folder("campaigns") / f"{_digest([task.key for task in tasks])}.jsonl"


def _complete(
    tasks: list[Task],
    journal: Journal,
    fresh: bool,
    jobs: int,
    cluster: str | None,
    on_run: Callable[[Run, int, int], None],
    cancel: threading.Event,
) -> list[Record]:
    """The records, in the tasks' order. A crash or a missing solver may have been mended, so it is tried again."""
    done: dict[str, Record] = {}

    def accept(record: Record) -> None:
        done[record.key] = record
        on_run(record.run, len(done), len(tasks))

    for task in [] if fresh else tasks:
        if (record := journal.records.get(task.key)) and record.run.status not in (ERROR, MISSING):
            accept(record)
    if todo := [task for task in tasks if task.key not in done]:
        records = run_on_cluster(todo, cluster, cancel) if cluster else run_locally(todo, jobs, cancel)
        with signals_set(cancel), closing(records):
            for record in records:
                journal.add(record)
                accept(record)
    return [done[task.key] for task in tasks if task.key in done]
