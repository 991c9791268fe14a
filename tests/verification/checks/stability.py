"""No small disturbance of a uniform gas may grow."""

import itertools

from tests.harness import meshes
from tests.stability.modes import Setting, growth
from tests.verification.table import Check, bound

# Central differences give the Jacobian to about 1e-10. Eigenvalues that coincide at 1, as those of
# entropy and vorticity do in a gas at rest, move by up to the root of that.
RESOLUTION = 1e-5

DT_OVER_TAU = (0.01, 0.3, 3, 100, 1e7)
MACH = (0, 0.03, 0.5, 5)
ASPECT = (1, 5, 1000)
SIDES = ("periodic", "wall", "symmetry", "farfield")


def settings(shape, axisymmetric):
    """Each dt/tau, speed and aspect ratio together; sides, jitter and gas go round among them."""
    for index, (x, mach, aspect) in enumerate(itertools.product(DT_OVER_TAU, MACH, ASPECT)):
        # Stress and heat flux nearly triple the unknowns, so 3D keeps to two cells an edge then.
        cells = 2 if shape in meshes.SOLID and x < 100 else 0
        for turn in range(len(SIDES) if x == DT_OVER_TAU[-1] else 1):
            sides = SIDES[(index + index // len(SIDES) + turn) % len(SIDES)]
            jitter, dof = 0.15 * ((index + turn // 2) % 2), 2 * (index // 2 % 2)
            yield Setting(shape, x, mach, aspect, sides, axisymmetric, jitter, dof, cells)


def fastest_growth(folder, chosen):
    worst = max(growth(folder, setting) for setting in chosen)
    yield bound(f"growth a step, worst of {len(chosen)} settings", worst, most=RESOLUTION)


QUICK = [
    Setting("quadrilateral", 1e7),
    Setting("quadrilateral", 1e7, 0.03, 1000, "wall", axisymmetric=True),
    Setting("quadrilateral", 1e7, 0, 1000, "wall", jitter=0.15),
    Setting("quadrilateral", 0.01, 1, cells=6),
    Setting("triangle", 1e7, 0, 1000, "wall", jitter=0.15),
    Setting("tetrahedron", 1e7, 0, 5, "wall", cells=2),
    Setting("pyramid", 1e7),
]
LAYOUTS = [(shape, False) for shape in meshes.PLANAR + meshes.SOLID]
LAYOUTS += [(shape, True) for shape in meshes.PLANAR]

CHECKS = [
    Check("modes-sample", fastest_growth, {"chosen": QUICK}, quick=True),
    *(
        Check(
            f"modes-{shape}{'-axisymmetric' if axisymmetric else ''}",
            fastest_growth,
            {"chosen": list(settings(shape, axisymmetric))},
        )
        for shape, axisymmetric in LAYOUTS
    ),
]
