"""Real gases that fill a vacuum, where few particles of unlike weights hold a cell."""

import math

import pytest
import yaml

from tests.harness import cases
from tests.harness.program import CASES, run

GASES = {
    "carbon dioxide": ({"species": ["CO2"]}, {"CO2": 1}, {}),
    "hydrogen in nitrogen": ({"species": ["H2", "N2"]}, {"H2": 0.7, "N2": 0.3}, {}),
    "atoms on a hot wall": (
        {"preset": "air5"},
        {"N2": 0.64, "O2": 0.18, "O": 0.18},
        {"temperature": "adiabatic", "catalysis": 1},
    ),
}


@pytest.mark.heavy
@pytest.mark.parametrize(
    "name, seeds",
    [
        ("carbon dioxide", [1]),
        ("hydrogen in nitrogen", [1]),
        *(pytest.param(name, range(1, 6), marks=pytest.mark.long) for name in GASES),
    ],
)
def test_a_nozzle_starts_from_empty(tmp_path, name, seeds):
    """The hunt excuses one repair in 1,000 steps of a cell."""
    gas, moles, wall = GASES[name]
    case = yaml.safe_load((CASES / "nozzle" / "case.yaml").read_text())
    case["mesh"]["file"] = str(CASES / "nozzle" / case["mesh"]["file"])
    case["boundaries"]["chamber"].update(temperature=1000, composition=moles)
    case["boundaries"]["nozzle"].update(wall)
    repaired = 0
    for seed in seeds:
        settings = {"time.steps": 150, "method.seed": seed}
        summary = run(tmp_path / str(seed), {**case, "gas": gas}, settings).summary
        repaired += summary["repairs"] / (summary["steps"] * summary["cells"] * len(seeds))
    assert repaired < 1e-3


def test_two_mixtures_meet_in_a_duct_without_a_repair(tmp_path):
    left = {**cases.reservoir(1, 300), "composition": {"He": 0.95, "N2": 0.05}}
    right = {**cases.reservoir(0.1, 260), "composition": {"He": 0.08, "N2": 0.92}}
    time = {"stepping": "local", "steps": 1500, "average_from": 1000}
    case = cases.duct(1, left, right, 0.5, (40, 6), time, side=cases.wall(300))
    case["mesh"]["parameters"]["ly"] = 0.05
    start = {"pressure": 0.1, "temperature": 260, "composition": right["composition"]}
    case = {**case, "gas": {"species": ["He", "N2"]}, "initial": start, "time": time}
    assert run(tmp_path, case).summary["repairs"] == 0


def test_particles_fly_on_while_their_rotation_cools(tmp_path):
    """They give up that energy and nothing else, so a plate that slides takes its free shear."""
    hot = {"number_density": 1e17, "temperature": 300, "rotational_temperature": 30000}
    plate = cases.wall(300, speed=300)
    time = {"steps": 3000, "average_from": 300}
    far = {"type": "farfield", "state": hot}
    case = cases.channel({"species": ["N2"]}, 20, plate, far, time, hot)
    wall = run(tmp_path, case).wall("bottom")
    exact = 300 * 1e17 * 46.5e-27 * (296.9 * 300 / (2 * math.pi)) ** 0.5
    knudsen, noise = 13, wall["shear_x_stderr"][0]
    assert -wall["shear_x"][0] == pytest.approx(exact, abs=exact / knudsen + 4 * noise)
