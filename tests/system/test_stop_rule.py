"""Runs with a tolerance, whose answers are known."""

import math
import os
import pty
import re
import subprocess

import pytest

from tests.harness.cases import at_rest, box, channel, model_gas, tube, wall
from tests.harness.program import ENVIRONMENT, command, run, write_case

WAVE = {"criterion": "kn_gll", "kn_ref": 1}  # no particles
VISCOSITY = 1e-3


def until(tolerance):
    return {"stepping": "local", "tolerance": tolerance, "steps": 100000}


def converged(folder, case):
    summary = run(folder, case).summary
    assert (summary["status"], summary["settled"]) == ("converged", True)
    return summary


# The slowest mode of an impulsive start adds 2 exp(-pi^2 nu t) to the load.
@pytest.mark.parametrize("tolerance", [0.05, 0.01])
def test_friction_under_a_far_greater_pressure(tmp_path, tolerance):
    case = channel(model_gas(VISCOSITY), 8, wall(), wall(speed=0.01), until(tolerance), **WAVE)
    summary = converged(tmp_path, case)
    shear = -8 * summary["walls"]["top"]["force"][0]
    slip = VISCOSITY * math.sqrt(math.pi / 2)
    assert shear == pytest.approx(VISCOSITY * 0.01 / (1 + 2 * slip), rel=tolerance)
    assert summary["time"] < 3 * math.log(2 / tolerance) / (math.pi**2 * VISCOSITY)


def test_heat_that_diffuses_slowly(tmp_path):
    case = channel(model_gas(VISCOSITY), 8, wall(), wall(temperature=2), until(0.02), **WAVE)
    walls = converged(tmp_path, case)["walls"]
    fluxes = [8 * walls["bottom"]["heat"], -8 * walls["top"]["heat"]]
    assert fluxes == pytest.approx([2.5 * VISCOSITY * (2**1.5 - 1) / 1.5] * 2, rel=0.02)


def test_a_load_that_is_steady_until_sound_arrives(tmp_path):
    ends = {"left": {"type": "farfield", "state": at_rest(1.1)}, "right": wall()}
    case = tube(model_gas(1e-6), 300, at_rest(), until(0.01), ends=ends)
    pressure = 300 * converged(tmp_path, case)["walls"]["right"]["force"][0]
    assert pressure == pytest.approx(1.1, rel=0.01)


def rarefied_duct(tolerance):
    ends = {"left": at_rest(3), "right": at_rest()}
    return {
        "mesh": box(nx=4, ny=2),
        "gas": model_gas(1e4),
        "initial": at_rest(2),
        "boundaries": {
            **{side: {"type": "farfield", "state": state} for side, state in ends.items()},
            **{side: wall() for side in ("bottom", "top")},
        },
        "time": until(tolerance),
    }


def test_heat_that_nets_to_nothing_does_not_hold_a_run(tmp_path):
    summary = converged(tmp_path, rarefied_duct(0.02))
    top = summary["walls"]["top"]
    assert abs(top["heat"]) < 5 * top["stderr"]["heat"] and summary["steps"] < 10000


def test_the_progress_line_says_what_the_run_waits_for(tmp_path):
    reader, terminal = pty.openpty()
    words = command("run", write_case(tmp_path, rarefied_duct(1e-5)), "--output", tmp_path / "out")
    awaited = r"waits for (heat|force) on '(top|bottom)' \(noise, [\d.]+%\)  about \d+:\d\d:\d\d"
    shown = ""
    words += ["--set", "time.steps=null"]
    with subprocess.Popen(words, stdout=terminal, env=ENVIRONMENT) as process:
        os.close(terminal)
        while not re.search(awaited, shown) and len(shown) < 10000:
            shown += os.read(reader, 1000).decode()
        process.kill()
    os.close(reader)
    assert re.search(awaited, shown)
