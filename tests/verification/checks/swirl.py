"""Gas in and between cylinders that spin about the axis."""

import math

import numpy as np
from scipy.integrate import solve_bvp

from tests.harness import cases
from tests.harness.program import run
from tests.verification.table import Check, compare

# Argon, with the outer wall at 300 m/s if the walls are at 273 K.
OMEGA, PRANDTL, SPEED = 0.81, 2 / 3, 1.26


def spin(folder, knudsen, inner, steps, average_from):
    """A length of 1, between the radius `inner` and a spinning wall 1 farther out."""
    case = {
        "mesh": {**cases.box(nx=1, ny=20, y0=inner), "axisymmetric": True},
        "gas": cases.model_gas(cases.viscosity_for(knudsen, OMEGA), PRANDTL, OMEGA),
        "initial": cases.at_rest(),
        "boundaries": {
            "bottom": cases.wall() if inner else {"type": "axis"},
            "top": cases.wall(velocity=[0, 0, SPEED]),
            **cases.periodic(("left", "right")),
        },
        "time": {"steps": steps, "average_from": average_from},
        "output": {"history_every": 1000},
    }
    return run(folder, case)


def torque(results, name):
    table = results.wall(name)
    lever = table["area"] * table["y"]
    return lever @ table["shear_z"], lever @ table["shear_z_stderr"]


def couette_torque():
    """Between the radii 1 and 2, for a viscosity of 1 at the walls, by the Navier-Stokes equations.

    With w the angular velocity, mu r^3 w' and r k T' + mu r^3 w w' are the same at every radius.
    """

    def slopes(r, values, constants):
        (w, temperature), (moment, power) = values, constants
        viscosity = temperature**OMEGA
        conductivity = 2.5 * viscosity / PRANDTL
        return [moment / (viscosity * r**3), (power - moment * w) / (conductivity * r)]

    def misfit(inner, outer, _):
        return [inner[0], inner[1] - 1, outer[0] - SPEED / 2, outer[1] - 1]

    r = np.linspace(1, 2, 50)
    solution = solve_bvp(slopes, misfit, r, [SPEED / 2 * (r - 1), r**0], [1, 0], tol=1e-8)
    assert solution.success
    return 2 * math.pi * solution.p[0]


def circular_couette(folder, knudsen=0.0002):
    results = spin(folder, knudsen, 1, 600000, 550000)
    viscosity, exact = cases.viscosity_for(knudsen, OMEGA), couette_torque()
    inner, outer = (torque(results, name)[0] / viscosity for name in ("bottom", "top"))
    yield compare("outer torque, reversed, compared with the inner", -outer, inner, 0.001)
    yield compare("inner torque over the viscosity", inner, exact, 0.02)
    yield compare("outer torque over the viscosity", outer, -exact, 0.02)
    heat = sum(wall["heat"] for wall in results.summary["walls"].values()) / viscosity
    yield compare("heat into both walls over the viscosity", heat, exact * SPEED / 2, None)


def rarefied_couette(folder, knudsen=0.05, steps=700000):
    results = spin(folder, knudsen, 1, steps, 10000)
    (inner, noise), (outer, more) = (torque(results, name) for name in ("bottom", "top"))
    noise = math.hypot(noise, more)
    yield compare("outer torque, reversed, compared with the inner", -outer, inner, 0.01, noise)


def spinning_pipe(folder, knudsen=0.002):
    """The gas ends as a rigid body at the wall's temperature."""
    results = spin(folder, knudsen, 0, 90000, 85000)
    wall, mean = results.wall("top"), results.mean()
    stress = cases.viscosity_for(knudsen, OMEGA) * SPEED
    yield compare("shear over mu U/R", wall["shear_z"][0] / stress, 0, 0.01, size=1)
    heat = wall["heat_flux"][0] / (stress * SPEED)
    yield compare("heat flux over mu U^2/R", heat, 0, 0.01, size=1)
    middle = mean.centers[:, 1]
    rigid = SPEED * (middle + (1 / len(middle)) ** 2 / (12 * middle))  # the mean over a ring
    swirl, temperature = mean["velocity"][:, 2], mean["temperature"]
    worst = np.argmax(np.abs(swirl - rigid))
    yield compare("swirl, worst cell", swirl[worst], rigid[worst], 0.01, size=SPEED)
    worst = np.argmax(np.abs(temperature - 1))
    yield compare("temperature, worst cell", temperature[worst], 1, 0.005)


CHECKS = [
    Check("circular-couette", circular_couette),
    Check("circular-couette-kn0.05", rarefied_couette),
    Check("spinning-pipe", spinning_pipe, quick=True),
]
