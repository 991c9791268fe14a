"""The accelerator takes a real gas's makeup along."""

import numpy as np
import pytest

from tests.harness import cases
from tests.harness.program import CASES, fingerprint, run

PLAIN = {"method.accelerator": False}


@pytest.mark.parametrize("count", [2, 7])
def test_species_lie_linear_long_before_they_have_diffused_across(tmp_path, count):
    """They differ only in name. Diffusion takes some 100,000 steps."""
    names = list("ABCDEFG"[:count])
    argon = "{mass: 66.3e-27, diameter: 4.17e-10, omega: 0.81}"
    gases = tmp_path / "alike.yaml"
    gases.write_text("format: 1\nspecies:\n" + "".join(f"  {name}: {argon}\n" for name in names))
    left = np.arange(1, count + 1) / (count * (count + 1) / 2)

    def state(moles):
        composition = dict(zip(names, moles.tolist()))
        return {"number_density": 1e22, "temperature": 300, "composition": composition}

    ends = {
        "left": {"type": "farfield", "state": state(left)},
        "right": {"type": "farfield", "state": state(left[::-1])},
    }
    time = {"stepping": "local", "steps": 600}
    case = cases.tube({"file": str(gases)}, 20, state(left), time, ends=ends)
    errors = []
    for name, settings in (("leaps", {}), ("plain", PLAIN)):
        found = run(tmp_path / name, case, settings).snapshot()
        exact = left + found.centers[:, :1] * (left[::-1] - left)
        moles = np.column_stack([found[f"mole_fraction_{species}"] for species in names])
        errors.append(abs(moles - exact).max() / np.ptp(left))
    assert errors[0] < 0.01 and errors[1] > 0.5


@pytest.fixture
def dense_air(small_cylinder):
    wall = {"type": "wall", "temperature": 1500, "catalysis": 0.01}
    return {
        **small_cylinder,
        "gas": {"preset": "air5"},
        "freestream": {"speed": 6500, "temperature": 220, "knudsen": 1e-5},
        "boundaries": {**small_cylinder["boundaries"], "cylinder": wall},
        "method": {},
        "time": {"stepping": "local", "steps": 400},
    }


@pytest.mark.heavy
def test_dense_air_soon_has_the_loads_that_plain_steps_keep(tmp_path, dense_air):
    """Plain steps alone take several thousand to bring the heat so near."""
    case = {**dense_air, "mesh": {"file": str(CASES / "cylinder" / "cylinder.geo")}}
    run(tmp_path, case)
    history = run(tmp_path, case, {**PLAIN, "time.steps": 600}, ["--restart"]).history()
    late = history["step"] >= 300
    for name in ("cylinder.force_x", "cylinder.heat"):
        assert history[name][late] == pytest.approx(history[name][-1], rel=0.005)


def test_its_leaps_are_the_same_across_ranks_and_a_restart(tmp_path, dense_air):
    settings = {"time.steps": 100}
    whole = run(tmp_path / "whole", dense_air, settings)
    run(tmp_path, dense_air, {"time.steps": 50}, ranks=2)
    resumed = run(tmp_path, dense_air, settings, ["--restart"], ranks=3)
    assert fingerprint(resumed) == fingerprint(whole)
