"""Once every all-different is known: bounds reasoning on the groups, and joint reasoning on their overlaps."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.all_different_bounds import AllDifferentBounds
from propagator.constraints.overlap.sunflower import Sunflower
from propagator.literals import ALWAYS
from propagator.parameters import LONGEST_REST
from translator.lowering.constraints.distinct import post_permutation
from translator.lowering.context import Context
from translator.lowering.network import Group, Network, Petals
from translator.lowering.overlap.cliques import find_cliques
from translator.lowering.overlap.counts import post_counts
from translator.lowering.overlap.sunflowers import find_sunflowers, tightest_first

MAX_MEMBERSHIPS: Final = 4  # on average, of a variable in groups with bounds reasoning
MIN_CLIQUE_TIGHTNESS: Final = 0.5
MAX_COUNTED_VALUES: Final = 100
MAX_COUNTED_SUNFLOWERS: Final = 4
# Among more groups than this, as in a real school, overlaps seldom prune enough to pay for being found.
MAX_PAIRED_AT_ONCE: Final = 12


@final
class Overlaps:
    """What was found and added, over all the constraints posted so far."""

    def __init__(self, detects: bool) -> None:
        self.detects = detects
        self.cliques = 0
        self.stated = 0
        self.detected = 0
        self.notes: list[str] = []
        self.count_literals: list[int] = []
        self.views: list[int] = []  # even, of every group and disequality
        self.candidates: list[Group] = []
        self.cores: set[frozenset[int]] = set()
        self.is_put_off = False  # whether overlaps among the candidates have yet to be looked for


def post_overlaps(context: Context, found: Overlaps, may_wait: bool) -> None:
    """Empties the network. With `may_wait`, overlaps among many groups are left for `post_late_overlaps`."""
    network = context.network
    context.network = Network()
    views = network.views()
    if context.engine.infeasible or not views:
        return
    found.views = list(dict.fromkeys(found.views + views))
    cliques = find_cliques(context.engine, network.disequalities) if found.detects else []
    found.cliques += len(cliques)
    if cliques:
        found.notes.append(f"{len(cliques)} all-different groups found among the disequalities")
    groups = tightest_first(context, network.groups)
    clique_groups = tightest_first(context, [Group(clique, ALWAYS) for clique in cliques])
    _strengthen(context, _merged(groups, [group for group in clique_groups if group.tightness >= MIN_CLIQUE_TIGHTNESS]))
    if found.detects:
        candidates = _merged(_merged(groups, clique_groups), tightest_first(context, network.annotated_groups))
    else:
        candidates = tightest_first(context, network.joint_groups)
    found.stated += len(network.sunflowers)
    found.cores.update([frozenset(parts[0]) for parts, condition in network.sunflowers if condition == ALWAYS])
    found.candidates = _merged(candidates, found.candidates)
    found.is_put_off = may_wait and len(found.candidates) > MAX_PAIRED_AT_ONCE
    detected = [] if found.is_put_off else _detect(context, found)
    may_count = context.engine.learning and found.stated + found.detected <= MAX_COUNTED_SUNFLOWERS
    for sunflower in network.sunflowers:
        _post_sunflower(context, sunflower, False, may_count, found)
    for sunflower in detected:
        _post_sunflower(context, sunflower, True, may_count, found)


def post_late_overlaps(context: Context, found: Overlaps) -> None:
    """Those that were put off. The engine is at the root."""
    found.is_put_off = False
    for sunflower in _detect(context, found):
        _post_sunflower(context, sunflower, True, False, found)


def _detect(context: Context, found: Overlaps) -> list[Petals]:
    detected = find_sunflowers(context, found.candidates, found.cores)
    found.detected += len(detected)
    return detected


def _merged(first: list[Group], second: list[Group]) -> list[Group]:
    return sorted(first + second, key=lambda group: -group.tightness) if second else first


def _strengthen(context: Context, groups: list[Group]) -> None:
    room = MAX_MEMBERSHIPS * len({view for group in groups for view in group.views}) + 100
    for group in groups:
        if room <= 0:
            break
        if len(group.views) > 2:
            room -= len(group.views)
            strengthen_group(context, group)


def strengthen_group(context: Context, group: Group) -> None:
    """Adds to views that are already kept all different."""
    context.open_guard(group.condition)
    post_permutation(context, group.views)
    AllDifferentBounds(vec[i64](group.views), LONGEST_REST).post(context.engine)
    context.close_guard()


def _post_sunflower(context: Context, sunflower: Petals, is_implied: bool, may_count: bool, found: Overlaps) -> None:
    parts, condition = sunflower
    whole = tightest_first(context, [Group([view for part in parts for view in part], condition)])[0]
    value_count = whole.high - whole.low + 1
    core, petals = parts[0], parts[1:]
    context.open_guard(condition)
    is_counted = (
        may_count
        and value_count <= MAX_COUNTED_VALUES
        and len(whole.views) > value_count
        and 2 * len(core) > max(len(petal) for petal in petals)
        and len(core) > 2
    )
    counts = post_counts(context, core, petals, whole.low, whole.high) if is_counted else []
    for count in counts:
        found.count_literals += [context.at_least(count, value) for value in context.values(count)[1:]]
    numbers = vec[i64]([number for number, part in enumerate(parts) for _ in part])
    Sunflower(vec[i64](whole.views), numbers, vec[i64](counts), whole.low, is_implied).post(context.engine)
    context.close_guard()
    origin = "detected" if is_implied else "stated"
    sizes = ", ".join(str(len(petal)) for petal in petals)
    note = f"overlap {origin}: a core of {len(core)} with petals of {sizes}, on {value_count} values"
    found.notes.append(note + (", with counts" if is_counted else ""))
