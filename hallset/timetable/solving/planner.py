"""From an instance to a checked timetable, or to the reason why there is none."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from hallset.timetable.diagnosis.counting import periods_lower_bound, refute
from hallset.timetable.diagnosis.explain import Explanation, explain
from hallset.timetable.diagnosis.feasibility import fits
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.rules import check
from hallset.timetable.rules.conflicts import large_clique
from hallset.timetable.solving.replanning import Replanning
from hallset.timetable.solving.search import Result, Search, question_for, solve
from hallset.timetable.solving.splitting import in_fewest_rooms, wider_splits
from hallset.timetable.wording import counted

SHARE_FOR_RULES = 0.01  # of the time, to see whether the rules contradict one another
SHARE_FOR_STAFF = 0.2  # to mend a timetable that needs more invigilators than there are


@dataclass(frozen=True)
class Answer:
    """With neither a plan nor an explanation, the time ran out."""

    plan: Plan | None = None
    optimal: bool = False
    lower_bound: int = 0  # on the periods, where they are the goal
    explanation: Explanation | None = None


def find_timetable(instance: Instance, earlier: Plan | None, search: Search, tell: Callable[[str], None]) -> Answer:
    """The limit on invigilators slows the search, so it comes in only if a timetable found without it breaks it."""
    needs = sum(room.invigilators for room in instance.rooms)
    staff = [instance.staff[period] for period in range(1, instance.periods + 1)]
    if not instance.invigilators or min(staff) >= needs and instance.most_duties >= needs * instance.periods:
        return _find(instance, earlier, search, tell)
    answer = _find(instance, earlier, search.within((1 - SHARE_FOR_STAFF) * search.limit.left()), tell)
    if answer.plan is None:
        return answer
    staffed = replace(instance, staffed=True)
    if not any(check.staff_faults(staffed, answer.plan)):
        return answer
    tell("fitting the rooms in use to the invigilators")
    mended = Replanning(staffed, earlier or answer.plan, search, tell).run(large_clique(instance)).plan
    if mended and not earlier:
        mended = in_fewest_rooms(instance, mended, range(len(instance.exams)))
    return (
        Answer(mended, False, answer.lower_bound) if mended and not any(check.staff_faults(staffed, mended)) else answer
    )


def _find(instance: Instance, earlier: Plan | None, search: Search, tell: Callable[[str], None]) -> Answer:
    replanning = Replanning(instance, earlier, search, tell) if earlier else None
    if replanning and (plan := replanning.unchanged()):
        return Answer(plan, optimal=True)
    clique = large_clique(instance)
    while True:
        impossible = refute(instance, clique) or _contradiction(instance, search.limit)
        if impossible is None:
            bound = periods_lower_bound(instance, clique) if search.objective is Objective.PERIODS else 0
            result = replanning.run(clique) if replanning else _afresh(instance, clique, bound, search, tell)
            if result.plan or not result.proved:
                return Answer(result.plan, result.proved, bound)
        explanation = explain(
            impossible or instance,
            search.limit,
            lambda core: tell(f"no timetable so far; narrowing the cause: {counted(len(core.exams), 'exam')}"),
        )
        wider = wider_splits(explanation.core, search.limit)
        if not wider:
            return Answer(explanation=explanation)
        splits = {exam: wider.get(instance.exams[exam], rooms) for exam, rooms in instance.splits.items()}
        instance = replace(instance, splits=splits)
        replanning = Replanning(instance, earlier, search, tell) if earlier else None


def _contradiction(instance: Instance, limit: Limit) -> Instance | None:
    """The exams that have rules are few, and a search of them alone shows what a long one of all might not."""
    if not instance.rules:
        return None
    part = instance.without_rooms().with_exams({exam for rule in instance.rules for exam in (rule.exam, rule.other)})
    return part if fits(part, limit.within(SHARE_FOR_RULES * limit.left())) is False else None


def _afresh(instance: Instance, clique: list[int], bound: int, search: Search, tell: Callable[[str], None]) -> Result:
    news = {
        Objective.NONE: "found a timetable",
        Objective.PERIODS: f"best so far: {{}} periods (lower bound {bound})",
        Objective.SPREAD: "best so far: spread cost {}",
        Objective.COMFORT: "best so far: cost {}",
    }[search.objective]
    question = question_for(instance, clique, search.objective, bound)
    return solve(instance, question, search, lambda cost: tell(news.format(cost)))
