"""The fractions that float literals stand for.

MiniZinc folds constants in binary floating point and prints 16 digits, so 0.7 * 0.1 arrives as 0.06999999999999999
and 1/3 as 0.3333333333333333. A literal of few digits is as the user wrote it; a longer one was computed.
"""

import math
from fractions import Fraction
from typing import Final, final

WRITTEN_DIGITS: Final = 13
ALL_DIGITS: Final = 17
# A long literal is matched with a simple number only where a chance match is unlikely: the simpler, the farther off.
_SHORT_DIGITS: Final = 6
_SHORT_ERROR: Final = 1e-11
_LAST_BITS: Final = 2e-15
_LARGEST_DENOMINATOR: Final = 10**5
_SIMPLE_FRACTION: Final = 10**10  # numerator times denominator
_STEP_ERROR: Final = 10**9  # a limit this many times closer to a reachable value than to the next means that value


def common_unit(values: list[Fraction]) -> Fraction:
    """The largest fraction of which all are whole multiples."""
    numerator, denominator = 0, 1
    for value in values:
        numerator = math.gcd(numerator, value.numerator)
        denominator = math.lcm(denominator, value.denominator)
    return Fraction(numerator or 1, denominator)


def _to_digits(number: float, digits: int) -> Fraction:
    return Fraction(repr(number) if digits >= ALL_DIGITS else "%.*e" % (digits - 1, number))  # noqa: UP031


def _as_written(number: float) -> Fraction | None:
    if 1e-30 < abs(number) < 1e-10 and _is_residue(number):
        return Fraction(0)
    if abs(number) < 1e15 and number == math.floor(number):
        return Fraction(number)
    decimal = _to_digits(number, WRITTEN_DIGITS)
    return decimal if float(decimal) == number else None


def _is_residue(number: float) -> bool:
    """What is left of terms that should cancel, such as 0.1 + 0.2 - 0.3, is a power of two times a small integer."""
    bits = math.frexp(number)[0] * 256
    return abs(bits - round(bits)) < 1e-11


def _recognised(number: float) -> Fraction | None:
    short = _to_digits(number, _SHORT_DIGITS)
    if abs(float(short) - number) <= _SHORT_ERROR * abs(number):
        return short
    ratio = Fraction(number).limit_denominator(_LARGEST_DENOMINATOR)
    if abs(float(ratio) - number) <= _LAST_BITS * abs(number):
        if abs(ratio.numerator) * ratio.denominator <= _SIMPLE_FRACTION:
            return ratio
    decimal = _to_digits(number, WRITTEN_DIGITS - 1)
    return decimal if abs(float(decimal) - number) <= _LAST_BITS * abs(number) else None


@final
class Numbers:
    """Weights that match no simple number are rounded to `digits`. The fewer, the coarser the units."""

    def __init__(self, digits: int, keeps_fractions: bool) -> None:
        self.digits = digits
        self.keeps_fractions = keeps_fractions
        self.is_approximate = False  # whether some weight, such as a square root, has no exact value
        self._weights: dict[float, Fraction] = {}

    def weight(self, number: float) -> Fraction:
        value = self._weights.get(number)
        if value is None:
            value = _as_written(number)
            if value is None:
                value = _recognised(number)
            if value is None:
                self.is_approximate = True
                value = _to_digits(number, self.digits)
            self._weights[number] = value
        return value

    def coarse_weight(self, number: float) -> Fraction:
        """For a weight that decides a variable's unit. Those of 1/2 to 1/50 have no common denominator in 64 bits."""
        if self.keeps_fractions or _as_written(number) is not None:
            return self.weight(number)
        self.is_approximate = True
        return _to_digits(number, self.digits)

    def steps(self, limit: float, known: Fraction, unit: Fraction, size: Fraction) -> tuple[int, int]:
        """The least and the greatest n for which `known + n * unit` is at least and at most `limit`.

        They cross if no n meets it. `size` is that of the numbers from which MiniZinc may have worked the limit out.
        """
        written = _as_written(limit)
        exact = ((Fraction(limit) if written is None else written) - known) / unit
        error = Fraction(0)
        if written is None:
            error = max(abs(Fraction(limit)), size) / unit / 10 ** (min(self.digits, WRITTEN_DIGITS + 1) - 1)
            if not self.is_approximate and abs(exact - round(exact)) <= max(error, Fraction(1, _STEP_ERROR)):
                return round(exact), round(exact)
        return math.ceil(exact - error), math.floor(exact + error)
