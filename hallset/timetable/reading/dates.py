"""Dates and times as people and spreadsheets write them. Nothing is guessed: a date keeps every reading that it has."""

import datetime
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from hallset.timetable.reading.words import LINKS, folded, tokens, vocabulary

ORDERS = ("dmy", "mdy", "ymd")

_LANGUAGES = "fr es pt it de nl sv da nb fi pl cs sk hu ro tr id ms el ru uk ar hi"
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_FILLERS = LINKS | vocabulary("at on um om à às las alle den am r г года")
_MERIDIEM = r"\s*(?:([ap])\.?\s?m\b\.?|([ap])\b)"
_HOURS = r"\s*(?:h|hrs?|hours|uhr|uur)\b\.?"
_CLOCK = rf"(\d{{1,2}})(?:(?:[:.]| ?h ?)(\d\d)(?::\d\d(?:[.,]\d+)?)?|h)?(?:{_MERIDIEM})?(?:{_HOURS})?"
_ZONE = r"(?:\s*(?:z|utc|gmt)\b|(?<=:\d\d:\d\d)[+-]\d\d:?\d\d|(?<=\.\d\d\d)[+-]\d\d:?\d\d|\+\d\d:?\d\d)?"
_TIMES = re.compile(rf"{_CLOCK}{_ZONE}(?:\s*(?:[-–—~]|to|until|à|a|bis|tot)\s*{_CLOCK})?")
_NUMERIC = re.compile(r"(?<![\d:])(\d{1,4}) ?([-/.: ]) ?(\d{1,2}) ?\2 ?(\d{4}|\d\d?)(?!\d)\.?")
_DAY_PARTS = (
    vocabulary("am morning forenoon fn matin mañana manhã mattina vormittag ochtend pagi sabah утро صباحا 上午 午前"),
    vocabulary("noon midday midi mittag"),
    vocabulary("pm afternoon an après-midi tarde pomeriggio nachmittag middag siang مساء 下午 午後"),
    vocabulary("evening eve night soir noche noite sera abend avond вечер 晚上"),
)


@dataclass(frozen=True)
class When:
    """What one cell says."""

    dates: Mapping[str, datetime.date] = field(default_factory=dict)  # by order; under "" if the order is plain
    start: datetime.time | None = None
    end: datetime.time | None = None
    day_part: str = ""  # such as "morning"
    yearless: bool = False

    def date(self, order: str) -> datetime.date | None:
        return self.dates.get("") or self.dates.get(order)


class DateError(Exception):
    """A date or time that is recognised, but wrong."""


def day_part(text: str) -> int | None:
    """The place in the day of a word such as "Afternoon"."""
    said = {folded(text), *tokens(text)}
    return next((place for place, names in enumerate(_DAY_PARTS) if not names.isdisjoint(said)), None)


@cache
def _calendar(languages: str) -> tuple[dict[str, set[int]], dict[str, set[int]]]:
    """The months and the days of the week that each word may name."""
    from babel import Locale  # only dates with words need it

    months: dict[str, set[int]] = {"sept": {9}}
    days: dict[str, set[int]] = {"tues": {1}, "weds": {2}, "thur": {3}, "thurs": {3}}
    for locale in map(Locale.parse, languages.split()):
        for known, names in ((months, locale.months), (days, locale.days)):
            for context in ("format", "stand-alone"):
                for width in ("wide", "abbreviated", *(["short"] if known is days else [])):
                    for number, name in names[context][width].items():
                        known.setdefault(tokens(name)[0], set()).add(number)
    return months, days


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().strip()
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), text).replace("midday", "12:00")
    text = re.sub(r"(?:12(?::00)? ?)?\bnoon", "12:00", text)
    text = re.sub(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]( ?\(.\))?", r"\1-\2-\3 ", text)
    text = re.sub(r"^(20\d\d)([01]\d)([0-3]\d)\b", r"\1-\2-\3", text)
    text = re.sub(r"^[45]\d{4}(?= )", lambda serial: str(_EXCEL_EPOCH + datetime.timedelta(int(serial[0]))), text)
    return re.sub(r"(?<=\d)t(?=\d)", " ", text)


