"""The channel `probes`: where they are placed, what they hold, and how they are moved."""

from pathlib import Path

import numpy as np
import pytest

from tests.harness.program import run

pytestmark = pytest.mark.paraview

DUMP = Path(__file__).parent / "scripts" / "dump_probes.py"


def probes_at(results, step):
    saved = np.load(results.folder / f"probes-{step}.npz")
    return {name: values.reshape(-1, 200, *values.shape[1:]) for name, values in saved.items()}


def test_three_probes_span_the_shock_and_can_be_moved(tmp_path, small_cylinder):
    steering = tmp_path / "steering.yaml"
    steering.write_text(
        "- {step: 650, probe: 3, x: 1.5, y: 0.5}\n- {step: 660, probe: 1, x: 0, y: 0}\n"
    )
    case = {
        **small_cylinder,
        "time": {"stepping": "local", "steps": 800, "average_from": 400},
        "steering": str(steering),
        "insitu": {"every": 200, "scripts": [str(DUMP)], "ranks": 1},
    }
    results = run(tmp_path, case, ranks=3)
    probes = probes_at(results, 600)
    places, velocity = probes["position"][:, 0], probes["velocity"][0]
    whole = (probes["particles"] + probes["wave"])[:, :, 0] * (velocity[1] - velocity[0])
    assert whole.sum(axis=1) == pytest.approx(1, abs=0.01)
    assert (np.diff(places[:, 0]) > 0).all() and np.hypot(*places[1, :2]) < 2 and places[1, 0] < 0
    speeds = whole @ velocity
    assert speeds[0] == pytest.approx(1539, rel=0.05) and speeds[0] > speeds[1] > speeds[2]
    mean = results.mean()
    for place, speed in zip(places, speeds):  # another way to the same number
        cell = np.linalg.norm(mean.centers - place, axis=1).argmin()
        assert speed == pytest.approx(mean["velocity"][cell, 0], abs=0.05 * 1539)
    assert probes["particles"][1, :, 0].sum() > 0.1 * probes["wave"][1, :, 0].sum()

    later = probes_at(results, 800)
    np.testing.assert_array_equal(later["position"][:, 0], [*places[:2], [1.5, 0.5, 0]])
    assert later["samples"][0, 0] > probes["samples"][0, 0] > later["samples"][2, 0] > 0
