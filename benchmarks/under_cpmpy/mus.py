"""CPMpy's `mus` on a timetable with more requests than can be granted: Hallset against CP-SAT.

    python benchmarks/under_cpmpy/mus.py SCHOOL.dzn ... [--requests 60]

The busiest teacher, class or room that has a period to spare asks for free periods, one more than it can have, among
requests for single lessons. Requests, availability and clashes may all be blamed. The time is that of the whole call.
"""

import cpmpy as cp
from cpmpy.tools.explain import mus
from race import School, header, parser_for, race, report, timed


def contest(name, path, arguments):
    school = School(path)
    periods = [sorted({period for lesson in group for period in school.allowed[lesson]}) for group in school.groups]
    spare = [(group, usable) for group, usable in zip(school.groups, periods, strict=True) if len(usable) > len(group)]
    group, usable = max(spare, key=lambda entry: len(entry[0]))
    free = [cp.all(school.lessons[group] != period) for period in usable[len(group) - 1 :]]
    soft = [*school.clashes, *school.availability, *free, *school.requests(arguments.requests, arguments.seed)]
    return timed(lambda: len(mus(soft, solver=name)))


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--requests", type=int, default=0)
    arguments = parser.parse_args()
    header("Sizes of their conflicts")
    for path in arguments.schools:
        results = race(contest, path, arguments)
        report(path, results, ", ".join(str(size or "-") for _, size in results.values()))


if __name__ == "__main__":
    main()
