import datetime
import re
from dataclasses import replace

import pytest

from hallset.timetable.instance import ExtraTime, Instance, Plan, Room, Session
from hallset.timetable.publishing.page import as_html
from hallset.timetable.publishing.ranges import room_ranges
from hallset.timetable.rules.seats import seated

from ..sweeps import scaled

INSTANCE = Instance(
    exams=("Art", "Biology", "Chemistry"),
    students={"Ann Lee": {0, 1}, "Anna Cole": {1, 2}, "Zoë": {2}, "7": {0}, "007": {1}},
    sizes=(2, 3, 2),
    periods=3,
    seats=8,
    period_names={1: "Mon am"},
)


@pytest.fixture
def open_page(browser, tmp_path):
    page = browser.new_page()
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))
    path = tmp_path / "timetable.html"

    def show(instance, timetable, seating=(), rota=None, **options):
        path.write_text(
            as_html(instance, Plan(timetable, seating, rota=rota or {}), "All is well.", **options), encoding="utf-8"
        )
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert requests == [path.as_uri()] and errors == []


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_the_grid_shows_periods_exams_and_loads(open_page):
    page = open_page(INSTANCE, [3, 1, 3])
    assert texts(page, "#grid tbody th") == ["1 Mon am", "Period 2", "Period 3"]
    assert texts(page, "#grid tr:nth-child(3) li bdi") == ["Art", "Chemistry"]
    assert texts(page, ".load") == ["3 of 8", "0 of 8", "4 of 8"]
    whole, part = (page.locator(bar).last.bounding_box()["width"] for bar in (".bar", ".bar div"))
    assert part == pytest.approx(whole / 2, abs=1)


def test_the_search_finds_one_students_exams(open_page):
    page = open_page(INSTANCE, [3, 1, 3])
    page.fill("#search", "ann")
    assert texts(page, "#matches bdi") == ["Ann Lee", "Anna Cole"] and page.is_hidden("#card")
    page.click("#matches button")
    assert texts(page, "#card td") == ["Mon am", "Biology", "Period 3", "Art"]
    assert texts(page, ".sits bdi") == ["Biology", "Art"]
    for typed, name in [("ZOE ", "Zoë"), ("cole anna", "Anna Cole"), ("7", "7"), ("007", "007")]:
        page.fill("#search", typed)
        assert texts(page, "#card:visible h2") == [name]
    page.fill("#search", "nobody")
    assert texts(page, "#hint") == ["Nothing matches."] and page.is_hidden("#card") and not texts(page, ".sits")


def test_it_prints_the_grid_or_one_student(open_page):
    page = open_page(INSTANCE, [3, 1, 3])
    page.emulate_media(media="print")
    assert page.is_hidden("#search") and page.is_visible("#grid")
    page.emulate_media(media="screen")
    page.fill("#search", "Zoë")
    page.emulate_media(media="print")
    assert page.is_visible("#card") and page.is_hidden("#grid")


def test_names_stay_text_and_fit_the_paper(open_page, awkward_names):
    names = [*awkward_names, "<!--<script>", "x" * 300]
    students = {f"{name}!": {exam} for exam, name in enumerate(names)}
    periods = list(range(1, len(names) + 1))
    instance = Instance(tuple(names), students, (1,) * len(names), len(names), period_names=dict(enumerate(names, 1)))
    rooms = tuple(Room(f"{name}?", 1) for name in names)
    page = open_page(replace(instance, rooms=rooms), periods, [{room: 1} for room in range(len(names))])
    assert texts(page, "#grid li bdi") == texts(page, "#grid th bdi") == names
    for name in names:
        page.fill("#search", f"{name}!")
        assert texts(page, "#card :is(h2, td)") == [f"{name}!", name, name, f"{name}?", "1"]
    assert page.evaluate("window.ran") is None and page.locator("b, img").count() == 0
    page.fill("#search", "")
    page.set_viewport_size({"width": 680, "height": 960})  # A4 inside its margins
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") <= 680


