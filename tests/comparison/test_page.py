import re
from xml.etree import ElementTree

import pytest

from hallset import Comparison, Disagreement, Run

HOSTILE = "<b>x</b><script>document.title = 'ran'</script>"
SETTINGS = {
    "goal": "minimize",
    "all_solutions": False,
    "free_search": False,
    "seconds": 10,
    "defines": [HOSTILE],
    "size_parameter": "n",
    "jobs": 1,
}


def test_the_page_shows_tables_and_plots_in_a_browser_and_keeps_text_as_text(tmp_path, browser):
    runs = [
        Run(f"{HOSTILE} n={n}", name, None, "optimal", n < 3, 5, solve_seconds=n**power / 10, size=n, note=HOSTILE)
        for n in (1, 2, 3)
        for power, name in enumerate(["hallset:native", HOSTILE])
    ]
    wrong = Disagreement(runs[1].instance, HOSTILE, None, "says 5 is optimal", {HOSTILE: [HOSTILE]}, HOSTILE)
    Comparison(HOSTILE, SETTINGS, runs, [wrong]).save_html(tmp_path / "page.html")
    page = browser.new_page(viewport={"width": 400, "height": 800}, offline=True)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_content((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert not requests and page.locator("b, script").count() == 0
    assert page.title() == f"Comparison on {HOSTILE}"
    assert page.locator("details tbody tr").count() == 6 and page.locator("tr.wrong").count() == 1
    assert HOSTILE in page.locator(".disagreement pre").inner_text()
    for plot in page.locator("svg").all():
        assert plot.locator(".series > text").all_text_contents() == [HOSTILE, "hallset:native"]
    assert page.locator("svg").count() == 6  # the mean gap, cactus and scaling, and one for each instance
    assert page.locator(".headline").inner_text().startswith("Winner: hallset:native")
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


def plots(tmp_path, goal, runs):
    """By title, each with its series' routes, less the sample line of the key."""
    Comparison("m.mzn", SETTINGS | {"goal": goal}, runs).save_html(tmp_path / "page.html")
    found = {}
    for text in re.findall(r"<svg.*?</svg>", (tmp_path / "page.html").read_text(encoding="utf-8"), re.DOTALL):
        svg = ElementTree.fromstring(text)
        routes = {line[0].text: line[1].get("d").rpartition("M")[0] for line in svg.iterfind("{*}g/{*}g")}
        assert any(routes.values()) and not re.search("nan|inf", "".join(routes.values()))
        found[svg[0].text] = routes
    return found


@pytest.mark.parametrize(
    ("goal", "status", "objective", "sizes", "titles"),
    [
        ("satisfy", "timeout", None, [1, 2], []),
        ("minimize", "timeout", None, [1, 2], []),
        ("minimize", "error", None, [1], []),
        ("minimize", "optimal", 0, [], []),
        ("satisfy", "unsatisfiable", None, [1], []),
        ("minimize", "unsatisfiable", None, [1, 2], ["Runs", "Scaling"]),
        ("maximize", "satisfied", 0, [1], ["Objective"]),
        ("minimize", "satisfied", -0.25, [1, 2], ["Mean", "Objective"]),
        ("minimize", "optimal", 2**62 + 1, [1, 2], ["Mean", "Runs", "Scaling", "Objective"]),
    ],
)
def test_only_plots_with_something_to_show_are_drawn(goal, status, objective, sizes, titles, tmp_path):
    finished, seconds = status in ("optimal", "unsatisfiable"), None if status == "error" else 1
    runs = [Run(f"n={n}", "a", None, status, finished, objective, solve_seconds=seconds, size=n) for n in sizes]
    assert [title.split()[0] for title in plots(tmp_path, goal, runs)] == titles


@pytest.mark.parametrize("offset", [0, -7, 2**62])
def test_the_objective_is_drawn_to_scale(offset, tmp_path):
    progress = ((0.01, offset + 8), (0.1, offset + 4), (1, offset))
    runs = [
        Run("i", "a", None, "satisfied", False, offset, solve_seconds=10, progress=progress),
        Run("i", "b", None, "timeout", solve_seconds=10),
    ]
    routes = plots(tmp_path, "minimize", runs)["Objective against time"]
    left, top, *steps = map(float, re.findall(r"[0-9.]+", routes["a"]))
    assert [x - left for x in steps[::2]] == [200, 400, 600] and [y - top for y in steps[1::2]] == [150, 300, 300]
    assert routes["b"] == ""


def test_a_poor_first_solution_does_not_flatten_the_end_of_the_race(tmp_path):
    runs = [
        Run("i", name, None, "satisfied", False, last, solve_seconds=10, progress=((0.1, 10**9), (1, 110), (2, last)))
        for name, last in (("a", 100), ("b", 105))
    ]
    ends = [route.rpartition("V")[2] for route in plots(tmp_path, "minimize", runs)["Objective against time"].values()]
    assert abs(float(ends[0]) - float(ends[1])) > 20
