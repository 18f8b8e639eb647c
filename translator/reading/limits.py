"""What a FlatZinc file may not exceed."""

from typing import Final

MAX_FILE_BYTES: Final = 2 << 30
MAX_NESTING: Final = 200  # open brackets of any kind
MIN_INTEGER: Final = -(1 << 63)
MAX_INTEGER: Final = (1 << 63) - 1

TOO_DEEP: Final = f"brackets are nested more than {MAX_NESTING} deep"
TOO_LARGE: Final = "an integer does not fit in 64 bits"
