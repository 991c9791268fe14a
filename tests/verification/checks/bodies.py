"""Cylinders and spheres in a hypersonic stream, compared with DSMC and the free-molecular limit."""

import math

import numpy as np

from tests.harness import cases, exact
from tests.harness.program import CASES, run
from tests.verification.dsmc import BIN_DEGREES, SPARTA
from tests.verification.published import LOFTHOUSE
from tests.verification.table import Check, bound, compare
from viz.plots import Curve, plot_curves

CYLINDER, SPHERE = CASES / "cylinder", CASES / "sphere"
ANGLES = np.arange(BIN_DEGREES / 2, 180, BIN_DEGREES)


def only_wall(results):
    (name,) = results.summary["walls"]
    return name


def total(results, name):
    wall = results.summary["walls"][only_wall(results)]
    return wall[name], wall["stderr"][name]


def binned(results, edges=np.arange(0, 181, BIN_DEGREES)):
    """Columns of the wall table as means over angles from the nose, each with its noise."""
    table = results.wall(only_wall(results))
    radius = np.hypot(table["y"], table["z"]) if only_wall(results) == "sphere" else table["y"]
    angle = np.arctan2(radius, -table["x"])
    # cf along the surface and away from the nose, so that it keeps its sign in the wake.
    outward = table["shear_y"] * table["y"] / radius
    if only_wall(results) == "sphere":
        outward += table["shear_z"] * table["z"] / radius
    along = table["shear_x"] * np.sin(angle) + outward * np.cos(angle)
    table["cf"] *= along / np.sqrt(sum(table[f"shear_{axis}"] ** 2 for axis in "xyz") + 1e-300)
    inside = (np.degrees(angle) >= edges[:-1, None]) & (np.degrees(angle) < edges[1:, None])
    weights = inside * table["area"]
    weights /= weights.sum(axis=1, keepdims=True)
    return {
        name: (weights @ table[name], np.sqrt(weights**2 @ table[f"{name}_stderr"] ** 2))
        for name in ("cp", "cf", "ch", "heat_flux")
    }


def plot_wall(folder, title, ours, reference):
    panels = {
        name: [
            Curve("augkwp", ANGLES, ours[name][0]),
            Curve("SPARTA", ANGLES, reference[name], reference=True),
        ]
        for name in ("cp", "cf", "ch")
    }
    plot_curves(folder.parent / f"{folder.name}.png", title, "degrees from the nose", panels)


def compare_total(quantity, results, name, reference, tolerance):
    measured, noise = total(results, name)
    return compare(quantity, measured, reference, tolerance, noise)


def cylinder_beside_dsmc(folder, results, ours, knudsen):
    reference = SPARTA["cylinder", knudsen]
    yield compare_total("drag coefficient", results, "drag_coefficient", reference["drag"], 0.02)
    tolerances = {"cp": 0.03, "cf": 0.05, "ch": 0.08 if knudsen == 0.01 else 0.05}
    yield compare(
        "nose ch", ours["ch"][0][0], reference["ch"][0], tolerances["ch"], ours["ch"][1][0]
    )
    for name, tolerance in tolerances.items():
        values, noise = ours[name]
        worst = np.argmax(np.abs(values - reference[name]))
        yield compare(
            f"{name}, worst bin ({ANGLES[worst]:.0f} degrees)",
            values[worst],
            reference[name][worst],
            tolerance,
            noise[worst],
            size=max(reference[name]),
        )
    plot_wall(folder, f"Cylinder, Mach 5, Kn {knudsen}", ours, reference)


def cylinder(folder, knudsen):
    longer = {0.1: {"time.steps": 14500}, 0.01: {"time.steps": 28000}}.get(knudsen, {})
    results = run(folder, CYLINDER / f"kn{knudsen}.yaml", longer)
    yield from cylinder_beside_dsmc(folder, results, binned(results), knudsen)
    if knudsen == 0.01:
        yield from beside_ugkwp(folder, results)
        yield particles_beside_kn_l(folder, results, knudsen, {"time.steps": 7500})


def sphere(folder, case):
    longer = {"time.steps": 30000} if case == "axisymmetric.yaml" else {}  # for the axis's ring
    results = run(folder, SPHERE / case, longer)
    reference, ours = SPARTA["sphere", 0.1], binned(results)
    yield compare_total("drag coefficient", results, "drag_coefficient", reference["drag"], 0.02)
    yield compare("nose ch", ours["ch"][0][0], reference["ch"][0], 0.05, ours["ch"][1][0])
    plot_wall(folder, f"Sphere, Mach 5, Kn 0.1, {case}", ours, reference)
    if case == "axisymmetric.yaml":
        yield from smooth_at_axis(results)


