"""Second cases that must give the first one's answer."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial.transform import Rotation

from tests.hunt.case import Case
from tests.hunt.mesh import PLANE

DEPTH = 3e6  # widths of the smallest cell; from 1e7 the cell is refused as collapsed
SHORT = 96  # steps: too few for an unstable flow to make much of round-off
TIGHT = 1e-6
FEW = 25
FIRST_ORDER = 0.1  # h/L on a typical mesh
SECOND_ORDER = 0.05  # (h/L)^2 on the coarsest


@dataclass(frozen=True)
class Twin:
    case: Case
    turn: np.ndarray = field(default_factory=lambda: np.eye(3))
    scale: float = 1  # of its lengths over the first case's
    loads: float = 1  # of its loads over the first case's
    tight: float = TIGHT  # the tolerance without particles; None if the discrete equations differ
    allowance: float = 0  # for that difference, as a fraction of the loads
    needs_steady: bool = False


def whole(case, rng):
    def with_images(boundaries):
        kept = {name: value for name, value in boundaries.items() if name != PLANE}
        return {**kept, **{f"{name}_image": value for name, value in kept.items()}}

    walls, others = with_images(case.walls), with_images(case.others)
    return Twin(replace(case, mesh=case.mesh.mirrored(), walls=walls, others=others))


def turned(case, rng):
    if case.axisymmetric:
        turn = np.diag([-1.0, 1, -1])  # end for end
    elif case.mesh.dimension == 2:
        turn = Rotation.from_euler("z", rng.uniform(0, 2 * np.pi)).as_matrix()
    else:
        turn = Rotation.from_quat(rng.normal(size=4)).as_matrix()

    def apply(vector):
        return tuple((turn @ vector).tolist())

    other = replace(
        case,
        mesh=case.mesh.moved(turn),
        walls={name: replace(w, velocity=apply(w.velocity)) for name, w in case.walls.items()},
        stream=case.stream and apply(case.stream),
        spin=-case.spin,
        burst=case.burst and (apply(case.burst[0]), case.burst[1]),
    )
    return Twin(other, turn=turn)


def rescaled(case, rng):
    """At the same Knudsen number."""
    scale = float(10 ** (rng.uniform(1, 3) * rng.choice((-1, 1))))
    other = replace(
        case,
        mesh=case.mesh.moved(scale * np.eye(3)),
        length=scale * case.length,
        spin=case.spin / scale,
        burst=case.burst and (tuple(v / scale for v in case.burst[0]), case.burst[1]),
    )
    planar = case.mesh.dimension == 2 and not case.axisymmetric
    return Twin(other, scale=scale, loads=1 if planar else scale)


def extruded(case, rng):
    corners = case.mesh.nodes[case.mesh.cells]
    corners -= corners[:, :1].copy()
    areas = np.cross(corners, np.roll(corners, -1, axis=1))[:, :, 2].sum(axis=1) / 2
    widths = np.sqrt(np.abs(areas))
    depth = DEPTH * widths.min()
    others = {**case.others, "back": "symmetry", "front": "symmetry"}
    other = replace(case, mesh=case.mesh.extruded(depth), others=others)
    if case.mesh.shape == "triangle":  # prisms may reconstruct differently
        return Twin(other, loads=depth, tight=None, allowance=FIRST_ORDER)
    # The side faces shorten dt by this fraction, and a front falls behind by as much in each step.
    shorter = (widths.max() if case.stepping == "local" else widths.min()) / depth
    return Twin(other, loads=depth, tight=TIGHT + 3 * SHORT * shorter)


def stepping(case, rng):
    other = replace(case, stepping="global")
    return Twin(other, tight=None, allowance=SECOND_ORDER, needs_steady=True)


def few(case, rng):
    other = replace(case, particles=FEW)
    return Twin(other, tight=None, allowance=1 / FEW, needs_steady=True)


def twin_of(case, seed, index):
    makers = {f.__name__: f for f in (whole, turned, rescaled, extruded, stepping, few)}
    rng = np.random.default_rng([seed, index, 1])
    return makers[case.twin](replace(case, seed=case.seed + 1), rng)