def parse_when(cell: str, year: int | None = None) -> When | None:
    """A date, a time or two, or both; None for anything else. `year` is for a date that has none."""
    if not cell or len(cell) > 100:
        return None
    text = _plain(cell)
    if serial := re.fullmatch(r"([45]\d{4})(?:[.,](\d+))?", text):  # a date that lost its format
        day = _EXCEL_EPOCH + datetime.timedelta(int(serial[1]))
        return When({"": day}, _fraction(serial[2]) if int(serial[2] or 0) else None)
    numeric = _NUMERIC.search(text)
    if numeric and (numeric[2] not in ": " or 4 in (len(numeric[1]), len(numeric[4]))):
        rest, start, end = _take_times(text[: numeric.start()] + " " + text[numeric.end() :])
        if numeric[1] in ("1899", "1900"):  # a time, on a spreadsheet's day zero
            return When({}, start, end)
        if start == datetime.time.min and end is None:  # a date that a program gave a time
            start = None
        return _with_words(_numeric_dates(numeric), rest, start, end, year)
    rest, start, end = _take_times(text)
    if start is not None and not tokens(rest):
        return When({}, start, end)
    return _with_words(None, rest, start, end, year)


def _numeric_dates(match: re.Match[str]) -> dict[str, tuple[int, int, int]]:
    one, two, three = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) == 4:
        return {"": (one, two, three)}
    year = three if len(match[4]) == 4 else 2000 + three
    dates = {"dmy": (year, two, one), "mdy": (year, one, two)}
    if len(match[4]) < 4:
        dates["ymd"] = (2000 + one, two, three)
    # Where dots or colons part a date, the day comes first.
    return {"dmy": dates["dmy"]} if match[2] in ".:" and two <= 12 else dates


def _with_words(
    dates: dict[str, tuple[int, int, int]] | None,
    rest: str,
    start: datetime.time | None,
    end: datetime.time | None,
    year: int | None,
) -> When | None:
    parts = tokens(re.sub(r"(?<=\d)(st|nd|rd|th|er|o)\b|-feira", "", rest))
    numbers = [part for part in parts if part.isdigit()]
    said = [part for part in parts if not part.isdigit()]
    part_of_day = next((word for word in said if day_part(word) is not None), "")
    said = [word for word in said if word != part_of_day and word not in _FILLERS]
    if numbers if dates else not 1 <= len(numbers) <= 2:
        return When({}, start, end, part_of_day) if start and not said and not numbers else None
    weekdays: set[int] = set()
    yearless = dates is None and (len(numbers) == 1 or not said)
    if dates is None and not said:
        if not re.fullmatch(r"\W*\d\d?/\d\d?\W*", rest) or len(numbers) != 2:
            return None
        one, two = map(int, numbers)
        dates = {"dmy": (year or 2000, two, one), "mdy": (year or 2000, one, two)}
    elif said:
        named = _named(said, needs_month=dates is None)
        if named is None:
            return None
        month, weekdays = named
        if dates is None:
            day, *years = sorted(numbers, key=len) if max(map(len, numbers)) == 4 else numbers
            if len(day) > 2:
                return None
            dates = {"": (int(years[0]) % 2000 + 2000 if years else year or 2000, month, int(day))}
    real = {}
    for order, (y, m, d) in (dates or {}).items():
        if 1 <= m <= 12 and 1900 < y < 2200 and 1 <= d <= 31:
            date = datetime.date(y, m, 1) + datetime.timedelta(d - 1)
            if date.month == m:
                real[order] = date
    if not real:
        raise DateError("is not a date in the calendar")
    if weekdays and not (yearless and year is None):
        real = {order: date for order, date in real.items() if date.weekday() in weekdays}
        if not real:
            raise DateError("has a day of the week that is not that date's")
    return When(real, start, end, part_of_day, yearless)


def _named(said: list[str], *, needs_month: bool) -> tuple[int, set[int]] | None:
    """The month, and the days of the week that fit, if the words are those and no more."""
    for languages in ("en", f"en {_LANGUAGES}") if len(said) <= 1 + needs_month else ():
        months, days = _calendar(languages)
        if not needs_month and said[0] in days:
            return 0, days[said[0]]
        for month, *others in (said[::-1], said) if needs_month else ():
            if len(months.get(month, ())) == 1 and all(word in days for word in others):
                return min(months[month]), days[others[0]] if others else set()
    return None


