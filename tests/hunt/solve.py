"""Runs a case, and reads what the checks need."""

import shutil
from dataclasses import dataclass

from tests.harness.program import run
from tests.hunt.case import Case
from viz.results import Snapshot, read_snapshot

TIMEOUT = 120  # s; most runs take about one


@dataclass
class Solution:
    case: Case
    summary: dict
    history: dict
    tables: dict  # of each wall's averaged loads
    times: list
    snapshots: list  # from the first step to the last; the averages start at the middle one
    mean: Snapshot

    @property
    def has_particles(self):
        return self.summary["particle_steps"] > 0

    @property
    def middle(self):
        return len(self.snapshots) // 2


def solve(case, folder):
    """Raises RuntimeError if the run fails, and subprocess.TimeoutExpired if it hangs."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    case.mesh.write(folder / "mesh.msh")
    results = run(folder, case.document("mesh.msh"), timeout=TIMEOUT)
    times, paths = zip(*results.series())
    return Solution(
        case,
        results.summary,
        results.history(),
        {name: results.wall(name) for name in case.walls},
        list(times),
        [read_snapshot(path) for path in paths],
        results.mean(),
    )
