"""Gas at low Mach numbers, on cells far wider than the mean free path."""

import math

import numpy as np

from tests.harness import cases
from tests.harness.program import run
from tests.verification.checks.continuum import periodic_square
from tests.verification.table import Check, bound, compare
from viz.results import read_snapshot


def eddy(speed):
    """The Taylor-Green velocity in the unit square."""
    return [f"{speed}*sin(2*pi*x)*cos(2*pi*y)", f"-{speed}*cos(2*pi*x)*sin(2*pi*y)", 0]


def kinetic_energy(state):
    return (state["density"] * state["volume"]) @ np.sum(state["velocity"] ** 2, axis=1) / 2


def fastest(states):
    return np.max([np.linalg.norm(state["velocity"], axis=1) for state in states])


def room_air(folder, boundaries, velocity, steps=12000):
    """The states of a square metre of it, every 500 steps."""
    case = {
        "mesh": cases.box(nx=16, ny=16),
        "gas": {"preset": "air"},
        "initial": {"temperature": 300, "pressure": 101325, "velocity": velocity},
        "boundaries": boundaries,
        "time": {"steps": steps},
        "output": {"every": 500, "history_every": 500},
    }
    return [read_snapshot(path) for _, path in run(folder, case).series()]


def still_air_lid(folder):
    walls = {side: cases.wall(300) for side in ("left", "right", "bottom")}
    states = room_air(folder, {**walls, "top": cases.wall(300, speed=1)}, [0, 0, 0])
    yield bound("fastest gas over the lid's speed", fastest(states), most=1)


def still_air_eddy(folder, speed=0.01):
    states = room_air(folder, cases.periodic(("left", "right"), ("bottom", "top")), eddy(speed))
    yield bound("fastest gas over the eddy's peak speed", fastest(states) / speed, most=1)
    energy = np.array([kinetic_energy(state) for state in states])
    yield bound(
        "kinetic energy over that 500 steps before", np.max(energy[1:] / energy[:-1]), most=1
    )


def taylor_green(folder, mach, shape, tolerance, reynolds=100, cells=24):
    """The eddy keeps its shape, and its kinetic energy goes as exp(-16 pi^2 nu t)."""
    speed = mach * math.sqrt(1.4)
    viscosity, end_time = speed / reynolds, 0.5 / speed
    pressure = f"1+{speed**2 / 4}*(cos(4*pi*x)+cos(4*pi*y))"
    initial = {"density": 1, "temperature": pressure, "velocity": eddy(speed)}
    gas = cases.model_gas(viscosity, prandtl=0.72, omega=0, internal_dof=2)
    results = run(folder, periodic_square(gas, cells, shape, initial, end_time))
    left = kinetic_energy(results.snapshot()) / kinetic_energy(results.snapshot(0))
    measured = -math.log(left) / (16 * math.pi**2 * end_time)
    yield compare("viscosity over the true one", measured / viscosity, 1, tolerance)


CHECKS = [
    Check("still-air-lid", still_air_lid, quick=True),
    Check("still-air-eddy", still_air_eddy, quick=True),
    *(
        Check(
            f"taylor-green-mach{mach}-{shape}",
            taylor_green,
            {"mach": mach, "shape": shape, "tolerance": tolerance},
            quick=tolerance is not None,
        )
        for shape, machs, tolerance in (
            ("quadrilaterals", (0.1, 0.01), 0.1),
            ("quadrilaterals", (0.003, 0.001), None),
            ("triangles", (0.1, 0.01), None),
        )
        for mach in machs
    ),
]
