"""What local steps are worth, and whether the error bars are honest."""

import os

import numpy as np

from tests.bench.timer import ratios
from tests.harness.program import CASES, run
from tests.verification.checks.bodies import binned, ellipse, total

CYLINDER = CASES / "cylinder"


def set_up(mesh, particles, settling, averaging):
    return {
        "mesh.parameters": mesh,
        "method.particles_per_cell": particles,
        "time.average_from": settling,
        "time.steps": settling + averaging,
    }


class Stage:
    """A run of the Kn 0.001 cylinder. These take long, so they are timed by the processor's use."""

    def __init__(self, folder, settings):
        start = os.times().children_user
        self.results = run(folder, CYLINDER / "kn0.001.yaml", {"gas.prandtl": 1, **settings})
        self.seconds = os.times().children_user - start

    def loads(self):
        nose = binned(self.results, np.array([0, 6]))["ch"][0][0]
        return total(self.results, "drag_coefficient")[0], nose

    def seconds_to_reach(self, goal):
        """Until drag and total heat stay within 2% of the goal's."""
        history, parts = self.results.history(), 0
        for name in ("drag_coefficient", "heat"):
            means = [part.mean() for part in np.array_split(history[f"cylinder.{name}"], 100)]
            astray = abs(np.array(means) / total(goal.results, name)[0] - 1) > 0.02
            parts = max(parts, np.flatnonzero(astray).max(initial=0) + 1)
        return self.seconds * parts / 100


def local_beside_global(folder, options):
    """With global steps it takes as many as the paper does."""
    slow = Stage(folder / "global", {"time": {"steps": 330000, "average_from": 300000}})
    local = Stage(folder / "local", {})
    coarse = Stage(folder / "coarse", set_up(ellipse(70, 45, 4e-4, 2.2, 3.8, 3.5), 20, 5500, 100))
    start = {"initial": coarse.results.folder / "checkpoint.h5"}
    fine = Stage(folder / "fine", {**start, "time.steps": 4000, "time.average_from": 3500})
    yield "Kn 0.001, 330,000 global steps", [slow.seconds], "s"
    yield "until its loads stay within 2%", [slow.seconds_to_reach(slow)], "s"
    for name, stage, before in (("Local steps", local, 0), ("Coarse first", fine, coarse.seconds)):
        yield name, [before + stage.seconds], "s"
        yield "until its loads stay within 2%", [before + stage.seconds_to_reach(slow)], "s"
        for load, ratio in zip(("drag", "nose heat flux"), ratios(stage.loads(), slow.loads())):
            yield f"its {load} compared with global steps'", [100 * (ratio - 1)], "%"


def error_bars(folder, options):
    """Each run finds the end of its transient, and stops itself."""
    settings = {
        "mesh.parameters": ellipse(20, 20, 0.02, 3.5, 4, 3),
        "method.particles_per_cell": 50,
        "time": {"stepping": "local", "tolerance": 0.01},
    }
    runs = [
        run(folder / f"{seed}", CYLINDER / "kn0.1.yaml", {**settings, "method.seed": seed})
        for seed in range(1, 21)
    ]
    for name, label in (("drag_coefficient", "Drag"), ("heat", "Heat")):
        means, errors = np.transpose([total(results, name) for results in runs])
        covered = abs(means - means.mean()) <= 2.13 * errors
        yield f"{label}: 95% intervals that cover the mean of 20 seeds", [covered.sum()], "of 20"
        width = np.sqrt(np.mean(errors**2)) / means.std(ddof=1)
        yield f"{label}: the stated error over the seeds' scatter", [width], "times"
