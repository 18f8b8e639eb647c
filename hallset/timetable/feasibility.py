"""Whether a part of an instance has a timetable, asked of our engine in this process: explaining asks many times."""

from hallset.timetable.conflicts import as_bits, conflict_graph, large_clique, maximal_students, members, pin_clique
from hallset.timetable.counting import refute
from hallset.timetable.instance import Instance, runs
from hallset.timetable.limit import Limit
from translator.model import Constraint, IntSet, Model, Variable
from translator.options import Options


class _OutOfTime(Exception):
    pass


def fits(instance: Instance, limit: Limit) -> bool | None:
    """None where that is not settled within the limit."""
    instance = without_easy_exams(instance)
    if not instance.exams:
        return True
    clique = large_clique(instance)
    if refute(instance, clique) is not None:
        return False

    def poll() -> None:
        if limit.is_reached():
            raise _OutOfTime

    from translator.problem import Problem  # slow to import, and most runs explain nothing

    options = Options()
    options.free_search = True
    options.poll = poll
    try:
        problem = Problem(_model(pin_clique(instance, clique), clique), options)
        if problem.next_solution():
            return True
        return False if problem.is_exhaustive() else None
    except _OutOfTime:
        return None


def without_easy_exams(instance: Instance) -> Instance:
    """Drop, again and again, each exam that will find a period wherever the others go."""
    graph = conflict_graph(instance)
    kept = as_bits(range(len(graph)))
    students = sum(instance.sizes)

    def is_easy(exam: int) -> bool:
        blocked = (graph[exam] & kept).bit_count()
        if instance.seats is not None:
            size = instance.sizes[exam]
            if size > instance.seats:
                return False
            blocked += (students - size) // (instance.seats - size + 1)  # the periods that others can make too full
        return blocked < len(instance.available(exam))

    while easy := [exam for exam in members(kept) if is_easy(exam)]:
        kept &= ~as_bits(easy)
        students -= sum(instance.sizes[exam] for exam in easy)
    return instance.with_exams(list(members(kept)))


def _model(instance: Instance, clique: list[int]) -> Model:
    def int_set(values: list[int]) -> IntSet:
        return IntSet([end for run in runs(values) for end in run])

    model = Model()
    for exam in range(len(instance.exams)):
        model.variables.append(Variable(exam, f"exam{exam}", False, int_set(list(instance.available(exam))), False))
    periods = list(model.variables)
    groups = [int_set([exam + 1 for exam in group]) for group in [*maximal_students(instance).values(), clique]]
    model.constraints.append(Constraint("hallset_overlapping_alldiff", [periods, groups], "", 0))
    if instance.seats is not None and instance.seats < sum(instance.sizes):
        arguments = [periods, [1] * len(periods), list(instance.sizes), instance.seats]
        model.constraints.append(Constraint("hallset_cumulative", arguments, "", 0))
    return model
