"""All-different in its forms. Each is enforced at value strength, and stronger reasoning is added to that.

`bounds` and `domain` give at least that strength. Without an annotation, `overlaps.py` decides.
"""

from typing import Final, cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.all_different_bounds import AllDifferentBounds
from propagator.constraints.all_different_domain import AllDifferentDomain
from propagator.constraints.exclusion import Exclusion
from propagator.vectors import filled
from translator import intsets
from translator.errors import FlatZincError
from translator.lowering.context import Context, entries
from translator.model import IntSet, Variable

# Groups up to this size are merged into one list of disequalities for each variable, since they often repeat pairs.
MAX_MERGED: Final = 24
MAX_VALUE_LITERALS: Final = 1000000
MAX_COMPARED_GROUPS: Final = 200


def _members(context: Context, argument: object) -> list[int]:
    """Each constant gets a view of its own, so that equal constants are not taken for a shared variable."""
    return [
        context.view(entry) if isinstance(entry, Variable) else context.new_view(cast(int, entry), cast(int, entry))
        for entry in entries(argument)
    ]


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
        context.engine.require(False)
        return []
    _prepare_values(context, views)
    if len(views) > MAX_MERGED:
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
    (context.network.annotated_groups if strength else context.network.groups).append(views)
    if strength == "bounds" or (strength == "domain" and not _post_domain(context, views)):
        AllDifferentBounds(vec[i64](views), 0).post(context.engine)


def _post_domain(context: Context, views: list[int]) -> bool:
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


def all_different(context: Context, args: list[object]) -> None:
    post_all_different(context, _members(context, args[0]), context.strength)


def all_different_except_0(context: Context, args: list[object]) -> None:
    seen: dict[int, None] = {}
    for view in _members(context, args[0]):
        if view in seen:
            context.restrict(view, [0, 0])
        seen[view] = None
    views = list(seen)
    _prepare_values(context, views)
    _post_exclusions(context, views, True)
    context.network.groups.append(
        [view for view in views if context.is_narrow(view) and not context.engine.may_equal(view, 0)]
    )


def overlapping_alldiff(context: Context, args: list[object]) -> None:
    """Bounds consistent where the groups form a sunflower, as any two do."""
    views = _members(context, args[0])
    groups: list[list[int]] = []
    for entry in entries(args[1]):
        runs = cast(IntSet, entry).runs
        if runs and (runs[0] < 1 or runs[-1] > len(views)):
            raise FlatZincError(context.line, f"a group has an index outside 1..{len(views)}")
        group = _post_values(context, [views[index - 1] for index in intsets.to_values(runs)])
        if len(group) > 1:
            groups.append(group)
    if len(groups) <= MAX_COMPARED_GROUPS:
        groups = _maximal(groups)
    memberships: dict[int, int] = {}
    for group in groups:
        for view in group:
            memberships[view] = memberships.get(view, 0) + 1
    if all(count == 1 for count in memberships.values()):
        for group in groups:
            context.network.annotated_groups.append(group)
            AllDifferentBounds(vec[i64](group), 0).post(context.engine)
        return
    context.network.groups += groups
    if all(count == 1 or count == len(groups) for count in memberships.values()):
        core = [view for view in groups[0] if memberships[view] > 1]
        context.network.sunflowers.append(
            [core, *[[view for view in group if memberships[view] == 1] for group in groups]]
        )
    else:
        context.network.joint_groups += groups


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
