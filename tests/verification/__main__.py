"""Runs the verification table: python3 -m tests.verification [--help]."""

import argparse
import dataclasses
import fnmatch
import hashlib
import json
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from tests.harness.program import PROGRAM, ROOT
from tests.verification.checks import CHECKS
from tests.verification.table import PASSING, Row, judge

HEADER = [
    "| Check | Quantity | Measured | Reference | Error | Noise | Tolerance | |",
    "|---|---|--:|--:|--:|--:|--:|---|",
]


def format_row(name, row):
    tolerance = f"{100 * row.tolerance:.3g}%" if row.tolerance else ""
    error = f"{100 * row.error:+.2f}%" if row.tolerance != 0 and row.error else ""
    noise = f"{100 * row.noise:.2f}%" if row.noise else ""
    reference = "" if row.tolerance is None else f"{row.reference:.5g}"
    values = f"{row.measured:.5g} | {reference} | {error} | {noise} | {tolerance}"
    return f"| {name} | {row.quantity} | {values} | {judge(name, row)} |"


def fingerprint() -> str:
    return hashlib.sha256(PROGRAM.read_bytes()).hexdigest()


def perform(check, folder):
    start, program = time.monotonic(), fingerprint()
    record = folder / f"{check.name}.json"
    record.unlink(missing_ok=True)
    try:
        rows = check.run(folder)
    except RuntimeError as failure:
        print(f"{check.name}: {failure}", file=sys.stderr)
        rows = [Row("the run failed", float("nan"), 0, float("nan"), 0, 0)]
    record.write_text(json.dumps({"program": program, "rows": list(map(dataclasses.asdict, rows))}))
    return check.name, rows, time.monotonic() - start


def write_table(folder):
    """Of every check that has a result in the folder, from any call with this program."""
    lines, program = list(HEADER), fingerprint()
    for check in CHECKS:
        record = folder / f"{check.name}.json"
        result = json.loads(record.read_text()) if record.exists() else None
        if isinstance(result, dict) and result["program"] == program:
            lines += [format_row(check.name, Row(**row)) for row in result["rows"]]
    (folder / "table.md").write_text("\n".join(lines) + "\n")


def main():
    parser = argparse.ArgumentParser(prog="verify", description="Run the verification table.")
    parser.add_argument(
        "patterns", nargs="*", default=["*"], help="checks to run, as in 'couette*'"
    )
    parser.add_argument("--list", action="store_true", help="name the checks and stop")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--output", type=Path, default=ROOT / "output" / "verification")
    options = parser.parse_args()
    chosen = [c for c in CHECKS if any(fnmatch.fnmatch(c.name, p) for p in options.patterns)]
    if not chosen:
        parser.error("no check has such a name; see --list")
    if options.list:
        print("\n".join(check.name for check in chosen))
        return 0
    options.output.mkdir(parents=True, exist_ok=True)
    verdicts = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for done in as_completed([pool.submit(perform, c, options.output) for c in chosen]):
            name, rows, seconds = done.result()
            print(*(format_row(name, row) for row in rows), sep="\n", end=" ")
            print(f"{seconds:.0f} s", flush=True)
            verdicts += [judge(name, row) for row in rows if row.verdict]
    write_table(options.output)
    print(f"The table is {options.output / 'table.md'}; plots are beside it.")
    failed = sum(verdict not in PASSING for verdict in verdicts)
    known = verdicts.count("known miss")
    print(f"{verdicts.count('ok')} passed, {known} known misses, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
