"""Cells that list several names, as opposed to names that hold a comma."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import is_code, pattern, sample
from hallset.timetable.reading.enrolments.grid import Doubt, Grid
from hallset.timetable.reading.formats.cells import Lines, quoted

Items = dict[str, list[str]]

# The surest first. Those after the commas are as common inside names as between them.
_AND = "\0"  # stands for the word
_COMMAS = ",،，、"
_SEPARATORS = ("\n", ";；؛", "|", _COMMAS, _AND, "/", "+", "&", " ")
_SURE = "\n;；؛|,،，、"
_NAMED = {"none": "", "space": " ", "newline": "\n", "comma": ",", "semicolon": ";"}
_ENCLOSED = r"""\([^()]*\)|(?<![^\W_])'[^']*'(?![^\W_])|"[^"]*\""""
_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}|\((['\"].*)\)")
_TAIL = re.compile(r"(?i)(paper|part|level|unit|section|tier)\b.{0,4}|[ivx]+|jr\.?|higher|foundation|advanced")


def has_separator(values: Collection[str]) -> bool:
    return any(
        isinstance(value, Lines) or re.search(f"[{_SURE}/+&]|\\d[ -](and )?\\w* ?\\d", value)
        for value in sample(values)
    )


def split(cell: str, separators: str) -> list[str]:
    """The items of a list, without its brackets and their quotes."""
    text = "\n".join(cell.lines) if isinstance(cell, Lines) and "\n" in separators else cell
    if bracketed := _BRACKETED.fullmatch(text):
        text = bracketed[1] or bracketed[2] or bracketed[3] or ""
    if "," in separators:
        text = re.sub(r", and (?=[A-Z]+ ?\d)", ", ", text)
    if _AND in separators:
        text = text.replace(" and ", _AND)
    item = f"[^{re.escape(separators)}]" if separators else "."
    if not re.search("""[("']""", text):
        if separators and len(marks := [mark for mark in separators if mark in text]) < 2:
            return list(filter(None, map(str.strip, text.split(marks[0] if marks else separators[0]))))
        return list(filter(None, map(str.strip, re.findall(f"{item}+", text))))
    items = map(str.strip, re.findall(f"(?:{_ENCLOSED}|{item})+", text))
    return [name for item in items if (name := re.sub(r"""^(['"])(.*)\1$""", r"\2", item))]


def given_separators(option: str) -> str:
    return _NAMED.get(option.lower(), option.replace("and", _AND))


def find_lists(grid: Grid, values: Collection[str], *, alone: bool, plural: bool, option: str | None) -> Items | None:
    """The items of each cell, if cells are lists. With `alone`, each has an owner of its own, as lists do."""
    if option is not None:
        return {value: split(value, given_separators(option)) for value in values} if given_separators(option) else None
    text = "".join(values).replace(" and ", _AND + " ")
    separators = ""
    items: Items = {value: [value] for value in values}
    parts = set(values)
    if all(_BRACKETED.fullmatch(value) for value in values if value.casefold() not in words.NOTHING):
        if alone and re.search("[,;'\"]", text):
            return {value: split(value, ",;") for value in values}
    for group in _SEPARATORS:
        if not (any(isinstance(v, Lines) for v in values) if group == "\n" else any(mark in text for mark in group)):
            continue
        if group not in _SURE and not alone:
            break
        pieces = {part: split(part, group) for part in _telling(parts, group)}
        if _are_lists(grid, pieces, group, alone=alone, plural=plural, within=bool(separators)):
            separators += group
            items = {value: split(value, separators) for value in values}
            parts = {item for listed in items.values() for item in listed}
    if not separators:
        return None
    _check_whole(grid, items, separators)
    return items


def _telling(cells: set[str], group: str) -> list[str]:
    """Enough cells to judge by, however rare the ones with a separator are."""
    marks = re.compile(" and " if group == _AND else f"[{re.escape(group)}]")
    parted = {cell for cell in cells if marks.search(cell) or isinstance(cell, Lines)}
    some = sample(parted)
    return [
        *some[: 1 + 200_000 // max(map(len, some), default=1)],
        *(cells - parted if len(cells) - len(parted) < 25_000 else sample(cells - parted)),
    ]


def _doubt(grid: Grid, cell: str, separators: str) -> Doubt:
    marks = {"\n": "newline", _AND: '",and"'}
    mark = marks.get(separators) or quoted(next((c for c in separators if c in cell), separators[0]))
    return grid.doubt(
        f"{quoted(cell)} could be one name or a list",
        f"--separator with the marks that part a list, as in --separator {mark}, or --separator none",
    )


def _are_lists(grid: Grid, pieces: Items, group: str, *, alone: bool, plural: bool, within: bool) -> bool:
    """With `within`, these are already the items of lists, by a surer separator."""
    several = {cell: items for cell, items in pieces.items() if len(items) > 1}
    if not several:
        return False
    single = {items[0] for items in pieces.values() if len(items) == 1}
    counts = Counter(item for items in pieces.values() for item in set(items))
    recur = any(counts[item] > 1 for items in several.values() for item in items)
    known = [cell for cell, items in several.items() if single.issuperset(items)]
    codes = all(all(map(is_code, items)) for items in several.values())
    if group not in _SURE:
        uniform = all(len(set(map(pattern, items))) == 1 for items in several.values())
        # "2024/0012" is one id, though its year recurs.
        moves = _change_places(several) or any(not single.isdisjoint(items) for items in several.values())
        if codes and uniform and moves and (not within or group == _AND or len(known) == len(several)):
            return True
        if not within and group != " " and (len(known) == len(several) or plural and _change_places(several)):
            return True
        if group != " " and (known := known or _half_known(several, single, group)):
            raise _doubt(grid, known[0], group)
        return False
    if codes and (recur or alone):
        return True
    if within:
        if len(known) == len(several):
            return True
        if known or _change_places(several) and max(map(len, several.values())) > 2:
            raise _doubt(grid, (known or list(several))[0], group)
        return False
    long = max(map(len, several.values())) > 2
    if alone and (known or _change_places(several) or plural and (long or recur or group != _COMMAS)):
        return True
    if alone and recur and any(not single.isdisjoint(items) for items in several.values()) and long:
        return True
    if known or plural and (alone or long and _change_places(several)):
        raise _doubt(grid, (known or list(several))[0], group)
    return False


def _half_known(several: Items, single: set[str], group: str) -> list[str]:
    """In "Art, Maths and Music", the last item is suspect if another list has "Music" alone."""
    return [cell for cell, items in several.items() if group == _AND and items[-1] in single]


def _change_places(several: Items) -> bool:
    """Whether an item leads one list and comes later in another, as the parts of names seldom do."""
    leading = {items[0] for items in several.values()}
    return any(not leading.isdisjoint(items[1:]) for items in several.values())


def _check_whole(grid: Grid, items: Items, separators: str) -> None:
    """Splitting at commas must not cut a name that holds one."""
    if "," not in separators:
        return
    wordy = {item for item in set().union(*items.values()) if not is_code(item)}
    lists = {cell: listed for cell, listed in items.items() if not wordy.isdisjoint(listed)}
    counts = Counter(item for listed in items.values() for item in listed) if lists else Counter()
    for (one, other), count in Counter(pair for listed in lists.values() for pair in pairwise(listed)).items():
        if one not in wordy and other not in wordy:
            continue
        together = counts[one] == counts[other] == count
        lower = other[0].islower() and not one[0].islower()
        if _TAIL.fullmatch(other) or lower or together and re.search(" (and|&) ", other):
            raise _doubt(grid, f"{one}, {other}", ",")
        if together and count > 1 and not grid.warnings:
            grid.warnings.append(f"{quoted(one)} and {quoted(other)} always come together, and count as two names")
