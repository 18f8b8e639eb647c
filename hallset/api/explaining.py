"""`hallset.explain`."""

from collections.abc import Iterable
from typing import Any

from hallset.api.background import interruptibly
from hallset.api.inputs import AnyData, FileName, Inputs, open_inputs
from hallset.errors import HallsetError
from hallset.explanation import diagnosis


def explain(
    model: FileName | None = None,
    data: AnyData = None,
    *,
    text: str | None = None,
    repair: bool = False,
    keep: str | Iterable[str] = (),
    seconds: float | None = None,
    seed: int | None = None,
) -> dict[str, Any]:
    """Why a model has no solution, as `hallset explain --json` prints it. Ctrl-C returns what is known by then."""
    kept = [keep] if isinstance(keep, str) or not isinstance(keep, Iterable) else list(keep)
    if not all(isinstance(parts, str) for parts in kept):
        raise HallsetError(f"keep takes strings, as the flag --keep does, not {keep!r}")
    with open_inputs(model, data, text, seconds, seed) as inputs:
        found = interruptibly(lambda cancel, _: diagnosis.explain(inputs.job, repair=repair, keep=kept, cancel=cancel))
    return {name: _as_given(value, inputs) for name, value in found.to_json().items()}


def _as_given(value: Any, inputs: Inputs) -> Any:
    if isinstance(value, dict):
        return {name: _as_given(entry, inputs) for name, entry in value.items()}
    if isinstance(value, list):
        return [_as_given(entry, inputs) for entry in value]
    return inputs.as_given(value) if isinstance(value, str) else value
