"""Tubes and nozzles that exhaust into a vacuum."""

import math

import numpy as np

from tests.harness import cases
from tests.harness.program import CASES, GEOMETRY, run
from tests.verification.checks.ducts import mass_flow, steady
from tests.verification.published import CLAUSING, SHORT_TUBE, SHORT_TUBE_SU2
from tests.verification.table import Check, bound, compare

VACUUM = {"type": "vacuum"}


def clausing(folder, ratio, stepping="local"):
    time = {**steady(0.005), "stepping": stepping}
    case = cases.duct(1e4, cases.reservoir(), VACUUM, ratio / 2, (2 * ratio + 2, 3), time, True)
    flow, noise = mass_flow(run(folder, case), "right")
    effused = math.pi / 4 / math.sqrt(2 * math.pi)
    yield compare("transmission", flow / effused, CLAUSING[ratio], 0.01, noise / effused)


def short_tube(folder, delta, steps, **mesh):
    case = {
        "mesh": {"file": str(GEOMETRY / "tanks.geo"), "parameters": mesh, "axisymmetric": True},
        "gas": cases.model_gas(1 / (delta * math.sqrt(2)), prandtl=2 / 3, omega=0.66),
        "initial": {"pressure": "x < 0 ? 1 : 0", "temperature": 1},
        "boundaries": {
            "supply": cases.reservoir(),
            "pump": VACUUM,
            "walls": cases.wall(),
            "axis": {"type": "axis"},
        },
        "time": {"stepping": "local", "steps": steps, "average_from": steps // 3},
    }
    flow, noise = mass_flow(run(folder, case), "pump")
    orifice = math.sqrt(math.pi / 2)
    yield compare("reduced flow rate", flow / orifice, SHORT_TUBE[delta], 0.03, noise / orifice)
    if delta == 1000:
        yield compare("the same, compared with SU2", flow / orifice, SHORT_TUBE_SU2, 0.03)


def nozzle(folder, pressure=474):
    results = run(folder, CASES / "nozzle" / "case.yaml", {"time.tolerance": 0.002})
    summary, mean = results.summary, results.mean()
    yield bound("runs that converge", summary["status"] == "converged", least=1)
    chamber = mean.centers[:, 0] < mean.centers[:, 0].min() + 0.006
    lowest = mean["pressure"][chamber].min()
    yield compare("least pressure in the chamber, Pa", lowest, pressure, 0.005)
    (entering, first), (leaving, second) = (mass_flow(results, n) for n in ("chamber", "space"))
    gap = abs(entering - leaving) / math.hypot(first, second)
    yield bound("mass in less out, in standard errors", gap, most=3)
    thrust = summary["thrust"]
    noise = np.hypot(thrust["stderr"]["force"], thrust["stderr"]["force_by_walls"])
    name = "thrust by the exits, compared with the walls, N"
    yield compare(name, thrust["force"], thrust["force_by_walls"], 0.01, noise)


# Dense gas separates at the lip, and needs fine cells there. In thin gas they would only cost
# particles, and be fed by the far heavier ones of the tank.
TUBES = {
    1: {"steps": 45000, "lip": 0.35, "growth": 1.08},
    10: {"steps": 24000, "lip": 0.12, "growth": 1.2},
    100: {"steps": 15000, "lip": 0.05, "growth": 1.25},
    1000: {"steps": 24000, "lip": 0.012, "growth": 1.25},
}

CHECKS = [
    *(Check(f"clausing-{ratio}", clausing, {"ratio": ratio}) for ratio in CLAUSING),
    Check("clausing-2-global-steps", clausing, {"ratio": 2, "stepping": "global"}),
    *(Check(f"short-tube-delta{d}", short_tube, {"delta": d, **s}) for d, s in TUBES.items()),
    Check("nozzle", nozzle),
]