def university(exams, days):
    """Three sessions a day, but no morning on the first. Student i sits exams i, i + 1 and i + 7."""
    times = [(datetime.time(hour), datetime.time(hour + 3)) for hour in (9, 13, 17)]
    first = datetime.date(2027, 6, 7)
    sessions = [Session(first + datetime.timedelta(day), *time) for day in range(days) for time in times][1:]
    students = {f"S{i:04}": {i % exams, (i + 1) % exams, (i + 7) % exams} for i in range(4 * exams)}
    rooms = tuple(Room(f"Room {number}", 12) for number in range(exams // len(sessions) + 3))
    names = tuple(f"Paper {exam}" for exam in range(exams))
    instance = Instance(names, students, (12,) * exams, len(sessions), sessions=tuple(sessions), minutes={0: 90})
    seating = [{0: 8, len(rooms) - 1: 4}, *({exam // len(sessions): 12} for exam in range(1, exams))]
    return replace(instance, rooms=rooms), [1 + exam % len(sessions) for exam in range(exams)], seating


@pytest.mark.parametrize(("exams", "days"), [(24, 5), (scaled(1000), 14)])
def test_the_calendar_and_its_searches(open_page, exams, days):
    instance, periods, seating = university(exams, days)
    page = open_page(instance, periods, seating)
    day = [instance.sessions[period - 1].date for period in periods]
    twice = sum(len({day[exam] for exam in own}) < 3 for own in instance.students.values())
    assert texts(page, "#figures li")[0] == f"{twice:,} students have two exams in a day"
    assert page.locator(".day").count() == days and page.locator("main li").count() == exams
    assert texts(page, ".day:first-child :is(h2, h3 bdi)") == ["Monday 7 Jun 2027", "13:00–16:00", "17:00–20:00"]
    lefts = [page.locator(".session").nth(index).bounding_box()["x"] for index in (0, 2, 3)]
    assert lefts[1] < lefts[0] == lefts[2]

    page.fill("#search", "paper 0")
    assert texts(page, "#card p") == ["Mon 7 Jun 2027, 13:00–14:30. 12 students."]
    assert [names.locator("li").count() for names in page.locator("#card ul").all()] == [8, 4]
    assert set(texts(page, "#card li")) == {name for name, own in instance.students.items() if 0 in own}
    page.locator("#card li button").last.click()
    assert texts(page, "#card tbody tr:first-child td")[1:3] == ["Paper 0", instance.rooms[-1].name]

    page.fill("#search", "room 1")
    held = [name for name, rooms in zip(instance.exams, seating, strict=True) if 1 in rooms]
    assert texts(page, "#card td bdi") == texts(page, ".sits bdi") == held
    page.click(f"#exam-{exams - 1}")
    assert texts(page, "#card h2") == [f"Paper {exams - 1}"]
    for width in (360, 680):
        page.set_viewport_size({"width": width, "height": 960})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_it_prints_a_sheet_for_each_student(open_page):
    page = open_page(*university(24, 5))
    page.evaluate("() => { window.print = () => { window.printed = true; }; }")
    page.click("#print-all")
    assert page.evaluate("window.printed")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 96
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1  # the calendar again


def test_a_page_with_no_students(open_page):
    page = open_page(*university(24, 5), with_students=False)
    page.fill("#search", "Paper 3")
    assert page.is_visible("#card") and page.is_hidden("#print-all") and page.is_hidden("#print-rooms")
    assert texts(page, "#exam-0 .range") == ["Room 0: S0000 to S0065", "Room 3: S0071 to S0095"]
    assert set(re.findall(r"S00\d\d", page.content())) == {"S0000", "S0065", "S0071", "S0095"}


def test_it_prints_a_list_for_each_room_and_session(open_page, awkward_names):
    name, staff = awkward_names[10], awkward_names[11]
    instance = replace(university(24, 5)[0], extra_time={0: {"S0000": ExtraTime(minutes=20)}})
    instance = replace(instance, rooms=(Room(name, 12), *instance.rooms[1:]), student_names={"S0000": name})
    _, periods, seating = university(24, 5)
    page = open_page(instance, periods, seating, rota={(1, 0): [staff]})
    page.evaluate("() => { window.print = () => {}; }")
    page.click("#print-rooms")
    assert page.locator(".register").count() == 25 and page.locator(".register tbody tr").count() == 24 * 12
    first = page.locator(".register").first
    assert (
        texts(first, "h2") == [f"{name}: Mon 7 Jun 2027, 13:00"] and f"Invigilators: {staff}." in texts(first, "p")[0]
    )
    assert texts(first, "tbody tr:first-child td") == ["1", f"S0000 ({name})", "Paper 0", "20 min, to 14:50", ""]
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 25
    page.fill("#search", "onerror")
    assert texts(page, "#card td") == ["Mon 7 Jun 2027, 13:00", name] and page.evaluate("window.ran") is None


def test_ranges_name_no_one_and_hide_arrangements():
    names = ["Ames", "Baker", "Bell", "Best", "Cole", "Dunn"]
    rooms = (Room("Hall", 3), Room("Gym", 3), Room("Den", 1))
    instance = Instance(("Art",), dict.fromkeys(names, {0}), (6,), 1, rooms=rooms, needed_rooms={0: {"Cole": 2}})
    plan = seated(instance, Plan([1], [{0: 3, 1: 2, 2: 1}]))
    assert room_ranges(instance, plan) == [{0: "A to Bel", 1: "Bes to D", 2: "by arrangement"}]
