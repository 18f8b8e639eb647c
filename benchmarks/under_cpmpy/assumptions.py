"""One timetable, solved again and again under changing requests: Hallset against CP-SAT, both under CPMpy.

    python benchmarks/under_cpmpy/assumptions.py SCHOOL.dzn ... [--solves 200]

Each solve withdraws the oldest request and makes a new one. The time includes loading the model.
"""

import cpmpy as cp
from race import School, header, parser_for, race, report, timed


def contest(name, path, arguments):
    school = School(path)
    requests = school.requests(arguments.solves + arguments.requests, arguments.seed)
    flags = cp.boolvar(shape=len(requests), name="granted")
    model = cp.Model(school.clashes, school.availability, flags.implies(requests))

    def solve_all():
        solver = cp.SolverLookup.get(name, model)
        windows = (flags[first : first + arguments.requests] for first in range(arguments.solves))
        return [solver.solve(assumptions=window) for window in windows]

    return timed(solve_all)


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--solves", type=int, default=200)
    parser.add_argument("--requests", type=int, default=10, help="how many are assumed at a time")
    arguments = parser.parse_args()
    header("With a timetable")
    for path in arguments.schools:
        results = race(contest, path, arguments)
        answers = [answer for _, answer in results.values() if answer is not None]
        if any(answer != answers[0] for answer in answers):
            raise SystemExit(f"{path}: the solvers disagree")
        report(path, results, f"{sum(answers[0])} of {arguments.solves}" if answers else "-")


if __name__ == "__main__":
    main()
