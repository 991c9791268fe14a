"""Gas at rest in a closed vessel, on every cell shape."""

import numpy as np

from tests.harness import cases, meshes
from tests.harness.program import run
from tests.verification.table import Check, compare


def vessel(folder, shape, knudsen, axisymmetric=False, steps=24000):
    planar = shape in meshes.PLANAR
    cells = 6 if planar else 3 if shape in ("prism", "hexahedron") else 2
    mesh = meshes.write_box(folder / "box.msh", shape, cells, jitter=0.12)
    boundaries = {side: cases.wall() for side in meshes.sides_of(shape)}
    if axisymmetric:
        boundaries["bottom"] = {"type": "axis"}
    case = {
        "mesh": {**mesh, "axisymmetric": axisymmetric},
        "gas": cases.model_gas(cases.viscosity_for(knudsen, 0.5), prandtl=2 / 3),
        "initial": cases.at_rest(),
        "boundaries": boundaries,
        "time": {"steps": steps, "average_from": steps // 12},
    }
    results = run(folder, case)
    pressures = []
    for name, boundary in boundaries.items():
        if boundary["type"] == "wall":
            table = results.wall(name)
            weights = table["area"] / table["area"].sum()
            noise = np.linalg.norm(weights * table["pressure_stderr"])
            pressures.append((weights @ table["pressure"], noise))
    pressure, noise = max(pressures, key=lambda pair: abs(pair[0] - 1))
    yield compare("pressure, worst wall", pressure, 1, 0.01, noise)
    energy = results.history()["energy"]
    quarters = [part.mean() for part in np.array_split(energy, 4)]
    noise = np.std([part.mean() for part in np.array_split(energy, 16)], ddof=1) / 2**0.5
    yield compare("energy, last quarter over first", quarters[-1], quarters[0], 0.01, noise)
    if axisymmetric:
        mean = results.mean()
        on_axis = np.array([(corners[:, 1] == 0).any() for corners in mean.corners])
        density = np.average(mean["density"][on_axis], weights=mean["volume"][on_axis])
        yield compare("density on the axis", density, 1, 0.01)


LAYOUTS = [(shape, False) for shape in meshes.PLANAR + meshes.SOLID]
LAYOUTS += [(shape, True) for shape in meshes.PLANAR]

# At Kn 0.03 wave and particles share these cells; at Kn 1 there are only particles.
CHECKS = [
    Check(
        f"vessel-{shape}{'-axisymmetric' if axisymmetric else ''}-kn{knudsen}",
        vessel,
        {"shape": shape, "knudsen": knudsen, "axisymmetric": axisymmetric},
        quick=(shape, axisymmetric, knudsen)
        in (("quadrilateral", True, 0.03), ("prism", False, 1)),
    )
    for shape, axisymmetric in LAYOUTS
    for knudsen in (0.03, 1)
]
