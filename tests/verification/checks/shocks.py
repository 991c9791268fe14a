"""Sod's tube at both ends of the Knudsen range, and the structure of normal shocks."""

import math

import numpy as np

from tests.harness import cases, exact
from tests.harness.discrete_velocities import shakhov_shock
from tests.harness.program import run
from tests.verification.published import SHOCK_THICKNESS
from tests.verification.table import Check, Row, compare
from viz.plots import Curve, plot_curves

GAMMA = 5 / 3
VISCOSITY, OMEGA = 5 * math.sqrt(2 * math.pi) / 16, 0.81  # argon, with lambda_1 = 1
LEFT, RIGHT = (1, 1), (0.125, 0.1)  # density and pressure


def sod(folder, knudsen, cells, end_time, particles, solution):
    """Errors are means over the tube, as fractions of each quantity's range."""
    initial = {"density": "x<0.5 ? 1 : 0.125", "temperature": "x<0.5 ? 1 : 0.8", "speed": 0}
    gas = cases.model_gas(cases.viscosity_for(knudsen, 0.5))
    case = cases.tube(gas, cells, initial, {"end_time": end_time}, particles_per_cell=particles)
    state = run(folder, case).snapshot()
    order = np.argsort(state.centers[:, 0])
    x = state.centers[order, 0]
    ours = [state["density"][order], state["velocity"][order, 0], state["pressure"][order]]
    panels = {}
    for name, measured, reference in zip(
        ("density", "velocity", "pressure"), ours, solution((x - 0.5) / end_time)
    ):
        error = np.abs(measured - reference).mean()
        yield compare(f"{name}, mean error", error, 0, 0.01, size=np.ptp(reference))
        every = cells // 50
        panels[name] = [
            Curve("augkwp", x, measured),
            Curve("exact", x[::every], reference[::every], reference=True),
        ]
    plot_curves(folder.parent / f"{folder.name}.png", f"Sod's tube, Kn {knudsen}", "x", panels)


def euler(speed):
    return exact.riemann_shock_tube(speed, LEFT, RIGHT, GAMMA)


def collisionless(speed):
    return exact.collisionless_shock_tube(speed, LEFT, RIGHT)


def shock_case(mach, cells, length, settings):
    """In units of lambda_1. The shock starts as a jump a little downstream of the middle."""
    density, temperature = exact.rankine_hugoniot(mach, GAMMA)
    speed = mach * math.sqrt(GAMMA)
    ahead = {"density": 1, "temperature": 1, "speed": speed}
    behind = {"density": density, "temperature": temperature, "speed": speed / density}
    initial = {key: f"x<{0.6 * length} ? {ahead[key]} : {behind[key]}" for key in ahead}
    ends = {
        "left": {"type": "farfield", "state": ahead},
        "right": {"type": "farfield", "state": behind},
    }
    gas = cases.model_gas(VISCOSITY, prandtl=2 / 3, omega=OMEGA)
    case = cases.tube(gas, cells, initial, {"steps": 80000}, length, ends, **settings)
    return {**case, "output": {"every": 100, "max_particles": 0}}


def centred_profiles(results, x, grid, jump):
    """Density, momentum and pressure of each later snapshot about the shock, which wanders."""
    width = x[1] - x[0]
    for index in range(40, len(results.series())):
        state = results.snapshot(index)
        order = np.argsort(state.centers[:, 0])
        density = state["density"][order]
        fraction = (density - 1) / (jump - 1)
        near = np.abs(x - (x[-1] + width / 2 - fraction.sum() * width)) < 10
        middle = x[near][-1] + width / 2 - fraction[near].sum() * width
        momentum = density * state["velocity"][order, 0]
        trace = 3 * state["pressure"][order] + momentum**2 / density
        yield [np.interp(grid + middle, x, values) for values in (density, momentum, trace)]


def steepest_slope(grid, fraction):
    """Of a quintic through the middle of the profile, which is less noisy than any difference."""
    middle = (fraction > 0.15) & (fraction < 0.85) & (np.abs(grid) < 6)
    inner = grid[(fraction > 0.3) & (fraction < 0.7) & middle]
    return np.polyval(np.polyder(np.polyfit(grid[middle], fraction[middle], 5)), inner).max()


def shock(folder, mach, fast=False, cells=240, length=80):
    results = run(
        folder,
        shock_case(
            mach, cells, length, {"particles_per_cell": 400, "fast_particle_relaxation": fast}
        ),
    )
    jump, heating = exact.rankine_hugoniot(mach, GAMMA)
    x, grid = (np.arange(cells) + 0.5) * length / cells, np.arange(-30, 24, length / cells)
    profiles = np.array(list(centred_profiles(results, x, grid, jump)))

    def reduce(samples):
        density, momentum, trace = samples.mean(axis=0)
        temperature = (trace - momentum**2 / density) / (3 * density)
        values = steepest_slope(grid, (density - 1) / (jump - 1))
        return (
            density,
            temperature,
            [values, density[grid > 14].mean(), temperature[grid > 14].mean()],
        )

    density, temperature, measured = reduce(profiles)
    noise = (
        np.std([reduce(part)[2] for part in np.array_split(profiles, 8)], axis=0, ddof=1) / 8**0.5
    )
    thickness, source = SHOCK_THICKNESS[mach]
    yield compare(f"inverse thickness ({source})", measured[0], thickness, 0.1, noise[0])
    yield compare("density jump", measured[1], jump, 0.005, noise[1])
    yield compare("temperature jump", measured[2], heating, 0.005, noise[2])
    fractions = {
        "density": (density - 1) / (jump - 1),
        "temperature": (temperature - 1) / (heating - 1),
    }
    lead = [grid[np.argmax(fractions[name] > 0.1)] for name in fractions]
    yield Row(
        "lambda_1 by which a tenth of the T jump leads that of density",
        lead[0] - lead[1],
        np.nan,
        0,
        0,
        None,
    )
    x_model, *model = shakhov_shock(mach, VISCOSITY, OMEGA)
    model = [(values - 1) / (end - 1) for values, end in zip(model, (jump, heating))]
    if not fast:
        slope = np.gradient(model[0], x_model).max()
        yield compare(
            "inverse thickness (Shakhov by discrete velocities)", measured[0], slope, 0.05, noise[0]
        )
    x_model += np.interp(0.5, fractions["density"], grid) - np.interp(0.5, model[0], x_model)
    panels = {
        f"fraction of the {name} jump": [
            Curve("augkwp", grid, fraction),
            Curve(
                "Shakhov, discrete velocities", x_model[90:-30:4], theirs[90:-30:4], reference=True
            ),
        ]
        for (name, fraction), theirs in zip(fractions.items(), model)
    }
    plot_curves(
        folder.parent / f"{folder.name}.png", f"Argon shock, Mach {mach}", "x/lambda", panels
    )


CHECKS = [
    Check(
        "sod-kn1e-5",
        sod,
        {"knudsen": 1e-5, "cells": 400, "end_time": 0.15, "particles": 100, "solution": euler},
        quick=True,
    ),
    Check(
        "sod-kn10",
        sod,
        {
            "knudsen": 10,
            "cells": 100,
            "end_time": 0.1,
            "particles": 50000,
            "solution": collisionless,
        },
        quick=True,
    ),
    *(Check(f"shock-mach{mach}", shock, {"mach": mach}) for mach in SHOCK_THICKNESS),
    Check("shock-mach8-fast-particles", shock, {"mach": 8, "fast": True}),
]
