"""Bodies that are given only as a surface or an outline, with a tolerance of 1%."""

import math
import re

import numpy as np
import yaml

from tests.harness import cases, outlines, surfaces
from tests.harness.outlines import flight, write_outline
from tests.harness.program import CASES, call, run, write_case
from tests.verification.checks import bodies
from tests.verification.checks.bodies import compare_total, only_wall, total
from tests.verification.checks.satellites import traced_satellite
from tests.verification.dsmc import APOLLO, BIN_DEGREES, SPARTA
from tests.verification.table import Check, bound, compare
from viz.results import Results

# By Kn. A surface has too few faces in one bin, and they are noisiest in thin gas.
NOSE_BINS = {10: 5, 0.1: 3, 0.001: 3}


def stl(folder, surface, binary=False):
    folder.mkdir(parents=True, exist_ok=True)
    return surfaces.write_stl(folder / "body.stl", surface, binary)


def transfer_row(results):
    errors = [stage["transfer_error"] for stage in results.summary["mesh"]["stages"][1:]]
    name = "change of mass, momentum or energy in a transfer"
    return bound(name, np.max(errors) if errors else math.inf, most=1e-13)


def course_rows(results):
    summary = results.summary
    met = summary["status"] == "converged" and (summary["mesh"]["change"] or 1) <= 0.01
    yield bound("runs whose last two meshes agree within 1%", met, least=1)
    yield transfer_row(results)


def apollo_case(folder):
    stream = {"speed": 2634, "temperature": 200, "number_density": 1.50225e18}
    return {
        "mesh": {"body": str(stl(folder, surfaces.revolved(outlines.apollo(), 120)))},
        "gas": {"preset": "argon"},
        "freestream": {**stream, "angle_of_attack": 25},
        "boundaries": {"body": cases.wall(500)},
        "time": {"tolerance": 0.01},
    }


def apollo(folder):
    results = run(folder, apollo_case(folder))
    force, noise = total(results, "force")
    for k, axis in enumerate("xy"):
        yield compare(f"force {axis}, N", force[k], APOLLO["force"][k], 0.02, noise[k])
    yield compare_total("heat, W", results, "heat", APOLLO["heat"], 0.04)
    moment, noise = total(results, "moment")
    yield compare("moment about the nose, N m", moment[2], APOLLO["moment"], 0.03, noise[2])
    yield from course_rows(results)


def nose_scatter(results, radius=0.8):
    """Within a sixth of the shield's radius of the axis, where the flux is flat."""
    table = results.wall("body")
    heat = table["heat_flux"][(np.hypot(table["y"], table["z"]) < radius) & (table["x"] < 1)]
    return np.std(heat, ddof=1) / heat.mean()


def apollo_at_70_km(folder):
    stream = {"speed": 7500, "temperature": 219.6, "density": 8.28e-5}
    case = {**apollo_case(folder), "gas": {"preset": "air"}, "freestream": stream}
    case["boundaries"] = {"body": cases.wall(1000)}
    outline = {"body": str(write_outline(folder / "body.txt", outlines.apollo()))}
    turned = run(folder / "turned", {**case, "mesh": {**outline, "axisymmetric": True}})
    results = run(folder, case)
    (heat, noise), (reference, more) = (total(r, "heat") for r in (results, turned))
    name = "heat compared with the axisymmetric run's, W"
    yield compare(name, heat, reference, 0.05, math.hypot(noise, more))
    yield bound("rms scatter of the heat flux about the nose", nose_scatter(results), most=0.05)
    yield from course_rows(results)


def nose_heat(results, knudsen):
    """The mean ch of a sphere's faces within some bins of the nose, and its noise."""
    table = results.wall(only_wall(results))
    angle = np.degrees(np.arctan2(np.hypot(table["y"], table["z"]), -table["x"]))
    weights = table["area"] * (angle < NOSE_BINS[knudsen] * BIN_DEGREES)
    weights /= weights.sum()
    return weights @ table["ch"], np.linalg.norm(weights * table["ch_stderr"])


RESOLVED_SPHERES = {
    10: bodies.ellipse(60, 30, 0.03, 6, 6, 4),
    0.001: bodies.ellipse(90, 110, 2e-4, 1.8, 3, 3),
}


def sphere_reference(folder, knudsen):
    """The drag coefficient and the nose's ch, each with its noise."""
    if knudsen == 0.1:
        dsmc, bins = SPARTA["sphere", knudsen], NOSE_BINS[knudsen]
        rings = -np.diff(np.cos(np.radians(BIN_DEGREES * np.arange(bins + 1))))
        return (dsmc["drag"], 0), (np.average(dsmc["ch"][:bins], weights=rings), 0)
    settings = {
        "mesh.parameters": RESOLVED_SPHERES[knudsen],
        "freestream.knudsen": knudsen,
        "time": {"stepping": "local", "tolerance": 0.003},
    }
    results = run(folder, CASES / "sphere" / "axisymmetric.yaml", settings)
    return total(results, "drag_coefficient"), nose_heat(results, knudsen)


