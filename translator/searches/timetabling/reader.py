"""Decides which variables annealing will set, and puts its cost model together."""

from typing import Final

from propagator.search.local.timetabling.state.cost_model import MAX_AMOUNT, MAX_VARIABLES, NONE, CostModel, Grid
from propagator.search.local.timetabling.state.prices import stakes
from translator.analysis.conflict_graph import groups_in
from translator.analysis.distances import Distances, find_distances
from translator.analysis.facts import Facts
from translator.analysis.objective import objective_equation
from translator.model.global_records import COUNTS, Loads, PairCost
from translator.model.model import Model
from translator.model.records import Clause, Element, Linear, Parity, Record
from translator.model.variables import MINIMIZE, Term, Variable, variables_in
from translator.searches.timetabling.bases import MAX_WIDTH, Bases, bounds
from translator.searches.timetabling.choices import Choice, Choices
from translator.searches.timetabling.costs import CostReader
from translator.searches.timetabling.grids import GridReader
from translator.searches.timetabling.layouts import Layout, find_layouts
from translator.searches.timetabling.packings import Packing, packing_of
from translator.searches.timetabling.rules import RuleReader

MAX_CELLS: Final = 8000000  # in any table by variable and value, or by bin and kind


def has_cost_model(model: Model) -> bool:
    """Whether it states a pair cost or a packing. Only a cost that is written out needs a closer look."""
    return any(
        isinstance(record, PairCost)
        or (not (isinstance(record, Loads) and record.kind == COUNTS) and packing_of(record) is not None)
        for record in model.constraints
    )


def find_cost_model(facts: Facts) -> CostModel | None:
    model = facts.model
    stated = [record for record in model.constraints if isinstance(record, PairCost) and record.is_plain()]
    distances = find_distances(facts) if model.goal == MINIMIZE and not stated else None
    grouped = [member for record in model.constraints for group in groups_in(record) or [] for member in group]
    is_bare = distances is None and not has_cost_model(model)
    if is_bare and not (grouped and objective_equation(model)):
        return None
    packings = [packing for packing in map(packing_of, model.constraints) if packing is not None]
    paired = [term for record in stated for term in record.terms]
    paired += [] if distances is None else [end for first, second, _ in distances.pairs for end in (first, second)]
    packed = [bin for packing in packings for bin in packing.bins] + (grouped if is_bare else [])
    known = Bases(facts, variables_in([paired, packed]))
    links: dict[Variable, int] = {}
    for base in _bases(known, paired + grouped):
        links[base] = links.get(base, 0) + 1
    layouts = find_layouts(known, packings, links)
    rooms = {
        spot.room: layout for layout in layouts for spot in layout.spots.values() if isinstance(spot.room, Variable)
    }
    seeds = [base for base in _bases(known, paired + packed) if base not in rooms]
    ends = [end for base in seeds for end in bounds(base)]
    ends += [end for layout in layouts for spot in layout.spots.values() for end in bounds(spot.value)]
    if not seeds or max(ends) - min(ends) >= MAX_WIDTH or abs(min(ends)) > MAX_AMOUNT:
        return None
    low, high = min(ends), max(ends)
    look_ups = [facts.definitions().of.get(term) for term in facts.cost().weights]
    priced = [record.index for record in look_ups if isinstance(record, Element) and record.is_constant]
    others = [
        base
        for base in [*links, *_bases(known, priced)]
        if base not in rooms and low <= bounds(base)[0] and bounds(base)[1] <= high
    ]
    bases = list(dict.fromkeys(seeds + others))
    width = high - low + 1
    if max([len(bases)] + [len(layout.rooms) for layout in layouts]) * width > MAX_CELLS:
        return None
    main = [Choice(base, low, width, number) for number, base in enumerate(bases)]
    minor = [Choice(room, layout.rooms[0], len(layout.rooms), NONE) for room, layout in rooms.items()]
    return _assemble(facts, Choices(known, main + minor), main, layouts, packings, distances)


def _bases(known: Bases, terms: list[Term]) -> list[Variable]:
    known.clock.spend(32 * len(terms))
    of = {term: known.bases_of(known.form(term)) or [] for term in dict.fromkeys(terms)}
    return [base for term in terms for base in of[term]]


