"""Mach 5 over a cylinder, by the BGK model, on the paper's wall spacing."""

import math

import numpy as np

from viz.plots import Curve, plot_curves
from viz.results import Results
from viz.studies.study import Study, beside, filmed, parameters, steps

MACH, TEMPERATURE, GAMMA, GAS_CONSTANT, VISCOSITY, OMEGA = 5, 273, 5 / 3, 208.24, 2.1154e-5, 0.81
SOUND = math.sqrt(GAMMA * GAS_CONSTANT * TEMPERATURE)

# The paper's particles, in thousands, and our steps to a steady flow.
PUBLISHED = {
    0.1: {"ugkwp": 1246.0, "kn_gll": 1113, "kn_l": 1111},
    0.01: {"ugkwp": 1494.0, "kn_gll": 1219, "kn_l": 643},
    0.001: {"ugkwp": 1483.0, "kn_gll": 741, "kn_l": 313},
}
STEPS = {0.1: 4000, 0.01: 10000, 0.001: 18000}


def stream_density(knudsen: float) -> float:
    factor = 2 * (5 - 2 * OMEGA) * (7 - 2 * OMEGA) / 15
    return factor * VISCOSITY / (knudsen * math.sqrt(2 * math.pi * GAS_CONSTANT * TEMPERATURE))


def continuum_nose(knudsen: float) -> tuple[float, float]:
    """Pressure by Rayleigh's pitot formula, and heat flux by Fay and Riddell's for a cylinder."""
    pressure = stream_density(knudsen) * GAS_CONSTANT * TEMPERATURE
    shock = (2 * GAMMA * MACH**2 - GAMMA + 1) / (GAMMA + 1)
    pitot = pressure * shock * ((GAMMA + 1) * MACH**2 / (2 * shock)) ** (GAMMA / (GAMMA - 1))
    hot = TEMPERATURE * (1 + (GAMMA - 1) / 2 * MACH**2)
    edge, wall = (
        pitot / (GAS_CONSTANT * t) * VISCOSITY * (t / 273) ** OMEGA for t in (hot, TEMPERATURE)
    )
    stretching = math.sqrt(2 * (pitot - pressure) * GAS_CONSTANT * hot / pitot)
    enthalpy = GAMMA / (GAMMA - 1) * GAS_CONSTANT * (hot - TEMPERATURE)
    return pitot, 0.57 * edge**0.4 * wall**0.1 * math.sqrt(stretching) * enthalpy  # Pr = 1


def nose(results: Results, name: str) -> float:
    """The mean over the first five degrees."""
    wall = results.wall("cylinder")
    near = np.arctan2(wall["y"], -wall["x"]) < math.radians(5.2)
    return float(np.average(wall[name][near], weights=wall["area"][near]))


def plot(study: Study, runs: dict[float, Results]) -> None:
    line: dict[str, list[Curve]] = {}
    walls: dict[str, list[Curve]] = {}
    for knudsen, results in runs.items():
        mean, wall = results.mean(), results.wall("cylinder")
        cells = np.flatnonzero(
            [abs(c[:, 1]).min() < 1e-9 and -3 < c[0, 0] < 0 for c in mean.corners]
        )
        cells = cells[np.argsort(mean.centers[cells, 0])]
        for name, values in {
            r"$\rho/\rho_\infty$": mean["density"] / stream_density(knudsen),
            r"$U/c_\infty$": mean["velocity"][:, 0] / SOUND,
            r"$T/T_\infty$": mean["temperature"] / TEMPERATURE,
            "particle ratio": mean["particle_ratio"],
        }.items():
            line.setdefault(name, []).append(
                Curve(f"Kn {knudsen}", mean.centers[cells, 0], values[cells])
            )
        angle = np.degrees(np.arctan2(wall["y"], -wall["x"]))
        for name in ("cp", "cf", "ch"):
            walls.setdefault(name, []).append(
                Curve(f"Kn {knudsen}", np.sort(angle), wall[name][np.argsort(angle)])
            )
    plot_curves(study.folder / "stagnation_line.png", "The stagnation line", "x (m)", line)
    plot_curves(study.folder / "wall.png", "The wall", "degrees from the nose", walls)


def reproduce(study: Study) -> None:
    mesh = parameters(around=70, outward=90) if study.full else parameters(around=40, outward=56)
    settings, runs = {"gas.prandtl": 1, **mesh}, {}
    for knudsen, total in STEPS.items():
        total = total if study.full else total // 2
        case = f"kn{knudsen}.yaml"
        runs[knudsen] = study.run(
            f"kn{knudsen}", case, {**settings, **steps(total, 1000), **filmed(total)}
        )
        if study.full:
            study.efficiency(case, settings, runs[knudsen], PUBLISHED[knudsen], settling=2000)
    plot(study, runs)
    pitot, fay_riddell = continuum_nose(0.001)
    heat = nose(runs[0.001], "heat_flux")
    rows = [
        ["Pressure compared with Rayleigh's, Pa", *beside(nose(runs[0.001], "pressure"), pitot)],
        ["Heat flux compared with Fay and Riddell's, W/m2", *beside(heat, fay_riddell)],
    ]
    if study.full:
        finer = {
            **settings,
            **parameters(around=104, outward=135, first_layer=0.0002 / 1.5),
            **steps(28000, 1000),
        }
        rows.append(
            [
                "Heat flux compared with 1.5 times the cells each way",
                *beside(heat, nose(study.run("kn0.001-finer", "kn0.001.yaml", finer), "heat_flux")),
            ]
        )
    study.table(["The nose at Kn 0.001", "augkwp", "Reference", "Difference"], rows)
