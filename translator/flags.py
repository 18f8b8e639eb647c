"""What the flags of `fzn-hallset` ask for. `usage.py` defines them."""

from collections.abc import Sequence

from translator.model.variables import SATISFY, Declarations
from translator.options import Options

PROGRAM = "fzn-hallset"
_SWITCHES = {"-a": "all_solutions", "-i": "intermediate", "-f": "free_search", "-s": "statistics", "-v": "verbose"}
_NUMBERS = {"-n": "count", "-r": "seed", "-t": "milliseconds"}


class Flags:
    def __init__(self) -> None:
        self.file = ""
        self.all_solutions = self.intermediate = self.free_search = self.statistics = self.verbose = self.check = False
        self.learning = self.overlap_detection = True
        self.count: int | None = None
        self.seed = self.milliseconds = 0
        self.processes = 1
        self.without: list[str] = []

    def solution_limit(self, model: Declarations) -> int:
        """How many solutions to find; 0 for no limit."""
        if self.count is not None:
            return self.count
        return 1 if model.goal == SATISFY and not self.all_solutions else 0

    def prints_each(self, model: Declarations) -> bool:
        return model.goal == SATISFY or self.all_solutions or self.intermediate or self.count is not None

    def options(self, model: Declarations, deadline: float) -> Options:
        options = Options()
        options.learning = self.learning
        options.overlap_detection = self.overlap_detection
        options.free_search = self.free_search
        options.enumerating = model.goal == SATISFY and self.solution_limit(model) != 1
        options.seed = self.seed % ((1 << 31) - 1)  # MiniZinc sends a negative seed as an unsigned 64-bit one
        options.deadline = deadline
        options.without += self.without
        return options


def usual_flags(arguments: Sequence[str]) -> Flags | None:
    """Those that MiniZinc mostly gives, since argparse would take a tenth of our start-up. None for any others."""
    flags, words = Flags(), iter(arguments)
    for word in words:
        if word in _SWITCHES:
            setattr(flags, _SWITCHES[word], True)
        elif word in _NUMBERS and (number := next(words, "")).isascii() and number.isdigit() and len(number) < 99:
            setattr(flags, _NUMBERS[word], int(number))
        elif flags.file or word[:1] in "-":
            return None
        else:
            flags.file = word
    return flags if flags.file else None
