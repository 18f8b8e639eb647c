"""How to call MiniZinc on one job's files, whether it is installed or the WebAssembly build."""

import os
from pathlib import Path

from hallset.resources import library_path
from hallset.toolchain.configuration import write_configuration
from hallset.toolchain.flags import seed_flags
from hallset.toolchain.gecode import gecode_arguments
from hallset.toolchain.installation import InstalledSolver
from hallset.toolchain.job import Job
from hallset.toolchain.node import WebAssemblyCall, inner_path
from hallset.toolchain.processes import Child
from hallset.toolchain.sources import source_files

Arguments = list[str | Path]


class Invocation:
    def __init__(self, job: Job, solver: InstalledSolver, flatzinc: Path, library: Path | None) -> None:
        """Files that the arguments name are written beside `flatzinc`."""
        self.sources = source_files(job)
        self._job = job
        self._solver = solver
        self._flatzinc = flatzinc
        self._scratch = flatzinc.parent
        self._library = library

    def model_arguments(self, as_text: bool) -> Arguments:
        job = self._job
        arguments = self._solver_arguments(as_text)
        include = list(job.include)
        if self._solver.minizinc.executable is None:  # there, a folder exists only if it has a file to give
            include = [f for f in include if any(path.is_relative_to(os.path.abspath(f)) for path in self.sources)]
        for folder in (*include, library_path()):
            arguments += ["-I", folder]
        for define in job.defines:
            arguments += ["-D", define]
        arguments += job.minizinc_flags
        arguments += [*seed_flags(job), job.model, *job.data]  # flattening draws random numbers too
        if job.encoding:
            # Not -D, which would be an error in a model that does not include the library.
            choice = self._scratch / "encoding.mzn"
            choice.write_text(f'include "overlapping_alldiff.mzn";\noverlap_encoding = "{job.encoding}";\n')
            arguments.append(choice)
        return arguments

    def _solver_arguments(self, as_text: bool) -> Arguments:
        if self._solver.is_gecode:
            return gecode_arguments(self._solver, self._job.strength, self._scratch)
        if not self._solver.is_hallset:
            return ["--solver", self._solver.selector]
        library = self._library or library_path() / "hallset"
        configuration = self._solver.configuration | {"mznlib": str(library)}
        if self._solver.minizinc.executable is None:
            configuration |= {"mznlib": inner_path(library), "executable": "fzn-hallset"}
        if not as_text and self._solver.minizinc.is_at_least(2, 10):
            configuration["inputType"] = "JSON"  # text spells out a domain with holes value by value
        return ["--solver", write_configuration(self._scratch, configuration)]

    def child(self, arguments: Arguments, outputs: list[Path]) -> Child:
        if executable := self._solver.minizinc.executable:
            absolute = (os.path.abspath(word) if isinstance(word, Path) else word for word in arguments)
            return Child([str(executable), "--json-stream", *absolute])
        return self.webassembly_call(arguments, outputs)

    def webassembly_call(self, arguments: Arguments, outputs: list[Path]) -> WebAssemblyCall:
        generated = [path for path in self._scratch.rglob("*") if path.is_file()]
        libraries = [path for folder in (library_path(), self._library) if folder for path in folder.rglob("*.mzn")]
        inputs = [*self.sources, *generated, *libraries]
        return WebAssemblyCall(arguments, inputs, outputs, self._flatzinc)
