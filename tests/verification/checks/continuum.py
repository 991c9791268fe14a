"""Navier-Stokes flows, which the wave must carry alone."""

import math

import numpy as np
from scipy.interpolate import CloughTocher2DInterpolator

from tests.harness import cases
from tests.harness.program import run
from tests.verification.published import GHIA
from tests.verification.table import Check, bound, compare
from viz.plots import Curve, plot_curves

SHAPES = {"quadrilaterals": 0, "triangles": 2}


def cavity(folder, reynolds, shape, cells, steps):
    # Mach 0.17 keeps the slip at Re 100 small; Mach 0.25 makes Re 1000 sharper and sooner steady.
    lid = 0.2 if reynolds == 100 else 0.3
    mesh = {"simplex": SHAPES[shape]}
    if reynolds > 100:  # thin layers on the walls need flat cells, so the triangles are halved ones
        mesh = {"simplex": min(SHAPES[shape], 1), "bump": 0.4}
    case = {
        **cases.cavity(cells, lid, reynolds, **mesh),
        "time": {"stepping": "local", "steps": steps},
    }
    results = run(folder, case)
    state = results.snapshot()
    velocity = CloughTocher2DInterpolator(state.centers[:, :2], state["velocity"][:, :2] / lid)
    line = np.linspace(0.015, 0.985, 200)
    panels = {}
    for name, along, read in (
        ("u", "y", lambda y: velocity(0.5, y)[:, 0]),
        ("v", "x", lambda x: velocity(x, 0.5)[:, 1]),
    ):
        at, reference = np.array(GHIA[along]), np.array(GHIA[f"{name}{reynolds}"])
        worst = np.argmax(np.abs(read(at) - reference))
        yield compare(f"{name}, worst point", read(at)[worst], reference[worst], 0.02, size=1)
        panels[f"{name} along {along}"] = [
            Curve("augkwp", line, read(line)),
            Curve("Ghia et al.", at, reference, reference=True),
        ]
    plot_curves(folder.parent / f"{folder.name}.png", f"Cavity, Re {reynolds}, {shape}", "", panels)
    yield bound("particle-steps", results.summary["particle_steps"], most=0)


def periodic_square(gas, cells, shape, initial, end_time):
    return {
        "mesh": cases.box(nx=cells, ny=cells, simplex=SHAPES[shape]),
        "gas": gas,
        "initial": initial,
        "boundaries": cases.periodic(("left", "right"), ("bottom", "top")),
        "time": {"end_time": end_time},
    }


def carried_wave(folder, shape, cells):
    """A density wave at uniform pressure rides the stream unchanged, as the Euler equations have
    it."""
    density = "(1+0.2*sin(2*pi*(x+y)))"
    initial = {"density": density, "temperature": f"1/{density}", "velocity": [1, 0.5, 0]}
    state = run(
        folder, periodic_square(cases.model_gas(1e-9), cells, shape, initial, 0.5)
    ).snapshot()
    x, y, _ = centroids(state).T
    return state, state["density"] - (1 + 0.2 * np.sin(2 * np.pi * (x + y - 0.75)))


def shear_wave(folder, shape, cells, viscosity=5e-4, amplitude=1e-3, end_time=2):
    """A weak shear wave rides the stream and decays, as the Navier-Stokes equations have it."""
    wave = f"{amplitude}*sin(2*pi*(x+y))"
    initial = {"density": 1, "temperature": 1, "velocity": [f"0.25+{wave}", f"-{wave}", 0]}
    case = periodic_square(cases.model_gas(viscosity), cells, shape, initial, end_time)
    state = run(folder, case).snapshot()
    x, y, _ = centroids(state).T
    decay = math.exp(-8 * math.pi**2 * viscosity * end_time)
    exact = -amplitude * decay * np.sin(2 * np.pi * (x + y - 0.25 * end_time))
    return state, state["velocity"][:, 1] - exact


def centroids(state):
    return np.array([corners.mean(axis=0) for corners in state.corners])


def order(folder, flow, shape, meshes=(16, 32, 64)):
    sizes, errors = [], []
    for cells in meshes:
        state, error = flow(folder / str(cells), shape, cells)
        sizes.append(len(error) ** -0.5)
        errors.append(np.sum(np.abs(error) * state["volume"]))
    observed = np.diff(np.log(errors)) / np.diff(np.log(sizes))
    yield bound("order between the two finest meshes", observed[-1], least=1.8)


def fine_mesh_viscosity(folder, knudsen=0.004, cells=1000, amplitude=0.01):
    """Cells of a quarter of a mean free path, where a plain viscous term is unstable at this dt."""
    viscosity, end_time = cases.viscosity_for(knudsen, 0.5), 3
    initial = {"density": 1, "temperature": 1, "velocity": [0, f"{amplitude}*sin(2*pi*x)", 0]}
    ends = cases.periodic(("left", "right"))
    case = cases.tube(cases.model_gas(viscosity), cells, initial, {"end_time": end_time}, ends=ends)
    results = run(folder, case)
    state = results.snapshot()
    left = (
        2 * np.mean(state["velocity"][:, 1] * np.sin(2 * np.pi * state.centers[:, 0])) / amplitude
    )
    yield compare("viscosity", -math.log(left) / (4 * math.pi**2 * end_time), viscosity, 0.01)
    yield bound("particle-steps", results.summary["particle_steps"], most=0)


CHECKS = [
    *(
        Check(
            f"cavity-re{reynolds}-{shape}",
            cavity,
            {"reynolds": reynolds, "shape": shape, "cells": cells, "steps": steps},
        )
        for reynolds, shape, cells, steps in (
            (100, "quadrilaterals", 32, 15000),
            (100, "triangles", 24, 20000),
            (1000, "quadrilaterals", 64, 55000),
            (1000, "triangles", 72, 90000),
        )
    ),
    *(
        Check(
            f"order-{flow.__name__}-{shape}",
            order,
            {"flow": flow, "shape": shape},
            quick=flow is carried_wave,
        )
        for flow in (carried_wave, shear_wave)
        for shape in SHAPES
    ),
    Check("fine-mesh-viscosity", fine_mesh_viscosity, quick=True),
]
