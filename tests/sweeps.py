"""How many random cases a test gets, and the proof that they met what it is there to check.

HALLSET_TEST_SCALE multiplies every count. Below 1, a test marked `sampled` runs only that share of its parameters.
HALLSET_TEST_SEED picks other cases.
"""

import os
import random
from collections import Counter
from math import ceil

import translator.problem

COMPILED = not translator.problem.__file__.endswith(".py")
SCALE = float(os.environ.get("HALLSET_TEST_SCALE", 0.25 if COMPILED else 0.02))
FIRST_SEED = int(os.environ.get("HALLSET_TEST_SEED", 0))
OVERTIME = 5  # times the full count, after which what is wanted is not going to come


def scaled(count):
    return ceil(count * SCALE)


def generator(label, number=0):
    return random.Random(f"{label} {FIRST_SEED + number}")


def sample(label, cases):
    """All of them from a scale of 1 up, and else that share, but at least one."""
    return cases if SCALE >= 1 else generator(label).sample(cases, scaled(len(cases)))


class Sweep:
    """A random generator for each case. The test counts what it meets in `met`, and the cases go on until it has met
    all that is `wanted`, or fail it. Both `count` and `wanted` are for a scale of 1.
    """

    def __init__(self, label, count, **wanted):
        self.label = label
        self.count = scaled(count)
        self.most = max(self.count, OVERTIME * count)
        self.wanted = Counter({name: min(least, scaled(least)) for name, least in wanted.items()})
        self.met = Counter()

    def __iter__(self):
        number = 0
        while (missing := self.wanted - self.met) or number < self.count:
            assert number < self.most, f"{number} cases of {self.label!r} met too few {', '.join(missing)}: {self.met}"
            yield generator(self.label, number)
            number += 1
