"""Files of every format version open whole. Those of version 1 in stored/ were written by the first release:

hallset compare packing.mzn --sweep room=7,12 --only hallset:free,gecode:bounds --seeds 1 --json ... --journal ...
"""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

from hallset import Comparison, HallsetError, compare
from hallset.comparison import campaign
from hallset.comparison.formats import VERSION
from hallset.comparison.journal import Journal

STORED = Path(__file__).with_name("stored")
every_version = pytest.mark.parametrize("version", range(1, VERSION + 1))


@every_version
def test_a_comparison_loads_whole_and_saves_in_every_form(version, tmp_path):
    path = STORED / f"comparison-{version}.json"
    content, loaded = json.loads(path.read_text()), Comparison.load(path)
    assert content["version"] == version and loaded.settings == content["settings"]
    loaded.save_json(tmp_path / "again.json")
    again = json.loads((tmp_path / "again.json").read_text())
    assert all(old.items() <= new.items() for old, new in zip(content["runs"], again["runs"], strict=True))
    assert [(best["instance"], best["objective"]) for best in again["best"]] == [("room=7", 9), ("room=12", 16)]
    assert Comparison.load(tmp_path / "again.json") == loaded
    loaded.save_html(tmp_path / "page.html")
    assert "Objective against time" in (tmp_path / "page.html").read_text(encoding="utf-8")
    loaded.save_csv(tmp_path / "runs.csv")
    first_columns = json.loads((STORED / "comparison-1.json").read_text())["runs"][0]
    assert (tmp_path / "runs.csv").read_text().startswith(",".join(first_columns))


@every_version
@pytest.mark.needs("any_minizinc")
def test_a_journal_resumes(version, write, monkeypatch):
    saved = Comparison.load(STORED / f"comparison-{version}.json")
    monkeypatch.setattr(campaign, "__version__", saved.settings["hallset_version"])
    original = (STORED / f"journal-{version}.jsonl").read_bytes()
    journal = write("runs.jsonl", original)
    model = write("packing.mzn", (STORED / "packing.mzn").read_text())

    def resume(solvers, *rooms):
        return compare(model, solvers=solvers, sweep={"room": rooms}, seeds=[1], journal=journal).runs

    assert resume(["hallset:free", "gecode:bounds"], 7, 12) == saved.runs and journal.read_bytes() == original
    old, new = resume("hallset:free", 7, 5)
    assert (old, new.objective) == (saved.runs[0], 7)
    assert [record.run for record in Journal(journal).records.values()] == [*saved.runs, new]
    assert json.loads(journal.read_text().splitlines()[0])["version"] == VERSION


def test_later_fields_are_passed_over_and_later_versions_and_cut_files_refused(write):
    content = json.loads((STORED / "comparison-1.json").read_text())
    content["runs"][0]["added_later"] = 1
    content["disagreements"] = [{"instance": "a", "contender": "b", "seed": None, "problem": "p", "solution": None}]
    loaded = Comparison.load(write("more.json", json.dumps(content)))
    assert not loaded.agreed and "added_later" not in asdict(loaded.runs[0])
    with pytest.raises(HallsetError, match="not a whole"):
        Comparison.load(write("cut.json", json.dumps(content)[:-9]))
    with pytest.raises(HallsetError, match="newer Hallset"):
        Comparison.load(write("new.json", json.dumps(content | {"version": VERSION + 1})))
