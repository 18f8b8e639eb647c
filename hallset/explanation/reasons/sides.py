"""Why one comparison is false whatever its variables take. MiniZinc sees that itself, and leaves no record of it."""

from hallset.errors import HallsetError
from hallset.explanation.flattening import Flattener, Guarded, traces
from hallset.explanation.parts import Part
from hallset.explanation.source.syntax import one_line, split, words

# Where the left side less the right must lie.
_RANGES = {"<": (None, -1), "<=": (None, 0), "=": (0, 0), "==": (0, 0), ">=": (0, None), ">": (1, None)}
_LOOSER = {"<->", "->", "<-", "\\/", "xor", "let"}


def sides_that_cannot_meet(part: Part, flattener: Flattener, guarded: Guarded) -> str | None:
    """Asks MiniZinc for the bounds of both sides, in a model with no other parts."""
    source = flattener.source
    path, leaf = source.leaves[part.statement]
    relations = [word for word in words(leaf.pieces) if word in _RANGES]
    if len(relations) != 1 or _LOOSER & set(words(leaf.pieces)):
        return None
    sides = [one_line(source.texts[path], side) for side in split(leaf.pieces, relations)]
    ends = ", ".join(f"show({bound}(({side}) div 1))" for side in sides for bound in ("lb", "ub"))
    question = f'trace_to_section("hallset_sides", showJSON([{ends}]))'
    edits = [
        (file, (other.pieces[0].start, other.pieces[-1].end, question if other is leaf else "true"))
        for statement, (file, other) in source.leaves.items()
        if statement not in (*guarded.kept, *guarded.unguardable)
    ]
    try:
        answers = traces(flattener.run(flattener.copy(source.edited(edits), ""))[1])["hallset_sides"]
        siblings = [other for other in guarded.guards if other.statement is part.statement]
        left_low, left_high, right_low, right_high = map(int, dict(zip(siblings, answers, strict=True))[part])
    except (HallsetError, ValueError):  # the sides are not integers, or have no bounds
        return None
    least, most = _RANGES[relations[0]]
    if most is not None and left_low - right_high > most:
        claims = [("at least ", left_low, left_high), ("at most ", right_high, right_low)]
    elif least is not None and left_high - right_low < least:
        claims = [("at most ", left_high, left_low), ("at least ", right_low, right_high)]
    else:
        return None
    said = [
        f"{side} is {bound * (end != other_end)}{end}"
        for side, (bound, end, other_end) in zip(sides, claims, strict=True)
        if side != str(end)
    ]
    return f"The bounds cannot meet: {', and '.join(said)}." if said else None
