"""All-different in its forms. Each is enforced at value strength, and stronger reasoning is added to that.

`bounds` and `domain` give at least that strength. Without an annotation, `overlaps.py` decides.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.all_different_bounds import AllDifferentBounds
from propagator.constraints.all_different_domain import AllDifferentDomain
from propagator.constraints.exclusion import Exclusion
from propagator.literals import ALWAYS
from propagator.vectors import filled
from translator import intsets
from translator.lowering.context import Context
from translator.lowering.network import Group
from translator.model.global_records import AllDifferent
from translator.model.variables import IntSet, Term, Variable

# Groups up to this size are merged into one list of disequalities for each variable, since they often repeat pairs.
MAX_MERGED: Final = 24
MAX_VALUE_LITERALS: Final = 1000000
MAX_COMPARED_GROUPS: Final = 200


def _members(context: Context, terms: list[Term]) -> list[int]:
    """Each constant gets a view of its own, so that equal constants are not taken for a shared variable."""
    return [context.view(term) if isinstance(term, Variable) else context.new_view(term, term) for term in terms]


def _note(context: Context, groups: list[Group], views: list[int]) -> None:
    if len(views) > 1:
        groups.append(Group(views, context.guard))


def _prepare_values(context: Context, views: list[int]) -> None:
    for view in views:
        if not context.is_dense(view) and context.width(view) * len(views) <= MAX_VALUE_LITERALS:
            if context.width(view) <= 256 and context.is_narrow(view):
                context.densify(view)
            else:
                context.expect_values(view, len(views))


def _post_values(context: Context, views: list[int]) -> list[int]:
    """Enforces all-different, and gives the views on which stronger reasoning can be added."""
    context.engine.spend(len(views) * 16)
    if len(set(views)) < len(views):
        context.require(False)
        return []
    _prepare_values(context, views)
    if len(views) > MAX_MERGED or context.guard != ALWAYS:
        _post_exclusions(context, views, False)
    else:
        for view in views:
            context.network.differs.setdefault(view, set()).update(views)
    return [view for view in views if context.is_narrow(view)]


def _post_exclusions(context: Context, views: list[int], spares_zero: bool) -> None:
    others = vec[i64](views)
    offsets = filled(len(views), 0)
    for view in views:
        Exclusion(view, others, offsets, spares_zero).post(context.engine)


def post_all_different(context: Context, views: list[int], strength: str) -> None:
    views = _post_values(context, views)
    if len(views) < 2:
        return
    _note(context, context.network.annotated_groups if strength else context.network.groups, views)
    if strength == "bounds" or (strength == "domain" and not post_matching(context, views)):
        AllDifferentBounds(vec[i64](views), 0).post(context.engine)


def post_matching(context: Context, views: list[int]) -> bool:
    """Adds domain consistency, unless there are too many values."""
    if sum(context.value_count(view) for view in views) > MAX_VALUE_LITERALS:
        return False
    numbers: dict[int, int] = {}
    first_edge = [0]
    values: list[int] = []
    literals: list[int] = []
    for view in views:
        for value in context.values(view):
            values.append(numbers.setdefault(value, len(numbers)))
            literals.append(context.equals(view, value))
        first_edge.append(len(values))
    matching = AllDifferentDomain(
        vec[i64](views), vec[i64](first_edge), vec[i64](values), vec[i64](literals), len(numbers)
    )
    matching.post(context.engine)
    return True


def all_different(context: Context, record: AllDifferent) -> None:
    views = _members(context, record.terms)
    if record.subsets is not None:
        _post_overlapping(context, views, record.subsets)
    elif record.spares_zero:
        _post_except_zero(context, views)
    else:
        post_all_different(context, views, record.strength)


def _post_except_zero(context: Context, members: list[int]) -> None:
    seen: dict[int, None] = {}
    for view in members:
        if view in seen:
            context.restrict(view, [0, 0])
        seen[view] = None
    views = list(seen)
    _prepare_values(context, views)
    _post_exclusions(context, views, True)
    never_zero = [view for view in views if context.is_narrow(view) and not context.engine.may_equal(view, 0)]
    _note(context, context.network.groups, never_zero)


def _post_overlapping(context: Context, views: list[int], subsets: list[IntSet]) -> None:
    """Bounds consistent where the groups form a sunflower, as any two do."""
    network = context.network
    groups: list[list[int]] = []
    for subset in subsets:
        group = _post_values(context, [views[index - 1] for index in intsets.to_values(subset.runs)])
        if len(group) > 1:
            groups.append(group)
    if len(groups) <= MAX_COMPARED_GROUPS:
        groups = _maximal(groups)
    memberships: dict[int, int] = {}
    for group in groups:
        for view in group:
            memberships[view] = memberships.get(view, 0) + 1
    are_apart = all(count == 1 for count in memberships.values())
    is_sunflower = all(count == 1 or count == len(groups) for count in memberships.values())
    for group in groups:
        _note(context, network.annotated_groups if are_apart else network.groups, group)
        if are_apart:
            AllDifferentBounds(vec[i64](group), 0).post(context.engine)
        elif not is_sunflower:
            _note(context, network.joint_groups, group)
    if is_sunflower and not are_apart:
        core = [view for view in groups[0] if memberships[view] > 1]
        petals = [[view for view in group if memberships[view] == 1] for group in groups]
        network.sunflowers.append(([core, *petals], context.guard))


def _maximal(groups: list[list[int]]) -> list[list[int]]:
    kept: list[list[int]] = []
    kept_sets: list[set[int]] = []
    for group in sorted(groups, key=len, reverse=True):
        members = set(group)
        if not any(members <= other for other in kept_sets):
            kept.append(group)
            kept_sets.append(members)
    return kept


def post_disequalities(context: Context) -> None:
    for view in dict.fromkeys([*context.network.differs, *context.network.shifted]):
        others = sorted(context.network.differs.get(view, set()))
        offsets = [0] * len(others)
        for other, offset in context.network.shifted.get(view, []):
            others.append(other)
            offsets.append(offset)
        context.engine.spend(4 * len(others))
        Exclusion(view, vec[i64](others), vec[i64](offsets), False).post(context.engine)


def post_permutation(context: Context, views: list[int]) -> None:
    """Where all-different variables have only as many values as there are of them, each value is taken."""
    if all(context.is_dense(view) or context.width(view) <= 2 for view in views):
        takers: dict[int, list[int]] = {}
        for view in views:
            for value in context.values(view):
                takers.setdefault(value, []).append(context.equals(view, value))
            if len(takers) > len(views):
                return
        if len(takers) == len(views):
            for literals in takers.values():
                context.clause(literals)
