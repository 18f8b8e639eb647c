from hallset.comparison.results import Comparison, Disagreement, Run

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
    wrong = Disagreement(runs[1].instance, HOSTILE, None, "says 5 is optimal", {HOSTILE: [HOSTILE]})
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
    assert page.locator("svg").count() == 2
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
