"""The instances of a campaign: each data file with each combination of swept values."""

import itertools
import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from hallset.comparison.assignments import Types
from hallset.errors import HallsetError
from hallset.toolchain.job import Job


@dataclass(frozen=True)
class Instance:
    label: str
    job: Job  # the model and its data, with no solver chosen
    size: int | None = None  # the value of the first swept parameter, if that is a number
    types: Types = field(default_factory=dict)


def _file_labels(paths: Sequence[Path]) -> list[str]:
    """File names, with as many folders as it takes to tell them apart."""
    if len({path.name for path in paths}) == len(paths):
        return [path.name for path in paths]
    common = os.path.commonpath([path.parent for path in paths])
    return [os.path.relpath(path, common) for path in paths]


def list_instances(base: Job, data: Sequence[Path], sweep: Mapping[str, Sequence[int | str]]) -> list[Instance]:
    for name, values in sweep.items():
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise HallsetError(f"cannot sweep {name!r}: that is not a MiniZinc name")
        if not values:
            raise HallsetError(f"cannot sweep {name} over no values")
    data = list(dict.fromkeys(data))
    files = [([label], [path]) for label, path in zip(_file_labels(data), data, strict=True)]
    instances = []
    for file_label, file in files or [([], [])]:
        for values in itertools.product(*map(dict.fromkeys, sweep.values())):
            setting = dict(zip(sweep, values, strict=True))
            defines = tuple(f"{name}={json.dumps(value, ensure_ascii=False)}" for name, value in setting.items())
            label = " ".join([*file_label, *(f"{name}={value}" for name, value in setting.items())])
            job = replace(base, data=(*base.data, *file), defines=(*base.defines, *defines))
            size = values[0] if values and isinstance(values[0], int) else None
            instances.append(Instance(label or base.model.name, job, size))
    return instances
