"""Shear and heat transfer between parallel plates, from free-molecular to continuum."""

import math

import numpy as np

from tests.harness import cases
from tests.harness.program import run
from tests.verification import published
from tests.verification.table import Check, bound, compare
from viz.plots import Curve, plot_curves

# Low enough for linear theory: what is not linear goes as their squares, and is below 0.3%.
WALL_SPEED, HALF_DIFFERENCE = 0.1, 0.05


def schedule(delta, cells, crossings):
    """Steps to settle by diffusion, then to average over this many molecular crossings of the
    gap."""
    per_crossing = 5 * cells
    settling = int(per_crossing * (20 + 1.5 * delta))
    return {"steps": settling + int(per_crossing * crossings), "average_from": settling}


def opposed(results, read, cells):
    """Half the difference between the two plates per unit area, and its noise.

    The plates are close to fully correlated, so their errors add.
    """
    bottom, top = (results.summary["walls"][name] for name in ("bottom", "top"))
    noise = (read(bottom["stderr"]) + read(top["stderr"])) / 2
    return (read(bottom) - read(top)) / 2 * cells, noise * cells


def shear_of(wall):
    return wall["force"][0]


def heat_of(wall):
    return wall["heat"]


def couette(folder, delta, cells, crossings):
    gas = cases.model_gas(1 / (delta * math.sqrt(2)))
    plates = cases.wall(speed=-WALL_SPEED), cases.wall(speed=WALL_SPEED)
    results = run(folder, cases.channel(gas, cells, *plates, schedule(delta, cells, crossings)))
    shear, noise = opposed(results, shear_of, cells)
    free = 2 * WALL_SPEED / math.sqrt(2 * math.pi)
    yield compare("shear", shear / free, published.COUETTE_SHEAR[delta], 0.02, noise / free)


def fourier(folder, delta, cells, crossings):
    gas = cases.model_gas(1 / (delta * math.sqrt(2)))
    plates = cases.wall(1 - HALF_DIFFERENCE), cases.wall(1 + HALF_DIFFERENCE)
    results = run(folder, cases.channel(gas, cells, *plates, schedule(delta, cells, crossings)))
    heat, noise = opposed(results, heat_of, cells)
    free = 2 * HALF_DIFFERENCE * math.sqrt(2 / math.pi)
    by_jump = 5 * math.sqrt(math.pi) / 4 / (delta + 2 * published.TEMPERATURE_JUMP)
    reference = published.FOURIER_HEAT.get(delta, by_jump)
    yield compare("heat flux", heat / free, reference, 0.02, noise / free)


def shakhov_couette(folder, knudsen, speed, crossings, cells=30):
    gas = cases.model_gas(cases.viscosity_for(knudsen, 0.81), prandtl=2 / 3, omega=0.81)
    plates = cases.wall(speed=-speed), cases.wall(speed=speed)
    results = run(
        folder, cases.channel(gas, cells, *plates, schedule(1 / knudsen, cells, crossings))
    )
    shear, temperature = published.SHAKHOV_COUETTE[knudsen, speed]
    measured, noise = opposed(results, shear_of, cells)
    yield compare("shear", measured, shear, 0.02, noise)
    middle = results.mean()["temperature"][
        np.argsort(np.abs(results.mean().centers[:, 1] - 0.5))[:2]
    ]
    yield compare("mid-gap temperature", middle.mean(), temperature, 0.01, np.ptp(middle) / 2)


def heated_couette(folder, prandtl, cells=20, viscosity=4e-4, speed=0.6):
    """With constant viscosity the temperature is a parabola that rises by Pr U^2/(2 cp)."""
    gas = cases.model_gas(viscosity, prandtl, omega=0, internal_dof=2)
    plates = cases.wall(speed=-speed), cases.wall(speed=speed)
    start = {"density": 1, "temperature": 1, "velocity": [f"{speed}*(2*y-1)", 0, 0]}
    results = run(folder, cases.channel(gas, cells, *plates, {"end_time": 0.8 / viscosity}, start))
    state = results.snapshot()
    y, rise = state.centers[:, 1], prandtl * speed**2 / 7
    exact = 1 + 4 * rise * y * (1 - y)
    curves = [Curve("augkwp", y[np.argsort(y)], state["temperature"][np.argsort(y)])]
    panels = {"temperature": [*curves, Curve("exact", y, exact, reference=True)]}
    plot_curves(folder.parent / f"{folder.name}.png", f"Couette flow, Pr {prandtl}", "y", panels)
    yield compare("temperature rise", state["temperature"].max() - 1, exact.max() - 1, 0.01)


