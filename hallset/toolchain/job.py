"""One run of one model on one solver."""

import math
from dataclasses import dataclass
from pathlib import Path

from hallset.errors import HallsetError
from hallset.files import check_readable

HALLSET = "hallset"
ENCODINGS = ("native", "paper", "compact", "alldiff")
STRENGTHS = ("bounds", "domain")
MAX_SECONDS = 2_000_000  # MiniZinc counts milliseconds in 32 bits


@dataclass(frozen=True)
class Job:
    model: Path
    data: tuple[Path, ...] = ()
    solver: str = HALLSET  # a MiniZinc solver's id, name or tag, or the path of a .msc file
    encoding: str | None = None  # None leaves the choice to the library: native on Hallset, paper elsewhere
    strength: str | None = None  # forced on Gecode's all-different
    seconds: float | None = None
    flatten_seconds: float | None = None  # a limit for flattening alone; `seconds` then starts after it
    free_search: bool = False
    seed: int | None = None
    processes: int | None = None
    all_solutions: bool = False
    intermediate: bool = False
    solution_limit: int | None = None
    defines: tuple[str, ...] = ()
    include: tuple[Path, ...] = ()
    solver_flags: tuple[str, ...] = ()
    minizinc_flags: tuple[str, ...] = ()  # any others, as from a parameter file

    @property
    def has_checker(self) -> bool:
        return any(path.name.lower().endswith((".mzc", ".mzc.mzn")) for path in (self.model, *self.data))

    def check(self) -> None:
        """Refuse what MiniZinc would misread, or report in words of its own."""
        for path in (self.model, *self.data):
            check_readable(path)
        if self.model.suffix.lower() != ".mzn" and self.model.suffix != ".fzn":
            raise HallsetError(f"{self.model}: a model's name must end in .mzn or .fzn")
        for path in self.data:
            if path.suffix.lower() not in (".dzn", ".json", ".mzn", ".mzc"):
                raise HallsetError(f"{path}: a data file's name must end in .dzn, .json, .mzn or .mzc")
        for folder in self.include:
            if not folder.is_dir():
                raise HallsetError(f"{folder}: there is no such folder")
        if self.model.suffix == ".fzn" and (self.data or self.defines or self.encoding):
            raise HallsetError(f"{self.model} is already flattened, so it takes no data and no encoding")
        if self.encoding not in (None, *ENCODINGS):
            raise HallsetError(f"unknown encoding {self.encoding!r}; choose from {', '.join(ENCODINGS)}")
        if self.strength not in (None, *STRENGTHS):
            raise HallsetError(f"unknown strength {self.strength!r}; choose from {', '.join(STRENGTHS)}")
        for limit in (self.seconds, self.flatten_seconds):
            if limit is not None and (math.isnan(limit) or not 0 < limit <= MAX_SECONDS):
                raise HallsetError(f"a time limit must be above 0 and at most {MAX_SECONDS} seconds")
