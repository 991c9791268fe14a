"""Real ParaView pipelines, on a machine without a display."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from tests.harness.paraview import PYTHON, needs_mpi, ranks
from tests.harness.program import ENVIRONMENT, PROGRAM, call, run, running, wait_until, write_case
from viz.display import virtual_display

pytestmark = pytest.mark.paraview

SCRIPTS = Path(__file__).parent / "scripts"
NO_DISPLAY = {"DISPLAY": ""}


def with_insitu(case, every, *scripts):
    return {**case, "insitu": {"every": every, "scripts": [str(script) for script in scripts]}}


@needs_mpi
def test_catalyst_sees_what_the_files_hold_and_changes_nothing(tmp_path, small_cylinder):
    case = {**with_insitu(small_cylinder, 110, SCRIPTS / "dump.py"), "output": {"every": 110}}
    results = run(tmp_path / "on", case, ranks=3, env=NO_DISPLAY)
    assert results.summary["checksum"] == run(tmp_path / "off", small_cylinder).summary["checksum"]
    assert [results.summary["insitu"][key] for key in ("calls", "idle_calls", "failures")] == [
        3,
        0,
        0,
    ]
    for channel, series in (("grid", "fields"), ("particles", "particles"), ("walls", "walls")):
        for index, step in ((1, 110), (2, 220)):
            pieces = [np.load(results.folder / f"{channel}-{step}-{rank}.npz") for rank in range(3)]
            assert pieces[0]["time"] == results.series(series)[index][0]
            written = results.snapshot(index, series).fields
            assert set(pieces[0]) - {"time", "vtkGhostType"} == set(written)
            for name, values in written.items():
                seen = np.concatenate([piece[name] for piece in pieces])
                if channel == "grid":
                    seen = seen[np.concatenate([piece["vtkGhostType"] for piece in pieces]) == 0]
                np.testing.assert_array_equal(seen, values)


def test_a_saved_catalyst_state_runs_unchanged(tmp_path, small_cylinder):
    sample = run(tmp_path / "sample", small_cylinder).series()[-1][1]
    script = tmp_path / "state.py"
    save = [PYTHON, SCRIPTS / "save_state.py", sample, script, "extracts"]
    with virtual_display() as display:
        subprocess.run(
            save,
            env={**ENVIRONMENT, **os.environ, "DISPLAY": display},
            check=True,
            capture_output=True,
        )
    shutil.rmtree(tmp_path / "sample")
    pictures = []
    for count in (1, 2):
        folder = tmp_path / str(count)
        results = run(
            folder,
            with_insitu(small_cylinder, 1, script),
            ranks=ranks(count),
            env=NO_DISPLAY,
            cwd=folder,
        )
        assert results.summary["insitu"]["idle_calls"] == 219  # the script's own trigger decides
        assert (folder / "extracts" / "smooth_000220.pvtu").is_file()
        pictures.append(
            [imread(folder / "extracts" / f"smooth_{step:06d}.png") for step in (0, 220)]
        )
    assert np.abs(pictures[0][1] - pictures[0][0]).mean() > 0.002
    # Interpolated to the points, the field has no seam only if the ghost layer is whole.
    # A seam is a line; the renderer's rounding moves a lone pixel to the next colour of the table.
    gap = np.abs(pictures[0][1] - pictures[1][1]).max(axis=2)
    assert gap.max() < 0.02 and (gap >= 0.01).sum() < 3


def test_a_script_that_does_not_parse_is_refused(tmp_path, small_cylinder, refusal):
    (tmp_path / "broken.py").write_text("def (\n")
    case = write_case(tmp_path, with_insitu(small_cylinder, 10, "broken.py"))
    assert "insitu.scripts" in refusal("run", case, "--output", tmp_path / "out", ranks=ranks(2))
    assert not (tmp_path / "out" / "checkpoint.h5").exists()


LATE = """
import sys
from paraview import catalyst, servermanager
options = catalyst.Options()
controller = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
def catalyst_execute(info):
    if info.timestep >= 100 and controller.GetLocalProcessId() in {culprits}:
        {deed}
    {then}