def weekdays_named(cell: str) -> set[int]:
    """The days of the week that an English word may name."""
    return _calendar("en")[1].get(folded(cell), set()) if cell.isalpha() and len(cell) > 2 else set()


def _take_times(text: str) -> tuple[str, datetime.time | None, datetime.time | None]:
    for match in re.finditer(rf"(?<![\d:/])(?=({_TIMES.pattern})(?![\d/]))", text):
        found = _TIMES.fullmatch(match[1])
        if found and re.search(r"[:h]|\d\.\d\d|\d\s*[ap]", match[1]):
            before, after = text[: match.start()], text[match.end(1) :]
            # In "June 1 am" and "June 1 - 9:00", the bare number is the day.
            bare = not found[2] and not re.search(r"\d", before + after)
            if not (bare and tokens(before) and tokens(before)[-1] in _calendar("en")[0]):
                return f"{before} {after}", *_clocks(found)
    return text, None, None


def _clocks(match: re.Match[str]) -> tuple[datetime.time, datetime.time | None]:
    first, second = match[3] or match[4], match[7] or match[8]
    start = _clock(match[1], match[2], first)
    if not match[5]:
        return start, None
    end = _clock(match[5], match[6], second)
    if second == "p" and not first and start.hour < 12 and start.replace(hour=start.hour + 12) < end:
        start = start.replace(hour=start.hour + 12)  # as in "1-3pm"
    return start, end


def _clock(hours: str, minutes: str | None, meridiem: str | None) -> datetime.time:
    hour, minute = int(hours), int(minutes or 0)
    if hour > 23 or minute > 59 or meridiem == "a" and hour > 12:
        raise DateError("is not a time of day")
    return datetime.time(hour % 12 + 12 * (meridiem == "p") if meridiem else hour, minute)


def _fraction(digits: str) -> datetime.time:
    minutes = min(round(float(f"0.{digits}") * 1440), 1439)
    return datetime.time(minutes // 60, minutes % 60)


def parse_time(cell: str) -> When | None:
    """In a column of times, also "9", "0900", "9-11" and a spreadsheet's fraction of a day."""
    text = _plain(cell)
    if fraction := re.fullmatch(r"0?[.,](\d+)", text):
        return When({}, _fraction(fraction[1]))
    if re.fullmatch(r"\d{1,4}( ?[-–] ?\d{1,4})?( ?hrs)?", text):
        text = re.sub(r"\d+", lambda n: f"{n[0][:-2]}:{n[0][-2:]}" if len(n[0]) > 2 else f"{n[0]}:00", text)
    return parse_when(re.sub(r"^(\d\d?),(\d\d)$", r"\1:\2", text))


def counts_hours(heading: str) -> bool:
    return bool(re.search(r"(?i)hour|\bh(rs?)?\b", heading))


def parse_minutes(cell: str, *, hours: bool = False) -> int | None:
    """A length such as "90", "1:30", "2h", "1.5 hours" or "1 hr 30 min". With `hours`, a bare number counts hours."""
    text = _plain(cell).replace(",", ".")
    if clock := re.fullmatch(r"(\d\d?):(\d\d)(:00)?", text):
        return 60 * int(clock[1]) + int(clock[2])
    if re.fullmatch(r"\d{1,4}(\.\d+)?", text):
        return round(float(text) * (60 if hours else 1))
    spoken = re.fullmatch(r"(?:(\d\d?(?:\.\d+)?) ?h[a-z]*\.?)? ?(?:(\d{1,4}) ?(?:m[a-z]*\.?)?)?", text)
    return round(60 * float(spoken[1] or 0)) + int(spoken[2] or 0) if spoken and text else None


def possible_orders(whens: Sequence[When]) -> list[str]:
    """The orders of day, month and year that fit every date, leaving out any that reads them as an earlier one does."""
    dated = [when for when in whens if when.dates]
    readings = {order: [when.date(order) for when in dated] for order in ORDERS}
    whole = {order: [date for date in dates if date] for order, dates in readings.items() if all(dates)}
    # With two digits for the year, "15/06/27" and "16/06/27" could be in 2015 and 2016. Exams are not a year apart.
    brief = {order: dates for order, dates in whole.items() if not dates or (max(dates) - min(dates)).days < 365}
    whole = brief or whole
    return [order for index, order in enumerate(whole) if whole[order] not in list(whole.values())[:index]]
