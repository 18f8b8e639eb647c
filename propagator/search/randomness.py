"""A seeded generator that gives the same numbers compiled and uncompiled."""

from typing import final

from mypy_extensions import i64


@final
class Random:
    """Marsaglia's xorshift128, on four 32-bit words so that nothing overflows."""

    def __init__(self, seed: int) -> None:
        mixed = (seed + 1) * 0x9E3779B97F4A7C15F39CC0605CEDC835 % (1 << 128)
        self.a: i64 = mixed & 0xFFFFFFFF
        self.b: i64 = mixed >> 32 & 0xFFFFFFFF
        self.c: i64 = mixed >> 64 & 0xFFFFFFFF
        self.d: i64 = mixed >> 96 | 1

    def word(self) -> i64:
        mixed = (self.a ^ self.a << 11) & 0xFFFFFFFF
        self.a = self.b
        self.b = self.c
        self.c = self.d
        self.d ^= self.d >> 19 ^ mixed ^ mixed >> 8
        return self.d

    def below(self, count: i64) -> i64:
        if count <= 0x7FFFFFFF:
            return self.word() * count >> 32
        return ((self.word() >> 1) << 32 | self.word()) % count

    def fraction(self) -> float:
        """Strictly between 0 and 1."""
        return (float(self.word()) + 0.5) / 4294967296.0
