import pytest

from hallset.timetable.instance import Instance
from hallset.timetable.page import as_html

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

    def show(instance, timetable):
        path.write_text(as_html(instance, timetable, "All is well."), encoding="utf-8")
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
    assert texts(page, "#matches button") == ["Ann Lee", "Anna Cole"] and page.is_hidden("#student")
    page.click("#matches button")
    assert texts(page, "#student tr > *") == ["1 Mon am", "Biology", "Period 3", "Art"]
    assert texts(page, ".sits bdi") == ["Biology", "Art"]
    for typed, name in [("ZOE ", "Zoë"), ("cole anna", "Anna Cole"), ("7", "7"), ("007", "007")]:
        page.fill("#search", typed)
        assert texts(page, "#student:visible h2") == [name]
    page.fill("#search", "nobody")
    assert texts(page, "#hint") == ["No student matches."] and page.is_hidden("#student") and not texts(page, ".sits")


def test_it_prints_the_grid_or_one_student(open_page):
    page = open_page(INSTANCE, [3, 1, 3])
    page.emulate_media(media="print")
    assert page.is_hidden("#search") and page.is_visible("#grid")
    page.emulate_media(media="screen")
    page.fill("#search", "Zoë")
    page.emulate_media(media="print")
    assert page.is_visible("#student") and page.is_hidden("#grid")


def test_names_stay_text_and_fit_the_paper(open_page, awkward_names):
    names = [*awkward_names, "<!--<script>", "x" * 300]
    students = {name: {exam} for exam, name in enumerate(names)}
    periods = list(range(1, len(names) + 1))
    instance = Instance(tuple(names), students, (1,) * len(names), len(names), period_names=dict(enumerate(names, 1)))
    page = open_page(instance, periods)
    assert texts(page, "#grid li bdi") == texts(page, "#grid th bdi") == names
    for name in names:
        page.fill("#search", name)
        assert texts(page, "#student :is(h2, bdi, td)") == [name] * 3
    assert page.evaluate("window.ran") is None and page.locator("b, img").count() == 0
    page.fill("#search", "")
    page.set_viewport_size({"width": 680, "height": 960})  # A4 inside its margins
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
