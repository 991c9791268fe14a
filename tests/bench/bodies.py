"""The time to an answer from a body alone, and to a sweep of them. Meshing is included."""

import csv
import math
import time

import numpy as np

from tests.bench.sooner import CYLINDER, timed
from tests.bench.timer import ratios
from tests.harness import outlines
from tests.harness.program import call, run, write_case
from tests.verification.checks.meshing import apollo_case, cylinder_case
from tests.verification.dsmc import SPARTA

ANGLE = "freestream.angle_of_attack"
LOADS = ("drag_coefficient", "lift_coefficient", "heat")


def clocked(function, *arguments, **options):
    start = time.monotonic()
    result = function(*arguments, **options)
    return time.monotonic() - start, result


def cylinder(folder, options):
    named = {"its outline": cylinder_case(folder), "the shipped mesh": CYLINDER / "kn0.01.yaml"}
    seconds = []
    for name, case in named.items():
        seeds = range(101, 101 + options.repeats)
        runs = [timed(folder / f"{name}-{seed}", case, {"method.seed": seed}) for seed in seeds]
        seconds.append([own for own, _ in runs])
        yield f"Cylinder, Kn 0.01, from {name}", seconds[-1], "s"
        drags = [wall["drag_coefficient"] for _, s in runs for wall in s["walls"].values()]
        errors = [100 * (drag / SPARTA["cylinder", 0.01]["drag"] - 1) for drag in drags]
        yield "its drag compared with DSMC's", errors, "%"
    yield "the outline's time over the shipped mesh's", ratios(*seconds), "times"


def body(folder, options):
    """Apollo is run once, since it takes minutes."""
    yield from cylinder(folder, options)
    seconds, results = clocked(run, folder, apollo_case(folder), ranks=2)
    if results.summary["status"] != "converged":
        raise RuntimeError("Apollo did not converge")
    yield "Apollo from its surface, on two ranks", [seconds], "s"
    yield "its cells", [results.summary["cells"]], ""


def gaps(row, wall):
    """Each over the sum of both mesh errors and twice the noise."""
    for load in LOADS:
        noise = math.hypot(float(row[f"body.{load}_stderr"]), wall["stderr"][load])
        allowed = float(row[f"body.{load}_mesh_error"]) + wall["mesh_error"][load] + 2 * noise
        yield abs(float(row[f"body.{load}"]) - wall[load]) / allowed


def sweep_beside_cold(folder, knudsen, angles=range(0, 31, 5), ranks=2):
    """Of Apollo's section, as a planar body at Mach 5."""
    upper = outlines.apollo()
    section = np.concatenate([upper, upper[-2::-1] * [1, -1]])
    case = outlines.flight(outlines.write_outline(folder / "section.txt", section), knudsen)
    over = f"{ANGLE}={','.join(map(str, angles))}"
    words = ["sweep", write_case(folder, case), "--over", over, "--no-movie", "--output"]
    swept, done = clocked(call, *words, folder / "sweep", ranks=ranks)
    if done.returncode != 0:
        raise RuntimeError(done.stdout + done.stderr)
    cold = [clocked(run, folder / str(a), case, {ANGLE: a}, ranks=ranks) for a in angles]
    apart = sum(seconds for seconds, _ in cold)
    yield f"A sweep of {len(angles)} angles on {ranks} ranks, Kn {knudsen}", [swept], "s"
    yield "as many cold runs, one after another", [apart], "s"
    yield "their time over the sweep's", [apart / swept], "times"
    rows = csv.DictReader((folder / "sweep" / "sweep.csv").read_text().splitlines())
    walls = (results.summary["walls"]["body"] for _, results in cold)
    found = [gap for row, wall in zip(rows, walls, strict=True) for gap in gaps(row, wall)]
    yield "gaps in drag, lift and heat over their stated errors", found, "times"


def sweep(folder, options):
    for knudsen in (0.02, 0.002):
        yield from sweep_beside_cold(folder / str(knudsen), knudsen)
