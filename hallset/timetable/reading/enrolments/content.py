"""What the values in a column suggest."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import islice

from hallset.timetable.reading import words

_SAMPLE = 300
_ID_LIKE = re.compile(r"[\d@]")
_FLAGS = frozenset("true false yes no y n t f x wahr falsch vrai faux oui non ja nein sí sim não ✓ ✔".split())
_EXAM_WORDS = words.SUBJECTS | words.EXAM | words.vocabulary("course subject module paper")


def sample(values: Collection[str]) -> list[str]:
    """The same on every run, as a set's order is not."""
    ordered = sorted(values)
    return ordered[:: 1 + len(ordered) // _SAMPLE]


@lru_cache(maxsize=1 << 18)
def pattern(value: str) -> str:
    """The same for "ART1" and "BIO20", but not for "S1". Words have none."""
    if not re.search(r"\d", value):
        return ""
    if value.isdigit():
        return "9" * len(value) if len(value) > 2 else "9"
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d_]", "a", re.sub(r"[^\W\d_]{2,}", "aa", value)))


def form(value: str) -> str:
    """Names of one kind are mostly of one form: "code", "number", "words", or "flag" for a yes or a no."""
    if value.casefold() in _FLAGS:
        return "flag"
    return "number" if value.isdigit() else "code" if pattern(value) else "words"


def patterns(values: Collection[str]) -> set[str]:
    return set(map(pattern, sample(values))) - {""}


def is_code(value: str) -> bool:
    return bool(re.fullmatch(r"(?:[A-Z]{2,5} )?[\w./-]*\d[\w./-]*", value))


def are_names(values: Collection[str]) -> bool:
    """Of people or subjects, as opposed to ids."""
    return 2 * len(list(filter(_ID_LIKE.search, values))) < len(values)


def are_alike(values: Collection[str], others: Collection[str]) -> bool:
    """Whether most values are among the others, or are codes of the same pattern."""
    some, known = sample(values), patterns(others) - {"9"}
    return bool(some) and 2 * sum(value in others or pattern(value) in known for value in some) >= len(some)


def _subject_share(values: Collection[str]) -> float:
    some = sample(values)
    leading = (next(iter(words.tokens(value[:30])), "") for value in some)
    return sum(word in _EXAM_WORDS for word in leading) / max(1, len(some))


def are_subjects(values: Collection[str]) -> bool:
    return _subject_share(values) >= 0.4


def are_exams_beside(values: Collection[str], others: Collection[str]) -> bool:
    """Whether, of two lists, the first is plainly the exams."""
    return are_subjects(values) and _subject_share(others) <= 0.05


def split_values(keys: Iterable[str], values: Iterable[str]) -> Iterator[str]:
    """Yields a key each time that it comes with another value than its first."""
    first: dict[str, str] = {}
    clashing = (key for key, value in zip(keys, values, strict=True) if value and first.setdefault(key, value) != value)
    return filter(None, clashing)


def first_few(values: Iterable[str], most: int = 3) -> list[str]:
    return list(islice(dict.fromkeys(filter(None, islice(values, 200))), most))
