"""Bodies in real gases, each from its outline, compared with DSMC, a shock's picture and theory."""

import math

import numpy as np

from tests.harness import cases, hot_gas, outlines
from tests.harness.program import run
from tests.verification.checks.bodies import total
from tests.verification.dsmc import BIN_DEGREES, REAL_CYLINDERS
from tests.verification.published import NONAKA
from tests.verification.table import Check, compare

VARIABLE = {"rotational_collision_number": "variable", "vibrational_collision_number": "variable"}


def stream(speed, temperature, number_density, **more):
    return {"speed": speed, "temperature": temperature, "number_density": number_density, **more}


# The gas, the stream and the wall's temperature of each deck.
DECKS = {
    "nitrogen_rotation": (
        {"species": ["N2"], "rotational_collision_number": 8.135, "vibration": "frozen"},
        stream(2883, 200, 1.2012e19),
        500,
    ),
    "nitrogen_vibration": ({"species": ["N2"], **VARIABLE}, stream(5000, 200, 2.40249e19), 1000),
    "helium_argon": (
        {"species": ["He", "Ar"]},
        stream(2000, 273, 2e19, composition={"He": 0.5, "Ar": 0.5}),
        300,
    ),
    "air_reacting": (
        {"preset": "air5", "reactions": "tce", **VARIABLE},
        stream(7500, 190, 3.95516e19),
        1500,
    ),
}

# What the nose needs, which is a thirtieth of the wall and noisier.
TOLERANCES = dict(zip(DECKS, (0.005, 0.002, 0.005, 0.0015)))


def circle_case(folder, gas, freestream, wall, radius=1.0, **mesh):
    body = outlines.write_outline(folder / "circle.txt", outlines.circle(radius))
    return {
        "mesh": {"body": str(body), **mesh},
        "gas": gas,
        "freestream": freestream,
        "reference": {"length": radius},
        "boundaries": {"body": wall},
        "time": {"tolerance": 0.01},
    }


def stagnation_line(results, radius=1.0):
    """The distances ahead of the nose in radii, and a function that gives a field there."""
    mean = results.mean()
    distance = -mean.centers[:, 0] / radius - 1
    cells = np.flatnonzero([corners[:, 1].min() == 0 for corners in mean.corners] & (distance > 0))
    cells = cells[np.argsort(distance[cells])]
    return distance[cells], lambda name: mean[name][cells]


def bin_means(results, name, width, count=24):
    distance, field = stagnation_line(results)
    points = width * (np.arange(count)[:, None] + np.linspace(0.01, 0.99, 50))
    number = np.interp(points, distance, field("pressure") / field("temperature"))
    return np.average(np.interp(points, distance, field(name)), weights=number, axis=1)


def cylinder(folder, deck, settings=None):
    gas, freestream, wall = DECKS[deck]
    dsmc, reacts = REAL_CYLINDERS[deck], deck == "air_reacting"
    case = circle_case(folder, gas, freestream, cases.wall(wall), mirror="y", cells=4000)
    case["time"]["tolerance"] = TOLERANCES[deck]
    results = run(folder, case, settings)
    table = results.wall("body")
    angle = np.arctan2(table["y"], -table["x"])

    def up_to(degrees):
        return np.clip(math.radians(degrees) - angle + table["area"] / 2, 0, table["area"])

    def relative_noise(name):
        return np.divide(*total(results, name)[::-1])

    dynamic = np.linalg.norm(table["heat_flux"]) / np.linalg.norm(table["ch"]) / freestream["speed"]
    drag = up_to(dsmc["last"]) @ (table["cp"] * np.cos(angle) + table["shear_x"] / dynamic)
    heat, nose = up_to(dsmc["last"]) @ table["ch"], up_to(BIN_DEGREES) / up_to(BIN_DEGREES).sum()
    noise = drag * relative_noise("drag_coefficient")
    yield compare("drag coefficient", drag, dsmc["drag"], 0.02, noise)
    of_heat, of_nose = (0.08, 0.08) if reacts else (0.04, 0.05)
    yield compare("heat", heat, dsmc["heat"], of_heat, heat * relative_noise("heat"))
    noise = np.linalg.norm(nose * table["ch_stderr"])
    yield compare("ch at the nose", nose @ table["ch"], dsmc["nose"], of_nose, noise)
    for name, peak in dsmc["peaks"].items():
        tolerance = 0.15 if name.startswith("mole") else None if reacts else 0.1
        ours = bin_means(results, name, dsmc["bin"]).max()
        yield compare(f"peak of {name}", ours, peak, tolerance)
    if "line" in dsmc:
        errors = bin_means(results, "mole_fraction_He", dsmc["bin"]) - dsmc["line"]
        yield compare("mole fraction, worst bin", np.abs(errors).max(), 0, 0.03, size=1)


def sphere_in_air(folder, freestream, wall, radius, settings):
    case = circle_case(folder, {"preset": "air5"}, freestream, wall, radius, axisymmetric=True)
    case["time"]["tolerance"] = 0.03
    return run(folder, case, settings)


def standoff(folder, settings=None):
    """To where the pressure has made half of its rise."""
    freestream = {key: NONAKA[key] for key in ("speed", "pressure", "temperature")}
    results = sphere_in_air(folder, freestream, cases.wall(293), NONAKA["radius"], settings)
    distance, field = stagnation_line(results, NONAKA["radius"])
    rising = np.maximum.accumulate(field("pressure")[::-1])
    ours = np.interp(rising[-1] / 2, rising, distance[::-1])
    yield compare("stand-off, radii", ours, NONAKA["standoff"], 0.1)


def catalytic_nose(folder, settings=None, radius=0.1, wall=1000):
    freestream = {"density": 1e-3, "speed": 5000, "temperature": 270}
    results = sphere_in_air(folder, freestream, cases.wall(wall, catalysis=1), radius, settings)
    table = results.wall("body")
    near = table["area"] * (np.arctan2(table["y"], -table["x"]) < math.radians(10))
    theory = hot_gas.fay_riddell(**freestream, radius=radius, wall=wall)
    yield compare("heat flux, W/m2", np.average(table["heat_flux"], weights=near), theory, 0.1)


CHECKS = [
    *(Check(f"cylinder-{deck.replace('_', '-')}", cylinder, {"deck": deck}) for deck in DECKS),
    Check("air-standoff", standoff),
    Check("air-catalytic-nose", catalytic_nose),
]
