"""The time to an answer, and whether its error bars are honest."""

import os
import time

import numpy as np

from tests.bench import sparta
from tests.bench.timer import ratios
from tests.harness.program import CASES, run
from tests.verification.checks.bodies import binned, ellipse, total
from tests.verification.dsmc import SPARTA

CYLINDER = CASES / "cylinder"
SEEDS = (1, 2, 3)


def set_up(mesh, particles, settling, averaging):
    return {
        "mesh.parameters": mesh,
        "method.particles_per_cell": particles,
        "time.average_from": settling,
        "time.steps": settling + averaging,
    }


# The cheapest set-ups found that give drag within 2% and nose heat flux within 5% on each seed.
# For SPARTA at Kn 0.01 none was found, and this is the dearest that was tried.
OURS = {
    0.1: set_up(ellipse(16, 22, 0.008, 3.2, 3.4, 1.8), 50, 800, 2000),
    0.01: set_up(ellipse(28, 22, 0.005, 2.1, 3.2, 1.6), 20, 1200, 100),
}
THEIRS = {
    0.1: sparta.Setup(0.1, (-3.4, 1.4, 3.4), 0.2, 1200, 1.5e-5, 800, 1200, 8),
    0.01: sparta.Setup(0.01, (-2.0, 1.2, 2.8), 0.05, 16000, 2e-6, 3500, 600, 10),
}


def solve(folder, knudsen, settings, seed=1):
    """The seconds from the command to its end, meshing included, the drag and the nose's ch."""
    start = time.monotonic()
    results = run(folder, CYLINDER / f"kn{knudsen}.yaml", {**settings, "method.seed": seed})
    seconds = time.monotonic() - start
    return (
        seconds,
        total(results, "drag_coefficient")[0],
        binned(results, np.array([0, 6]))["ch"][0][0],
    )


def judged(who, knudsen, runs):
    seconds, drag, heat = np.transpose(runs)
    reference = SPARTA["cylinder", knudsen]
    yield f"Kn {knudsen}: {who} time", seconds, "s"
    yield "its error in drag", 100 * (drag / reference["drag"] - 1), "%"
    yield "its error in nose heat flux", 100 * (heat / reference["ch"][0] - 1), "%"


def beside_sparta(folder, options):
    for knudsen, settings in OURS.items():
        ours = [solve(folder / f"{knudsen}-{seed}", knudsen, settings, seed) for seed in SEEDS]
        yield from judged("our", knudsen, ours)
        if options.sparta:
            theirs = [
                sparta.solve(options.sparta, folder / "sparta", THEIRS[knudsen], seed)
                for seed in SEEDS
            ]
            yield from judged("SPARTA's", knudsen, theirs)
            times = ([one[0] for one in runs] for runs in (theirs, ours))
            yield f"Kn {knudsen}: SPARTA's time over ours", ratios(*times), "times"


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
