"""Ducts drawn at random, with every kind of vessel and wall, held to what any such flow obeys."""

import math

import numpy as np

from tests.harness import cases, meshes
from tests.harness.program import run
from tests.verification.table import Check, bound


def draw_wall(random, temperature):
    kernel = {
        "normal_energy": random.uniform(0.1, 1),
        "tangential_momentum": random.uniform(0.1, 1),
    }
    heating = [temperature, "adiabatic", f"1 + {temperature - 1} * x"][random.integers(3)]
    return cases.wall(heating, **[{}, {"accommodation": 0.7}, {"cll": kernel}][random.integers(3)])


def draw_duct(random, folder):
    """The case, its greatest given temperature, and the most mass that can enter it."""
    shape = str(random.choice(meshes.PLANAR * 3 + meshes.SOLID))
    planar, height = shape in meshes.PLANAR, float(random.choice([1, 0.2, 0.05]))
    axisymmetric = planar and bool(random.integers(2))
    mesh = meshes.write_box(folder / "box.msh", shape, 7 if planar else 3, 0.12, height)
    area = math.pi * height**2 if axisymmetric else height
    knudsen, back = 10 ** random.uniform(-5, 2), 10 ** -(10 ** random.uniform(-2, 0.7))
    warm, dof = math.exp(random.uniform(-1, 1)), int(random.choice([0, 2, 3]))
    sides = {side: draw_wall(random, warm) for side in meshes.sides_of(shape)}
    sides["right"] = [{"type": "vacuum"}, cases.outlet(back), cases.reservoir(back, warm)][
        random.integers(3)
    ]
    gamma = (dof + 5) / (dof + 3)
    most = area * math.sqrt(gamma * (2 / (gamma + 1)) ** ((gamma + 1) / (gamma - 1)))
    sides["left"] = (
        cases.reservoir() if random.integers(2) else cases.inlet(most * random.uniform(0.01, 0.5))
    )
    if axisymmetric:
        sides["bottom"] = {"type": "axis"}
    case = {
        "mesh": {**mesh, "axisymmetric": axisymmetric},
        "gas": cases.model_gas(cases.viscosity_for(knudsen * height, 0.75), 0.7, 0.75, dof),
        "initial": [None, "empty", cases.at_rest()][random.integers(3)],
        "boundaries": sides,
        "method": {"particles_per_cell": 50},
        "time": {
            "stepping": str(random.choice(["local", "global"])),
            "steps": 3000,
            "average_from": 2000,
        },
    }
    return case, max(1, warm), most


def generated_ducts(folder, seed, count=30):
    repairs, heating, excess, misses = [], [], [], []
    for index in range(count):
        (folder / str(index)).mkdir(parents=True, exist_ok=True)
        case, hottest, most = draw_duct(np.random.default_rng([seed, index]), folder / str(index))
        results = run(folder / str(index), case)
        summary, mean = results.summary, results.mean()
        repairs.append(summary["repairs"] / (summary["cells"] * summary["steps"]))
        heating.append(mean["temperature"].max() / hottest)
        flow = summary["boundaries"]["left"]
        entering, noise = -flow["mass_flow"], 4 * flow["stderr"]["mass_flow"]
        excess.append((entering - noise) / most)
        stated = case["boundaries"]["left"].get("mass_flow")
        misses.append((abs(entering - stated) - noise) / stated if stated else 0)
    for name, values, most in (
        ("repairs for each cell and step", repairs, 1e-3),
        # A wall that accommodates unevenly sorts the molecules, as does effusion, by up to 4/3.
        ("temperature over the greatest given", heating, 4 / 3),
        ("inflow over the choked one", excess, 1.001),
        ("an inlet's miss beyond its noise", misses, 0.01),
    ):
        yield bound(f"{name}, worst duct ({np.argmax(values)})", max(values), most=most)


CHECKS = [Check(f"generated-ducts-{seed}", generated_ducts, {"seed": seed}) for seed in (1, 2, 3)]
