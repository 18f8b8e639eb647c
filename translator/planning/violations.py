"""What it means to violate each kind of constraint, as nodes of a measure."""

from typing import Final, cast

from librt.vecs import extend, vec
from mypy_extensions import i64

from propagator.search.local.ejection import functions
from propagator.search.local.ejection.functions import Entry, Extreme, Mapping, Operation
from propagator.search.local.ejection.measure import ANY, MAX_VALUE, Term
from translator import intsets
from translator.model import Constraint, IntSet, Variable
from translator.planning.definitions import has_result
from translator.planning.nodes import Nodes, Unmeasurable

OPERATIONS: Final = {
    "int_abs": functions.ABSOLUTE,
    "int_times": functions.PRODUCT,
    "int_div": functions.QUOTIENT,
    "int_mod": functions.REMAINDER,
}
RELATIONS: Final = {"eq": "eq", "ne": "ne", "le": "le", "lt": "lt", "not": "ne", "xor": "ne"}
MAX_LISTED: Final = 20000  # entries of a table, an automaton or a set that are looked through at each change
MAX_TERMS: Final = 1000000


def measure_constraint(nodes: Nodes, constraint: Constraint, results: list[Variable]) -> None:
    """Raises Unmeasurable for a constraint, or a variable in it, that local search knows too little of."""
    name, args = constraint.name, constraint.args
    if name.startswith("hallset_"):
        _measure_global(nodes, name, args, results)
    elif name in OPERATIONS:
        nodes.equate(nodes.apply(Operation(OPERATIONS[name], nodes.inputs(args[:-1]))), args[-1], results)
    elif name in ("int_max", "int_min"):
        nodes.equate(nodes.apply(Extreme(nodes.inputs(args[:2]), 1 if name == "int_max" else -1)), args[2], results)
    elif name in ("array_int_maximum", "array_int_minimum"):
        nodes.equate(nodes.apply(Extreme(nodes.inputs(args[1]), 1 if "max" in name else -1)), args[0], results)
    elif name.endswith("_element"):
        _measure_element(nodes, args, results)
    elif name == "int_plus":
        nodes.equate(nodes.weighted([1, 1], args[:2], 0), args[2], results)
    elif name == "bool_lin_eq":
        nodes.equate(nodes.weighted(cast(list[int], args[0]), cast(list[object], args[1]), 0), args[2], results)
    elif name == "bool2int" or (name == "bool_eq" and results):
        nodes.equate(nodes.weighted([1], args[:1], 0), args[1], results)
    elif name == "bool_not" and results:
        nodes.equate(nodes.weighted([-1], args[:1], 1), args[1], results)
    elif name == "int_lin_eq" and results:
        _define_by_equation(nodes, args, results[0])
    else:
        _measure_relation(nodes, constraint, results)


def _measure_element(nodes: Nodes, args: list[object], results: list[Variable]) -> None:
    array = cast(list[object], args[1])
    if len(array) > MAX_LISTED:
        raise Unmeasurable
    inputs = nodes.inputs([args[0], *array])
    nodes.confine(nodes.weighted([1], args[:1], 0), 1, len(array))
    nodes.equate(nodes.apply(Entry(inputs)), args[2], results)


def _define_by_equation(nodes: Nodes, args: list[object], result: Variable) -> None:
    weights, terms = cast(list[int], args[0]), cast(list[object], args[1])
    place = terms.index(result)
    sign = weights[place]
    factors = [-sign * weight for weight in weights[:place] + weights[place + 1 :]]
    nodes.equate(
        nodes.weighted(factors, terms[:place] + terms[place + 1 :], sign * cast(int, args[2])), result, [result]
    )


def _measure_relation(nodes: Nodes, constraint: Constraint, results: list[Variable]) -> None:
    name, args = constraint.name, constraint.args
    plain = name.removesuffix("_reif")
    is_reified = plain != name or (name.endswith(("_and", "_or", "bool_xor")) and has_result(constraint))
    total, relation = _comparison(nodes, plain, args)
    if not is_reified and relation != "ne":
        nodes.confine(total, 0 if relation == "eq" else -ANY, 0)
        return
    if relation == "le":
        holds = nodes.at_most_zero(total)
    else:
        holds = nodes.flag(Operation(functions.IS_ZERO, vec[i64]([total])))
    if relation == "ne":
        holds = nodes.confine(nodes.add([Term(-1, holds, None)], 1), 0, 1)
    nodes.equate(holds, args[-1] if is_reified else True, results)


