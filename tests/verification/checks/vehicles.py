"""Bodies on meshes as users make them: thin cells on the axis, unfitted shocks, tetrahedra."""

import math

import numpy as np

from tests.harness import cases, meshes
from tests.harness.program import CASES, GEOMETRY, run
from tests.verification.checks.bodies import compare_total, total
from tests.verification.table import Check, bound, compare
from viz.plots import Curve, plot_curves

FARFIELD, OUTFLOW, AXIS = ({"type": kind} for kind in ("farfield", "outflow", "axis"))


def revolved(name, **parameters):
    return {"file": str(GEOMETRY / name), "parameters": parameters, "axisymmetric": True}


def double_cone(folder, speed=2073, temperature=42.6, steps=30000):
    """CUBRC's run 7. The cells on the axis ahead of the tip must change nothing."""
    runs = []
    for name, axis in (("ahead", {"axis": AXIS}), ("tip", {})):
        case = {
            "mesh": revolved("double_cone.geo", ahead=len(axis)),
            "gas": {"preset": "nitrogen"},
            "freestream": {"speed": speed, "temperature": temperature, "density": 1.757e-4},
            "reference": {"length": 0.09208, "area": 0.0538},
            "boundaries": {"cone": cases.wall(297), "outer": FARFIELD, "exit": OUTFLOW, **axis},
            "time": {"stepping": "local", "steps": steps, "average_from": 2 * steps // 3},
        }
        runs.append(run(folder / name, case))
    (drag, noise), (reference, more) = (total(r, "drag_coefficient") for r in runs)
    noise = math.hypot(noise, more)
    name = "drag compared with the mesh that starts at the tip"
    yield compare(name, drag, reference, 0.01, noise)
    hottest = np.max([results.mean()["temperature"].max() for results in runs])
    stagnation = temperature + speed**2 / (7 * cases.NITROGEN_R)
    yield bound("mean temperature over the total temperature", hottest / stagnation, most=1.3)


def apollo(folder, steps=100000):
    """At 70 km. The first five faces span a tenth of the nose radius, where the flux is flat."""
    case = {
        "mesh": revolved("apollo.geo"),
        "gas": {"preset": "air"},
        "freestream": {"speed": 7500, "temperature": 219.6, "density": 8.28e-5},
        "reference": {"length": 3.912, "area": 12.02},
        "boundaries": {"capsule": cases.wall(1000), "axis": AXIS, "outer": FARFIELD},
        "time": {"stepping": "local", "tolerance": 0.01, "steps": steps},
    }
    results = run(folder, case)
    yield bound("runs that converge", results.summary["status"] == "converged", least=1)
    table = results.wall("capsule")
    faces = np.argsort(table["x"])[[0, 4]]
    noise = np.linalg.norm(table["heat_flux_stderr"][faces])
    name = "heat flux at the axis compared with the fifth face's"
    yield compare(name, *table["heat_flux"][faces], 0.03, noise)


def satellite(gas_constant=519.7, speed=7700, temperature=940, wall=300):
    gas = {"gas_constant": gas_constant, "internal_dof": 0, "omega": 0.75, "prandtl": 2 / 3}
    stream = {"speed": speed, "temperature": temperature, "density": 6.07e-11}
    return {
        "mesh": {"file": str(CASES / "satellite" / "cubesat.geo")},
        "gas": {**gas, "viscosity": 2e-5, "viscosity_temperature": 273},
        "freestream": {**stream, "angle_of_attack": -20},
        "reference": {"length": 0.34, "area": 0.01},
        "boundaries": {"satellite": cases.wall(wall), "outer": FARFIELD},
    }


def cubesat(folder, gas_constant=519.7, speed=7700, temperature=940, wall=300, steps=20000):
    """In atomic oxygen, without collisions."""
    time = {"stepping": "local", "tolerance": 0.006, "steps": steps}
    results = run(folder, {**satellite(gas_constant, speed, temperature, wall), "time": time})
    summary, mean = results.summary, results.mean()
    fraction = summary["repairs"] / (summary["cells"] * summary["steps"])
    yield bound("repairs for each cell and step", fraction, most=1e-4)
    # By test-particle Monte Carlo, with shadowing and repeated reflection.
    yield compare_total("drag coefficient", results, "drag_coefficient", 9.637, 0.01)

    def mixed(gap):
        """The hottest mixture of two streams whose velocities are this far apart: half of each."""
        return temperature + gap**2 / (12 * gas_constant)

    # Seen from afar, a wall emits a beam with Maxwell's speeds. Their mean is the most that its gas
    # can drift, and their spread alone is the least temperature.
    drift = math.sqrt(8 * gas_constant * wall / math.pi)
    coldest = wall * (1 - 8 / (3 * math.pi))
    sampled = mean["particle_count"] * summary["averaged_steps"] >= 1000
    yield bound("fraction of cells that held 1,000 particles in all", sampled.mean(), least=0.9)
    hottest = 1.1 * mixed(speed + drift)  # the body's shadow picks the stream's stray molecules
    values = mean["temperature"][sampled]
    yield bound("mean temperature of those, K", values.max(initial=0), most=hottest)
    yield bound("mean temperature of any cell, K", mean["temperature"].min(), least=coldest)
    # A few particles may each be three deviations from their mean.
    spreads = math.sqrt(gas_constant * temperature) + math.sqrt(gas_constant * wall)
    hottest = mixed(speed + 3 * spreads)
    yield bound("mean temperature of any cell, K", mean["temperature"].max(), most=hottest)


def prism_layers(folder, steps=12000):
    """A cold sphere at Mach 8 and Re 33,000, whose shock lies in tetrahedra."""
    layers = meshes.write_layered_nose(folder / "nose.msh", 4e-4 * 1.19 ** np.arange(20))
    layouts = {
        "prisms": (layers, {"mirrors": {"type": "symmetry"}}),
        "axisymmetric": (revolved("nose.geo"), {"axis": AXIS}),
    }
    faces, noses = {}, {}
    for name, (mesh, sides) in layouts.items():
        case = {
            "mesh": mesh,
            "gas": {"preset": "argon"},
            "freestream": {"mach": 8, "temperature": 200, "knudsen": 0.0003},
            "boundaries": {"sphere": cases.wall(300), "outer": FARFIELD, "exit": OUTFLOW, **sides},
            "time": {"stepping": "local", "steps": steps, "average_from": 5 * steps // 6},
        }
        table = run(folder / name, case).wall("sphere")
        angle = np.degrees(np.arctan2(np.hypot(table["y"], table["z"]), -table["x"]))
        faces[name] = np.sort(angle), table["heat_flux"][np.argsort(angle)]
        noses[name] = np.average(table["heat_flux"], weights=table["area"] * (angle < 12))
    angle, heat = faces["prisms"]
    smooth = np.polynomial.Polynomial.fit(angle**2, heat, 4)(angle**2)  # even about the nose
    scatter = np.std(heat - smooth) / smooth.max()
    yield compare("rms scatter of the heat flux, over its peak", scatter, 0, 0.05, size=1)
    yield compare("heat flux within 12 degrees of the nose, W/m2", *noses.values(), 0.1)
    curves = [
        Curve("prisms and tetrahedra", angle, heat),
        Curve("axisymmetric", *faces["axisymmetric"], reference=True),
    ]
    path = folder.parent / f"{folder.name}.png"
    plot_curves(path, "Sphere, Mach 8", "degrees from the nose", {"heat flux, W/m2": curves})


CHECKS = [
    Check("double-cone", double_cone),
    Check("apollo-70km", apollo),
    Check("cubesat", cubesat),
    Check("sphere-prism-layers", prism_layers),
]