def sphere(folder, knudsen):
    drag, heat = sphere_reference(folder / "turned", knudsen)
    results = run(folder, flight(stl(folder, surfaces.sphere(level=5)), knudsen))
    measured, noise = np.divide(total(results, "drag_coefficient"), math.pi)  # on an area of 1
    yield compare("drag coefficient", measured, drag[0], 0.02, math.hypot(noise, drag[1]))
    measured, noise = nose_heat(results, knudsen)
    name = f"ch within {NOSE_BINS[knudsen] * BIN_DEGREES} degrees of the nose"
    yield compare(name, measured, heat[0], 0.05, math.hypot(noise, heat[1]))
    yield from course_rows(results)


def cubesat(folder):
    case = yaml.safe_load((CASES / "satellite" / "case.yaml").read_text())
    case.update(
        mesh={"body": str(stl(folder, surfaces.cubesat()))},
        boundaries={"body": case["boundaries"]["satellite"]},
        time={"tolerance": 0.01},
    )
    results = run(folder, case)
    way, traced, _ = traced_satellite()
    force, noise = 1e6 * np.array(total(results, "force"))
    yield compare("drag, uN", way @ force, 1e6 * way @ traced, 0.01, abs(way) @ noise)
    yield from course_rows(results)


CLEAN = {
    "capsule": surfaces.capsule(),
    "cone": surfaces.cone(),
    "torus": surfaces.torus(),
    "sphere": surfaces.sphere(),
    "two boxes": surfaces.box() | surfaces.box((0.6, 0.7, 0.2), (2, 1.3, 0.6), "boom"),
}


def dirty_surfaces(folder, seeds=range(5301, 5321)):
    """Without collisions, so that a coarse mesh is enough. Every other file is binary."""

    def case_of(place, surface, tolerance, binary=False):
        case = flight(stl(place, surface, binary), 1e4, 2, {"tolerance": tolerance})
        case["mesh"].update(adapt=False, cells=2000)
        case["freestream"].update(angle_of_attack=25, sideslip=10)
        return case

    references, ran, placed = {}, 0, 0
    for seed in seeds:
        name, place = list(CLEAN)[seed % len(CLEAN)], folder / str(seed)
        if name not in references:
            references[name] = run(folder / name, case_of(folder / name, CLEAN[name], 0.006))
        case = case_of(place, surfaces.dirty(CLEAN[name], seed), 0.01, seed % 2)
        done = call("run", write_case(place, case), "--output", place / "out")
        if done.returncode != 0:
            placed += done.returncode == 2 and bool(re.search(r"\(\S+, \S+, \S+\)", done.stderr))
            continue
        ran += 1
        rows = []
        for load in ("drag_coefficient", "lift_coefficient", "heat"):
            words = load.removesuffix("_coefficient")
            (ours, noise), (clean, more) = (
                total(results, load) for results in (Results(place / "out"), references[name])
            )
            size = total(references[name], "drag_coefficient")[0] if words == "lift" else None
            quantity = f"{name} {seed}, worst load ({words})"
            rows.append(compare(quantity, ours, clean, 0.02, math.hypot(noise, more), size))
        yield max(rows, key=lambda row: abs(row.error))
    yield bound("surfaces that run", ran, least=math.ceil(0.85 * len(seeds)))
    yield bound("those that run, or are refused with a place", ran + placed, least=len(seeds))


def cylinder_case(folder):
    return flight(write_outline(folder / "circle.txt", outlines.circle()), 0.01, mirror="y")


def interpolated(results, samples=10):
    """As bodies.binned() gives them, for faces that are about as long as a bin."""
    table = results.wall("body")
    angle = np.arctan2(table["y"], -table["x"])
    table["cf"] *= np.sign(table["shear_x"] * np.sin(angle) + table["shear_y"] * np.cos(angle))
    order = np.argsort(angle)
    places = (np.arange(len(bodies.ANGLES) * samples) + 0.5) * BIN_DEGREES / samples

    def means(name):
        values = np.interp(places, np.degrees(angle[order]), table[name][order])
        return values.reshape(-1, samples).mean(axis=1)

    return {name: (means(name), means(f"{name}_stderr")) for name in ("cp", "cf", "ch")}


def cylinder(folder):
    results = run(folder, cylinder_case(folder))
    yield from bodies.cylinder_beside_dsmc(folder, results, interpolated(results), 0.01)
    yield from course_rows(results)


CHECKS = [
    Check("body-cylinder-kn0.01", cylinder),
    Check("body-apollo", apollo),
    Check("body-apollo-70km", apollo_at_70_km),
    *(Check(f"body-sphere-kn{kn}", sphere, {"knudsen": kn}) for kn in (10, 0.1, 0.001)),
    Check("body-cubesat", cubesat),
    Check("body-dirty-surfaces", dirty_surfaces),
]