def _comparison(nodes: Nodes, name: str, args: list[object]) -> tuple[int, str]:
    """A new node, and how it must compare with 0 for the relation to hold: `eq`, `ne` or `le`."""
    kind, _, relation = name.rpartition("_")
    if kind in ("int_lin", "bool_lin") and relation in RELATIONS:
        return nodes.weighted([*cast(list[int], args[0]), -1], [*cast(list[object], args[1]), args[2]], 0), relation
    if kind in ("int", "bool") and relation in RELATIONS:
        return nodes.weighted([1, -1], args[:2], int(relation == "lt")), RELATIONS[relation].replace("lt", "le")
    if relation in ("and", "or"):
        flags = args[:2] if kind == "bool" else cast(list[object], args[0])
        return nodes.weighted([-1] * len(flags), flags, len(flags) if relation == "and" else 1), "le"
    if name == "bool_clause":
        positive, negative = cast(list[object], args[0]), cast(list[object], args[1])
        return nodes.weighted([-1] * len(positive) + [1] * len(negative), positive + negative, 1 - len(negative)), "le"
    if name == "set_in" and intsets.count(cast(IntSet, args[1]).runs) <= MAX_LISTED:
        inside = {value: 0 for value in intsets.to_values(cast(IntSet, args[1]).runs)}
        return nodes.apply(Mapping(nodes.node(args[0]), inside, 1)), "le"
    raise Unmeasurable


def _measure_global(nodes: Nodes, name: str, args: list[object], results: list[Variable]) -> None:
    array = cast(list[object], args[0])
    if name == "hallset_global_cardinality":
        for value, count in zip(cast(list[int], args[1]), cast(list[object], args[2]), strict=True):
            nodes.equate(_load(nodes, array, [1] * len(array), [1] * len(array), value), count, results)
    elif name.startswith("hallset_bin_packing"):
        _measure_bins(nodes, name.endswith("load"), args, results)
    elif name == "hallset_cumulative":
        _measure_resource(nodes, array, _constants(args[1]), _constants(args[2]), args[3])
    elif name.startswith("hallset_disjunctive"):
        _measure_resource(nodes, array, _constants(args[1]), [1] * len(array), 1)
    elif name == "hallset_table" and len(cast(list[int], args[1])) <= MAX_LISTED:
        nodes.confine(nodes.apply(functions.RowDistance(nodes.inputs(array), vec[i64](_constants(args[1])))), 0, 0)
    elif name == "hallset_regular" and len(cast(list[int], args[3])) * len(array) <= MAX_LISTED:
        accepting = intsets.to_values(intsets.intersection(cast(IntSet, args[5]).runs, [1, cast(int, args[1])]))
        symbols, moves, start = cast(int, args[2]), vec[i64](_constants(args[3])), cast(int, args[4])
        distance = functions.WordDistance(nodes.inputs(array), symbols, moves, start, vec[i64](accepting))
        nodes.confine(nodes.apply(distance), 0, 0)
    elif name == "hallset_inverse":
        for place, entry in enumerate(array):
            index = nodes.weighted([1], [entry], 1 - cast(int, args[3]))
            back = nodes.apply(Entry(extend(vec[i64]([index]), nodes.inputs(args[2]))))
            nodes.equate(back, cast(int, args[1]) + place, [])
    else:
        raise Unmeasurable


def measure_group(nodes: Nodes, members: list[object], spares_zero: bool) -> None:
    """For an all-different with a member that is no part of a block."""
    nodes.confine(nodes.apply(functions.Repeats(nodes.inputs(members), spares_zero)), 0, 0)


def _constants(argument: object) -> list[int]:
    if not all(isinstance(entry, int) and abs(entry) <= MAX_VALUE for entry in cast(list[object], argument)):
        raise Unmeasurable
    return cast(list[int], argument)


def _measure_resource(
    nodes: Nodes, starts: list[object], durations: list[int], demands: list[int], capacity: object
) -> None:
    """The use can rise only where some task may start."""
    times: set[int] = set()
    for start in starts:
        if isinstance(start, Variable) and not nodes.blocks.can_hold(start):
            raise Unmeasurable
        times.update(nodes.blocks.column(start.index) if isinstance(start, Variable) else [cast(int, start)])
    if len(times) * sum(durations) > MAX_TERMS:
        raise Unmeasurable
    for time in sorted(times):
        load = _load(nodes, starts, durations, demands, time)
        if isinstance(capacity, Variable):
            nodes.confine(nodes.add([Term(1, load, None), nodes.term(-1, capacity)], 0), -ANY, 0)
        else:
            nodes.confine(load, -ANY, cast(int, capacity))


def _measure_bins(nodes: Nodes, is_load: bool, args: list[object], results: list[Variable]) -> None:
    limits, bins, first = cast(list[object], args[0]), cast(list[object], args[1]), cast(int, args[3])
    is_direct = all(nodes.is_in_block(entry) for entry in bins if isinstance(entry, Variable))
    if len(limits) * len(bins) > (MAX_TERMS if is_direct else MAX_LISTED):
        raise Unmeasurable
    for number, limit in enumerate(limits, first):
        load = _load(nodes, bins, [1] * len(bins), _constants(args[2]), number)
        if is_load:
            nodes.equate(load, limit, results)
        else:
            nodes.confine(load, -ANY, cast(int, limit))


def _load(nodes: Nodes, starts: list[object], durations: list[int], demands: list[int], time: int) -> int:
    terms: list[Term] = []
    constant = 0
    for start, duration, demand in zip(starts, durations, demands, strict=True):
        if not isinstance(start, Variable):
            constant += demand * int(time - duration < cast(int, start) <= time)
        elif duration > 0 and demand:
            terms.append(nodes.indicator(demand, start, time - duration + 1, time))
    return nodes.add(terms, constant)
