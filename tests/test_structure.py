"""The shape of the code: which way imports run, what is compiled, and what a propagator may touch."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from importlib.util import find_spec
from pathlib import Path

import pytest

from translator.model.table import FORMS

ROOT = Path(__file__).resolve().parent.parent
# A module may import from its own layer, and from those before it.
LAYERS = [
    "propagator",
    "propagator.constraints",
    "propagator.learning",
    "propagator.search",
    "propagator.search.local propagator.search.bounds",
    "translator.model translator.errors translator.intsets translator.options translator.system",
    "translator.reading translator.checking",
    "translator.lowering",
    "translator.analysis",
    "translator.presolve",
    "translator.searches",
    "translator",
    "hallset.errors hallset.files hallset.resources",
    "hallset.toolchain",
    "hallset.timetable hallset.comparison hallset.explanation",
    "hallset",
]
# All else in propagator/ and translator/ is meant to be compiled. Signal handlers run only in interpreted code.
INTERPRETED = """
    translator.__main__ translator.assumptions translator.checking translator.cli translator.drivers translator.errors
    translator.flags translator.options translator.printing translator.reading.grammar translator.reading.json_format
    translator.report translator.search translator.system translator.usage translator.workers
""".split()
PROPAGATOR_VIEW = {
    *"low high root_low root_high is_fixed is_dense may_equal equality is_true is_false is_open".split(),
    *"set_low set_high fix remove_value assign fail".split(),
    *"explaining begin_reason reason because because_low because_high because_bounds because_fixed".split(),
    *"because_missing now low_before high_before event_before was_true holds_at_root cell set_cell spend".split(),
}

SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("propagator", "translator", "hallset")
    for path in (ROOT / package).rglob("*.py")
}


def is_within(module, package):
    return module == package or module.startswith(package + ".")


def nodes(module, kind):
    return [node for node in ast.walk(ast.parse(SOURCES[module].read_text(encoding="utf-8"))) if isinstance(node, kind)]


def imports(module):
    """Also those inside functions, or only for type checking. The package `hallset` itself loads lazily."""
    names = {alias.name for node in nodes(module, ast.Import) for alias in node.names}
    for node in nodes(module, ast.ImportFrom):
        inner = [f"{node.module}.{alias.name}" for alias in node.names]
        names |= {name if name in SOURCES else node.module for name in inner}
    return (names & SOURCES.keys()) - {"hallset", module}


def layer(module):
    places = [(len(p), rank) for rank, names in enumerate(LAYERS) for p in names.split() if is_within(module, p)]
    return max(places)[1]


def test_imports_run_one_way():
    assert [(module, other) for module in SOURCES for other in imports(module) if layer(other) > layer(module)] == []


def test_imports_have_no_circles():
    order = TopologicalSorter({module: imports(module) for module in SOURCES}).static_order()
    assert set(order) == set(SOURCES)


def test_no_folder_holds_too_many_modules():
    counts = Counter(path.parent for path in SOURCES.values())
    assert [folder for folder, count in counts.items() if count > 16] == [ROOT / "propagator" / "constraints"]


def test_only_the_table_matches_flatzinc_names():
    """The checker is a second opinion, the readers state some declared domains as calls, and a peer has its own."""
    exempt = ("translator.checking", "translator.reading", "hallset.toolchain.gecode")
    modules = [module for module in SOURCES if not any(is_within(module, other) for other in exempt)]
    knowing = [module for module in modules if any(node.value in FORMS for node in nodes(module, ast.Constant))]
    assert knowing == ["translator.model.table"]


def test_general_search_knows_no_particular_constraint():
    general = [module for module in SOURCES if layer(module) == LAYERS.index("propagator.search")]
    used = {other for module in general for other in imports(module)}
    assert "propagator.engine" in used and not any(is_within(other, "propagator.constraints") for other in used)


def test_propagators_keep_to_their_view_of_the_store():
    used = {
        node.attr
        for module in SOURCES
        if is_within(module, "propagator.constraints")
        for node in nodes(module, ast.Attribute)
        if isinstance(node.value, ast.Name) and node.value.id == "store"
    }
    assert "set_low" in used and used - PROPAGATOR_VIEW == set()


def test_every_module_meant_to_be_compiled_is():
    meant = [
        module
        for module, path in SOURCES.items()
        if not module.startswith("hallset")
        and path.name != "__init__.py"
        and not any(is_within(module, other) for other in INTERPRETED)
    ]
    plain = [module for module in meant if find_spec(module).origin.endswith(".py")]
    if plain == meant:
        pytest.skip("this build is not compiled at all; install with a C compiler at hand")
    assert plain == []
