"""Eigenvalues of the wave's step, linearised about a uniform gas."""

import math
from dataclasses import dataclass

import numpy as np

from tests.harness import cases, meshes
from tests.harness.program import PROGRAM, call, write_case

LINEARISE = PROGRAM.parent / "linearise"
PAIRS = (("left", "right"), ("bottom", "top"), ("back", "front"))
CELLS = {"triangle": 6, "quadrilateral": 8, "hexahedron": 4, "prism": 3, "tetrahedron": 3}


@dataclass(frozen=True)
class Setting:
    shape: str
    dt_over_tau: float
    mach: float = 0
    aspect: float = 1  # the cells' length along x over their height
    sides: str = "periodic"  # or wall, symmetry or farfield
    axisymmetric: bool = False
    jitter: float = 0
    internal_dof: int = 0
    cells: int = 0  # along each edge, if not the shape's usual number


def direction(setting):
    """Of the stream: oblique to the cells, unless the sides allow only one along x."""
    if setting.axisymmetric or setting.sides in ("wall", "symmetry"):
        return np.array([1.0, 0, 0])
    return np.array([0.8, 0.6, 0] if setting.shape in meshes.PLANAR else [0.8, 0.48, 0.36])


def boundaries(setting, speed):
    sides = meshes.sides_of(setting.shape)
    kind = "symmetry" if setting.sides == "periodic" else setting.sides
    chosen = {side: cases.wall(speed=speed) if kind == "wall" else {"type": kind} for side in sides}
    joined = ()
    if setting.sides == "periodic" and not setting.axisymmetric:
        joined = PAIRS[: len(sides) // 2]
    elif kind != "farfield" and speed:
        joined = PAIRS[:1]
    for pair in joined:
        del chosen[pair[1]]
    if setting.axisymmetric:
        chosen["bottom"] = {"type": "axis"}
    return {**chosen, **cases.periodic(*joined)}


def jacobian(folder, setting):
    cells = setting.cells or CELLS.get(setting.shape, 2)
    mesh = meshes.write_box(
        folder / "box.msh", setting.shape, cells, setting.jitter, 1 / setting.aspect
    )
    dof = setting.internal_dof
    speed = setting.mach * math.sqrt((dof + 5) / (dof + 3))
    velocity = (speed * direction(setting)).tolist()
    case = {
        "mesh": {**mesh, "axisymmetric": setting.axisymmetric},
        "gas": cases.model_gas(1, prandtl=2 / 3, omega=0.75, internal_dof=dof),
        "freestream": {"density": 1, "temperature": 1, "velocity": velocity},
        "boundaries": boundaries(setting, speed),
        "time": {"steps": 1},
    }
    done = call(
        write_case(folder, case), setting.dt_over_tau, folder / "jacobian", program=LINEARISE
    )
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    values = np.fromfile(folder / "jacobian")
    (folder / "jacobian").unlink()
    return values.reshape(math.isqrt(values.size), -1).T


def growth(folder, setting):
    """By how much the fastest mode grows in a step: the spectral radius less 1."""
    matrix = jacobian(folder, setting)
    # An unknown that the step forgets only adds an eigenvalue of 0.
    kept = np.abs(matrix).max(axis=0) > 1e-14
    return np.abs(np.linalg.eigvals(matrix[np.ix_(kept, kept)])).max() - 1
