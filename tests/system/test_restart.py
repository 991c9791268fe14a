"""Checkpoints, signals and the automatic stop."""

import fcntl
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

from tests.harness.program import CASES, run, running, wait_until, write_case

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
    case = write_case(tmp_path, small_cylinder)
    with running(tmp_path, case, {"time.steps": 10**9}) as (process, results):
        wait_until((results.folder / "fields" / "fields_00000000.pvtu").exists, process)
        assert "another run is writing here" in refusal("run", case, "--output", results.folder)
        process.send_signal(number)
        assert process.wait(60) == 0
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


def test_a_viewer_that_holds_the_checkpoint_does_not_stop_the_run(tmp_path, small_cylinder):
    with open(run(tmp_path, small_cylinder, {"time.steps": 50}).folder / "checkpoint.h5") as held:
        fcntl.flock(held, fcntl.LOCK_SH)  # as HDF5 does
        assert (
            run(
                tmp_path, small_cylinder, {"output.checkpoint_every": 50}, RESTART, ranks=2
            ).summary["steps"]
            == 220
        )


def test_a_finished_run_starts_one_on_a_finer_mesh(tmp_path, small_cylinder):
    coarse = run(tmp_path / "coarse", small_cylinder)
    numbers = {"around": 48, "outward": 32, "first_layer": 0.02, "upstream": 3, "height": 4}
    settings = {
        "mesh": {"file": str(CASES / "cylinder" / "cylinder.geo"), "parameters": numbers},
        "initial": coarse.folder / "checkpoint.h5",
        "freestream.angle_of_attack": 5,
        "time.steps": 20,
    }
    one, three = (run(tmp_path / str(n), small_cylinder, settings, ranks=n) for n in (1, 3))
    assert one.summary["checksum"] == three.summary["checksum"]
    start, mean = one.snapshot(0), coarse.mean()
    nearest = np.linalg.norm(start.centers[:, None] - mean.centers, axis=2).argmin(axis=1)
    # The solver goes by centroids, which now and then have another nearest than these centres.
    assert np.isclose(start["temperature"], mean["temperature"][nearest]).mean() > 0.9


@pytest.mark.parametrize("mesh", ["box.msh", "box.h5"])
def test_a_checkpoint_and_a_mesh_of_format_1_still_open(tmp_path, mesh):
    folder = shutil.copytree(FIXTURES / "format1", tmp_path / "format1")
    extra = ["--restart", folder / "checkpoint.h5"]
    opened = run(tmp_path, folder / "case.yaml", {"mesh.file": mesh}, extra, ranks=2).summary
    assert (opened["steps"], opened["checksum"]) == (40, (folder / "checksum").read_text().strip())
    longer = run(tmp_path, folder / "case.yaml", {"time.steps": 60}, extra)
    assert longer.summary["averaged_steps"] == 50
    # It holds no incident flux, so those averages lack it; the last step has its own.
    assert np.isnan(longer.wall("top")["number_flux"]).all()
    assert longer.snapshot(name="walls")["number_flux"].mean() > 0


def test_a_format_1_wake_that_is_not_physical_goes_on(tmp_path):
    folder = FIXTURES / "format1_wake"
    extra = ["--restart", folder / "checkpoint.h5"]
    settings = {"time.steps": 440, "output.history_every": 1}
    energy = run(tmp_path, folder / "case.yaml", settings, extra).history()["energy"]
    assert len(energy) == 40 and np.ptp(energy) < 0.2 * energy[0]


def test_a_checkpoint_of_several_pieces_restarts(tmp_path, small_cylinder):
    case = {**small_cylinder, "method": {"criterion": "ugkwp", "particles_per_cell": 4000}}
    first = run(tmp_path, case, {"time.steps": 1})
    assert (first.folder / "checkpoint.h5").stat().st_size > 2 * 16 * 2**20
    resumed = run(tmp_path, case, {"time.steps": 2}, ["--restart"], ranks=2)
    whole = run(tmp_path / "whole", case, {"time.steps": 2})
    assert resumed.summary["checksum"] == whole.summary["checksum"]
