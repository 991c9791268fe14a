"""Tetrahedra between random points, of which many are nearly flat, as at a thin trailing edge."""

import itertools

import numpy as np
import pytest
from scipy.spatial import Delaunay

from tests.harness.cases import SIDES, wall
from tests.harness.meshes import write_groups
from tests.harness.program import run


def write_random_cube(path, seed, count=4):
    """A lattice with nodes moved by up to 0.4 of a cell, and tripled at gaps of 0.01 along y."""
    nodes = np.array(list(itertools.product(range(count + 1), repeat=3)), dtype=float)
    shifts = np.random.default_rng(seed).uniform(-0.4, 0.4, nodes.shape)
    points = (nodes + shifts * (nodes % count > 0)) / count
    inner, gap = points[nodes[:, 1] % count > 0], np.array([0, 0.01 / count, 0])
    points = np.vstack([points, inner + gap, inner - gap])
    mesh = Delaunay(points)
    faces = {}
    for face in mesh.convex_hull:
        axis = int(np.argmin(np.ptp(points[face], axis=0)))
        faces.setdefault(SIDES[2 * axis + int(points[face[0], axis])], []).append(face)
    write_groups(path, points, mesh.simplices, faces)


@pytest.mark.parametrize("gas", ["air", "argon"])
@pytest.mark.parametrize("seed", range(4))
def test_a_shock_in_slivers_needs_no_repairs(tmp_path, seed, gas):
    write_random_cube(tmp_path / "cube.su2", seed)
    case = {
        "mesh": {"file": "cube.su2"},
        "gas": {"preset": gas},
        "freestream": {"mach": 25, "temperature": 200, "knudsen": 1e-5, "angle_of_attack": -25},
        "boundaries": {**{side: {"type": "farfield"} for side in SIDES}, "bottom": wall(1000)},
        "method": {"accelerator": False},  # so that the shock sweeps through them
        "time": {"stepping": "local", "steps": 150},
    }
    assert run(tmp_path, case).summary["repairs"] == 0
