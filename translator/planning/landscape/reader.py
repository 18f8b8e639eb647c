"""Decides which variables annealing will set, and puts its landscape together."""

from typing import Final

from propagator.search.local.annealing.landscape import MAX_AMOUNT, MAX_VARIABLES, NONE, Grid, Landscape
from propagator.search.local.annealing.prices import stakes
from translator.lowering.context import Context, entries
from translator.model import MINIMIZE, SATISFY, Constraint, Model, Variable
from translator.planning.landscape.choices import Choice, Choices
from translator.planning.landscape.costs import PAIR_COSTS, CostReader
from translator.planning.landscape.definitions import MAX_WIDTH, Definitions, is_function, span
from translator.planning.landscape.grids import GridReader
from translator.planning.landscape.layouts import Layout, find_layouts
from translator.planning.landscape.packings import Packing, bounds, packing_of
from translator.planning.landscape.rules import RuleReader, distinct_groups
from translator.presolve.distances import Distances, find_distances
from translator.presolve.rows import objective_row

MAX_CELLS: Final = 8000000  # in any table by variable and value, or by bin and kind


def has_landscape(model: Model) -> bool:
    """Whether it states a pair cost or a packing. Only a cost that is written out needs a closer look."""
    return any(
        constraint.name in PAIR_COSTS
        or (constraint.name != "hallset_global_cardinality" and packing_of(constraint) is not None)
        for constraint in model.constraints
    )


def find_landscape(context: Context, model: Model) -> Landscape | None:
    stated = [constraint for constraint in model.constraints if constraint.name in PAIR_COSTS]
    distances = find_distances(model, context.engine) if model.goal == MINIMIZE and not stated else None
    grouped = [member for each in model.constraints for group in distinct_groups(each) for member in group]
    is_bare = distances is None and not has_landscape(model)
    row = objective_row(model)
    terms = {} if row is None else row.weights
    if is_bare and not (grouped and terms):
        return None
    packings = [packing for packing in map(packing_of, model.constraints) if packing is not None]
    paired = [entry for constraint in stated for entry in entries(constraint.args[0])]
    paired += [] if distances is None else [end for first, second, _ in distances.pairs for end in (first, second)]
    packed = [bin for packing in packings for bin in packing.bins] + (grouped if is_bare else [])
    definitions = Definitions(model, context.engine, [v for v in paired + packed if isinstance(v, Variable)])
    ties: dict[Variable, int] = {}
    for base in _bases(definitions, paired + grouped):
        ties[base] = ties.get(base, 0) + 1
    layouts = find_layouts(definitions, packings, ties)
    rooms = {
        spot.room: layout for layout in layouts for spot in layout.spots.values() if isinstance(spot.room, Variable)
    }
    seeds = [base for base in _bases(definitions, paired + packed) if base not in rooms]
    ends = [end for base in seeds for end in span(base)]
    ends += [end for layout in layouts for spot in layout.spots.values() for end in bounds(spot.value)]
    if not seeds or max(ends) - min(ends) >= MAX_WIDTH or abs(min(ends)) > MAX_AMOUNT:
        return None
    low, high = min(ends), max(ends)
    priced = [each.args[0] for each in model.constraints if each.name == "array_int_element" and each.args[2] in terms]
    others = [
        base
        for base in [*ties, *_bases(definitions, priced)]
        if base not in rooms and low <= span(base)[0] and span(base)[1] <= high
    ]
    bases = list(dict.fromkeys(seeds + others))
    width = high - low + 1
    if max([len(bases)] + [len(layout.rooms) for layout in layouts]) * width > MAX_CELLS:
        return None
    main = [Choice(base, low, width, number) for number, base in enumerate(bases)]
    minor = [Choice(room, layout.rooms[0], len(layout.rooms), NONE) for room, layout in rooms.items()]
    return _assemble(context, model, Choices(definitions, main + minor), main, layouts, packings, distances)


def _bases(definitions: Definitions, arguments: list[object]) -> list[Variable]:
    definitions.trail.spend(32 * len(arguments))
    of = {argument: definitions.bases_of(definitions.form(argument)) or [] for argument in dict.fromkeys(arguments)}
    return [base for argument in arguments for base in of[argument]]


