"""Rewrites the C that mypyc makes of the engine, so that it runs faster and does the same. Every index check stays.

The rules are written for the text of the pinned mypyc, and any other is built untuned. After a change here, run
`make sanitize`.
"""

import os
import re
import sys
from importlib.metadata import version
from pathlib import Path

PINNED = {"mypy": "2.5.0", "librt": "0.17.0"}
LABEL = re.compile(r"^(\w+): ;$", re.M)
JUMP = re.compile(r"\bgoto (\w+);")
LOOP = re.compile(r"^\s*(?:for|while|do|switch)\b", re.M)
FUNCTION = re.compile(r"^(?=\w[^\n;=]*\b(CPyDef_\w+)\([^\n]*\{$)(?s:.*?)^\}$", re.M)
INDEX_CHECK = re.compile(r"(    (cpy_r_r\d+) = \(uint64_t\)\w+ < \(uint64_t\)\w+;\n    if \()\2\)")
NUMBERS = "(?:I64|I32|U8|FLOAT)"
READ = re.compile(r"    (cpy_r_r\d+) = (?:\(\(\w+ \*\)\w+\)->\w+|\*\(Vec\w+ \*\)\w+);")
CALL = re.compile(r"\b([A-Za-z_]\w*)\(")
# These can neither free a vector nor put another in its place.
HARMLESS = re.compile(r"likely|unlikely|PyErr_Occurred|CPy_Unreachable|VEC_\w+_INCREF|CPy_INCREF\w*|CPyInt64_\w+")
RELEASE = re.compile(rf"    VEC_{NUMBERS}_DECREF\(cpy_r_\w+\);")
RAISING = re.compile(r"\s+(?:PyErr_SetNone|CPy_AddTraceback)\(")
ENTRY = re.compile(r"    (?:\w+ = \*\(\w+ \*\)\w+|\*\(\w+ \*\)\w+ = [-.\w]+);")
INNER_LOOP = re.compile(r'"propagator/(?:trail|store|queue|clauses|clock|engine|learning/activity|search/items)\.py"')


def is_harmless(line, harmless_functions):
    if RELEASE.fullmatch(line) or RAISING.match(line):
        return True
    return all(HARMLESS.fullmatch(name) or name in harmless_functions for name in CALL.findall(line))


def harmless_among(functions):
    """The names of those that only call each other and what is harmless."""
    found = set()
    while more := {
        name
        for name, lines in functions.items()
        if name not in found and all(is_harmless(line, found) for line in lines[1:])
    }:
        found |= more
    return found


def successors(lines):
    labels = {label[1]: place for place, line in enumerate(lines) if (label := LABEL.match(line))}
    following = []
    for place, line in enumerate(lines):
        jumps = [labels[label] for label in JUMP.findall(line)]
        ends = line.startswith(("    goto ", "    return ", "    CPy_Unreachable", "}"))
        following.append(jumps if ends else [*jumps, place + 1])
    return following


def survives(uses, start, following, harms):
    """Whether no path from the line after `start` reaches one of the uses by way of a harmful line."""
    seen, pending = set(), [(start + 1, False)]
    while pending:
        place, is_harmed = step = pending.pop()
        if step not in seen and place != start:
            seen.add(step)
            if is_harmed and place in uses:
                return False
            pending += [(after, is_harmed or harms[place]) for after in following[place]]
    return True


def borrowed(lines, harmless_functions):
    """Drops the reference counting on a vector of numbers that is only indexed, while nothing could free it."""
    text, following, harms, dropped = "\n".join(lines), None, None, set()
    for start in range(len(lines) - 1) if "_INCREF" in text else ():
        read = READ.fullmatch(lines[start])
        if not read or not re.fullmatch(rf"    VEC_{NUMBERS}_INCREF\({read[1]}\);", lines[start + 1]):
            continue
        name = re.compile(rf"\b{read[1]}\b")
        mentions = [place for place, line in enumerate(lines) if read[1] in line and name.search(line)]
        releases = {place for place in mentions if RELEASE.fullmatch(lines[place])}
        uses = set(mentions[1:]) - releases - {start, start + 1}  # the first is its declaration
        if all(re.fullmatch(rf"    \w+ = \(\w+\){read[1]}\.(?:len|items);", lines[place]) for place in uses):
            following = following or successors(lines)
            harms = harms or [not is_harmless(line, harmless_functions) for line in lines]
            # An entry is read or written three lines after the address of the first is taken.
            entries = {place + 3 for place in uses if lines[place].endswith(".items;")}
            if all(ENTRY.fullmatch(lines[at]) for at in entries) and survives(uses | entries, start, following, harms):
                dropped |= releases | {start + 1}
    return [line for place, line in enumerate(lines) if place not in dropped]


def mismatch(source):
    """Why the rules cannot be trusted with this text, if they cannot."""
    for name, pinned in PINNED.items():
        if version(name) != pinned:
            return f"{name} is {version(name)}, not {pinned}"
    bodies = [match[0] for match in FUNCTION.finditer(source)]
    if not bodies or not INDEX_CHECK.search(source):
        return "the generated C has an unknown layout"
    if any(LOOP.search(body) or set(JUMP.findall(body)) - set(LABEL.findall(body)) for body in bodies):
        return "the generated C has jumps that cannot be followed"
    return None


def tuned(source):
    if reason := mismatch(source):
        print(f"hallset: building untuned, because {reason}", file=sys.stderr)
        return source
    source = INDEX_CHECK.sub(r"\1likely(\2))", source)
    functions = {match[1]: match[0].split("\n") for match in FUNCTION.finditer(source)}
    harmless_functions = harmless_among(functions)

    def rewrite(match):
        hint = "inline " if INNER_LOOP.search(match[0]) and os.name != "nt" else ""
        return hint + "\n".join(borrowed(functions[match[1]], harmless_functions))

    return FUNCTION.sub(rewrite, source)


def tuned_copy(path):
    """Its path. An unchanged copy keeps its date, so that it is not compiled again."""
    copy = Path(path).with_suffix(".tuned.c")
    text = tuned(Path(path).read_text(encoding="utf-8"))
    if not copy.exists() or copy.read_text(encoding="utf-8") != text:
        copy.write_text(text, encoding="utf-8")
    return str(copy)