def smooth_at_axis(results):
    """The ring on the axis compared with an even parabola through the next five."""

    def kink(quantity, radius, values, noise):
        fit = np.polyfit(radius[1:6] ** 2, values[1:6], 1)
        return compare(quantity, values[0], np.polyval(fit, radius[0] ** 2), 0.03, noise)

    table, mean = results.wall("cylinder"), results.mean()
    rings = np.argsort(table["x"])
    noise = table["ch_stderr"][rings[0]]
    yield kink(
        "ch on the axis, compared with its neighbours", table["y"][rings], table["ch"][rings], noise
    )
    x, y, _ = mean.centers.T
    angle = np.arctan2(y, -x)
    ring = np.floor(angle / angle.min() / 2).astype(int)
    layer = np.hypot(x, y) < 1.3  # the shock layer
    density = np.array([mean["density"][layer & (ring == k)].mean() for k in range(6)])
    yield kink("density on the axis, compared with its neighbours", np.arange(6) + 0.5, density, 0)


def lofthouse(folder, knudsen, mesh, time):
    number_density, drag, peak = LOFTHOUSE[knudsen]
    mass, diameter, omega = 66.3e-27, 3.595e-10, 0.734
    viscosity = 15 * math.sqrt(math.pi * mass * 1.380649e-23 * 1000)
    viscosity /= 2 * math.pi * diameter**2 * (5 - 2 * omega) * (7 - 2 * omega)
    case = {
        "mesh": {"file": str(CYLINDER / "cylinder.geo"), "parameters": mesh, "scale": 0.1524},
        "gas": {
            "preset": "argon",
            "viscosity": viscosity,
            "viscosity_temperature": 1000,
            "omega": omega,
        },
        "freestream": {"speed": 2624, "temperature": 200, "number_density": number_density},
        "boundaries": {
            "cylinder": {"type": "wall", "temperature": 500},
            "outer": {"type": "farfield"},
            "centerline": {"type": "symmetry"},
        },
        "time": {"stepping": "local", **time},
    }
    results = run(folder, case)
    force, noise = total(results, "force")
    yield compare("drag, N/m", 2 * force[0], drag, 0.03, 2 * noise[0])
    heat, noise = binned(results)["heat_flux"]
    yield compare("peak heat flux, W/m2", heat[0], peak, 0.05, noise[0])


def free_molecular(folder, body, accommodation, speed=5 * math.sqrt(5 / 3)):
    """The body is convex, so the far field can lie close."""
    if body == "sphere":
        mesh = {"file": str(SPHERE / "sphere.geo")}
        mesh["parameters"] = {"across": 8, "outward": 3, "first_layer": 0.1, "far": 1.4}
        planes = ("plane_y", "plane_z")
    else:
        mesh = {"file": str(CYLINDER / "cylinder.geo")}
        mesh["parameters"] = {"around": 60, "outward": 10, "first_layer": 0.05}
        mesh["parameters"].update(upstream=2, downstream=2, height=2)
        planes = ("centerline",)
    case = {
        "mesh": mesh,
        "gas": cases.model_gas(cases.viscosity_for(1e6, 0.5)),
        "freestream": {"density": 1, "temperature": 1, "speed": speed},
        "boundaries": {
            body: cases.wall(2, accommodation=accommodation),
            "outer": {"type": "farfield"},
            **{plane: {"type": "symmetry"} for plane in planes},
        },
        "time": {"steps": 1500 if body == "sphere" else 4000, "average_from": 500},
    }
    results, fraction = run(folder, case), 0.25 if body == "sphere" else 1
    drag, heat = exact.free_molecular_loads(speed, 2, accommodation, body == "sphere")
    diffuse_heat = exact.free_molecular_loads(speed, 2, 1, body == "sphere")[1]
    force, noise = total(results, "force")
    yield compare("drag", force[0], fraction * drag, 0.01, noise[0])
    measured, noise = total(results, "heat")
    yield compare("heat", measured, fraction * heat, 0.01, noise, size=fraction * diffuse_heat)


def cell_shapes(folder):
    base = {
        "mesh.parameters.around": 40,
        "mesh.parameters.outward": 40,
        "mesh.parameters.first_layer": 0.01,
    }
    triangles = {"mesh.parameters.triangles": 1, "time.steps": 5500, "time.average_from": 2800}
    extruded = {"mesh.parameters.depth": 1, "boundaries.sides": "{type: symmetry}"}
    variants = {
        "quadrilaterals": {},
        "triangles": triangles,
        "hexahedra": extruded,
        "prisms": {**triangles, **extruded},
    }
    drags = {
        name: total(
            run(folder / name, CYLINDER / "kn0.1.yaml", {**base, **more}), "drag_coefficient"
        )
        for name, more in variants.items()
    }
    reference, its_noise = drags.pop("quadrilaterals")
    for name, (drag, noise) in drags.items():
        yield compare(f"drag on {name}", drag, reference, 0.01, math.hypot(noise, its_noise))


