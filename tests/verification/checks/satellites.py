"""All six loads on bodies without collisions, turned in pitch and yaw."""

import numpy as np

from tests.harness import cases, free_molecular
from tests.harness.program import CASES, GEOMETRY, run
from tests.verification.table import Check, compare

AXES = "xyz"


def six_components(folder, depth, up, steps, speed=6, attack=35, sideslip=25, wall=0.5):
    sides, center, accommodation = np.array([depth, 0.6, 0.8]), np.array([0.4, -0.9, 1.1]), 0.6
    stream = {"density": 1, "temperature": 1, "speed": speed}
    case = {
        "mesh": {"file": str(GEOMETRY / "block.geo"), "parameters": {"lx": depth}},
        "gas": cases.model_gas(1e6),
        "freestream": {**stream, "angle_of_attack": attack, "sideslip": sideslip},
        "reference": {"length": 2, "area": 0.5, "moment_center": center.tolist(), "up": up},
        "boundaries": {
            "body": cases.wall(wall, accommodation=accommodation),
            "outer": {"type": "farfield"},
        },
        "time": {"stepping": "local", "steps": steps, "average_from": 200},
    }
    loads = run(folder, case).summary["walls"]["body"]
    errors = loads["stderr"]
    # The rows are the ways of drag, lift and side force; the columns x, up and the third axis.
    a, b = np.radians([attack, sideslip])
    ways = np.array(
        [
            [np.cos(a) * np.cos(b), np.sin(a) * np.cos(b), np.sin(b)],
            [-np.sin(a), np.cos(a), 0],
            [-np.cos(a) * np.sin(b), -np.sin(a) * np.sin(b), np.cos(b)],
        ]
    )[:, [0, 1, 2] if up == "y" else [0, 2, 1]]
    force, moment = free_molecular.box_loads(speed * ways[0], sides, center, wall, accommodation)
    for name, exact in (("force", force), ("moment", moment)):
        for k, axis in enumerate(AXES):
            yield compare(f"{name} {axis}", loads[name][k], exact[k], 0.01, errors[name][k])
    unit = speed**2 / 2 * 0.5
    nose_up = -moment[2] if up == "y" else moment[1]
    coefficients = zip(
        ("drag", "lift", "side", "moment"), [*ways @ force / unit, nose_up / (2 * unit)]
    )
    for name, exact in coefficients:
        key, size = (
            f"{name}_coefficient",
            ways[0] @ force / unit if name in ("lift", "side") else None,
        )
        quantity = f"{name} coefficient{', of the drag' if size else ''}"
        yield compare(quantity, loads[key], exact, 0.01, errors[key], size)


def traced_satellite(density=1.916e-11, temperature=976.0, gas_constant=469.0):
    """The stream's direction, and the force and moment of the shipped case by test particles."""
    a, b = np.radians([-20, 10])
    way = np.array([np.cos(a) * np.cos(b), np.sin(a) * np.cos(b), np.sin(b)])
    boxes = np.array(
        [[[0, -0.05, -0.05], [0.34, 0.05, 0.05]], [[0, 0.048, 0.05], [0.34, 0.05, 0.25]]]
    )
    theta = gas_constant * temperature
    traced = free_molecular.traced_loads(
        boxes, 7730 / theta**0.5 * way, [0.17, 0, 0], 300 / temperature, 0.9, 0.9, 2000000
    )
    return way, *(density * theta * load for load in traced)


def satellite(folder):
    """The shipped case. Each component is judged by the size of its vector."""
    loads = run(folder, CASES / "satellite" / "case.yaml").summary["walls"]["satellite"]
    _, *traced = traced_satellite()
    for name, unit, exact in zip(("force", "moment"), ("uN", "uN m"), traced):
        exact, ours, noise = 1e6 * np.array([exact, loads[name], loads["stderr"][name]])
        for k, axis in enumerate(AXES):
            yield compare(
                f"{name} {axis}, {unit}", ours[k], exact[k], 0.015, noise[k], np.linalg.norm(exact)
            )


CHECKS = [
    Check(f"six-loads-{body}-{up}-up", six_components, {"depth": depth, "up": up, "steps": 6000})
    for body, depth in (("plate", 0), ("box", 1))
    for up in "yz"
] + [Check("satellite", satellite)]
