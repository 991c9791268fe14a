"""A channel between two pressures, beside first-order slip theory."""

import math

import numpy as np

from viz.plots import Curve, plot_curves
from viz.studies.study import Study, beside

HEIGHT, LENGTH, INLET, OUTLET = 1e-6, 30e-6, 110e3, 55e3
SPEED = math.sqrt(2 * 208.24 * 300)  # the most probable one
VISCOSITY = 2.1154e-5 * (300 / 273) ** 0.81
SLIP = 1.018 * VISCOSITY * SPEED  # the slip length, times the pressure


def reproduce(study: Study) -> None:
    results = study.run("channel", "case.yaml", {} if study.full else {"time.tolerance": 0.05})
    mean = results.mean()
    places, columns = np.unique(np.round(mean.centers[:, 0] / LENGTH, 6), return_inverse=True)
    heights, rows = np.unique(np.round(mean.centers[:, 1] / HEIGHT, 6), return_inverse=True)
    # The square of p + 6 SLIP/H falls evenly along the channel.
    shift = 6 * SLIP / HEIGHT
    fall = (INLET + shift) ** 2 - (OUTLET + shift) ** 2
    theory = np.sqrt((INLET + shift) ** 2 - fall * places) - shift
    flow = HEIGHT**3 * fall / (24 * VISCOSITY * SPEED**2 * LENGTH)
    middle = np.abs(places[columns] - 0.5) < 0.1
    profile = np.bincount(rows, middle * mean["velocity"][:, 0]) / np.bincount(rows, middle)
    pressure = np.interp(0.5, places, theory)
    gradient = fall / (2 * (pressure + shift) * LENGTH)
    parabola = (
        gradient
        * HEIGHT**2
        / (2 * VISCOSITY)
        * (0.25 - heights**2 + SLIP / (pressure * HEIGHT))
    )
    ours = np.bincount(columns, mean["pressure"]) / np.bincount(columns)
    panels = {
        "Pressure along the channel (kPa)": [
            Curve("augkwp", places, ours / 1e3),
            Curve("slip theory", places[::3], theory[::3] / 1e3, reference=True),
        ],
        "Velocity across its middle (m/s)": [
            Curve("augkwp", 2 * heights, profile),
            Curve("slip theory", 2 * heights, parabola, reference=True),
        ],
    }
    plot_curves(
        study.folder / "flow.png",
        "Microchannel",
        "fraction of the length, or of the half height",
        panels,
    )
    measured = results.summary["boundaries"]["outlet"]["mass_flow"]
    study.table(
        ["", "augkwp", "Slip theory", "Difference"],
        [["Mass flow, kg/(m s)", *beside(measured, flow)]],
    )