def beside_ugkwp(folder, ours):
    longer = {"method.criterion": "ugkwp", "time.steps": 120000}  # it is noisier
    theirs = run(folder / "ugkwp", CYLINDER / "kn0.01.yaml", longer)
    (drag, noise), (reference, more) = (total(r, "drag_coefficient") for r in (ours, theirs))
    yield compare("drag compared with `ugkwp`", drag, reference, 0.01, math.hypot(noise, more))
    (heat, noise), (reference, more) = (binned(r)["ch"] for r in (ours, theirs))
    yield compare(
        "nose ch compared with `ugkwp`", heat[0], reference[0], 0.03, math.hypot(noise[0], more[0])
    )


def particles_beside_kn_l(folder, ours, knudsen, settings=None):
    case = CYLINDER / f"kn{knudsen}.yaml"
    theirs = run(folder / "kn_l", case, {"method.criterion": "kn_l", **(settings or {})})
    counts = [results.mean()["particle_count"].sum() for results in (ours, theirs)]
    return bound("particles over those of `kn_l`", counts[0] / counts[1], most=1.2)


def shear_study(folder):
    """Whether the gap in cf at Kn 0.01 is of the mesh, the steps, the switch or the model."""
    finer = {"around": 90, "outward": 100, "first_layer": 0.0005}
    variants = {
        "a finer mesh": {
            **{f"mesh.parameters.{k}": v for k, v in finer.items()},
            "time.steps": 15000,
            "time.average_from": 12000,
        },
        "half the time step": {"method.cfl": 0.4, "time.steps": 18000, "time.average_from": 14000},
        "twice the particles": {"method.particles_per_cell": 200, "time.steps": 9000},
        "`ugkwp` with fast-particle relaxation": {
            "method.criterion": "ugkwp",
            "method.fast_particle_relaxation": True,
            "time.steps": 12000,
        },
    }
    peak = slice(3, 10)
    reference = np.mean(SPARTA["cylinder", 0.01]["cf"][peak])
    for index, (name, settings) in enumerate({"the shipped case": {}, **variants}.items()):
        cf, noise = binned(run(folder / str(index), CYLINDER / "kn0.01.yaml", settings))["cf"]
        yield compare(
            f"mean cf from 18 to 60 degrees, {name}",
            cf[peak].mean(),
            reference,
            None,
            noise[peak].mean(),
        )


def near_continuum(folder):
    results = run(folder, CYLINDER / "kn0.001.yaml")
    cp, noise = binned(results, np.array([0, 3]))["cp"]
    yield compare("nose cp (Rayleigh)", cp[0], exact.pitot_coefficient(5), 0.02, noise[0])
    yield particles_beside_kn_l(folder, results, 0.001)


def ellipse(around, outward, first_layer, upstream, height, downstream):
    return dict(locals())


CHECKS = [
    *(
        Check(
            f"free-molecular-{body}-{name}",
            free_molecular,
            {"body": body, "accommodation": accommodation},
            quick=(body, name) in (("cylinder", "diffuse"), ("sphere", "specular")),
        )
        for body in ("cylinder", "sphere")
        for name, accommodation in (("diffuse", 1), ("specular", 0))
    ),
    *(Check(f"cylinder-kn{knudsen}", cylinder, {"knudsen": knudsen}) for knudsen in (1, 0.1, 0.01)),
    *(
        Check(
            f"mach10-kn{knudsen}",
            lofthouse,
            {"knudsen": knudsen, "mesh": mesh, "time": {"steps": steps, "average_from": settled}},
        )
        for knudsen, mesh, settled, steps in (
            (0.25, ellipse(60, 50, 0.01, 9, 10, 6), 1500, 3000),
            (0.05, ellipse(60, 50, 0.005, 4, 5, 4), 2000, 4000),
            (0.01, ellipse(60, 60, 0.002, 2.3, 3.6, 3), 4000, 7000),
        )
    ),
    Check("cylinder-kn0.01-shear", shear_study),
    Check("sphere-axisymmetric", sphere, {"case": "axisymmetric.yaml"}),
    Check("sphere-3d", sphere, {"case": "sphere.yaml"}),
    Check("cell-shapes", cell_shapes),
    Check("cylinder-kn0.001", near_continuum),
]
