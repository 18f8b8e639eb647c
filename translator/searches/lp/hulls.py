"""Rows for a variable that one other decides through several steps. Each step's own rows would lose strength."""

from typing import Final

from translator.analysis.facts import Facts
from translator.analysis.families import Families
from translator.lowering.constraints.linear import is_comparison
from translator.model.records import Arithmetic, Element, Extremum, Linear, Record
from translator.model.variables import Variable
from translator.searches.lp.terms import Reader

MAX_SELECTED: Final = 100  # values of the root
MAX_FACETS: Final = 32


def relax_families(reader: Reader, facts: Facts) -> None:
    """For those that a constraint outside their family reads."""
    if not any(map(_is_loose, facts.model.constraints)):
        return
    families, definitions = facts.families(), facts.definitions()
    loose: set[Variable] = set()
    for record in definitions.order:
        if record in families.expressed and (_is_loose(record) or not loose.isdisjoint(record.variables())):
            loose.update(definitions.results[record])
    outside = [record for record in facts.model.constraints if record not in families.expressed] if loose else []
    for variable in dict.fromkeys([variable for record in outside for variable in record.variables()]):
        if variable in loose and reader.has_room():
            _relax_member(reader, families, variable)


def _is_loose(record: Record) -> bool:
    """Whether it may be a step whose rows say less than it does."""
    if isinstance(record, Linear):
        return record.is_reified and not is_comparison(record)
    if isinstance(record, Element):
        return not record.is_constant
    return record.is_reified or isinstance(record, (Arithmetic, Extremum))


def _relax_member(reader: Reader, families: Families, variable: Variable) -> None:
    root = families.model.variables[families.root[variable.index]]
    low, high, gone = reader.low(root), reader.high(root), families.ruled_out[root.index]
    keys, values = families.tables[families.table[root.index]], families.tables[families.table[variable.index]]
    reader.context.engine.spend(16 * len(keys))
    points = [(key, values[at]) for at, key in enumerate(keys) if low <= key <= high and not gone >> at & 1]
    choices = reader.choices(root) if len(points) <= MAX_SELECTED else {}
    if choices:
        reader.select(variable, [(value, choices[key]) for key, value in points if key in choices])
    else:
        for sign in (1, -1):
            _relax_from_below(reader, root, variable, sign, [(key, sign * value) for key, value in points])


def _relax_from_below(
    reader: Reader, root: Variable, variable: Variable, sign: int, points: list[tuple[int, int]]
) -> None:
    """The variable times the sign lies above the points' lower convex hull."""
    corners: list[tuple[int, int]] = []
    for key, value in points:
        while len(corners) > 1:
            (left, first), (middle, second) = corners[-2], corners[-1]
            if (second - first) * (key - left) < (value - first) * (middle - left):
                break
            corners.pop()
        corners.append((key, value))
    for place in range(1, len(corners), 1 + len(corners) // MAX_FACETS):
        (left, first), (right, second) = corners[place - 1], corners[place]
        terms = reader.terms([second - first, -sign * (right - left)], [root, variable])
        reader.rows.at_most(terms, second * left - first * right)
