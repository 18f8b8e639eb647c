"""The user's source, rewritten so that a Boolean of its own switches each part on. Every line keeps its number."""

import os
import re
from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path

from hallset.errors import HallsetError
from hallset.explanation.parts import Statement
from hallset.explanation.source.contexts import may_mislead
from hallset.explanation.source.syntax import STRING, Piece, UnbalancedError, items, one_line, split, words
from hallset.explanation.source.unfolding import Leaf, unfold

# A guard outside these would reify what they hold in both directions.
_MARKERS = ("redundant_constraint", "symmetry_breaking_constraint", "implied_constraint")
_NO_INTEGERS = {"set", "opt", "float", "tuple", "record"}

Edit = tuple[int, int, str]  # this stretch of a file becomes that text


@dataclass(frozen=True)
class Declaration:
    name: str
    dimensions: int


class Source:
    def __init__(self, files: dict[Path, bytes], shown_names: dict[Path, str]) -> None:
        self.leaves: dict[Statement, tuple[Path, Leaf]] = {}
        self.declarations: list[Declaration] = []  # of integer and Boolean decisions
        self._files = files
        self.texts = {path: files[path].decode("utf-8", "surrogateescape") for path in files if _is_model(path)}
        self._edits: dict[Path, list[Edit]] = {path: [] for path in self.texts}
        parsed = {path: _items(text, shown_names[path]) for path, text in self.texts.items()}
        every_item = [item for found in parsed.values() for item in found]
        aliases = {item[1].word for item in every_item if item[0].word == "type" and len(item) > 1}
        has_assume = any(re.search(r'include\s*"experimental', text) for text in self.texts.values())
        for path, found in parsed.items():
            for item in found:
                if item[0].word == "constraint":
                    if has_assume and words(item[1:]) == ["assume", "("]:  # to be blamed like any other part
                        item[1].word = "forall"
                        self._edits[path].append((item[1].start, item[1].end, "forall"))
                    self._add_statements(path, shown_names[path], item)
                elif words(item) == ["include", STRING]:
                    self._follow_copy(path, item[1])
                elif declaration := _declaration(item, aliases):
                    self.declarations.append(declaration)
        self.statements = list(self.leaves)
        self._may_mislead = may_mislead(every_item)

    def _add_statements(self, path: Path, file: str, item: list[Piece]) -> None:
        text = self.texts[path]
        for leaf in unfold(item):
            first, last = leaf.pieces[0], leaf.pieces[-1]
            lines = {item[0].line, *range(first.line, first.line + text.count("\n", first.start, last.end) + 1)}
            written = one_line(text, leaf.pieces).encode("utf-8", "surrogateescape").decode("utf-8", "replace")
            self.leaves[Statement(file, first.line, written, leaf.loop_variables, frozenset(lines))] = path, leaf

    def _follow_copy(self, path: Path, name: Piece) -> None:
        """An absolute include would lead from the rewritten files back to the user's own."""
        included = self.texts[path][name.start + 1 : name.end - 1]
        if os.path.isabs(included) and Path(os.path.abspath(included)) in self._files:
            relative = Path(os.path.relpath(included, path.parent)).as_posix()
            self._edits[path].append((name.start, name.end, f'"{relative}"'))

    def guarded(self, fixed: Container[Statement]) -> dict[Path, bytes]:
        """All the files. The `fixed` statements stay as they are."""
        edits = []
        for number, (statement, (path, leaf)) in enumerate(self.leaves.items()):
            if statement not in fixed:
                edits += [(path, edit) for edit in _guard(self.texts[path], leaf, number)]
        return self.edited(edits)

    def edited(self, edits: list[tuple[Path, Edit]]) -> dict[Path, bytes]:
        files = dict(self._files)
        for path, text in self.texts.items():
            written, position = [], 0
            for start, end, new in sorted([*self._edits[path], *(edit for where, edit in edits if where == path)]):
                written += [text[position:start], new]
                position = max(position, end)
            files[path] = "".join([*written, text[position:]]).encode("utf-8", "surrogateescape")
        return files

    def additions(self) -> str:
        """Mostly items that tell which FlatZinc variables the user's declarations became, and their indices."""
        lines = [] if self._may_mislead else ["hallset_contexts_are_safe = true;"]
        for number, declared in enumerate(self.declarations):
            name, count = declared.name, declared.dimensions
            lines.append(f"constraint hallset_declared({number}, {name if count else f'[{name}]'});")
            for dimension in range(1, count + 1):
                indices = f"index_set_{dimension}of{count}({name})" if count > 1 else f"index_set({name})"
                lines.append(f"constraint hallset_indices({number}, [show(hallset_i) | hallset_i in {indices}]);")
        return "\n".join(lines)


def _is_model(path: Path) -> bool:
    return path.suffix.lower() not in (".dzn", ".json")


def _items(text: str, file: str) -> list[list[Piece]]:
    try:
        return items(text)
    except UnbalancedError as error:
        raise HallsetError(f"{file}:{error}: cannot tell where this item ends") from None


def _declaration(item: list[Piece], aliases: set[str]) -> Declaration | None:
    kind, *rest = split(item, [":"])
    dimensions = 0
    if words(kind[:3]) == ["array", "[", "of"]:
        dimensions, kind = sum(map(bool, split(kind[1].inside, [","]))), kind[3:]
    if words(kind[:1]) != ["var"] or (_NO_INTEGERS | aliases) & set(words(kind)) or dimensions > 6:
        return None
    is_variable = rest and rest[0] and words(rest[0][1:2]) != ["("]  # a function needs no `function`
    return Declaration(rest[0][0].word, dimensions) if is_variable else None


def _unmarked(pieces: list[Piece]) -> list[Piece]:
    is_marked = pieces[0].word in _MARKERS and words(pieces[1:]) == ["("]
    return pieces[1].inside or pieces if is_marked else pieces


def _guard(text: str, leaf: Leaf, number: int) -> list[Edit]:
    pieces = _unmarked(leaf.pieces)
    values = [f"if is_fixed({v}) then show({v}) else hallset_flat_name({v}) endif" for v in leaf.loop_variables]
    texts = ", ".join([one_line(text, leaf.name) if leaf.name else '""', *values])
    part = f"hallset_part(hallset_on, {number}, [{texts}])"
    opening = f"(let {{ var bool: hallset_on; var int: hallset_told = {part} }} in hallset_on -> ("
    return [(pieces[0].start, pieces[0].start, opening), (pieces[-1].end, pieces[-1].end, "))")]
