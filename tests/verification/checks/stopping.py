"""Whether `time.tolerance` keeps its word: ten seeds, each compared with a long plain run."""

import numpy as np

from tests.harness import cases
from tests.harness.program import CASES, run
from tests.verification.checks.vehicles import satellite
from tests.verification.table import Check, Row, bound

TOLERANCE = 0.01
SEEDS = range(201, 211)
FARFIELD = {"type": "farfield"}


def stop_rule(folder, case, loads, particles=100, steps=200000):
    """`loads` maps a summary to pairs of a value and the scale on which the manual judges it.

    The long run has so many `particles`: as many as the others give the cells that matter.
    """
    time = {"stepping": "local", "tolerance": TOLERANCE, "steps": steps}
    stopped = [
        run(folder / str(seed), {**case, "method": {"seed": seed}, "time": time}).summary
        for seed in SEEDS
    ]
    usual = int(np.mean([summary["steps"] for summary in stopped]))
    time = {"stepping": "local", "steps": 12 * usual, "average_from": 4 * usual}
    method = {"accelerator": False, "particles_per_cell": particles}
    plain = {**case, "method": method, "time": time}
    reference, scale = np.transpose(loads(run(folder / "long", plain).summary))
    errors = [np.abs((np.transpose(loads(s))[0] - reference) / scale).max() for s in stopped]
    converged = sum(summary["status"] == "converged" for summary in stopped)
    yield bound("seeds of ten that stop", converged, least=10)
    # A rule that covers 95% gives fewer than eight once in 87 times.
    yield bound("seeds within the tolerance", sum(e <= TOLERANCE for e in errors), least=8)
    yield Row("greatest error, %", 100 * max(errors), 0, 0, 0, None)
    yield Row("mean number of steps", usual, 0, 0, 0, None)


def drag_and_heat(summary):
    (wall,) = summary["walls"].values()
    return [(wall[name], wall[name]) for name in ("drag_coefficient", "heat")]


def lid_loads(summary):
    friction = summary["walls"]["top"]["force"][0]
    heats = [wall["heat"] for wall in summary["walls"].values()]
    return [(friction, friction), *((heat, max(map(abs, heats))) for heat in heats)]


SPHERE = {
    "mesh": {
        "file": str(CASES / "sphere" / "circle.geo"),
        "parameters": {"around": 30, "outward": 30, "first_layer": 0.01, "upstream": 3},
        "axisymmetric": True,
    },
    "gas": {"preset": "nitrogen"},
    "freestream": {"mach": 12, "temperature": 190, "knudsen": 0.03},
    "boundaries": {"cylinder": cases.wall(600), "outer": FARFIELD, "centerline": {"type": "axis"}},
}
CAVITY = {
    "mesh": cases.box(nx=16, ny=16),
    "gas": {"preset": "argon"},
    "initial": {"temperature": 300, "knudsen": 0.05},
    "boundaries": {
        **{side: cases.wall(300) for side in ("left", "right", "bottom")},
        "top": cases.wall(600, speed=250),
    },
}

CHECKS = [
    Check("stop-cubesat", stop_rule, {"case": satellite(), "loads": drag_and_heat}),
    Check("stop-sphere", stop_rule, {"case": SPHERE, "loads": drag_and_heat, "particles": 400}),
    Check("stop-hot-lid", stop_rule, {"case": CAVITY, "loads": lid_loads}),
]
