"""How Booleans and integers are numbered.

Boolean b has the literals 2b and 2b + 1, and integer variable x has the views 2x (x itself) and 2x + 1 (minus x).
So `^ 1` negates either, and an upper bound is the lower bound of the opposite view.
"""

from typing import Final

ALWAYS: Final = 0
NEVER: Final = 1

# The state of a literal. An unassigned one remembers whether it was last true, which saves phases for free.
FALSE: Final = 0
TRUE: Final = 1
OPEN: Final = 2
OPEN_WAS_TRUE: Final = 3

# What a literal says about a view, given its threshold t.
PLAIN: Final = 0
AT_LEAST: Final = 1  # view >= t
EQUAL: Final = 2  # view == t
UNEQUAL: Final = 3  # view != t
KIND_BITS: Final = 2
KIND_MASK: Final = 3

# No value lies outside -LIMIT..LIMIT, so a view can always be negated.
LIMIT: Final = 9223372036854775807
# Within -NARROW..NARROW a few values can be added up in 64 bits. Most propagators ask for that.
NARROW: Final = 576460752303423488
