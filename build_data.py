"""Puts mzn_lib/ and models/ inside the built `hallset` package, so that they are not installed at top level."""

import shutil
from pathlib import Path

from setuptools.command.build_py import build_py


class BuildWithData(build_py):
    def run(self):
        super().run()
        if not self.editable_mode:  # an editable install reads them from the checkout
            for name in ("mzn_lib", "models"):
                target = Path(self.build_lib, "hallset", name)
                shutil.rmtree(target, ignore_errors=True)
                shutil.copytree(name, target, ignore=shutil.ignore_patterns("*.fzn", "*.ozn"))
