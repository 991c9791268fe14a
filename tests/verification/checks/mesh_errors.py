"""Whether the mesh error that a run states covers the true one."""

import math

from tests.harness import cases, exact, outlines
from tests.harness.outlines import flight, write_outline
from tests.harness.program import CASES, run
from tests.verification.checks.bodies import ellipse, only_wall, total
from tests.verification.checks.meshing import cylinder_case, transfer_row
from tests.verification.table import Check, bound, compare

LOADS = {"drag_coefficient": "drag", "heat": "heat"}
FINER = 2.5


def cover_rows(results, truths):
    """A user adds two standard errors to the mesh's, and the truth has its noise too."""
    stated = results.summary["walls"][only_wall(results)]["mesh_error"]
    for (load, word), (truth, more) in zip(LOADS.items(), truths):
        value, noise = total(results, load)
        noise, percent = math.hypot(noise, more), 100 / abs(truth)
        name = f"{word}, with a stated mesh error of {percent * stated[load]:.2f}%"
        yield compare(name, value, truth, None, noise)
        name = f"error of the {word} over the stated one and twice the noise"
        yield bound(name, abs(value - truth) / (stated[load] + 2 * noise), most=1)
    yield transfer_row(results)


def fineness(results):
    return results.summary["mesh"]["stages"][-1]["fineness"]


def solve_finer(folder, case, results, mesh):
    settings = {"initial": results.folder / "checkpoint.h5", "time.tolerance": 0.005}
    if results.summary["particle_steps"] == 0:  # finer cells would bring them in, and their noise
        settings["method.kn_ref"] = 0.2
    fine = run(folder / "fine", {**case, "mesh": mesh}, settings)
    if fine.summary["status"] != "converged":
        raise RuntimeError("the finer mesh did not converge")
    return fine, [total(fine, load) for load in LOADS]


def about_outline(folder, make_case):
    case = make_case(folder)
    results = run(folder, case)
    cells = round(1.1 * FINER**2 * results.summary["cells"])
    mesh = {**case["mesh"], "adapt": False, "cells": cells}
    fine, truths = solve_finer(folder, case, results, mesh)
    yield from cover_rows(results, truths)
    yield bound("times that the truth is finer", fineness(fine) / fineness(results), least=FINER)


def sharp_cone(folder):
    """Of 15 degrees, with its base. It uses up its cells, or the truth would need 124,000."""
    outline = write_outline(folder / "cone.txt", [(0, 0), (1, math.tan(math.radians(15))), (1, 0)])
    case = flight(outline, 0.0003, mach=6, axisymmetric=True, cells=3000)
    return {**case, "gas": {"preset": "nitrogen"}}


def subsonic_sphere(folder):
    """At Re 190 on its diameter, and warmer than the stream."""
    outline = write_outline(folder / "circle.txt", outlines.circle())
    case = flight(outline, 0.002, mach=0.15, axisymmetric=True)
    return {**case, "boundaries": {"body": cases.wall(400)}}


def users_mesh(folder, around=14, first_layer=0.01):
    def mesh(cells, height):
        numbers = ellipse(cells, cells, height, 2.2, 3.8, 3.5)
        return {"file": str(CASES / "cylinder" / "cylinder.geo"), "parameters": numbers}

    case = {
        **flight("", 0.002, time={"stepping": "local", "tolerance": 0.01}),
        "mesh": {**mesh(around, first_layer), "adapt": True},
        "boundaries": {
            "cylinder": cases.wall(273),
            "outer": {"type": "farfield"},
            "centerline": {"type": "symmetry"},
        },
    }
    results = run(folder, case)
    cells = 2 * math.ceil(FINER * fineness(results) * around / 2)
    halvings = len(results.summary["mesh"]["stages"]) - 1  # the most that a wall's cell has had
    _, truths = solve_finer(folder, case, results, mesh(cells, first_layer / 2**halvings / FINER))
    yield from cover_rows(results, truths)


def free_molecular(folder, speed=4):
    case = {
        **flight(write_outline(folder / "circle.txt", outlines.circle()), 1, axisymmetric=True),
        "gas": cases.model_gas(1e6),
        "freestream": {"density": 1, "temperature": 1, "speed": speed},
        "boundaries": {"body": cases.wall(2)},
    }
    drag, heat = exact.free_molecular_loads(speed, 2, 1, sphere=True)
    yield from cover_rows(run(folder, case), [(drag / (speed**2 / 2), 0), (heat, 0)])


CHECKS = [
    Check("mesh-error-cylinder", about_outline, {"make_case": cylinder_case}),
    Check("mesh-error-sharp-cone", about_outline, {"make_case": sharp_cone}),
    Check("mesh-error-subsonic-sphere", about_outline, {"make_case": subsonic_sphere}),
    Check("mesh-error-users-mesh", users_mesh),
    Check("mesh-error-free-molecular", free_molecular),
]