def switch(folder, delta=25, cells=40, speed=0.5):
    """Particles along the plates and wave between them, compared with particles everywhere."""
    gas = cases.model_gas(1 / (delta * math.sqrt(2)))
    plates = cases.wall(speed=-speed), cases.wall(speed=speed)
    time = schedule(delta, cells, 1500)
    # The defaults would put particles everywhere; these force a switch into the sheared gas.
    methods = {"adaptive": {"kn_ref": 0.025, "c": 100}, "ugkwp": {"criterion": "ugkwp"}}
    runs = {
        name: run(folder / name, cases.channel(gas, cells, *plates, time, **method))
        for name, method in methods.items()
    }
    means = {name: results.mean() for name, results in runs.items()}
    order = np.argsort(means["ugkwp"].centers[:, 1])
    y = means["ugkwp"].centers[order, 1]
    panels = {
        label: [Curve(name, y, read(mean)[order]) for name, mean in means.items()]
        for label, read in {
            "particle ratio": lambda mean: mean["particle_ratio"],
            "density": lambda mean: mean["density"],
            "velocity less its straight line": lambda mean: mean["velocity"][:, 0]
            - speed * (2 * mean.centers[:, 1] - 1),
        }.items()
    }
    plot_curves(folder.parent / f"{folder.name}.png", "Couette flow across a switch", "y", panels)
    ours, theirs = means["adaptive"], means["ugkwp"]
    wave_fraction = np.mean(ours["particle_ratio"] == 0)
    yield bound("fraction of the gap with wave alone", wave_fraction, least=0.2)
    yield bound("fraction of the gap with wave alone", wave_fraction, most=0.8)
    worst = np.argmax(np.abs(ours["density"] - theirs["density"]))
    yield compare("density, worst cell", ours["density"][worst], theirs["density"][worst], 0.01)
    u, u_theirs = ours["velocity"][:, 0], theirs["velocity"][:, 0]
    worst = np.argmax(np.abs(u - u_theirs))
    yield compare("velocity, worst cell", u[worst], u_theirs[worst], 0.01, size=2 * speed)
    (shear, noise), (reference, more) = (opposed(r, shear_of, cells) for r in runs.values())
    yield compare("shear", shear, reference, 0.02, math.hypot(noise, more))


def crossings_for(delta, cells):
    """Enough for a noise of a third of 2%. The wave alone, at delta 100, has none."""
    return 10 if delta == 100 else 20 / cells * (2600 + 1400 * delta)


CHECKS = [
    *(
        Check(
            f"{function.__name__}-delta{delta}-{cells}cells",
            function,
            {"delta": delta, "cells": cells, "crossings": effort * crossings_for(delta, cells)},
            quick=(delta, cells) == (100, 20),
        )
        for function, cells in ((couette, 20), (couette, 80), (fourier, 20))
        for delta in (0.01, 0.1, 1, 10, 100)
        for effort in [5 if function is fourier else 2 if (delta, cells) == (1, 20) else 1]
    ),
    *(
        Check(
            f"shakhov-kn{knudsen}-speed{speed}",
            shakhov_couette,
            {"knudsen": knudsen, "speed": speed, "crossings": {1: 600, 0.2: 8000}[speed]},
            quick=speed == 1,
        )
        for knudsen, speed in published.SHAKHOV_COUETTE
    ),
    *(Check(f"heated-pr{p}", heated_couette, {"prandtl": p}, quick=p < 1) for p in (0.72, 1)),
    Check("switch", switch),
]
