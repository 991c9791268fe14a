"""Helium and argon diffuse into each other, conduct heat, stay at rest, and effuse."""

import math

import numpy as np

from tests.harness import cases
from tests.harness.hot_gas import BOLTZMANN, Gas
from tests.harness.program import run
from tests.verification.table import Check, compare

NAMES = ("He", "Ar")
GAS, SECTION, TEMPERATURE = Gas(NAMES), {"species": list(NAMES)}, 300
SPEEDS = np.sqrt(BOLTZMANN * TEMPERATURE / GAS.mass)


def diffusion(folder, knudsen, particles, cells=32, criterion="adaptive", seed=1):
    """A sine of the mole fraction decays at the rate D k^2. Kn is D over helium's sqrt(R T).
    The gas starts with the velocity -D grad(rho)/rho of that decay, or it would ring."""
    coefficient, wave = knudsen * SPEEDS[0], "0.2 * sin(2 * pi * x)"
    contrast = float(2 * (GAS.mass[1] - GAS.mass[0]) / GAS.mass.sum())
    speed = float(coefficient * contrast * 0.2 * 2 * math.pi)
    initial = {
        "velocity": [f"{speed!r} * cos(2 * pi * x) / (1 - {contrast!r} * {wave})", 0, 0],
        "number_density": float(GAS.diffusion(TEMPERATURE)[0, 1] / coefficient),
        "temperature": TEMPERATURE,
        "composition": {"He": f"0.5 + {wave}", "Ar": f"0.5 - {wave}"},
    }
    lifetime = float(1 / (4 * math.pi**2 * coefficient))
    ends = cases.periodic(("left", "right"))
    case = cases.tube(SECTION, cells, initial, {"end_time": lifetime}, ends=ends)
    case["method"] = {"particles_per_cell": particles, "criterion": criterion, "seed": seed}
    case["output"] = {"every": max(round(0.05 / knudsen), 1), "max_particles": 0}
    results = run(folder, case)
    times, sizes = np.array([time for time, _ in results.series()]), []
    for index in range(len(times)):
        state = results.snapshot(index)
        sizes.append(abs(np.exp(2j * math.pi * state.centers[:, 0]) @ state["mole_fraction_He"]))
    (slope, _), covariance = np.polyfit(times[2:], np.log(sizes[2:]), 1, cov=True)
    measured, noise = np.array([-slope, covariance[0, 0] ** 0.5]) / (4 * math.pi**2)
    yield compare("Fick's coefficient, m2/s", measured, coefficient, 0.03, noise)