def _assemble(
    context: Context,
    model: Model,
    choices: Choices,
    main: list[Choice],
    layouts: list[Layout],
    packings: list[Packing],
    distances: Distances | None,
) -> Landscape | None:
    values = main[0].values
    grid_readers = [GridReader(layout, choices, values) for layout in layouts]
    costs = CostReader(context, choices, grid_readers, values)
    has_all_costs = model.goal == SATISFY or costs.read_objective(model)
    if distances is not None:
        has_all_costs = costs.read_distances(distances)
    stated = [constraint for constraint in model.constraints if constraint.name in PAIR_COSTS]
    if stated and not costs.pair_costs and not has_all_costs and model.goal == MINIMIZE:
        # It is part of the objective in some other way, and may still be a guide.
        costs.read_pairs(max(stated, key=lambda constraint: len(entries(constraint.args[1]))), 1)
    rules = RuleReader(choices, grid_readers, len(main))
    understood = costs.consumed | choices.definitions.defining
    has_all_rules = _read_rules(model, rules, layouts, packings, understood)
    pinned: list[int] = []
    grids = [reader.finish(pinned, len(main)) for reader in grid_readers]
    count = len(main) + len(pinned)
    own_costs = [choice.extra_costs() for choice in main]
    pair_costs = costs.pairings(count)
    if pair_costs is None or count > MAX_VARIABLES or max(map(max, own_costs)) > MAX_AMOUNT:
        return None
    landscape = Landscape([choice.variable.index for choice in main] + [NONE] * len(pinned), values[0], len(values))
    for choice, own in zip(main, own_costs, strict=True):
        for value in range(len(values)):
            landscape.allowed[choice.number * len(values) + value] = 1 if choice.allowed[value] else 0
            landscape.own_costs[choice.number * len(values) + value] = own[value]
    for number, value in enumerate(pinned, len(main)):
        landscape.allowed[number * len(values) + value - values[0]] = 1
    landscape.conflicts[: len(main)] = rules.conflicts
    landscape.pair_costs = pair_costs
    landscape.limits = rules.limits
    landscape.grids = grids
    landscape.has_all_costs = has_all_costs
    landscape.has_all_rules = has_all_rules
    is_small = max(stakes(landscape, [pairing for pairings in pair_costs for pairing in pairings])) <= MAX_AMOUNT
    return landscape if is_small and all(map(_is_small, grids)) else None


def _read_rules(
    model: Model, rules: RuleReader, layouts: list[Layout], packings: list[Packing], understood: set[Constraint]
) -> bool:
    """Whether annealing knows them all."""
    in_grids = {packing for layout in layouts for packing in layout.packings}
    verdicts = [packing.is_all if packing in in_grids else rules.read_packing(packing) for packing in packings]
    understood = understood | {packing.constraint for packing in packings}
    for constraint in model.constraints:
        rules.choices.definitions.trail.spend(64)
        if constraint not in understood:
            verdicts.append(rules.read(constraint) or _only_defines(constraint))
    return False not in verdicts


def _only_defines(constraint: Constraint) -> bool:
    """Whether it seems to name a result, and to rule nothing out."""
    if constraint.name in ("array_int_maximum", "array_int_minimum"):
        result = constraint.args[0]
    else:
        result = constraint.args[-1] if is_function(constraint) or constraint.name in PAIR_COSTS else None
    return isinstance(result, Variable) and result.introduced


def _is_small(grid: Grid) -> bool:
    items = [item for team in grid.teams for item in team.items]
    numbers = [grid.mixing_weight, *[abs(capacity) for measure in grid.capacities for capacity in measure]]
    numbers += [max([item.most, *item.weights, *item.room_costs]) for item in items]
    numbers += [abs(team.total) for team in grid.teams]
    cells = max(len(grid.capacities[0]) * max([item.kind for item in items]), grid.rooms * len(items))
    return max(numbers) <= MAX_AMOUNT and cells <= MAX_CELLS and all(max(item.room_costs) != NONE for item in items)
