"""Runs one case and its twin, and makes every check."""

import shutil
import subprocess
from dataclasses import dataclass, replace

from tests.hunt.balances import check_balances
from tests.hunt.bounds import check_bounds
from tests.hunt.compare import compare_cells, compare_loads
from tests.hunt.finding import Undecided
from tests.hunt.generate import RAREFIED, generate
from tests.hunt.loads import is_settled
from tests.hunt.solve import TIMEOUT, solve
from tests.hunt.twins import SHORT, twin_of

LONGER = 3
REPEATS = 2


@dataclass
class Outcome:
    index: int
    description: str
    failures: list
    undecided: list

    @property
    def verdict(self):
        return "FAILED" if self.failures else "undecided" if self.undecided else "passed"

    def __str__(self):
        details = "; ".join(self.failures or self.undecided)
        return f"{self.index:3} {self.description}: {self.verdict}{details and ': '}{details}"


def solve_until_settled(case, folder):
    solution = solve(case, folder)
    if case.steady and not is_settled(solution):
        solution = solve(replace(case, steps=LONGER * case.steps), folder)
    return solution


def examine(case, seed, index, folder):
    """Yields each finding, after the words that say which run it is about."""

    def alone(solution, words):
        return [(words, f) for f in check_bounds(solution) + check_balances(solution)]

    first = solve_until_settled(case, folder / "case")
    yield from alone(first, "")
    twin = twin_of(first.case, seed, index)
    if twin.tight and case.knudsen <= RAREFIED:
        # Leaps depend on the cells' order, so only plain steps agree on the way.
        plain = {"steps": SHORT, "accelerated": False}
        short = solve(replace(case, **plain), folder / "short")
        if not short.has_particles:
            second = solve(replace(twin.case, **plain), folder / "twin")
            yield from (("", finding) for finding in compare_cells(short, second, twin))
            return
    if twin.needs_steady:
        second = solve_until_settled(replace(twin.case, steps=LONGER * case.steps), folder / "twin")
    else:
        second = solve(twin.case, folder / "twin")
    yield from alone(second, "twin's ")
    findings = compare_loads(first, second, twin)
    if not twin.needs_steady and any(isinstance(f, Undecided) for f in findings):
        seeds = range(twin.case.seed + 1, twin.case.seed + 1 + REPEATS)
        repeats = [solve(replace(first.case, seed=k), folder / f"seed-{k}") for k in seeds]
        findings = compare_loads(first, second, twin, repeats)
    yield from (("", finding) for finding in findings)


def try_case(seed, index, output):
    """Leaves the runs in OUTPUT/SEED-INDEX, unless the case passes."""
    case, folder = generate(seed, index), output / f"{seed}-{index}"
    outcome = Outcome(index, case.description, [], [])
    shutil.rmtree(folder, ignore_errors=True)
    try:
        for words, finding in examine(case, seed, index, folder):
            if finding.failed:
                outcome.failures.append(f"{words}{finding}")
            elif isinstance(finding, Undecided):
                outcome.undecided.append(f"{words}{finding}")
    except subprocess.TimeoutExpired:
        outcome.failures.append(f"a run took over {TIMEOUT} s")
    except RuntimeError as error:
        lines = str(error).strip().splitlines()
        message = next((line for line in lines if line.startswith("augkwp:")), lines[0])
        outcome.failures.append(f"a run failed: {message[:160]}")
    if outcome.verdict == "passed":
        shutil.rmtree(folder)
    return outcome
