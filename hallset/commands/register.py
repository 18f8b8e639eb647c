"""`hallset register`."""

import argparse
import os
import sys
from pathlib import Path

from hallset.errors import HallsetError
from hallset.toolchain.configuration import remove_configuration, write_configuration
from hallset.toolchain.installation import find_minizinc, query


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dir", type=Path, metavar="DIR", help="write hallset.msc here, not in MiniZinc's user folder")
    parser.add_argument("--remove", action="store_true", help="undo the registration")


def _user_folder() -> Path:
    minizinc = find_minizinc()
    folder = query(minizinc, "--config-dirs").get("userSolverConfigDir") if minizinc.executable else None
    return Path(folder) if folder else default_user_folder(sys.platform)


def default_user_folder(platform: str) -> Path:
    """Where a MiniZinc that is installed later, or only inside the IDE, will look."""
    if platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming") / "MiniZinc" / "solvers"
    return Path.home() / ".minizinc" / "solvers"


def run(args: argparse.Namespace) -> int:
    folder = args.dir or _user_folder()
    try:
        if args.remove:
            remove_configuration(folder)
            print(f"Hallset is not registered in {folder} any more.")
            return 0
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HallsetError(f"cannot write in {folder}: {error.strerror}") from None
    print(f"Wrote {write_configuration(folder)}")
    if args.dir:
        print("With that folder on MZN_SOLVER_PATH, `minizinc --solver hallset MODEL` works.")
    elif find_minizinc().executable:
        print("`minizinc --solver hallset MODEL` now works, and the MiniZinc IDE lists Hallset when restarted.")
    else:
        print("No MiniZinc is on the PATH. The MiniZinc IDE will find this file; `hallset solve` does not need it.")
    return 0
