"""Why there is no timetable, in the user's words."""

from hallset.timetable.diagnosis.counting import seat_shortage, shortages
from hallset.timetable.diagnosis.explain import Explanation
from hallset.timetable.instance import Instance
from hallset.timetable.wording import counted, listed, period_words, room_words, rule_words


def impossibility(explanation: Explanation, whole: Instance) -> str:
    core = explanation.core
    several = len(core.exams) > 1
    subject = f"These {len(core.exams)} exams cannot all" if several else "This exam cannot"
    days = f" on {counted(len(set(core.days.values())), 'day')}" if core.max_per_day else ""
    seats = "" if core.seats is None else f" of {counted(core.seats, 'seat')}"
    width = max(map(len, core.exams))
    parts = [
        ["Impossible: there is no timetable."],
        [f"{subject} be placed in {counted(core.periods, 'period')}{seats}{days}:"]
        + [f"  {name:<{width}}  {_needs(core, exam)}" for exam, name in enumerate(core.exams)],
    ]
    if core.students:
        parts.append(["They are kept apart by:"])
        parts[-1] += [
            f"  student {core.student_label(name)}, who sits {', '.join(core.exams[exam] for exam in sorted(exams))}"
            for name, exams in core.students.items()
        ]
    if core.rules or core.max_per_day:
        parts.append(["The rules are:"])
        parts[-1] += [f"  {rule_words(core, rule)}" + f" (row {rule.row})" * bool(rule.row) for rule in core.rules]
        if core.max_per_day:
            parts[-1].append(f"  no student may sit more than {counted(core.max_per_day, 'exam')} in a day")
    if core.rooms:
        parts.append(["The rooms are:", *_rooms(core)])
    if shortage := seat_shortage(core):
        parts.append([f"That takes {shortage[0]:,} seats in all, and there are only {shortage[1]:,}."])
    elif not explanation.irreducible:
        parts.append(["That is certain, but the search for a shorter list was cut off. More --seconds may find one."])
    elif several:
        lines = "line above the rooms" if core.rooms else "line above"
        parts.append([f"Every {lines} is needed: without any one of them, the rest would fit."])
    return "\n\n".join(map("\n".join, filter(None, [*parts, _whole_shortage(whole), [_advice(core)]])))


def _whole_shortage(whole: Instance) -> list[str]:
    """The list above shows that seats are short, and not by how many."""
    worst = max(shortages(whole), key=lambda shortage: shortage.needed - shortage.offered, default=None)
    if worst is None:
        return []
    which = "" if len(worst.exams) == len(whole.exams) else f" that may take only {period_words(whole, worst.periods)}"
    return [
        f"For the {counted(len(worst.exams), 'exam')}{which} together, {worst.needed:,} seats are needed. "
        f"There are {worst.offered:,}, so {worst.needed - worst.offered:,} are missing."
    ]


def _needs(core: Instance, exam: int) -> str:
    needs = [f"only {period_words(core, core.windows[exam])}"] if exam in core.windows else []
    minutes, student = core.longest_sitting(exam)
    if minutes:
        window, length = core.window(exam), f"{minutes} minutes" + f" with the extra time of {student}" * bool(student)
        ample = [period for period in window if core.period_minutes.get(period, minutes) >= minutes]
        if not ample:
            longest = max(core.period_minutes[period] for period in window)
            needs.append(f"{length}, and the longest session{' of those' * bool(needs)} has {longest}")
        elif len(ample) < len(window):
            needs.append(f"{length}, which fit only {period_words(core, ample)}")
    needs = needs or ["any period"]
    if core.capacity is not None:
        split = core.splits.get(exam) if core.sizes[exam] <= core.capacity else None
        needs.append(counted(core.sizes[exam], "student") + (f", split over {split} rooms" if split else ""))
    if exam in core.exam_rooms:
        needs.append(f"only in {room_words(core, core.exam_rooms[exam])}")
    for room in core.reserved.get(exam, ()):
        students = [student for student, needed in core.needed_rooms[exam].items() if needed == room]
        needs.append(f"{listed(students, 3)} in {core.rooms[room].name}")
    return "; ".join(needs)


def _rooms(core: Instance) -> list[str]:
    width = max(len(room.name) for room in core.rooms)
    lines = [
        f"  {room.name:<{width}}  {counted(room.seats, 'seat')}"
        + (f"; closed in {period_words(core, room.closed)}" if room.closed else "")
        for room in sorted(core.rooms, key=lambda room: -room.seats)
    ]
    total = counted(sum(room.seats for room in core.rooms), "seat")
    return lines + [f"  ({total} in all. An exam that fits one room is never split.)"] * (len(lines) > 1)


def _advice(core: Instance) -> str:
    hopeless = not all(core.confined.values())
    more = f"allow more {'days' if core.max_per_day else 'periods'}"
    remedies = [more] if len(core.exams) > max(1, len(core.windows)) and not core.rules else []
    remedies += ["widen a window"] if core.windows else []
    remedies += ["lengthen a session"] if core.minutes else []
    remedies += ["change a rule"] if core.rules else []
    remedies += ["raise --max-per-day"] if core.max_per_day else []
    remedies += ["add seats"] if core.seats is not None else []
    remedies += ["add a room"] if core.rooms else []
    remedies += ["open a closed room"] if any(room.closed for room in core.rooms) else []
    remedies += ["give an exam another room"] if core.exam_rooms else []
    remedies += ["give a student another room"] if core.needed_rooms else []
    if core.students:
        remedies.append("change an enrolment")
    elif core.capacity is not None or hopeless:
        remedies.append("split an exam")
    advice = " or ".join(filter(None, [", ".join(remedies[:-1]), *remedies[-1:]]))
    return f"To get past this, {advice}. There may be other obstacles behind it."