def between_plates(folder, knudsen, walls, method, steps, **mesh):
    """Equal numbers, with local steps. Returns the results, and the means across the gap."""
    density = float(GAS.diffusion(TEMPERATURE)[0, 1] / (knudsen * SPEEDS[0]))
    start = {"temperature": TEMPERATURE, "composition": {"He": 0.5, "Ar": 0.5}}
    plates = dict(zip(("bottom", "top"), map(cases.wall, walls)))
    case = {
        "mesh": cases.box(nx=1, lx=50, **mesh),
        "gas": SECTION,
        "initial": {**start, "number_density": density},
        "boundaries": {**cases.periodic(("left", "right")), **plates},
        "method": method,
        "time": {"stepping": "local", "steps": steps, "average_from": steps // 4},
    }
    results = run(folder, case)
    return results, results.mean()


def rest(folder, knudsen, steps=24000, seed=1):
    """The cells grow 18 times across the gap, and dt/tau with them."""
    method = {"criterion": "ugkwp", "particles_per_cell": 400, "seed": seed}
    _, mean = between_plates(folder, knudsen, [TEMPERATURE] * 2, method, steps, ny=12, growth=1.3)
    worst = np.abs(mean["mole_fraction_He"] - 0.5).max()
    yield compare("mole fraction, worst cell", worst, 0, 0.03, size=1)
    worst = np.abs(mean["temperature"] / TEMPERATURE - 1).max()
    yield compare("temperature, worst cell", worst, 0, 0.03, size=1)


def conduction(folder, method, cells, steps, seed=1):
    """Away from the walls' Knudsen layers."""
    method = {**method, "seed": seed}
    results, mean = between_plates(folder, 0.02, (150, 450), method, steps, ny=cells)
    inner = np.abs(mean.centers[:, 1] - 0.5) < 0.3
    y, helium, heat = (
        mean.centers[inner, 1],
        mean["mole_fraction_He"][inner],
        mean["temperature"][inner],
    )
    conductivity, factor = np.transpose([*map(GAS.binary_conduction, helium, heat)])
    expected = (conductivity * np.polyval(np.polyder(np.polyfit(y, heat, 2)), y)).mean()
    cold = results.wall("bottom")
    yield compare(
        "heat flux, W/m2", cold["heat_flux"][0], expected, 0.05, cold["heat_flux_stderr"][0]
    )
    parted = np.polyfit(np.log(heat), np.log(helium / (1 - helium)), 1)[0]
    yield compare("thermal diffusion factor", parted, factor.mean(), 0.15)


def effusion(folder, moles=(0.3, 0.7), pressure=1e-7):
    """Each species carries its 2 R T, so the flows of mass and energy tell the two apart."""
    vessel = {**cases.reservoir(pressure, TEMPERATURE), "composition": dict(zip(NAMES, moles))}
    ends = {"left": vessel, "right": {"type": "vacuum"}}
    time = {"steps": 30000, "average_from": 5000}
    case = cases.tube(SECTION, 4, "empty", time, ends=ends, particles_per_cell=2000)
    out = run(folder, case).summary["boundaries"]["right"]
    separate = np.linalg.inv([[1, 1], 2 * SPEEDS**2])
    keys = ("mass_flow", "energy_flow")
    flows = separate @ [out[key] for key in keys]
    noises = np.sqrt(separate**2 @ [out["stderr"][key] ** 2 for key in keys])
    exact = 0.25 * pressure * np.array(moles) / (math.sqrt(2 * math.pi) * SPEEDS)
    for name, flow, reference, noise in zip(NAMES, flows, exact, noises):
        yield compare(f"flow of {name}, kg/s", flow, reference, 0.01, noise)


# Kn, cells and the criterion. dt goes from 0.8 tau, where the wave has half of the gas, to 0.1 tau.
# At Kn 0.005, patches of cells without particles lie among cells without a wave.
NOISY_DIFFUSION = [
    (0.005, 128, "adaptive"),
    (0.006, 20, "ugkwp"),
    (0.01, 20, "adaptive"),
    (0.01, 32, "adaptive"),
    (0.01, 64, "adaptive"),
    (0.01, 100, "adaptive"),
    (0.02, 50, "adaptive"),
]

CHECKS = [
    Check("diffusion-kn0.0003", diffusion, {"knudsen": 0.0003, "particles": 100}, quick=True),
    Check("diffusion-kn0.003", diffusion, {"knudsen": 0.003, "particles": 20000}),
    *(
        Check(
            f"diffusion-kn{kn}-{cells}cells",
            diffusion,
            {"knudsen": kn, "particles": 600000 // cells, "cells": cells, "criterion": criterion},
            seeds=4,
        )
        for kn, cells, criterion in NOISY_DIFFUSION
    ),
    *(
        Check(
            f"mixture-at-rest-kn{knudsen}",
            rest,
            {"knudsen": knudsen},
            quick=knudsen in (0.01, 0.3),
            seeds=4 if knudsen == 0.01 else 1,
        )
        for knudsen in (0.01, 0.02, 0.1, 0.3)
    ),
    *(
        Check(
            f"mixture-conduction-{name}",
            conduction,
            {"method": method, "cells": cells, "steps": steps},
            quick=name == "wave",
            seeds=12 if name == "particles" else 1,
        )
        for name, method, cells, steps in (
            ("wave", {"kn_ref": 1e9, "c": 1e12}, 20, 8000),
            ("mixed", {"criterion": "ugkwp", "particles_per_cell": 300}, 20, 30000),
            ("particles", {"criterion": "ugkwp", "particles_per_cell": 100}, 128, 30000),
        )
    ),
    Check("effusion-of-a-mixture", effusion),
]
