"""From an instance to a checked timetable, or to the reason why there is none."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from hallset.timetable.diagnosis.counting import periods_lower_bound, refute
from hallset.timetable.diagnosis.explain import Explanation, explain
from hallset.timetable.diagnosis.feasibility import fits
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.rules.conflicts import large_clique
from hallset.timetable.solving.replanning import replan
from hallset.timetable.solving.search import Result, Search, question_for, solve
from hallset.timetable.solving.splitting import wider_splits
from hallset.timetable.wording import counted

SHARE_FOR_RULES = 0.01  # of the time, to see whether the rules contradict one another


@dataclass(frozen=True)
class Answer:
    """With neither a plan nor an explanation, the time ran out."""

    plan: Plan | None = None
    optimal: bool = False
    lower_bound: int = 0  # on the periods, where they are the goal
    explanation: Explanation | None = None


def find_timetable(instance: Instance, earlier: Plan | None, search: Search, tell: Callable[[str], None]) -> Answer:
    clique = large_clique(instance)
    while True:
        impossible = refute(instance, clique) or _contradiction(instance, search.limit)
        if impossible is None:
            bound = periods_lower_bound(instance, clique) if search.objective is Objective.PERIODS else 0
            if earlier:
                result = replan(instance, clique, earlier, search, tell)
            else:
                result = _afresh(instance, clique, bound, search, tell)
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


def _contradiction(instance: Instance, limit: Limit) -> Instance | None:
    """The exams that have rules are few, and a search of them alone shows what a long one of all might not."""
    if not instance.rules:
        return None
    part = instance.without_rooms().with_exams({exam for rule in instance.rules for exam in (rule.exam, rule.other)})
    return part if fits(part, limit.within(SHARE_FOR_RULES * (limit.deadline - time.monotonic()))) is False else None


def _afresh(instance: Instance, clique: list[int], bound: int, search: Search, tell: Callable[[str], None]) -> Result:
    news = {
        Objective.NONE: "found a timetable",
        Objective.PERIODS: f"best so far: {{}} periods (lower bound {bound})",
        Objective.SPREAD: "best so far: spread cost {}",
        Objective.COMFORT: "best so far: cost {}",
    }[search.objective]
    question = question_for(instance, clique, search.objective, bound)
    return solve(instance, question, search, lambda cost: tell(news.format(cost)))
