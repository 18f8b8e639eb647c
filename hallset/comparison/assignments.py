"""A solution, as MiniZinc writes it in JSON, turned into a key to compare by or a condition to impose."""

import json
from collections.abc import Iterator
from typing import Any

from hallset.errors import HallsetError

# By name, as `minizinc --model-types-only` gives them. JSON alone cannot tell a tuple from an array, nor a record
# from a set or an enum's member. A name with no entry holds no tuple and no record.
Types = dict[str, Any]


def identity(values: dict[str, Any]) -> str:
    """Equal solutions of one instance give equal text, whichever MiniZinc printed them."""
    return json.dumps({name: _normal(value) for name, value in values.items()}, sort_keys=True)


def condition(values: dict[str, Any], types: Types) -> str:
    """The assignment as a MiniZinc condition."""
    parts = (part for name in sorted(values) for part in _equations(_name(name), values[name], types.get(name, {})))
    try:
        return " /\\ ".join(parts) or "true"
    except (LookupError, TypeError, ValueError):
        raise HallsetError("the solution's values do not have the model's types") from None


def has_float(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(has_float, value.values() if isinstance(value, dict) else value))
    return isinstance(value, float)


def _normal(value: Any) -> Any:
    if isinstance(value, list):
        return [_normal(item) for item in _leaves(value)]
    if not isinstance(value, dict):
        return value
    if value.keys() == {"set"} and isinstance(value["set"], list) and (runs := _runs(value["set"])) is not None:
        return {"set": runs}
    return {key: _normal(item) for key, item in value.items()}


def _leaves(value: list[Any]) -> Iterator[Any]:
    for item in value:
        yield from _leaves(item) if isinstance(item, list) else [item]


def _runs(members: list[Any]) -> list[list[int]] | None:
    """A set of integers as its longest ranges, or None for any other set."""
    runs: list[list[int]] = []
    for member in members:
        match member if isinstance(member, list) else [member, member]:
            case [int(low), int(high)] if not isinstance(low, bool):
                if runs and runs[-1][1] + 1 == low:
                    runs[-1][1] = high
                else:
                    runs.append([low, high])
            case _:
                return None
    return runs


def _equations(place: str, value: Any, kind: dict[str, Any]) -> Iterator[str]:
    """Arrays go through array1d and structures field by field, since the JSON does not keep index sets."""
    fields = kind.get("field_types")
    if fields is None:
        items = list(_leaves([value]))
        if items and not isinstance(items[0], str):  # text is output, and no decision
            literals = ", ".join(map(_literal, items))
            yield f"array1d({place}) = [{literals}]" if isinstance(value, list) else f"{place} = {literals}"
    elif dimensions := kind.get("dim"):
        for _ in range(dimensions - 1):
            value = [item for row in value for item in row]
        for position, item in enumerate(value, 1):
            element = f"array1d({place})[{position}]"
            if _is_inner_array(item, fields):
                yield from _equations(element, item, fields[0])
            else:
                yield from _equations(element, item, {"field_types": fields})
    elif isinstance(fields, dict):
        for name, field in fields.items():
            yield from _equations(f"({place}).{_name(name)}", value[name], field)
    else:
        for position, (item, field) in enumerate(zip(value, fields, strict=True), 1):
            yield from _equations(f"({place}).{position}", item, field)


def _is_inner_array(item: Any, fields: Any) -> bool:
    """MiniZinc gives an array of arrays the type of an array of 1-tuples, but writes it without them."""
    holds_one_array = isinstance(fields, list) and len(fields) == 1 and "dim" in fields[0]
    return holds_one_array and not (len(item) == 1 and isinstance(item[0], list))


def _name(text: str) -> str:
    return text if text.startswith("_") else f"'{text}'"


def _literal(value: Any) -> str:
    match value:
        case None:
            return "<>"
        case bool():
            return str(value).lower()
        case int():
            return str(value)
        case {"set": members}:
            if (runs := _runs(members)) is None:
                return "{" + ", ".join(map(_literal, members)) + "}"
            return "(" + " union ".join([f"({low}..{high})" for low, high in runs] or ["{}"]) + ")"
        case {"c": constructor, "e": argument}:
            return f"{_name(constructor)}({_literal(argument)})"
        case {"e": enum, "i": position}:
            return f"to_enum({_name(enum)}, {position})"
        case {"e": str(member)}:
            return _name(member)
    raise ValueError(value)
