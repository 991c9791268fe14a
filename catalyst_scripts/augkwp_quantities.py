"""Titles, colours and ranges of the fields. These ranges follow from the case alone."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from augkwp_scene import Scene

MODES = ("rotational_temperature", "vibrational_temperature")


@dataclass
class Quantity:
    name: str
    title: str
    limits: tuple[float, float]
    colours: str = "viridis"  # or inferno, magma, cividis: all perceptually uniform
    log: bool = False
    labels: tuple[str, ...] = ()  # if its values 0, 1, ... are kinds


def rounded(low: float, high: float) -> tuple[float, float]:
    if high < 1.02 * low:
        low, high = 0.9 * low, 1.1 * high
    unit = 10 ** math.floor(math.log10(high - low) - 0.5)
    return unit * math.floor(low / unit), unit * math.ceil(high / unit)


def decades(high: float, count: int) -> tuple[float, float]:
    top = rounded(0, high)[1]
    return top / 10**count, top


def by_name(*quantities: Quantity) -> dict[str, Quantity]:
    return {quantity.name: quantity for quantity in quantities}


def fraction_quantities(scene: Scene) -> list[Quantity]:
    names = scene.species if len(scene.species) > 1 else []
    return [Quantity(f"mole_fraction_{n}", f"Mole fraction of {n}", (0, 1)) for n in names]


def cell_quantities(scene: Scene) -> dict[str, Quantity]:
    coldest = scene.gas_constant * scene.temperature[0]
    densest = 30 * scene.freestream["density"] if scene.freestream else scene.pressure / coldest
    knudsen = (scene.kn_ref / 100, scene.kn_ref * 100)
    temperatures = ["temperature", *(MODES if scene.species else ())]
    return by_name(
        *(
            Quantity(
                name,
                f"{name.replace('_', ' ').capitalize()} (K)",
                rounded(*scene.temperature),
                "inferno",
            )
            for name in temperatures
        ),
        *fraction_quantities(scene),
        Quantity("density", "Density (kg/m3)", decades(densest, 4), log=True),
        Quantity("pressure", "Pressure (Pa)", decades(scene.pressure, 4), "magma", log=True),
        Quantity("velocity", "Speed (m/s)", rounded(0, scene.speed())),
        Quantity("mach", "Mach number", rounded(0, scene.speed() / scene.sound_speed())),
        Quantity("particle_ratio", "Particle ratio", (0, 1)),
        Quantity("particle_count", "Particles in each cell", (0, 1.5 * scene.particles_per_cell)),
        Quantity("eta", "eta (0: wave only, 1: particles allowed)", (0, 1), "cividis"),
        Quantity("kn_gll", "Kn_GLL", knudsen, log=True),
        Quantity("kn_lambda", "Kn_lambda", knudsen, log=True),
        Quantity("kn_local", "Kn_L", knudsen, log=True),
        Quantity("dt_over_tau", "dt/tau", (0.01, 100), log=True),
        Quantity("switch_count", "Times switched", (0, 10), "magma"),
    )


def wall_quantities(scene: Scene) -> dict[str, Quantity]:
    stream, speed = scene.freestream, scene.speed()
    impact = stream["pressure"] + stream["density"] * speed**2 if stream else scene.pressure
    return by_name(
        Quantity("pressure", "Pressure (Pa)", rounded(0, (1.1 if stream else 1.5) * impact)),
        Quantity("heat_flux", "Heat flux (W/m2)", decades(impact * speed / 2, 4), "inferno", True),
        Quantity("shear", "Shear (Pa)", decades(impact / 2, 4), log=True),
        Quantity("cp", "cp", (0, 2.2)),
        Quantity("cf", "cf", (1e-4, 1), log=True),
        Quantity("ch", "ch", (1e-4, 1), "inferno", log=True),
    )


def choose(scene: Scene, known: dict[str, Quantity], first: str, *others: str) -> list[Quantity]:
    """The quantities of a picture, with the case's options applied to the first."""
    name = scene.options.get("field", first)
    if name not in known:
        raise ValueError(
            f"insitu.options: {scene.name} cannot show '{name}'; choose from {', '.join(known)}"
        )
    low, high = scene.options.get("range", known[name].limits)
    log = scene.options.get("log", known[name].log and low > 0)
    if log and high <= 0:
        raise ValueError(
            f"insitu.options: the range of {scene.name} is not above 0; set log: false"
        )
    limits = (high / 1e4 if log and low <= 0 else low, high)
    return [replace(known[name], limits=limits, log=log), *(known[other] for other in others)]
