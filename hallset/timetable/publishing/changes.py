"""Whom to tell after re-planning, or after edits."""

from hallset.timetable.instance import GONE, Instance, Place, Plan
from hallset.timetable.publishing.spreadsheets import Rows
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.rules.seats import sittings
from hallset.timetable.wording import sitting_words


def change_rows(instance: Instance, plan: Plan, stored: Stored) -> Rows:
    """`was` is empty for a new enrolment, and `now` for one that is gone."""
    earlier = stored.plan

    def words(exam: int, period: int, place: Place | None, with_seat: bool) -> str:
        if 0 < period <= len(instance.sessions):
            time = f"{instance.sessions[period - 1].date} {instance.sessions[period - 1].when()}".strip()
        else:
            time = stored.gone_times[exam] if period == GONE else instance.period_names.get(period, f"period {period}")
        if place is None:
            return time
        room = stored.gone_rooms.get(exam, "") if place.room == GONE else instance.rooms[place.room].name
        return sitting_words(time, room) + f", seat {abs(place.seat)}" * with_seat

    rows: Rows = [["student", "exam", "was", "now"]]
    for student, own in sittings(instance, plan):
        for exam, place in own:
            period, had = earlier.periods[exam], earlier.places[exam].get(student) if earlier.places else None
            is_new = not period or (exam, student) in stored.newcomers
            moves = is_new or period != plan.periods[exam] or place and (had is None or had.room != place.room)
            if (told := stored.overtaken.get((exam, student))) is not None:
                if told != (now := words(exam, plan.periods[exam], place, False)):
                    rows.append([student, instance.exams[exam], told, now])
            elif moves or stored.has_seats and had and place and had.seat not in (0, place.seat):
                was = "" if is_new else words(exam, period, had, not moves)
                rows.append([student, instance.exams[exam], was, words(exam, plan.periods[exam], place, not moves)])
    return rows + [[student, exam, was, ""] for student, exam, was in stored.withdrawn]
