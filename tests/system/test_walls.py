"""What the tables say of the gas at a wall, and the attitude of a body."""

import json
import math

import numpy as np
import pytest
from scipy.constants import Boltzmann

from tests.harness import cases
from tests.harness.program import run


def test_slip_jump_and_number_flux_are_maxwell_s(tmp_path):
    gas = cases.model_gas(cases.viscosity_for(0.004, 0.5), prandtl=2 / 3)
    plates = cases.wall(0.99, accommodation=0.5), cases.wall(1.01, speed=0.01)
    time = {"stepping": "local", "steps": 16000, "average_from": 15000}
    results = run(tmp_path, cases.channel(gas, 8, *plates, time))
    table = {name: values[0] for name, values in results.wall("bottom").items()}
    viscosity = gas["viscosity"] * math.sqrt(0.99)
    length = 3 * viscosity / table["pressure"] * math.sqrt(math.pi / 2 * 0.99)
    assert table["temperature"] == pytest.approx(0.99)
    assert table["slip_x"] == pytest.approx(length * table["shear_x"] / viscosity, rel=0.01)
    gradient = table["heat_flux"] / (3.75 * viscosity)
    assert table["temperature_jump"] == pytest.approx(15 / 8 * length * gradient, rel=0.01)
    effused = table["pressure"] / math.sqrt(2 * math.pi * 0.99) / Boltzmann
    assert table["number_flux"] == pytest.approx(effused, rel=1e-3)
    shown = results.snapshot(name="walls")
    assert sorted(shown["temperature"]) == pytest.approx([0.99, 1.01])


def test_a_formula_gives_each_face_its_own_temperature_and_velocity(tmp_path):
    """Without collisions, gas at rest first meets a wall as it would a vacuum."""
    floor = cases.wall("1 + 2 * x", velocity=["x", 0])
    case = cases.duct(
        1e6, cases.reservoir(), cases.reservoir(), 1, (4, 2), {"steps": 1}, side=floor
    )
    table = run(tmp_path, {**case, "method": {"particles_per_cell": 200000}}).wall("top")
    assert table["temperature"] == pytest.approx(1 + 2 * table["x"])
    noise = 4 / math.sqrt(200000 * 0.05)  # about a twentieth of a cell's particles strike
    assert table["pressure"] == pytest.approx(
        (1 + np.sqrt(table["temperature"])) / 2, abs=2 * noise
    )
    assert table["shear_x"] == pytest.approx(-table["x"] / math.sqrt(2 * math.pi), abs=noise)


def test_adiabatic_walls_keep_the_energy_of_a_dense_gas(tmp_path):
    """They hold back two steps' heat. Walls at the starting temperature take most of the rise."""
    walls = {side: cases.wall("adiabatic") for side in cases.SIDES[:4]}
    case = {
        "mesh": cases.box(nx=8, ny=8),
        "gas": cases.model_gas(0.002),
        "initial": {
            "density": 1,
            "temperature": 1,
            "velocity": ["sin(pi*x)*cos(pi*y)", "-cos(pi*x)*sin(pi*y)"],
        },
        "boundaries": walls,
        "method": {"kn_ref": 1},
        "time": {"end_time": 150},
    }
    results = run(tmp_path, case)
    assert results.snapshot()["temperature"] == pytest.approx(1 + 0.25 / 1.5, rel=0.01)


def test_a_turning_ring_has_its_torque_as_the_moment_about_x(tmp_path):
    case = cases.duct(
        1e-3,
        *[{"type": "symmetry"}] * 2,
        1,
        (1, 6),
        {"steps": 50},
        True,
        cases.wall(velocity=[0, 0, 0.1])
    )
    results = run(tmp_path, {**case, "initial": cases.at_rest()})
    table, moment = results.wall("top"), results.summary["walls"]["top"]["moment"]
    assert moment[0] < 0 and moment == pytest.approx(
        [(table["area"] * 0.5) @ table["shear_z"], 0, 0]
    )


@pytest.mark.parametrize("up, way", [("y", [0, 1, 2]), ("z", [0, 2, 1])])
def test_the_stream_and_the_pictures_follow_the_axis_that_is_up(tmp_path, up, way):
    case = {
        "mesh": cases.box(nx=1, ny=1, nz=1),
        "gas": {"preset": "air"},
        "freestream": {"altitude": 50000, "speed": 1000, "angle_of_attack": 30, "sideslip": 45},
        "reference": {"up": up},
        "boundaries": {side: {"type": "farfield"} for side in cases.SIDES},
        "time": {"steps": 1},
    }
    results = run(tmp_path, case)
    state, root = results.snapshot(), math.sqrt(0.5)
    assert state["velocity"][0] == pytest.approx(
        1000 * np.array([math.sqrt(0.75) * root, root / 2, root])[way]
    )
    assert [state["density"][0], state["temperature"][0]] == pytest.approx(
        [1.0269e-3, 270.65], rel=1e-4
    )
    assert json.loads((results.folder / "scene.json").read_text())["up"] == up


def test_hot_gas_at_rest_cools_by_what_its_wall_radiates(tmp_path):
    """Nothing else drives it, and its contraction is no divergence."""
    ends = {"left": cases.wall("radiative", emissivity=1), "right": {"type": "symmetry"}}
    start = {"pressure": 1000, "temperature": 3000}
    case = cases.tube({"preset": "argon"}, 20, start, {"steps": 600}, 0.004, ends, kn_ref=1)
    results = run(tmp_path, {**case, "output": {"history_every": 1}})
    history = results.history()
    lost = history["energy"][0] - history["energy"][-1]
    assert lost == pytest.approx((history["left.heat"] * history["window"])[1:].sum(), rel=1e-6)
    assert lost > 0.1 * history["energy"][0]
