"""Turns the network's groups into the cells and claims of an ejection search."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64, u8

from propagator.clock import Clock
from propagator.search.local.violation.layout import Layout
from propagator.vectors import Lists, filled
from translator.analysis.interchangeable_variables import Twins
from translator.model.global_records import AllDifferent
from translator.model.records import UNEQUAL, Linear, Record
from translator.model.variables import Variable
from translator.searches.violation.blocks import Blocks

MAX_CELLS: Final = 6000000
MAX_CLAIMS: Final = 20000000
MANY_CLAIMS: Final = 4  # for each option; from here on a block has fewer neighbours than claims
NO_CELL: Final = -1


@final
class Group:
    """The values `factor * variable + shift` of its members all differ, but that several may be 0 if it spares that."""

    def __init__(self, members: list[tuple[Variable, int, int]], spares_zero: bool) -> None:
        self.members = members
        self.spares_zero = spares_zero


def other_group(record: Record) -> Group | None:
    """For a constraint that is a group, though not one of the conflict graph."""
    if isinstance(record, AllDifferent) and record.spares_zero and record.is_plain():
        return Group([(variable, 1, 0) for variable in record.variables()], True)
    if isinstance(record, Linear) and record.relation == UNEQUAL and record.is_plain():
        if len(record.terms) == len(record.variables()) == 2:
            first, second = record.variables()
            return Group([(first, record.weights[0], 0), (second, -record.weights[1], record.limit)], False)
    return None


@final
class _Ranks:
    """The rank of a member's value under each option, among the values of all the groups."""

    def __init__(self, values: list[int], spares_zero: bool, rank: dict[int, int]) -> None:
        self.by_option = vec[i64]([NO_CELL if spares_zero and not value else rank[value] for value in values])
        self.low = rank[min(values)]
        self.high = rank[max(values)]


def pack(groups: list[Group], blocks: Blocks, twins: list[Twins], clock: Clock) -> Layout | None:
    """Every member must be one that the blocks hold already. None if the layout would be too large."""
    columns: dict[tuple[int, int, int, bool], list[int]] = {}
    claim_count = 0
    for group in groups:
        clock.spend(32 * len(group.members))
        for variable, factor, shift in group.members:
            column = blocks.column(variable.index)
            claim_count += len(column)
            key = (id(column), factor, shift, group.spares_zero)
            if key not in columns and claim_count <= MAX_CLAIMS:
                columns[key] = [factor * value + shift for value in column]
    if claim_count > MAX_CLAIMS:
        return None
    rank = {value: at for at, value in enumerate(sorted({value for column in columns.values() for value in column}))}
    ranks = {key: _Ranks(column, key[3], rank) for key, column in columns.items()}
    memberships: list[list[tuple[_Ranks, int]]] = [[] for _ in blocks.roots]
    ends = [0]
    for group in groups:
        clock.spend(32 * len(group.members))
        members = [ranks[id(blocks.column(v.index)), f, s, group.spares_zero] for v, f, s in group.members]
        low = min([member.low for member in members])
        for place, member in enumerate(members):
            memberships[blocks.block_of(group.members[place][0].index)].append((member, ends[-1] - low))
        ends.append(ends[-1] + max([member.high for member in members]) - low + 1)
    if ends[-1] > MAX_CELLS:
        return None
    layout = Layout()
    layout.first_option = blocks.first_option
    layout.claims = vec[i32](capacity=claim_count)
    last_claimant = filled(ends[-1], -1)
    for block, root in enumerate(blocks.roots):
        _add_block(layout, blocks.column(root), memberships[block], last_claimant, clock)
    _mark_needed(layout, groups, ends, last_claimant)
    _name_leaders(layout, blocks, twins)
    if claim_count > MANY_CLAIMS * len(layout.block) and all(_is_plain(group, blocks) for group in groups):
        _list_neighbours(layout, groups, blocks, clock)
    return layout


def _add_block(
    layout: Layout, values: list[int], memberships: list[tuple[_Ranks, int]], last_claimant: vec[i64], clock: Clock
) -> None:
    block: i64 = len(layout.leader)
    layout.leader = append(layout.leader, block)
    ranks = vec[vec[i64]]([member.by_option for member, _ in memberships])
    bases = vec[i64]([base for _, base in memberships])
    claims = layout.claims
    for place in range(i64(len(values))):
        option: i64 = len(layout.block)
        for member in range(i64(len(bases))):
            rank = ranks[member][place]
            if rank == NO_CELL:
                continue
            cell = bases[member] + rank
            if last_claimant[cell] == option:
                layout.self_clashing = append(layout.self_clashing, option)
            else:
                last_claimant[cell] = option
                claims = append(claims, i32(cell))
        layout.block = append(layout.block, block)
        layout.value = append(layout.value, values[place])
        layout.first_claim = append(layout.first_claim, len(claims))
    layout.claims = claims
    clock.spend(len(values) * (8 + 2 * len(bases)))


def _mark_needed(layout: Layout, groups: list[Group], ends: list[int], last_claimant: vec[i64]) -> None:
    layout.is_needed = vec[u8]([0] * ends[-1])
    for number, group in enumerate(groups):
        first: i64 = ends[number]
        end: i64 = ends[number + 1]
        claimed: i64 = 0
        for cell in range(first, end):
            claimed += i64(last_claimant[cell] >= 0)
        if claimed == len(group.members) and not group.spares_zero:
            for cell in range(first, end):
                layout.is_needed[cell] = 1 if last_claimant[cell] >= 0 else 0


def _name_leaders(layout: Layout, blocks: Blocks, twins: list[Twins]) -> None:
    for alike in twins:
        numbers = [blocks.number[root.index] for root in alike.roots if root.index in blocks.number]
        if alike.differ and all(
            blocks.column(blocks.roots[n]) is blocks.column(blocks.roots[numbers[0]]) for n in numbers
        ):
            for number in numbers:
                layout.leader[number] = numbers[0]


def _is_plain(group: Group, blocks: Blocks) -> bool:
    return not group.spares_zero and all(v.index in blocks.number and f == 1 and not s for v, f, s in group.members)


def _list_neighbours(layout: Layout, groups: list[Group], blocks: Blocks, clock: Clock) -> None:
    containing: list[list[vec[i64]]] = [[] for _ in blocks.roots]
    for group in groups:
        members = vec[i64]([blocks.number[variable.index] for variable, _, _ in group.members])
        for member in members:
            containing[member].append(members)
    seen_by = filled(len(containing), -1)
    owners, others = vec[i64](), vec[i64]()
    for block in range(i64(len(containing))):
        seen_by[block] = block
        for members in containing[block]:
            clock.spend(len(members))
            for other in members:
                if seen_by[other] != block:
                    seen_by[other] = block
                    owners, others = append(owners, block), append(others, other)
    layout.neighbours = Lists(len(containing), owners, others)
    ranks: dict[int, int] = {}
    layout.rank = vec[i64]([ranks.setdefault(value, len(ranks)) for value in layout.value])
    layout.rank_count = len(ranks)
