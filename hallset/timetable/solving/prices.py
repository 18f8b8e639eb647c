"""A goal as the tables of costs that timetable_seating.mzn takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from hallset.timetable.goals import Competition, Objective, Weights
from hallset.timetable.instance import MINUTES_A_DAY, Instance, Plan

Table = list[list[int]]  # or empty, for no cost


@dataclass(frozen=True)
class Prices:
    pair: Table = field(default_factory=list)  # by two periods, for each student with an exam in both
    period: Table = field(default_factory=list)  # by exam and period
    room: Table = field(default_factory=list)  # by exam and room
    mixed: int = 0
    finish: int = 0
    held: Table = field(default_factory=list)  # rows of an exam, a period, a room, and the seats that it had there
    held_weight: int = 0


def goal_prices(instance: Instance, objective: Objective) -> Prices:
    if objective is Objective.PERIODS:
        return Prices(finish=1)
    if objective is Objective.SPREAD:
        return Prices(pair=_pair_table(instance, lambda early, late: 32 >> (late - early)))
    if objective is Objective.NONE:
        return Prices()
    if isinstance(instance.weights, Competition):
        return _competition_prices(instance, instance.weights)
    return _comfort_prices(instance, instance.weights)


def _comfort_prices(instance: Instance, weights: Weights) -> Prices:
    def price(early: int, late: int) -> int:
        close = weights.close * (8 >> (instance.starts[late] - instance.starts[early]) // MINUTES_A_DAY)
        if instance.days[early] != instance.days[late]:
            return close
        return close + weights.same_day + weights.back_to_back * (late - early == 1)

    late = _late_table(instance, (len(instance.exams) + 9) // 10, instance.periods // 3, weights.large_late)
    needed = {room for rooms in instance.needed_rooms.values() for room in rooms.values()}
    room = [[weights.needed_rooms * (room in needed) for room in range(len(instance.rooms))]] * len(late)
    return Prices(_pair_table(instance, price), late, room, weights.mixed_lengths)


def _competition_prices(instance: Instance, weights: Competition) -> Prices:
    def price(early: int, late: int) -> int:
        on_one_day = weights.two_in_a_row if late - early == 1 else weights.two_in_a_day
        return (late - early <= weights.spread_periods) + on_one_day * (instance.days[early] == instance.days[late])

    late = _late_table(instance, weights.large_exams, weights.late_periods, weights.large_late)
    period = _sum(late, [list(weights.period_penalties)] * len(late))
    return Prices(
        _pair_table(instance, price), period, [list(weights.room_penalties)] * len(late), weights.mixed_lengths
    )


def _pair_table(instance: Instance, price: Callable[[int, int], int]) -> Table:
    periods = range(1, instance.periods + 1)
    return [[0 if p == q else price(min(p, q), max(p, q)) for q in periods] for p in periods]


def _late_table(instance: Instance, exams: int, periods: int, weight: int) -> Table:
    large = set(sorted(range(len(instance.exams)), key=lambda exam: (-instance.sizes[exam], exam))[:exams])
    late = [weight * (left <= periods) for left in range(instance.periods, 0, -1)]
    return [late if exam in large else [0] * instance.periods for exam in range(len(instance.exams))]


def with_moves(prices: Prices, instance: Instance, earlier: Plan, costs: Sequence[int]) -> Prices:
    """Adds each exam's cost for leaving its earlier period."""
    periods = range(1, instance.periods + 1)
    table = [[cost * (had not in (0, p)) for p in periods] for had, cost in zip(earlier.periods, costs, strict=True)]
    return replace(prices, period=_sum(prices.period, table))


def _sum(one: Table, other: Table) -> Table:
    if not (one and other):
        return one or other
    return [[a + b for a, b in zip(left, right, strict=True)] for left, right in zip(one, other, strict=True)]
