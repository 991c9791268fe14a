"""Mach 30 from an impulsive start, and a jet into an empty domain."""

import math

import numpy as np

from tests.harness import cases, exact
from tests.harness.program import CASES, run
from tests.verification.checks.bodies import binned
from tests.verification.table import Check, bound, compare
from viz.plots import Curve, plot_curves

GAMMA = 5 / 3


def few_repairs(results):
    summary = results.summary
    fraction = summary["repairs"] / (summary["cells"] * summary["steps"])
    return bound("repairs for each cell and step", fraction, most=0.01)


def mach30(
    folder, knudsen, triangles=0, axisymmetric=False, stepping="local", steps=3000, around=60
):
    mesh = {"around": around, "outward": 40, "first_layer": 0.012, "triangles": triangles}
    settings = {
        "mesh.parameters": {**mesh, "upstream": 2, "height": 3.5, "downstream": 3},
        "mesh.axisymmetric": axisymmetric,
        "boundaries.centerline.type": "axis" if axisymmetric else "symmetry",
        "freestream": {"mach": 30, "temperature": 200, "knudsen": knudsen},
        "time": {"stepping": stepping, "steps": steps, "average_from": 2 * steps // 3},
    }
    results = run(folder, CASES / "cylinder" / "kn0.1.yaml", settings)
    edges = np.arange(0, 61, 3)
    cp, noise = binned(results, edges)["cp"]
    yield compare("nose cp", cp[0], exact.pitot_coefficient(30), 0.02, noise[0])
    # A carbuncle shows as a dent in the pressure at the nose.
    yield bound(
        "greatest rise of cp away from the nose", (cp - np.minimum.accumulate(cp)).max(), most=0.02
    )
    mean = results.mean()
    backflow = -mean["velocity"][mean.centers[:, 0] < -0.9, 0].min() / mean["velocity"][:, 0].max()
    yield bound("backflow ahead of the nose, over the stream's speed", max(backflow, 0), most=0)
    yield few_repairs(results)
    panels = {"cp": [Curve("augkwp", edges[1:] - 1.5, cp)]}
    plot_curves(folder.parent / f"{folder.name}.png", f"Mach 30, Kn {knudsen}", "degrees", panels)


def jet(folder, knudsen, mach=2):
    """Until the gas reaches the far end, the domain holds what the inlet has let in."""
    speed, end_time = mach * math.sqrt(GAMMA), 0.12
    inflow = {"density": 1, "temperature": 1, "speed": speed}
    case = {
        "mesh": {"file": str(cases.GEOMETRY / "jet.geo")},
        "gas": cases.model_gas(cases.viscosity_for(knudsen, 0.5), prandtl=2 / 3),
        "initial": cases.at_rest(density=1e-12),
        "boundaries": {
            "inlet": {"type": "farfield", "state": inflow},
            "plate": cases.wall(),
            "outside": {"type": "outflow"},
            "centerline": {"type": "symmetry"},
        },
        "method": {"particles_per_cell": 400},
        "time": {"end_time": end_time},
    }
    results = run(folder, case)
    history = results.history()
    yield compare("mass", history["mass"][-1], 0.1 * speed * end_time, 0.01)
    enthalpy = (speed**2 + 5) / 2
    yield compare("energy", history["energy"][-1], 0.1 * speed * enthalpy * end_time, 0.01)
    yield few_repairs(results)


CHECKS = [
    Check("mach30-continuum", mach30, {"knudsen": 1e-6}, quick=True),
    Check(
        "mach30-continuum-thin-triangles", mach30, {"knudsen": 1e-6, "triangles": 1, "steps": 9000}
    ),
    Check(
        "mach30-continuum-triangles",
        mach30,
        {"knudsen": 1e-6, "triangles": 1, "steps": 9000, "around": 180},
    ),
    Check("mach30-continuum-sphere", mach30, {"knudsen": 1e-6, "axisymmetric": True}),
    Check("mach30-kn0.001-global", mach30, {"knudsen": 0.001, "stepping": "global", "steps": 4500}),
    *(Check(f"jet-kn{knudsen}", jet, {"knudsen": knudsen}, quick=True) for knudsen in (1e-5, 0.01)),
]
