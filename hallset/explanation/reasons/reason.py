"""A counting reason, with what it takes for granted."""

from collections.abc import Sequence
from dataclasses import dataclass

from translator.model.records import Record
from translator.model.variables import Term

Domains = dict[Term, list[int]]  # each as runs: [low, high, low, high, ...]


@dataclass(frozen=True)
class Reason:
    """Given the definitions of variables, no values from `domains` satisfy the `counted` records.

    That the rest of the conflict implies those domains, and puts those records in force, is still to be confirmed.
    """

    kind: str
    sentence: str
    counted: Sequence[Record]
    domains: Domains
