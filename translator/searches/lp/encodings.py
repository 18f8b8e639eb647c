"""Rows that tie the literals of one variable to it and to each other, and to those of the variables it indexes by."""

from itertools import product
from typing import Final

from propagator.literals import AT_LEAST, KIND_BITS, KIND_MASK, PLAIN
from propagator.search.bounds.rows import ONE, Terms
from translator.model.sums import Sum
from translator.searches.lp.terms import Reader

MAX_COMBINATIONS: Final = 2000


def tie_index(reader: Reader, row: Sum) -> None:
    """For an equation on two or three variables, such as an index into a matrix, whose widest decides the others."""
    listed = sorted([(len(choices), v.index, v, choices) for v in row.weights for choices in [reader.choices(v)]])
    key, keys = listed[-1][2:]
    parts = [(variable, choices) for _, _, variable, choices in listed[:-1]]
    if not listed[0][0] or listed[0][0] * listed[-2][0] ** (len(parts) - 1) > MAX_COMBINATIONS:
        return
    if not reader.is_listed(keys) and not (len(parts) == 1 and reader.is_listed(parts[0][1])):
        return
    found: dict[int, tuple[int, ...]] = {}
    for values in product(*[list(choices) for _, choices in parts]):
        reader.context.engine.spend(32)
        rest = -row.constant - sum([row.weights[parts[place][0]] * value for place, value in enumerate(values)])
        if rest % row.weights[key] == 0 and rest // row.weights[key] in keys:
            if found.setdefault(rest // row.weights[key], values) != values:
                return
    for place, (_, choices) in enumerate(parts):
        sums: dict[int, Terms] = {value: [(-1, item)] for value, item in choices.items()}
        for value, values in found.items():
            sums[values[place]].append((1, keys[value]))
        for terms in sums.values():
            reader.rows.equal(terms, 0)


def tie_literals(reader: Reader) -> None:
    engine = reader.context.engine
    sparse = {lit: (view, value) for view, known in reader.context.sparse.items() for value, lit in known.items()}
    equalities: dict[int, dict[int, int]] = {}  # by view and then value
    bounds: dict[int, dict[int, int]] = {}
    for item in [int(item) for item in reader.rows.items if item < 0]:
        engine.spend(16)
        meaning = engine.meaning[~item]
        if meaning != PLAIN or ~item in sparse:
            view, value = (
                sparse[~item] if meaning == PLAIN else (int(meaning >> KIND_BITS), int(engine.threshold[~item]))
            )
            (bounds if meaning & KIND_MASK == AT_LEAST else equalities).setdefault(view, {})[value] = item
    for view in dict.fromkeys([*equalities, *bounds]):
        _tie_stretches(reader, view, equalities.get(view, {}), bounds.get(view, {}))


def _tie_stretches(reader: Reader, view: int, equalities: dict[int, int], bounds: dict[int, int]) -> None:
    """The literals cut the domain into stretches, of which one is taken. This is their convex hull."""
    rows, engine = reader.rows, reader.context.engine
    is_column = view in rows.column_of
    if len(equalities) + len(bounds) < 2 and not is_column:
        return
    low, high = int(engine.low(view)), int(engine.high(view))
    cuts = {*bounds, *equalities, *[value + 1 for value in equalities]}
    starts = [low, *sorted([value for value in cuts if low < value <= high])]
    firsts: Terms = []
    lasts: Terms = []
    above: Terms = []  # since the last bound literal, from the top down
    for first, end in reversed(list(zip(starts, [*starts[1:], high + 1], strict=True))):
        last = end - 1
        while first <= last and engine.is_dense(view) and not engine.may_equal(view, last):
            last -= 1
        if first <= last:
            item = equalities[first] if first in equalities else rows.new_helper()
            firsts.append((first, item))
            lasts.append((last, item))
            above.append((1, item))
        if first in bounds or first == low:
            total = bounds[first] if first > low else ONE
            rows.equal([*above, (-1, total)], 0)
            above = [(1, total)]
    if is_column and firsts == lasts:
        rows.equal([*firsts, (-1, view)], 0)
    elif is_column:
        rows.at_most([*firsts, (-1, view)], 0)
        rows.at_most([*[(-last, item) for last, item in lasts], (1, view)], 0)
