"""Random data for timetable_office.mzn, and its rules and cost restated in plain Python."""

from collections import Counter
from itertools import combinations, product

RULES = {
    "before": lambda day, p, q: p < q,
    "same_period": lambda day, p, q: p == q,
    "other_period": lambda day, p, q: p != q,
    "same_day": lambda day, p, q: day[p - 1] == day[q - 1],
}
TABLES = ("pair_penalty", "period_cost", "room_cost")


def as_dzn(data):
    def text(value):
        if isinstance(value, list):
            return f"[{', '.join(map(text, value))}]"
        return f"{{{', '.join(map(str, sorted(value)))}}}" if isinstance(value, set) else str(value)

    def table(rows):
        return f"[| {' | '.join(text(row)[1:-1] for row in rows)} |]"

    return "".join(f"{name} = {table(value) if name in TABLES else text(value)};\n" for name, value in data.items())


def tiny_office(rng):
    """Each feature is there or not, by chance."""

    def maybe(value, otherwise, chance=0.6):
        return value if rng.random() < chance else otherwise

    def table(rows, columns):
        return maybe([[rng.randint(0, 5) for _ in columns] for _ in rows], [])

    exams, periods = range(1, 5), range(1, 5)
    seats = maybe([rng.randint(2, 4) for _ in range(rng.randint(1, 3))], [], 0.8)
    size = [rng.randint(0, 2), rng.randint(1, 2), rng.randint(1, 3), rng.randint(2, 6)]
    groups = [set(rng.sample(exams, rng.randint(2, 3))) for _ in range(rng.randint(0, 2))]
    pairs = [rng.sample(exams, 2) for _ in range(3)]
    rules = [(rng.choice(list(RULES)), *rng.sample(exams, 2)) for _ in range(rng.randint(0, 2))]
    return {
        "periods": len(periods),
        "day": rng.choice([[1, 1, 2, 2], [1, 1, 1, 5], [1, 2, 2, 3]]),
        "exam_name": [f'"E{exam}"' for exam in exams],
        "size": size,
        "available": [maybe(set(periods), set(rng.sample(periods, rng.randint(1, 3))), 0.7) for _ in exams],
        "groups": groups,
        "clique": max([set(), *groups], key=len),
        "max_per_day": rng.choice([0, 0, 1, 2, 2]),
        "period_seats": maybe([rng.randint(3, 8) for _ in periods], [], 0.3),
        "room_seats": seats,
        "room_closed": [maybe({rng.choice(periods)}, set()) for _ in seats],
        "rooms_needed": [1 + (students > max(seats)) for students in size] if seats else [],
        "rule_exam": [one for _, one, _ in rules],
        "rule_kind": [kind for kind, _, _ in rules],
        "rule_other": [other for _, _, other in rules],
        "alone": maybe({rng.choice(exams)}, set(), 0.4),
        "first": [one for one, _ in pairs],
        "second": [other for _, other in pairs],
        "shared": [rng.randint(1, 3) for _ in pairs],
        "pair_penalty": table(periods, periods),
        "period_cost": table(exams, periods),
        "room_cost": table(exams, seats) if seats else [],
        "mixed_weight": maybe(4, 0),
        "minutes": [rng.choice([60, 90, 120]) for _ in exams],
        "finish_weight": maybe(3, 0, 0.3),
        "earlier_period": maybe([rng.randint(0, 4) for _ in exams], [], 0.3),
        "earlier_room": [],
    }


def sittings(data):
    return [exam for exam, count in enumerate(data["rooms_needed"]) for _ in range(count)]


def keeps_period_rules(data, period):
    day, most = data["day"], data["max_per_day"] or len(period)
    rules = zip(data["rule_kind"], data["rule_exam"], data["rule_other"], strict=True)
    return (
        all(p in allowed for p, allowed in zip(period, data["available"], strict=True))
        and all(len({period[e - 1] for e in group}) == len(group) for group in data["groups"])
        and all(max(Counter(day[period[e - 1] - 1] for e in group).values()) <= most for group in data["groups"])
        and all(
            sum(size for size, q in zip(data["size"], period, strict=True) if q == p) <= seats
            for p, seats in enumerate(data["period_seats"], 1)
        )
        and all(RULES[kind](day, period[one - 1], period[other - 1]) for kind, one, other in rules)
        and (bool(data["room_seats"]) or all(period.count(period[e - 1]) == 1 for e in data["alone"]))
    )


def judge(data, period, room, taken):
    """The cost, or None if a rule is broken."""
    slots, shares = {}, {}
    for exam, r, students in zip(sittings(data), room, taken, strict=True):
        slots.setdefault((period[exam], r), []).append((exam, students))
        shares.setdefault(exam, []).append(students)
    if not keeps_period_rules(data, period):
        return None
    if any(sum(parts) != data["size"][e] or (len(parts) > 1 and min(parts) < 1) for e, parts in shares.items()):
        return None
    cost = data["finish_weight"] * max(period)
    for (p, r), held in slots.items():
        exams = {exam for exam, _ in held}
        is_crowded = sum(students for _, students in held) > data["room_seats"][r - 1]
        is_intruded = len(exams) > 1 and any(exam + 1 in data["alone"] for exam in exams)
        if is_crowded or is_intruded or len(exams) < len(held) or p in data["room_closed"][r - 1]:
            return None
        cost += data["mixed_weight"] * (len({data["minutes"][exam] for exam in exams}) - 1)
        cost += sum(data["room_cost"][exam][r - 1] for exam in exams) if data["room_cost"] else 0
    if data["pair_penalty"]:
        for one, other, students in zip(data["first"], data["second"], data["shared"], strict=True):
            cost += students * data["pair_penalty"][period[one - 1] - 1][period[other - 1] - 1]
    return cost + sum(costs[p - 1] for costs, p in zip(data["period_cost"], period, strict=False))


def least_cost(data):
    """By trying every timetable. None if there is none."""
    ways = []
    for size, count in zip(data["size"], data["rooms_needed"], strict=False):
        shares = [parts for parts in product(range(size + 1), repeat=count) if sum(parts) == size]
        ways.append(list(product(combinations(range(1, len(data["room_seats"]) + 1), count), shares)))
    seatings = [[[n for way in chosen for n in way[part]] for part in (0, 1)] for chosen in product(*ways)]
    timetables = [period for period in product(*data["available"]) if keeps_period_rules(data, period)]
    costs = {judge(data, period, *seating) for period in timetables for seating in seatings}
    return min(costs - {None}, default=None)
