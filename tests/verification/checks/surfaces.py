"""Walls of Cercignani and Lampis, walls that find their own temperature, and walls that turn."""

import math

import numpy as np
from scipy.constants import Boltzmann, Stefan_Boltzmann
from scipy.optimize import brentq

from tests.harness import cases, free_molecular, meshes
from tests.harness.program import CASES, GEOMETRY, run
from tests.verification.checks.bodies import binned, compare_total, total
from tests.verification.dsmc import CLL_CYLINDER
from tests.verification.table import Check, bound, compare

FARFIELD = {"type": "farfield"}
CLL = {"normal_energy": 0.6, "tangential_momentum": 0.7, "internal_energy": 0.4}


def plate(gas, stream, wall, steps):
    """No molecule comes back to a flat floor, so each of its faces meets the free stream."""
    return {
        "mesh": cases.box(nx=4, ny=2, ly=0.5),
        "gas": gas,
        "freestream": stream,
        "boundaries": {"bottom": wall, "left": FARFIELD, "right": FARFIELD, "top": FARFIELD},
        "time": {"stepping": "local", "steps": steps, "average_from": 1000},
    }


def face_mean(table, name):
    """Of faces of one size, whose noise is taken to be fully correlated."""
    return table[name].mean(), table[f"{name}_stderr"].mean()


def cll_plate(folder, across, steps, along=4, wall=0.4):
    stream = {"density": 1, "temperature": 1, "velocity": [along, -across]}
    case = plate(cases.model_gas(1e6, internal_dof=2), stream, cases.wall(wall, cll=CLL), steps)
    table = run(folder, case).wall("bottom")
    exact = free_molecular.cll_loads(across, along, wall, *CLL.values(), internal_dof=2)
    molecules = free_molecular.arriving(across, lambda u: 1) / Boltzmann
    for name, value in zip(
        ("pressure", "shear_x", "heat_flux", "number_flux"), (*exact, molecules)
    ):
        measured, noise = face_mean(table, name)
        yield compare(name.replace("_", " "), measured, value, 0.01, noise)


def cll_cylinder(folder):
    domain = {"around": 60, "outward": 50, "first_layer": 0.015, "upstream": 8, "height": 9}
    settings = {
        "mesh.parameters": domain,
        "freestream": {"mach": 5, "temperature": 273, "density": CLL_CYLINDER["density"]},
        "boundaries.cylinder.cll": {"normal_energy": 0.8, "tangential_energy": 0.7},
    }
    results = run(folder, CASES / "cylinder" / "kn1.yaml", settings)
    yield compare_total("drag coefficient", results, "drag_coefficient", CLL_CYLINDER["drag"], 0.02)
    heat, noise = np.array(total(results, "heat")) / (CLL_CYLINDER["density"] * 1539.08**3 / 2)
    yield compare("heat over rho U^3 R/2", heat, CLL_CYLINDER["heat"], 0.04, noise)
    nose, noise = (values[0] for values in binned(results)["ch"])
    yield compare("nose ch", nose, CLL_CYLINDER["nose"], 0.04, noise)


RESTING = {
    "cll": cases.wall(cll=CLL),
    "formula": cases.wall("1 + 0 * x"),
    "adiabatic": cases.wall("adiabatic"),
    "reservoir": cases.reservoir(),
    "outlet": cases.outlet(1),
}


def rest(folder, kind, knudsen, steps=100000):
    """In a continuum, to rounding. With particles, within 1% of p, T and sqrt(R T)."""
    case = {
        "mesh": meshes.write_box(folder / "box.msh", "quadrilateral", 4, jitter=0.12),
        "gas": cases.model_gas(cases.viscosity_for(knudsen, 0.5), 0.72, internal_dof=2),
        "initial": cases.at_rest(),
        "boundaries": {**{side: RESTING[kind] for side in cases.SIDES[:3]}, "top": cases.wall()},
        "time": {"steps": steps if knudsen > 0.01 else 1000, "average_from": 500},
    }
    mean = run(folder, case).mean()
    tolerance = 0.01 if knudsen > 0.01 else 1e-10
    for name in ("pressure", "temperature"):
        worst = mean[name][np.argmax(np.abs(mean[name] - 1))]
        yield compare(f"{name}, worst cell", worst, 1, tolerance)
    speed = np.linalg.norm(mean["velocity"], axis=1).max()
    yield compare("speed, worst cell", speed, 0, tolerance, size=1)


