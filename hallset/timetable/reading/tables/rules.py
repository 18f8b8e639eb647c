"""The table of rules between exams."""

from pathlib import Path

from hallset.timetable.instance import Enrolments, Relation, Rule
from hallset.timetable.reading import words
from hallset.timetable.reading.formats.cells import quoted
from hallset.timetable.reading.kinds import RULES
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.lookup import Lookup, exam_lookup
from hallset.timetable.reading.tables.table import Table, read_table
from hallset.timetable.wording import counted

_AFTER = words.vocabulary("after later_than")
_SPELLINGS = {
    Relation.BEFORE: words.vocabulary("before earlier_than") | _AFTER,
    Relation.WITH: words.vocabulary("with together together_with same_period same_session same_time same_time_as"),
    Relation.NOT_WITH: words.vocabulary("not_with apart different_period different_session different_time"),
    Relation.SAME_DAY: words.vocabulary("same_day same_day_as"),
    Relation.ALONE: words.vocabulary("alone own_room"),
}


def read_rules(path: Path, enrolments: Enrolments, reading: Reading) -> tuple[Rule, ...]:
    table = read_table(path, RULES, reading)
    exams = exam_lookup(enrolments)
    found = filter(None, (_rule(table, row, cells, exams, reading) for row, cells in table.rows))
    rules = tuple(dict.fromkeys(rule for rule in found if rule.exam != rule.other or rule.relation is Relation.ALONE))
    if len(rules) < len(table.rows):
        table.left_out.append(f"{counted(len(table.rows) - len(rules), 'row')} that adds nothing")
    reading.tell(table.account(counted(len(rules), "rule")))
    return rules


def _rule(table: Table, row: int, cells: dict[str, str], exams: Lookup, reading: Reading) -> Rule | None:
    name, word = table.required(row, cells, "exam"), table.required(row, cells, "rule")
    exam, other_name = exams.find(table.sheet, row, name, reading), cells.get("other", "")
    relation = next((relation for relation, known in _SPELLINGS.items() if words.folded(word) in known), None)
    if relation is None or "!" in word:
        raise table.sheet.error(row, f"{quoted(word)} is not a rule. The rules are: {', '.join(Relation)}")
    if relation is Relation.ALONE:
        if other_name and other_name.casefold() not in words.NOTHING and exams.get(other_name) != exam:
            raise table.sheet.error(
                row, f'"alone" takes no other exam. To keep {quoted(other_name)} away, use "not with"'
            )
        return None if exam is None else Rule(exam, relation, exam, row)
    if not other_name:
        raise table.sheet.error(
            row,
            f'{quoted(word)} needs a second exam, in a column headed "other" or named by --column rules.other=HEADING',
        )
    other = exams.find(table.sheet, row, other_name, reading)
    if exam is None or other is None:
        return None
    if other == exam and relation in (Relation.BEFORE, Relation.NOT_WITH):
        raise table.sheet.error(row, f"{quoted(name)} cannot be {quoted(word)} itself")
    return Rule(other, relation, exam, row) if words.folded(word) in _AFTER else Rule(exam, relation, other, row)
