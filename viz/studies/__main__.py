"""Runs, films and plots one of the shipped cases."""

import argparse
import importlib
import os
import subprocess
import sys
import time
from pathlib import Path

from viz.studies.study import Study

NAMES = (
    "biconic",
    "entry",
    "cylinder",
    "slender_cavity",
    "side_jet",
    "blunted_cone",
    "microchannel",
    "nozzle",
    "satellite",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="case", description=__doc__)
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("variant", nargs="?", choices=("quick", "full"), default="quick")
    parser.add_argument("--ranks", type=int, default=min(8, len(os.sched_getaffinity(0))))
    parser.add_argument(
        "--output",
        type=Path,
        help="default: output/NAME-VARIANT; finished runs there are kept if no input has changed",
    )
    given = parser.parse_args()
    folder = (given.output or Path("output") / f"{given.name}-{given.variant}").resolve()
    study, start = Study(given.name, folder, given.variant == "full", given.ranks), time.monotonic()
    try:
        importlib.import_module(f"viz.studies.{given.name}").reproduce(study)
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
    (folder / "results.md").write_text("\n".join(study.lines))
    print("", *study.lines, sep="\n")
    print(f"After {time.monotonic() - start:.0f} s, tables, plots and movies are in {folder}")


main()
