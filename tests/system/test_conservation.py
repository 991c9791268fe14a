"""What must hold on any mesh: conservation in a closed box, and a uniform stream."""

import numpy as np
import pytest

from tests.harness import cases, meshes
from tests.harness.program import run

SHAPES = meshes.PLANAR + meshes.SOLID
PAIRS = (("left", "right"), ("bottom", "top"), ("back", "front"))
STIRRED = {
    "density": "1+0.5*sin(5*x+y)",
    "temperature": "1+x*y",
    "velocity": ["0.8*cos(3*y)", "0.5*x", "0.3*y"],
}


def totals(state, internal_dof):
    speed_squared = (state["velocity"] ** 2).sum(axis=1)
    energy = state["density"] * speed_squared / 2 + (3 + internal_dof) / 2 * state["pressure"]
    return np.array([state["density"] @ state["volume"], energy @ state["volume"]])


@pytest.mark.parametrize(
    "shape, accommodation, knudsen, criterion, axisymmetric",
    [
        ("quadrilateral", 0, 0.03, "adaptive", False),
        ("quadrilateral", 0, 0.03, "adaptive", True),
        ("triangle", 0.7, 0.03, "kn_l", False),
        ("triangle", 0, 0.02, "kn_gll", False),
        ("triangle", 1, 2, "adaptive", True),
        ("tetrahedron", 0, 1, "ugkwp", False),
        ("pyramid", 1, 0.03, "adaptive", False),
        ("prism", 0, 0.05, "ugkwp", False),
        ("hexahedron", 0, 0.03, "adaptive", False),
    ],
)
def test_a_closed_box_keeps_mass_and_with_specular_walls_energy(
    tmp_path, shape, accommodation, knudsen, criterion, axisymmetric
):
    mesh = meshes.write_box(tmp_path / "box.msh", shape, 8 if shape in meshes.PLANAR else 3, 0.15)
    wall = cases.wall(1.3, speed=0.4, accommodation=accommodation)
    boundaries = {side: wall for side in meshes.sides_of(shape)}
    if axisymmetric:
        boundaries["bottom"] = {"type": "axis"}
    case = {
        "mesh": {**mesh, "axisymmetric": axisymmetric},
        "gas": cases.model_gas(cases.viscosity_for(knudsen, 0.7), 0.72, 0.7, internal_dof=2),
        "initial": STIRRED,
        "boundaries": boundaries,
        "method": {"criterion": criterion, "particles_per_cell": 40},
        "time": {"steps": 1000},
    }
    results = run(tmp_path, case)
    drift = np.abs(totals(results.snapshot(-1), 2) / totals(results.snapshot(0), 2) - 1)
    assert results.summary["particle_steps"] > 10 * 1000 * results.summary["cells"] / 4
    assert drift[0] < 1e-11
    assert drift[1] < 1e-11 if accommodation == 0 else drift[1] > 1e-3


def stream(tmp_path, shape, knudsen, sides, steps, **method):
    planar = shape in meshes.PLANAR
    velocity = [1.5, -0.7, 0 if planar else 0.4]
    if sides == "periodic":
        boundaries = cases.periodic(*PAIRS[: 2 if planar else 3])
    else:
        boundaries = {side: {"type": "farfield"} for side in meshes.sides_of(shape)}
    case = {
        "mesh": meshes.write_box(tmp_path / "box.msh", shape, 7 if planar else 3, jitter=0.15),
        "gas": cases.model_gas(cases.viscosity_for(knudsen, 0.5), prandtl=2 / 3),
        "freestream": {"density": 1, "temperature": 1, "velocity": velocity},
        "boundaries": boundaries,
        "method": method,
        "time": {"steps": steps, "average_from": 0},
    }
    return run(tmp_path, case), velocity


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("knudsen, sides", [(1e-7, "periodic"), (10, "farfield")])
def test_a_uniform_stream_stays_uniform_and_takes_no_particles(tmp_path, shape, knudsen, sides):
    results, velocity = stream(tmp_path, shape, knudsen, sides, 600)
    state = results.snapshot()
    assert results.summary["particle_steps"] == 0
    np.testing.assert_allclose(state["density"], 1, atol=1e-12, rtol=0)
    np.testing.assert_allclose(state["temperature"], 1, atol=1e-12, rtol=0)
    np.testing.assert_allclose(state["velocity"] - velocity, 0, atol=1e-12)


def test_a_rarefied_stream_is_not_throttled_by_viscosity(tmp_path):
    times = [
        stream(tmp_path / str(kn), "quadrilateral", kn, "farfield", 10)[0].summary["time"]
        for kn in (1e-7, 100)
    ]
    assert times[0] == pytest.approx(times[1], rel=1e-12)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("knudsen", [0.05, 100])
def test_a_stream_of_particles_is_uniform_within_the_noise(tmp_path, shape, knudsen):
    steps, particles = 1200, 200
    results, velocity = stream(
        tmp_path, shape, knudsen, "farfield", steps, criterion="ugkwp", particles_per_cell=particles
    )
    mean = results.mean()
    assert mean["particle_ratio"].min() > 0.3
    # A cell gets fresh particles each time the stream crosses it. The heaviest come from the
    # largest cell, so they set the noise.
    size = mean["volume"].max() ** (1 / (2 if shape in meshes.PLANAR else 3))
    renewals = results.summary["time"] * np.linalg.norm(velocity) / size
    noise = np.sqrt(mean["volume"].max() / mean["volume"] / (particles * renewals))
    for error in (mean["density"] - 1, mean["temperature"] - 1, *(mean["velocity"] - velocity).T):
        assert np.abs(error / noise).max() < 5
        assert np.sqrt(np.mean((error / noise) ** 2)) < 1.5
    assert results.summary["repairs"] == 0


@pytest.mark.parametrize("shape", SHAPES)
def test_no_particle_is_lost(tmp_path, shape):
    """Without collisions or open sides, the particles go on holding all of the gas."""
    results, _ = stream(tmp_path, shape, 1e12, "periodic", 300, criterion="ugkwp")
    particles = results.snapshot(name="particles")
    assert particles["weight"].sum() == pytest.approx(1, rel=1e-6)
    # The plane of a warped face can reach past the box, but by less than the warp.
    assert np.abs(particles.centers - 0.5).max() < 0.5 + 0.15 / 7
    assert results.summary["repairs_by_kind"]["stopped_particle"] == 0
