"""The same bits on any number of ranks."""

import pytest

from tests.harness import cases, meshes
from tests.harness.program import fingerprint, run


def test_the_cylinder_is_the_same_on_1_2_3_and_7_ranks(tmp_path, small_cylinder):
    first, *others = (run(tmp_path / str(n), small_cylinder, ranks=n) for n in (1, 2, 3, 7))
    ratio = first.snapshot()["particle_ratio"]
    assert (ratio == 0).sum() > 20 and (ratio > 0.5).sum() > 20
    for other in others:
        assert fingerprint(other) == fingerprint(first)
    reseeded = run(tmp_path / "seed", small_cylinder, {"method.seed": 2})
    assert reseeded.summary["checksum"] != first.summary["checksum"]


@pytest.mark.parametrize(
    "settings",
    [
        {"time": "{stepping: local, tolerance: 0.2}", "gas.preset": "nitrogen"},
        {
            "method.criterion": "kn_l",
            "mesh.axisymmetric": True,
            "boundaries.centerline.type": "axis",
        },
    ],
    ids=["local-automatic", "axisymmetric-kn_l"],
)
def test_other_settings_are_the_same_on_1_and_3_ranks(tmp_path, small_cylinder, settings):
    one, three = (run(tmp_path / str(n), small_cylinder, settings, ranks=n) for n in (1, 3))
    assert fingerprint(three) == fingerprint(one)


@pytest.mark.parametrize(
    "shape, cells, ranks", [("tetrahedron", 2, 5), ("prism", 2, 3), ("quadrilateral", 2, 6)]
)
def test_particles_cross_several_ranks_in_a_step(tmp_path, shape, cells, ranks):
    """With so few cells most faces are between ranks. The four quadrilaterals leave two ranks
    empty."""
    walls = {side: cases.wall(2, accommodation=0.5) for side in meshes.sides_of(shape)[2:]}
    case = {
        "mesh": meshes.write_box(tmp_path / "box.msh", shape, cells, jitter=0.15),
        "gas": cases.model_gas(0.1, prandtl=0.72, internal_dof=2),
        "initial": {"density": "1+x", "temperature": 1, "velocity": [3, 1, 0]},
        "boundaries": {**walls, **cases.periodic(("left", "right"))},
        "time": {"stepping": "local", "steps": 120, "average_from": 20},
    }
    one, many = (run(tmp_path / str(n), case, ranks=n) for n in (1, ranks))
    assert fingerprint(many) == fingerprint(one)


def test_the_cuts_follow_the_work(tmp_path, small_cylinder):
    results = run(tmp_path, small_cylinder, {"time.steps": 400}, ranks=4)
    assert (results.snapshot(0)["rank"] != results.snapshot(-1)["rank"]).any()
    assert results.summary["imbalance"] < 1.1
