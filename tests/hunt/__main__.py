"""Runs the hunt: python3 -m tests.hunt [--help]."""

import argparse
import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tests.harness.program import PROGRAM, ROOT
from tests.hunt.trial import try_case


def main():
    parser = argparse.ArgumentParser(prog="hunt", description="Run generated cases and check them.")
    parser.add_argument("--seed", type=int, default=1, metavar="S")
    parser.add_argument("--cases", type=int, default=200, metavar="N")
    parser.add_argument("--only", type=int, nargs="+", metavar="INDEX", help="run just these")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), metavar="J")
    parser.add_argument("--output", type=Path, default=ROOT / "output" / "hunt", metavar="DIR")
    options = parser.parse_args()
    indices = list(dict.fromkeys(options.only or range(options.cases)))
    if not indices or options.jobs < 1 or min(options.seed, *indices) < 0:
        parser.error("--cases and --jobs start at 1, and --seed and --only at 0")
    if not PROGRAM.is_file():
        parser.error(f"{PROGRAM} is missing; build it, or name another in AUGKWP")
    verdicts = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        for outcome in pool.map(partial(try_case, options.seed, output=options.output), indices):
            print(outcome, flush=True)
            verdicts[outcome.verdict] += 1
    if verdicts["passed"] < len(indices):
        print(f"The cases that did not pass are in {options.output}.")
    print(f"{verdicts['undecided']} undecided")
    print(f"{verdicts['passed']} passed, {verdicts['FAILED']} failed")
    return int(verdicts["FAILED"] > 0)


if __name__ == "__main__":
    sys.exit(main())
