"""Who takes part: a solver with an encoding and settings, written `solver[:word...]`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.toolchain.job import ENCODINGS, HALLSET, STRENGTHS, Job

DEFAULT_SOLVERS = (HALLSET, "gecode", "chuffed")
_FLAGS = {"no-learning": "--no-learning", "no-detection": "--no-overlap-detection"}
_WORDS = (*ENCODINGS, *STRENGTHS, *_FLAGS, "free")


@dataclass(frozen=True)
class Contender:
    solver: str
    words: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return ":".join([Path(self.solver).stem if self.solver.endswith(".msc") else self.solver, *self.words])

    @property
    def encoding(self) -> str | None:
        return next((word for word in self.words if word in ENCODINGS), None)

    def apply(self, job: Job) -> Job:
        flags = {flag for word, flag in _FLAGS.items() if word in self.words}
        if self.solver == HALLSET and self.encoding not in (None, "native"):
            flags.add(_FLAGS["no-detection"])  # or the engine would put the native constraint back
        return replace(
            job,
            solver=self.solver,
            encoding=self.encoding,
            strength=next((word for word in self.words if word in STRENGTHS), None),
            free_search=job.free_search or "free" in self.words,
            solver_flags=tuple(sorted(flags)),
        )


def _parse(text: str) -> Contender:
    match = re.fullmatch(r"(.+\.msc|[^:]+)((?::[^:]*)*)", text.strip())
    if match is None:
        raise HallsetError(f"{text!r} names no solver")
    solver = match[1] if match[1].endswith(".msc") else match[1].lower()
    words = match[2].lower().split(":")[1:]
    for word in words:
        if word not in _WORDS:
            raise HallsetError(f"{text}: unknown setting {word!r}; choose from {', '.join(_WORDS)}")
        if word in ("native", *_FLAGS) and solver != HALLSET:
            raise HallsetError(f"{text}: only hallset has the setting {word!r}")
        if word in STRENGTHS and solver != "gecode":
            raise HallsetError(f"{text}: only gecode has the setting {word!r}")
    for choices in (ENCODINGS, STRENGTHS):
        if len(set(words) & set(choices)) > 1:
            raise HallsetError(f"{text}: give at most one of {', '.join(choices)}")
    return Contender(solver, tuple(word for word in _WORDS if word in words))


def _usual_settings(solver: str, has_encodings: bool) -> list[str]:
    if not has_encodings:
        return {HALLSET: ["", "no-detection"], "gecode": ["", "bounds", "domain"]}.get(solver, [""])
    if solver == "gecode":
        return ["paper", "compact", "alldiff bounds", "alldiff domain"]
    return list(ENCODINGS if solver == HALLSET else ENCODINGS[1:])


def choose_contenders(texts: Iterable[str], has_encodings: bool) -> list[Contender]:
    """A bare solver stands for all its usual settings. `has_encodings`: does the model use overlapping_alldiff?"""
    chosen: dict[str, Contender] = {}
    for named in map(_parse, texts):
        settings = [named.words] if named.words else map(str.split, _usual_settings(named.solver, has_encodings))
        for words in settings:
            contender = Contender(named.solver, tuple(words))
            if chosen.setdefault(contender.label, contender) != contender:
                raise HallsetError(f"two solvers would both be shown as {contender.label}; rename one's .msc file")
    if not chosen:
        raise HallsetError("there is no solver to compare")
    return list(chosen.values())