def adiabatic_couette(folder, knudsen, steps, speed=3, prandtl=0.72, internal_dof=2):
    """The recovery factor is Pr in a continuum, whatever the viscosity does."""
    gas = cases.model_gas(cases.viscosity_for(knudsen, 0.74), prandtl, 0.74, internal_dof)
    rise = prandtl / (internal_dof + 5) if knudsen < 1 else 1 / (internal_dof + 4)
    time = {"stepping": "local", "tolerance": 0.003, "steps": steps}
    plates = cases.wall("adiabatic"), cases.wall(speed=speed)
    table = run(folder, cases.channel(gas, 16 if knudsen < 1 else 4, *plates, time)).wall("bottom")
    measured, noise = face_mean(table, "temperature")
    yield compare("recovery temperature", measured, 1 + rise * speed**2, 0.01, noise)


def radiator(emissivity=0.85):
    return {"type": "wall", "temperature": "radiative", "emissivity": emissivity}


def radiating_plate(folder, density=1e-9, temperature=200, velocity=(5000, -5000), steps=30000):
    """Without collisions, the balance of heat has a closed form."""
    gas = {"preset": "argon", "viscosity": 1}
    stream = {"density": density, "temperature": temperature, "velocity": list(velocity)}
    table = run(folder, plate(gas, stream, radiator(), steps)).wall("bottom")
    speed = math.sqrt(cases.ARGON_R * temperature)
    along, across = np.abs(velocity) / speed

    def excess(wall):
        heat = free_molecular.cll_loads(across, along, wall / temperature, 1, 1)[2]
        return density * speed**3 * heat - 0.85 * Stefan_Boltzmann * wall**4

    measured, noise = face_mean(table, "temperature")
    yield compare("temperature, K", measured, brentq(excess, 1, 1e4), 0.0025, noise)


def radiating_nose(folder, knudsen, steps):
    case = {
        "mesh": {"file": str(GEOMETRY / "nose.geo"), "axisymmetric": True, "scale": 0.01},
        "gas": {"preset": "argon"},
        "freestream": {"mach": 10, "temperature": 200, "knudsen": knudsen},
        "reference": {"length": 0.01},
        "boundaries": {
            "sphere": radiator(),
            "outer": FARFIELD,
            "exit": {"type": "vacuum"},
            "axis": {"type": "axis"},
        },
        "time": {"stepping": "local", "steps": steps, "average_from": steps // 2},
    }
    table = run(folder, case).wall("sphere")
    emitted = 0.85 * Stefan_Boltzmann * table["temperature"] ** 4
    worst = np.argmax(np.abs(emitted / table["heat_flux"] - 1))
    yield compare(
        "emitted heat compared with received, worst face",
        emitted[worst],
        table["heat_flux"][worst],
        0.01,
    )
    nose, shoulder = table["temperature"][np.argsort(table["x"])[[0, -1]]]
    yield bound("temperature at the nose over that at the shoulder", nose / shoulder, least=1.2)


def turning_wall(folder, knudsen=0.005, turn=0.05):
    """A cylinder of radius 1 turns within one of radius 2, on a planar mesh."""
    viscosity = cases.viscosity_for(knudsen, 0.5)
    case = {
        "mesh": {"file": str(GEOMETRY / "annulus.geo")},
        "gas": cases.model_gas(viscosity),
        "initial": cases.at_rest(),
        "boundaries": {
            "inner": cases.wall(velocity=[f"-{turn} * y", f"{turn} * x"]),
            "outer": cases.wall(),
        },
        "time": {"stepping": "local", "tolerance": 0.003, "steps": 200000},
    }
    results = run(folder, case)
    slip = viscosity * math.sqrt(math.pi / 2)
    exact = 4 * math.pi * viscosity * turn / (1 - 1 / 4 + 2 * slip * (1 + 1 / 8))
    for name, sign in (("inner", -1), ("outer", 1)):
        yield compare(
            f"torque on the {name} wall",
            results.summary["walls"][name]["moment"][2],
            sign * exact,
            0.02,
        )


CHECKS = [
    *(
        Check(
            f"cll-plate-{name}",
            cll_plate,
            {"across": across, "steps": 20000 if across else 100000},
            quick=across > 0,
        )
        for name, across in (("facing", 3), ("grazing", 0))
    ),
    Check("cll-cylinder", cll_cylinder),
    *(
        Check(
            f"rest-{kind}-kn{knudsen}",
            rest,
            {"kind": kind, "knudsen": knudsen},
            quick=knudsen < 0.01,
        )
        for kind in RESTING
        for knudsen in (0.0001, 0.05, 1)
    ),
    Check("adiabatic-couette-kn0.0005", adiabatic_couette, {"knudsen": 0.0005, "steps": 2000000}),
    Check("adiabatic-couette-kn1000", adiabatic_couette, {"knudsen": 1000, "steps": 2000000}),
    Check("radiating-plate", radiating_plate, quick=True),
    Check("radiating-nose-kn0.001", radiating_nose, {"knudsen": 0.001, "steps": 8000}),
    Check("radiating-nose-kn0.05", radiating_nose, {"knudsen": 0.05, "steps": 8000}),
    Check("turning-wall", turning_wall),
]
