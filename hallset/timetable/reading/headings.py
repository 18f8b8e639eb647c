"""What a column's heading says that it holds."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from hallset.timetable.reading import words


class Role(Enum):
    STUDENT = auto()
    EXAM = auto()
    EITHER = auto()  # a bare "ID" or "Name"
    DETAIL = auto()  # known to be neither
    UNKNOWN = auto()


class Form(Enum):
    ID = auto()
    PLAIN = auto()
    NAME = auto()
    PART = auto()  # of a person's name


@dataclass(frozen=True)
class Heading:
    role: Role
    form: Form = Form.PLAIN
    rank: int = 0  # among headings of one role, the lower the surer
    numbered: bool = False  # as "Subject 2" is
    plural: bool = False


_UNKNOWN = Heading(Role.UNKNOWN)
_CODE = re.compile(r"[A-Za-z]{0,5}\d{3}\S*")
_NOUNS = (
    (words.STUDENT, Role.STUDENT, 0),
    (words.EXAM, Role.EXAM, 0),
    (words.COURSE, Role.EXAM, 1),
    (words.CLASS, Role.EXAM, 2),
)
_FORMS = {"": Form.PLAIN} | dict.fromkeys(words.NAME | words.TITLE, Form.NAME) | dict.fromkeys(words.ID, Form.ID)
_EXAM_NOUNS = words.EXAM | words.COURSE
_ABOUT = _EXAM_NOUNS | words.STUDENT | words.LINKS | _FORMS.keys()
_ABOUT |= words.vocabulary("needs needed required requires special access has is in for per current final home study")
_COUNTING = words.vocabulary("no number num nbr nr nombre número")
_ORDINALS = words.vocabulary("first second third fourth fifth sixth one two three four five six i ii iii iv v vi vii")
# Alone, these head other things than a student's id.
_NEED_ID_WORD = words.vocabulary("index university univ uni campus register admission enrolment enrollment reg ht")


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    if not text or len(text) > 80 or _CODE.fullmatch(text):
        return _UNKNOWN
    if text.strip() == "#":
        return Heading(Role.DETAIL)
    found = _heading(text)
    # As in "Student ID (8 digits)", "Matricule / Student ID", or the corner of a matrix, "Student \ Exam".
    if found.role in (Role.UNKNOWN, Role.DETAIL) and len(parts := re.split(r"[(\[/\\|]", text)) > 1:
        first, second = _heading(parts[0]), _heading(parts[1])
        if first.role is not Role.UNKNOWN:
            return first
        if second.role in (Role.STUDENT, Role.EXAM) and "/" in text and not second.numbered:
            return second
    return found


def is_plain(text: str, noun: str) -> bool:
    """Whether a heading is this very word, or that with an ending such as "ID". Such a column keeps its meaning."""
    endings = ("", "s", "id", "name", "code", "number", "no", "period")
    return words.folded(text) in {noun + ending for ending in endings}


def _heading(text: str) -> Heading:
    parts = words.tokens(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(st|nd|rd|th)\b", " ", text.replace("#", " no ")))
    is_lettered = len(parts) > 1 and re.fullmatch("[a-h]", parts[-1])  # as "Option A" is
    if not is_lettered and (found := _whole(parts)):
        return found
    kept = [part for part in parts if not (part.isdigit() and len(part) < 5) and part not in _ORDINALS]
    if is_lettered:
        kept.pop()
    if kept != parts and (found := _whole(kept)) and (found.role is not Role.DETAIL or len("".join(kept)) > 3):
        # "SUB101" and "MOD2001" are codes, not headings.
        if not any(part.isdigit() and len(part) > 2 for part in parts) or len("".join(kept)) > 5:
            return replace(found, numbered=True)
    if len(kept) == 2 and kept[0] in words.SORTS_OF_EXAM and (found := _whole(kept[1:])):
        if found.role is Role.EXAM and found.plural:
            return found
    details = sum(part in words.DETAIL for part in parts)
    if details and words.SUBJECTS.isdisjoint(parts) and not re.search(r"\d{3}", text):
        others = [part for part in parts if not (part in words.DETAIL or part in _ABOUT or part.isdigit())]
        if len(others) <= details:
            return Heading(Role.DETAIL, rank=len(others))  # "Group Theory" has a rank, as it may be an exam after all
    if len(parts) > 1 and parts[-1] == "id":
        return Heading(Role.EITHER, Form.ID, 5)
    return _UNKNOWN


def _whole(parts: list[str]) -> Heading | None:
    short = [part for part in parts if part not in words.LINKS and part not in words.TAKEN]
    for key in dict.fromkeys(["".join(parts), "".join(short)]):
        if found := _word(key) or _compound(key):
            counts = found.plural and parts[0] in _COUNTING  # "No. of students"
            return Heading(Role.DETAIL) if counts else found
    return None


def _word(key: str) -> Heading | None:
    if key in words.NAME_PART:
        return Heading(Role.STUDENT, Form.PART, 3)
    if key in words.SERIAL or key in words.TOTAL or key in _NEED_ID_WORD:
        return Heading(Role.DETAIL)
    if key in words.LOGIN:
        return Heading(Role.STUDENT, Form.ID, 3)
    if key in words.TITLE:
        return Heading(Role.EXAM, Form.NAME, 3)
    if key in ("idno", "idnumber"):
        return Heading(Role.EITHER, Form.ID, 4)
    if key and key in _FORMS:
        return Heading(Role.EITHER, _FORMS[key], 4)
    return None


def _compound(key: str) -> Heading | None:
    """A noun, with a word for an id or a name on either side. Many languages run the two together."""
    for cut in range(len(key), 0, -1):
        for noun, rest in ((key[:cut], key[cut:]), (key[-cut:], key[:-cut])):
            if noun in words.STUDENT_ID and _is_id(rest) or noun in words.STUDENT and rest in words.STUDENT_ID:
                return Heading(Role.STUDENT, Form.ID, 1, plural=rest in ("ids", "numbers", "nos"))
            if noun in words.STUDENT and (found := _word(rest) or _id_word(rest)) and found.role is Role.STUDENT:
                return found
            form = _FORMS.get(rest) or (Form.ID if _is_id(rest) else None)
            if form is None:
                continue
            for stem in (noun, noun.removesuffix("s"), noun.removesuffix("es"), noun.removesuffix("en")):
                for nouns, role, rank in _NOUNS:
                    if stem in nouns:
                        plural = stem != noun or rest in ("ids", "codes", "names", "numbers", "nos")
                        return Heading(role, form, rank, plural=plural)
    for cut in range(2, len(key) - 1):  # "Exam subject", "Prüfungsfach", "Optional paper"
        if key[:cut].removesuffix("s") in _EXAM_NOUNS and (cut > 3 or not key.isascii()):
            if (found := _compound(key[cut:])) and found.role is Role.EXAM and found.rank < 2:
                return replace(found, rank=1)
    return None


def _is_id(word: str) -> bool:
    return word in ("", "numbers", "nos", "idno", "idnumber", "codeno") or word in words.ID


def _id_word(key: str) -> Heading | None:
    is_id = any(key[:cut] in words.STUDENT_ID and _is_id(key[cut:]) for cut in range(2, len(key)))
    return Heading(Role.STUDENT, Form.ID, 1) if is_id else None
