"""The steady accelerator, and the particles that it allots."""

import numpy as np
import pytest

from tests.harness import cases
from tests.harness.program import fingerprint, run

PLAIN = {"method.accelerator": False}
AUTOMATIC = {"method": "{n_ema: 20}", "time": "{stepping: local, tolerance: 0.1}"}


def test_couette_flow_is_steady_long_before_friction_has_crossed_it(tmp_path):
    """That takes some 100,000 steps."""
    viscosity, speed, time = 2e-4, 0.1, {"stepping": "local", "steps": 800, "average_from": 750}
    gas = cases.model_gas(viscosity, omega=0)
    case = cases.channel(gas, 24, cases.wall(), cases.wall(speed=speed), time)
    shear = [
        run(tmp_path / name, case, settings).wall("bottom")["shear_x"][0] / (viscosity * speed)
        for name, settings in (("leaps", {}), ("plain", PLAIN))
    ]
    assert shear[0] == pytest.approx(1, abs=0.005) and abs(shear[1]) < 0.01


def test_leaps_and_plain_steps_reach_the_same_state(tmp_path):
    lid = 0.3
    case = {
        **cases.cavity(10, lid, 100),
        "method": {"kn_ref": 0.2},
        "time": {"stepping": "local", "steps": 800},
    }
    leaps = run(tmp_path / "leaps", case).snapshot()
    early, late = (
        run(tmp_path / str(steps), case, {**PLAIN, "time.steps": steps}).snapshot()
        for steps in (800, 12000)
    )
    errors = [abs(state["velocity"] - late["velocity"]).max() / lid for state in (leaps, early)]
    assert errors[0] < 1e-4 and errors[1] > 3e-3


def test_a_bow_shock_starts_near_its_place(tmp_path, small_cylinder):
    settings = {"freestream.knudsen": 1e-4, "time": "{stepping: local, steps: 1}"}
    state = run(tmp_path, small_cylinder, settings).snapshot()
    x, y = state.centers[:, :2].T
    shocked = (y < 0.3) & (x < 0) & (state["density"] > 2.3 * state["density"][np.argmin(x)])
    # It ends about 0.6 radii ahead, and first order puts it up to two cells of 0.13 farther.
    assert 0.5 < -1 - x[shocked].min() < 0.9


@pytest.fixture(scope="module")
def allotted(tmp_path_factory, small_cylinder):
    return run(tmp_path_factory.mktemp("allotted"), small_cylinder, AUTOMATIC)


def counts_ahead_and_behind(results):
    mean = results.mean()
    x, full = mean.centers[:, 0], mean["particle_ratio"] > 0.7
    counts = mean["particle_count"] / mean["particle_ratio"].clip(0.7)
    return [np.median(counts[full & side]) for side in (x < -0.5, x > 1)]


def test_particles_go_where_the_loads_are_made(allotted):
    ahead, behind = counts_ahead_and_behind(allotted)
    assert allotted.summary["status"] == "converged" and ahead > 2 * behind


def test_a_given_number_of_particles_is_obeyed(tmp_path, small_cylinder):
    results = run(tmp_path, small_cylinder, {**AUTOMATIC, "method.particles_per_cell": 60})
    assert counts_ahead_and_behind(results) == pytest.approx([60, 60], rel=0.3)


@pytest.mark.parametrize("part", [0.3, 0.9])
def test_leaps_and_allotments_are_the_same_across_ranks_and_a_restart(
    tmp_path, small_cylinder, allotted, part
):
    """Once in the transient, and once in the averages."""
    steps = 10 * round(part * allotted.summary["steps"] / 10)
    run(tmp_path, small_cylinder, {**AUTOMATIC, "time.steps": steps}, ranks=3)
    resumed = run(tmp_path, small_cylinder, AUTOMATIC, ["--restart"], ranks=2)
    assert fingerprint(resumed) == fingerprint(allotted)


def test_the_accelerator_may_be_turned_off_and_on_at_a_restart(tmp_path, small_cylinder):
    case = {**small_cylinder, "time": {"stepping": "local", "steps": 50, "average_from": 20}}
    run(tmp_path, case)
    run(tmp_path, case, {**PLAIN, "time.steps": 80}, ["--restart"])
    assert run(tmp_path, case, {"time.steps": 120}, ["--restart"]).summary["averaged_steps"] == 100


def test_the_usual_number_of_particles_is_no_change_from_auto(tmp_path, small_cylinder):
    case = {**small_cylinder, "method": {}, "time": {"steps": 10, "average_from": 0}}
    run(tmp_path, case, {"method.particles_per_cell": 100})
    assert run(tmp_path, case, {"time.steps": 20}, ["--restart"]).summary["averaged_steps"] == 20