def _assemble(
    facts: Facts,
    choices: Choices,
    main: list[Choice],
    layouts: list[Layout],
    packings: list[Packing],
    distances: Distances | None,
) -> CostModel | None:
    model, values = facts.model, main[0].values
    grid_readers = [GridReader(layout, choices, values) for layout in layouts]
    costs = CostReader(choices, grid_readers, values)
    has_all_costs = costs.read_objective(facts.cost())
    if distances is not None:
        has_all_costs = costs.read_distances(distances)
    stated = [record for record in model.constraints if isinstance(record, PairCost) and record.is_plain()]
    if stated and not costs.pair_costs and not has_all_costs and model.goal == MINIMIZE:
        # It is part of the objective in some other way, and may still be a guide.
        costs.read_pairs(max(stated, key=lambda record: len(record.firsts)), 1)
    rules = RuleReader(choices, grid_readers, len(main))
    has_all_rules = _read_rules(facts, rules, layouts, packings, costs.consumed)
    pinned: list[int] = []
    grids = [reader.finish(pinned, len(main)) for reader in grid_readers]
    count = len(main) + len(pinned)
    own_costs = [choice.extra_costs() for choice in main]
    pair_costs = costs.pairings(count)
    if pair_costs is None or count > MAX_VARIABLES or max(map(max, own_costs)) > MAX_AMOUNT:
        return None
    cost_model = CostModel([choice.variable.index for choice in main] + [NONE] * len(pinned), values[0], len(values))
    for choice, own in zip(main, own_costs, strict=True):
        for value in range(len(values)):
            cost_model.allowed[choice.number * len(values) + value] = 1 if choice.allowed[value] else 0
            cost_model.own_costs[choice.number * len(values) + value] = own[value]
    for number, value in enumerate(pinned, len(main)):
        cost_model.allowed[number * len(values) + value - values[0]] = 1
    cost_model.conflicts[: len(main)] = rules.conflicts
    cost_model.pair_costs = pair_costs
    cost_model.limits = rules.limits
    cost_model.grids = grids
    cost_model.has_all_costs = has_all_costs
    cost_model.has_all_rules = has_all_rules
    is_small = max(stakes(cost_model, [pairing for pairings in pair_costs for pairing in pairings])) <= MAX_AMOUNT
    return cost_model if is_small and all(map(_is_small, grids)) else None


def _read_rules(
    facts: Facts, rules: RuleReader, layouts: list[Layout], packings: list[Packing], understood: set[Record]
) -> bool:
    """Whether annealing knows them all."""
    in_grids = {packing for layout in layouts for packing in layout.packings}
    verdicts = [packing.is_all if packing in in_grids else rules.read_packing(packing) for packing in packings]
    understood = understood | {packing.record for packing in packings}
    for record in facts.model.constraints:
        rules.choices.clock.spend(64)
        if record not in understood:
            is_shares = any(grid.read_shares(record) for grid in rules.grids)
            verdicts.append(is_shares or _only_defines(rules.choices.bases, facts.totals, record) or rules.read(record))
    return False not in verdicts


def _only_defines(known: Bases, totals: set[Variable], record: Record) -> bool:
    """Whether it seems to name a result that is no choice, and to rule nothing out."""
    results = known.definitions.results.get(record, [])
    if not results or known.base.get(results[0]) is results[0]:
        return False
    is_follower = results[0] in known.forms or results[0] in known.base
    is_total = isinstance(record, Linear) and record.is_plain() and results[0] in totals
    is_sum = isinstance(record, (Linear, Clause, Parity))
    return is_follower or is_total or (results[0].introduced and not is_sum)


def _is_small(grid: Grid) -> bool:
    items = [item for team in grid.teams for item in team.items]
    numbers = [grid.mixing_weight, *[abs(capacity) for measure in grid.capacities for capacity in measure]]
    numbers += [max([item.most, *item.weights, *item.room_costs]) for item in items]
    numbers += [abs(team.total) for team in grid.teams]
    cells = max(len(grid.capacities[0]) * max([item.kind for item in items]), grid.rooms * len(items))
    return max(numbers) <= MAX_AMOUNT and cells <= MAX_CELLS and all(max(item.room_costs) != NONE for item in items)
