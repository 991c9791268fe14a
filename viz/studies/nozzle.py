"""A small cold-gas nozzle and its plume, beside the ideal nozzle."""

import math

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from scipy.optimize import brentq

from viz.results import Results
from viz.studies.study import Study, beside, parameters

PRESSURE, THETA, THROAT, LIP = 474, 296.91 * 300, 2.55e-3, 20.9e-3


def ideal_nozzle() -> tuple[float, float]:
    """The mass flow and vacuum thrust of gas with gamma 1.4, in one dimension and without loss."""
    mach = brentq(lambda m: ((5 + m**2) / 6) ** 3 / m - (LIP / THROAT) ** 2, 1, 20)
    cooling = 1 / (1 + mach**2 / 5)
    flow = math.pi * THROAT**2 * PRESSURE * math.sqrt(1.4 / THETA) * (5 / 6) ** 3
    speed = mach * math.sqrt(1.4 * THETA * cooling)
    return flow, flow * speed + math.pi * LIP**2 * PRESSURE * cooling**3.5


def draw(results: Results) -> Figure:
    """Mach number above the axis, and density below it."""
    mean = results.mean()
    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.subplots()
    for sign, values, label, style in (
        (1, mean["mach"], "Mach number (above)", {"cmap": "viridis"}),
        (
            -1,
            mean["density"],
            "Density, kg/m3 (below)",
            {"cmap": "magma", "norm": LogNorm(1e-7, 6e-3, clip=True)},
        ),
    ):
        outlines = [1e3 * corners[:, :2] * np.array([1, sign]) for corners in mean.corners]
        cells = PolyCollection(outlines, array=values, edgecolors="face", **style)
        figure.colorbar(axes.add_collection(cells), label=label, shrink=0.8)
    axes.autoscale(tight=True)
    axes.set(xlabel="x (mm)", ylabel="r (mm)", aspect="equal")
    return figure


def reproduce(study: Study) -> None:
    results = study.run("nozzle", "case.yaml", parameters(fineness=1.5) if study.full else {})
    draw(results).savefig(study.folder / "flow.png", dpi=90)
    flow, thrust = ideal_nozzle()
    ours = results.summary["thrust"]
    rows = [
        [
            "Mass flow, mg/s",
            *beside(1e6 * results.summary["boundaries"]["space"]["mass_flow"], 1e6 * flow),
        ],
        ["Thrust, mN", *beside(1e3 * ours["force"], 1e3 * thrust)],
        ["Specific impulse, s", *beside(ours["specific_impulse"], thrust / (9.80665 * flow))],
    ]
    study.table(["", "augkwp", "Ideal nozzle", "Difference"], rows)
