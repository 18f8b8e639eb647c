"""The searches that join tree search, as one table. Each is imported only when it is built, for a quick start."""

from collections.abc import Callable
from importlib import import_module
from typing import Final, cast

from propagator.parameters import (
    BOUND_START,
    BOUNDER_HASTE,
    HEAD_START,
    LINEAR_START,
    OTHER_NETWORK_START,
    RELAXATION_START,
    SUITED_NETWORK_START,
    TURN,
    UNSOLVED_DELAY,
    VIOLATIONS_SETUP,
    VIOLATIONS_START,
)
from propagator.search.base import Search
from propagator.search.plan import NO_GOAL
from propagator.search.scheduler import Entry
from translator.searches.jobs import job_of
from translator.searches.workspace import Workspace

# When a member runs.
SEEKING: Final = 1  # before the first solution
IMPROVING: Final = 2  # after it
BOTH: Final = SEEKING | IMPROVING

# What it needs of a run.
FREE: Final = 1
LOCAL: Final = 2  # free search, or relax_and_reconstruct
GROWING: Final = 3  # the search can take on more constraints
CORELESS: Final = 4  # that, and no core is wanted, which a refutation by this member would not give
UNASSUMING: Final = 5  # growing, and with no assumptions at all: only some of them need not have a symmetry

# Tree search's head start.
SHORT: Final = 1
AFTER_SETUP: Final = 2
NETWORK: Final = 3
LONG: Final = 4
BOUND: Final = 5
LP: Final = 6
VIOLATIONS: Final = 7

# Those that are due together are built in this order, by the function in this package that comes last.
MEMBERS: Final = [
    ("cliques", BOTH, GROWING, NETWORK, "networks.cliques"),
    ("values", BOTH, UNASSUMING, NETWORK, "networks.pins"),
    ("variables", BOTH, UNASSUMING, NETWORK, "networks.orders"),
    ("ejection", BOTH, GROWING, NETWORK, "networks.ejection"),
    ("overlaps", BOTH, GROWING, LONG, "networks.overlaps"),
    ("construction", SEEKING, FREE, SHORT, "timetabling.build.construction"),
    ("annealing", IMPROVING, LOCAL, AFTER_SETUP, "timetabling.build.annealing"),
    ("displacement", IMPROVING, LOCAL, AFTER_SETUP, "timetabling.build.displacement"),
    ("scheduling", IMPROVING, FREE, AFTER_SETUP, "list_scheduling.scheduling"),
    ("neighbourhoods", IMPROVING, LOCAL, AFTER_SETUP, "neighbourhood.build.neighbourhoods"),
    ("violations", BOTH, GROWING, VIOLATIONS, "violation.any_model.violation_search"),
    ("relaxation", BOTH, CORELESS, LP, "bounding.relaxation"),
    ("patterns", IMPROVING, CORELESS, BOUND, "bounding.patterns"),
    ("probing", BOTH, CORELESS, BOUND, "bounding.probing"),
    ("cores", BOTH, CORELESS, BOUND, "bounding.cores"),
]
OTHER_TECHNIQUES: Final = ["brief", "cuts", "sharing"]  # that can be switched off too


def technique_names() -> list[str]:
    return [member[0] for member in MEMBERS] + OTHER_TECHNIQUES


def entries(space: Workspace) -> list[Entry]:
    options, plan = space.options, space.plan
    left_out = [*options.without, *job_of(options)[2]]
    return [
        Entry(name, improves, _head_start(space, start, improves), _builder(space, name, path))
        for name, stages, need, start, path in MEMBERS
        for improves in (False, True)
        if stages & (IMPROVING if improves else SEEKING) and name not in left_out
        if not plan.is_enumerating and _is_met(space, need, improves)
    ]


def _is_met(space: Workspace, need: int, improves: bool) -> bool:
    if need == FREE or need == LOCAL:
        return space.plan.is_free or (need == LOCAL and space.plan.kept_percent >= 0)
    allows_assumptions = need == GROWING or (need == CORELESS and improves)
    return space.lowered.may_grow() and (allows_assumptions or not space.has_assumptions)


def _head_start(space: Workspace, start: int, improves: bool) -> int:
    plan, setup = space.plan, space.lowered.setup_work
    if start == SHORT:
        return HEAD_START
    if start == AFTER_SETUP:
        return TURN // 100 if plan.kept_percent >= 0 else max(HEAD_START, setup // 3)
    if start == NETWORK and space.suits_ejection:
        return max(SUITED_NETWORK_START, setup // 2)
    if start == NETWORK or start == LONG:
        return OTHER_NETWORK_START + 12 * setup
    if start == VIOLATIONS:
        return (VIOLATIONS_START + VIOLATIONS_SETUP * sum(plan.degrees)) * (1 if improves else UNSOLVED_DELAY)
    if start == LP and improves and plan.goal != NO_GOAL and space.is_mostly_linear():
        return LINEAR_START + setup
    haste = BOUNDER_HASTE if plan.bound_wait_ratio < 1.0 else 1
    return ((RELAXATION_START if start == LP else BOUND_START) + setup) // haste * (1 if improves else UNSOLVED_DELAY)


def _builder(space: Workspace, name: str, path: str) -> Callable[[], Search | None]:
    """A search that was built for the first solution goes on after it, if it can improve on one."""

    def build() -> Search | None:
        search = space.built.get(name)
        if search is None or not search.can_improve():
            module, _, function = path.rpartition(".")
            search = cast(Search | None, getattr(import_module(f"translator.searches.{module}"), function)(space))
            space.built[name] = search
        return search

    return build
