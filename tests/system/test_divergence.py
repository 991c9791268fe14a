"""Runs that are made to diverge, by tests/faults/faulty_step.c."""

import json
import re

import numpy as np
import pytest

from tests.harness.program import FAULTY, call, write_case
from viz.results import read_snapshot

FAULT_STEP, FAULT_CELL = 60, 200


def diverge(folder, case, fault, ranks=1):
    env = {"FAULT": fault, "FAULT_STEP": str(FAULT_STEP), "FAULT_CELL": str(FAULT_CELL)}
    words = ["run", write_case(folder, case), "--output", folder / "out"]
    done = call(*words, program=FAULTY, env=env, ranks=ranks)
    [message] = [line for line in done.stderr.splitlines() if line.startswith("augkwp:")]
    summary = json.loads((folder / "out" / "summary.json").read_text())
    assert (done.returncode, summary["status"], summary["settled"]) == (1, "failed", False)
    assert FAULT_STEP < summary["steps"] <= FAULT_STEP + 50
    assert message.endswith(summary["warnings"][-1]["message"])
    assert "<b>failed</b>" in (folder / "out" / "report.html").read_text()
    return message.replace(str(folder), "")


@pytest.mark.parametrize("knudsen", [0.05, 1e-5])
def test_too_long_a_step_fails_alike_on_any_rank_count(tmp_path, small_cylinder, knudsen):
    case = {
        **small_cylinder,
        "freestream": {**small_cylinder["freestream"], "knudsen": knudsen},
        "time": {"stepping": "local", "steps": 300},
    }
    message = diverge(tmp_path / "one", case, "overstep")
    assert message == diverge(tmp_path / "three", case, "overstep", ranks=3)
    # Rounding decides whether the values overflow before the run counts as diverged.
    assert re.search(r"(diverged by step \d+: again and again,|would take) cell \d+ at", message)
    good = read_snapshot(tmp_path / "one" / "out" / "last_good.pvtu")
    total_temperature = 273 * (1 + 25 / 3)
    assert np.all(good["density"] > 0) and good["temperature"].max() < 2 * total_temperature


@pytest.mark.parametrize("fault", ["heat", "stir"])
def test_slow_gas_that_gains_what_nothing_supplies(tmp_path, small_cylinder, fault):
    case = {**small_cylinder, "freestream": {"mach": 0.01, "temperature": 273, "knudsen": 1e-6}}
    named = int(re.search(r"cell (\d+) at", diverge(tmp_path, case, fault))[1])
    good = read_snapshot(tmp_path / "out" / "last_good.pvtu")
    assert set(map(tuple, good.corners[named])) & set(map(tuple, good.corners[FAULT_CELL]))
    assert np.allclose(good["temperature"], 273, rtol=0.01)
