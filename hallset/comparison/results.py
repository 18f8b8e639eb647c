"""The public `Comparison`: findings that can be saved and loaded."""

import json
import os
from dataclasses import replace
from pathlib import Path

from hallset.comparison.findings import Disagreement, Findings
from hallset.comparison.formats import FORMAT, as_csv, as_json, check_format, from_fields, read_run
from hallset.comparison.reporting.page import render_page
from hallset.errors import HallsetError
from hallset.files import write_atomically


class Comparison(Findings):
    def save_json(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), as_json(self))

    def save_csv(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), as_csv(self))

    def save_html(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), render_page(self))

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Comparison":
        """Read what `save_json` wrote, in this release or an earlier one."""
        try:
            content = json.loads(Path(path).read_bytes())
            check_format(content, FORMAT, Path(path))
            runs = [read_run(run) for run in content["runs"]]
            disagreements = [from_fields(Disagreement, item) for item in content["disagreements"]]
            return Comparison(content["model"], content["settings"], runs, disagreements, content["pending"])
        except OSError as error:
            raise HallsetError(f"cannot read {path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise HallsetError(f"{path} is not a whole {FORMAT} file") from None


def joined(steps: list[Comparison]) -> Comparison:
    """Campaigns on different instances of one model, with the same settings, as one."""
    runs = [run for step in steps for run in step.runs]
    return replace(steps[-1], runs=runs, disagreements=[item for step in steps for item in step.disagreements])