"""
RENDER = "from paraview import simple; simple.Render(simple.CreateRenderView())"
RAISE = "raise ValueError('no ' + 'luck')"


def fail_late(tmp_path, case, culprits, deed=RAISE, then="pass"):
    (tmp_path / "late.py").write_text(LATE.format(culprits=culprits, deed=deed, then=then))
    path = write_case(tmp_path, with_insitu(case, 50, "late.py"))
    done = call("run", path, "--output", tmp_path / "out", ranks=2, timeout=180)
    assert done.returncode == 1 and done.stderr.count("Traceback") == 1
    assert done.stderr.count(": no luck") == 1
    return done.stderr


@pytest.mark.parametrize(
    "culprits, deed", [((0, 1), RAISE), ((1,), RAISE), ((0, 1), "sys.exit('no ' + 'luck')")]
)
@needs_mpi
def test_a_script_that_raises_leaves_the_solution_whole(tmp_path, small_cylinder, culprits, deed):
    fail_late(tmp_path, small_cylinder, culprits, deed)
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["checksum"] == run(tmp_path / "off", small_cylinder).summary["checksum"]


@needs_mpi
@pytest.mark.long
def test_ranks_that_wait_for_a_failed_one_are_rescued(tmp_path, small_cylinder):
    assert "a checkpoint was written" in fail_late(
        tmp_path, small_cylinder, (1,), then="controller.Barrier()"
    )
    resumed = run(tmp_path, small_cylinder, extra=["--restart"])
    assert resumed.summary["checksum"] == run(tmp_path / "off", small_cylinder).summary["checksum"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_paraview_leaves_the_signals_to_the_solver(tmp_path, small_cylinder, number):
    case = with_insitu(small_cylinder, 50, SCRIPTS / "dump.py")
    with running(tmp_path, case, {"time.steps": 10**9}) as (process, results):
        wait_until((results.folder / "grid-50-0.npz").exists, process)
        process.send_signal(number)
        assert process.wait(60) == 0
    assert results.summary["interrupted"] and (results.folder / "checkpoint.h5").is_file()


def test_without_the_module_it_says_what_to_install(tmp_path, small_cylinder, refusal):
    bare = Path(shutil.copy(PROGRAM, tmp_path))
    case = write_case(tmp_path, with_insitu(small_cylinder, 10, SCRIPTS / "dump.py"))
    assert "paraview-dev" in refusal("run", case, "--output", tmp_path / "out", program=bare)
    assert run(tmp_path, case, {"insitu.every": 0}, program=bare).summary["status"] == "done"
    libraries = subprocess.check_output(["ldd", bare], text=True)
    assert "vtk" not in libraries and "python" not in libraries


def path_without(folder, absent):
    """A PATH with all of this one's programs but one."""
    folder.mkdir()
    for place in os.environ["PATH"].split(":"):
        for program in Path(place).glob("*"):
            if program.name != absent and not (folder / program.name).is_symlink():
                (folder / program.name).symlink_to(program)
    return {"PATH": str(folder), **NO_DISPLAY}


def test_only_a_script_that_renders_needs_a_display(tmp_path, small_cylinder):
    bare = path_without(tmp_path / "bin", "Xvfb")
    case = with_insitu(small_cylinder, 200, SCRIPTS / "dump.py", "overview")
    assert (run(tmp_path / "flat", case, env=bare).folder / "overview.mp4").is_file()
    (tmp_path / "late.py").write_text(LATE.format(culprits=(0,), deed=RENDER, then="pass"))
    path = write_case(tmp_path, with_insitu(small_cylinder, 100, "late.py"))
    done = call("run", path, "--output", tmp_path / "out", env=bare)
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["status"] == "done"
    # A ParaView with EGL or OSMesa renders all the same.
    assert done.returncode == 0 or (done.returncode == 1 and "install xvfb" in done.stderr)


def test_xvfb_admits_only_the_job(tmp_path, small_cylinder):
    (tmp_path / "knock.py").write_text(
        "import ctypes, os\n"
        "x11 = ctypes.CDLL('libX11.so.6')\n"
        "def opens(): return bool(x11.XOpenDisplay(None))\n"
        "assert opens()\n"
        "os.environ['XAUTHORITY'] = os.devnull\n"
        "assert not opens()\n"
    )
    results = run(tmp_path, with_insitu(small_cylinder, 1000, "knock.py"), env=NO_DISPLAY)
    assert "script_without_channel" in [warning["code"] for warning in results.summary["warnings"]]
