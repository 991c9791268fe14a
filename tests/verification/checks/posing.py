"""The answer does not depend on how a case is posed: local or global steps, half or whole."""

import math

import numpy as np

from tests.harness import cases
from tests.harness.program import GEOMETRY, run
from tests.verification.checks.plates import heat_of, opposed
from tests.verification.table import Check, bound, compare


def cold_plate(folder, stepping, cold=30, hot=3000, density=1e-11, steps=800000):
    """Without collisions each plate emits the same mass flux, which carries 2 R T."""
    case = {
        "mesh": cases.box(nx=1, ny=20),
        "gas": {"preset": "argon"},
        "initial": cases.at_rest(density, 300),
        "boundaries": {
            "bottom": cases.wall(cold),
            "top": cases.wall(hot),
            **cases.periodic(("left", "right")),
        },
        "time": {"stepping": stepping, "steps": steps, "average_from": 20000},
        "output": {"history_every": 1000},
    }
    heat, noise = opposed(run(folder, case), heat_of, 1)
    mass_flux = density * math.sqrt(2 * cases.ARGON_R / math.pi) / (cold**-0.5 + hot**-0.5)
    exact = 2 * cases.ARGON_R * (hot - cold) * mass_flux
    yield compare("heat flux, W/m2", heat, exact, 0.01, noise)


def half_and_whole(folder, steps=1500):
    """Without leaps the two agree at every step, so the flow need not be steady."""
    tables, flights = [], 0
    for whole, mirror in ((0, {"mirror": {"type": "symmetry"}}), (1, {})):
        case = {
            "mesh": {"file": str(GEOMETRY / "ring.geo"), "parameters": {"whole": whole}},
            "gas": {"preset": "argon"},
            "freestream": {"mach": 5, "temperature": 273, "knudsen": 0.001},
            "boundaries": {"cylinder": cases.wall(273), "outer": {"type": "farfield"}, **mirror},
            # A start at full speed would leave a void behind the body, and so particles.
            "initial": {"temperature": 273, "knudsen": 0.001},
            "method": {"kn_ref": 0.2, "c": 1e6, "accelerator": False},
            "time": {"stepping": "local", "steps": steps, "average_from": 3 * steps // 4},
        }
        results = run(folder / ("whole" if whole else "half"), case)
        flights += results.summary["particle_steps"]
        table = results.wall("cylinder")
        # Clockwise on the upper half, and its mirror image on the lower.
        along = table["shear_x"] * table["y"] - table["shear_y"] * table["x"]
        tables.append({**table, "shear": along * np.sign(table["y"])})
    half, whole = tables
    twins = np.abs(whole["x"][:, None] - half["x"]).argmin(axis=1)
    for name in ("pressure", "shear", "heat_flux"):
        ours, theirs = half[name][twins], whole[name]
        worst = np.argmax(np.abs(ours - theirs))
        quantity = f"{name.replace('_', ' ')}, worst face"
        yield compare(quantity, ours[worst], theirs[worst], 0.001, size=np.abs(theirs).max())
    yield bound("particle-steps", flights, most=0)


CHECKS = [
    *(Check(f"cold-plate-{s}-steps", cold_plate, {"stepping": s}) for s in ("local", "global")),
    Check("half-and-whole-cylinder", half_and_whole, quick=True),
]
