"""Checkpoints, signals and the automatic stop."""

import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from tests.harness.program import ENVIRONMENT, command, run, set_options, write_case
from viz.results import Results

RESTART = ["--restart"]
FIXTURES = Path(__file__).parent / "fixtures"


def steps_of(results):
    return [int(path.stem.split("_")[1]) for _, path in results.series()]


@pytest.mark.parametrize("stepping", ["global", "local"])
def test_a_restart_on_other_ranks_gives_the_unbroken_bits(tmp_path, small_cylinder, stepping):
    settings = {"time.stepping": stepping, "output.every": 50}
    whole = run(tmp_path / "whole", small_cylinder, settings)
    run(tmp_path, small_cylinder, {**settings, "time.steps": 50}, ranks=2)
    run(tmp_path, small_cylinder, {**settings, "time.steps": 150}, RESTART, ranks=3)  # mid-average
    broken = run(tmp_path, small_cylinder, settings, RESTART)
    for key in ("checksum", "particle_steps", "repairs", "walls"):
        assert broken.summary[key] == whole.summary[key]
    assert (broken.folder / "history.csv").read_text() == (whole.folder / "history.csv").read_text()
    assert steps_of(broken) == steps_of(whole)


@pytest.mark.parametrize("damage", ["truncate", "flip"])
def test_a_damaged_checkpoint_falls_back_to_the_one_before(tmp_path, small_cylinder, damage):
    settings = {"output": "{every: 70, checkpoint_every: 100}"}
    first = run(tmp_path, small_cylinder, settings)
    expected, steps, rows = (
        first.summary["checksum"],
        steps_of(first),
        list(first.history()["step"]),
    )
    newest = first.folder / "checkpoint.h5"
    content = bytearray(newest.read_bytes())
    content[len(content) // 2] ^= 1
    newest.write_bytes(content[:-9] if damage == "truncate" else content)
    again = run(tmp_path, small_cylinder, settings, RESTART, ranks=3)
    assert (again.folder / "checkpoint.damaged.h5").is_file()
    assert (again.summary["checksum"], steps_of(again)) == (expected, steps)
    assert list(again.history()["step"]) == rows


@pytest.mark.parametrize(
    "setting, expected", [("mesh.scale=2", "another mesh"), ("gas.omega=0.7", "another gas")]
)
def test_a_checkpoint_of_another_case_is_refused(
    tmp_path, small_cylinder, refusal, setting, expected
):
    results = run(tmp_path, small_cylinder, {"time.steps": 1})
    words = [
        "run",
        tmp_path / "case.yaml",
        "--output",
        results.folder,
        "--set",
        setting,
        "--restart",
    ]
    assert expected in refusal(*words, ranks=2)
    assert results.summary["steps"] == 1


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1])
def test_a_signal_ends_with_a_checkpoint(tmp_path, small_cylinder, refusal, number):
    results, case = Results(tmp_path / "out"), write_case(tmp_path, small_cylinder)
    words = ["run", case, "--output", results.folder, *set_options({"time.steps": 10**9})]
    with subprocess.Popen(command(*words), env=ENVIRONMENT, stdout=subprocess.DEVNULL) as process:
        try:
            while (
                process.poll() is None
                and not (results.folder / "fields" / "fields_00000000.pvtu").exists()
            ):
                time.sleep(0.05)
            assert "another run is writing here" in refusal(*words)
            process.send_signal(number)
            assert process.wait(60) == 0
        finally:
            process.kill()
    stopped = results.summary
    assert stopped["status"] == "stopped"
    resumed = run(tmp_path, case, {"time.steps": stopped["steps"]}, RESTART)
    assert resumed.summary["checksum"] == stopped["checksum"]


def test_the_wall_limit_stops_a_run(tmp_path, small_cylinder):
    results = run(tmp_path, small_cylinder, {"time": "{steps: 1e9, wall_limit: 0.1}"}, ranks=2)
    assert results.summary["status"] == "stopped"


def test_a_tolerance_stops_a_run_at_the_answer(tmp_path, small_cylinder):
    stopped = run(tmp_path / "auto", small_cylinder, {"time": "{stepping: local, tolerance: 0.02}"})
    long = {"time": "{stepping: local, steps: 6000, average_from: 2000}", "method.seed": 2}
    reference = run(tmp_path / "long", small_cylinder, long).summary["walls"]["cylinder"]
    wall = stopped.summary["walls"]["cylinder"]
    assert stopped.summary["status"] == "converged"
    for name in ("drag_coefficient", "heat"):
        assert 2 * wall["stderr"][name] < 0.02 * wall[name]
        assert wall[name] == pytest.approx(reference[name], abs=5 * wall["stderr"][name])


def test_a_checkpoint_of_format_1_still_opens(tmp_path):
    folder = shutil.copytree(FIXTURES / "format1", tmp_path / "format1")
    extra = ["--restart", folder / "checkpoint.h5"]
    opened = run(tmp_path, folder / "case.yaml", extra=extra, ranks=2).summary
    assert (opened["steps"], opened["checksum"]) == (40, (folder / "checksum").read_text().strip())
    assert (
        run(tmp_path, folder / "case.yaml", {"time.steps": 60}, extra).summary["averaged_steps"]
        == 50
    )
