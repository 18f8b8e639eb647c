"""Why a domain changed, packed into one integer whose low bits give the kind."""

from typing import Final

from mypy_extensions import i64

TAG_BITS: Final = 3
TAG_MASK: Final = 7

DECISION: Final = 0
BY_LITERAL: Final = 1  # one true literal
BY_CLAUSE: Final = 2  # a clause, whose first literal is the one it implied
STORED: Final = 3  # a stretch of the premise stack
LAZY: Final = 4  # a propagator, to be asked only if the reason is needed
BY_BOUND: Final = 5  # a value went because the bound of the given event passed it
SKIPPED: Final = 6  # a bound stepped over missing values
FIXED: Final = 7  # an equality literal holds because the bounds met

# A fact that needs no premises: the reason is the literal ALWAYS.
GIVEN: Final = BY_LITERAL


def by_literal(literal: i64) -> i64:
    return literal << TAG_BITS | BY_LITERAL


def packed(tag: i64, first: i64, second: i64) -> i64:
    """A reason with two fields: 0 <= first < 2**30, and |second| < 2**30."""
    return second << 33 | first << TAG_BITS | tag


def first_field(reason: i64) -> i64:
    return (reason >> TAG_BITS) & 0x3FFFFFFF


def second_field(reason: i64) -> i64:
    return reason >> 33
