"""From an order of the tasks to a schedule, and how badly that misses their windows."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.parameters import MEAN_LATENESS_WEIGHT
from propagator.search.local.list_scheduling.serial import Serial


@final
class Schedule:
    """It is packed to the left, to the right and to the left again, which closes gaps (Valls, Ballestín and
    Quintanilla 2005). It takes `starts` for its own, and they need not keep any rule.
    """

    def __init__(self, serial: Serial, starts: vec[i64]) -> None:
        project = serial.project
        serial.place_all(project.forwards, starts)
        _mirror(starts, project.durations)
        serial.place_all(project.backwards, starts)
        _mirror(starts, project.durations)
        serial.place_all(project.forwards, starts)
        earliest, latest = project.forwards.earliest, project.forwards.latest
        overrun: i64 = -LIMIT
        total = 0.0
        for task in range(i64(len(starts))):
            if earliest[task] < latest[task]:
                overrun = max(overrun, starts[task] - latest[task])
                total += float(max(starts[task] - latest[task], 0))
        self.serial = serial
        self.starts = starts
        self.overrun = overrun  # the most by which a task is late; 0 or less if it fits
        self.lateness = float(overrun) + MEAN_LATENESS_WEIGHT * total / float(len(starts))


def _mirror(starts: vec[i64], durations: vec[i64]) -> None:
    for task in range(i64(len(starts))):
        starts[task] = -starts[task] - durations[task]
