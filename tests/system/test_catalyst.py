"""Real ParaView pipelines, on a machine without a display."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.image import imread

from tests.harness.program import ENVIRONMENT, PROGRAM, call, run, write_case

SCRIPTS = Path(__file__).parent / "scripts"
NO_DISPLAY = {"DISPLAY": ""}


def with_insitu(case, every, *scripts):
    return {**case, "insitu": {"every": every, "scripts": [str(script) for script in scripts]}}


def test_catalyst_sees_what_the_files_hold_and_changes_nothing(tmp_path, small_cylinder):
    case = {**with_insitu(small_cylinder, 110, SCRIPTS / "dump.py"), "output": {"every": 110}}
    results = run(tmp_path / "on", case, ranks=3, env=NO_DISPLAY)
    assert results.summary["checksum"] == run(tmp_path / "off", small_cylinder).summary["checksum"]
    assert results.summary["insitu"] == {"calls": 3, "failures": 0}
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


@pytest.fixture(scope="module")
def filmed(tmp_path_factory, small_cylinder):
    """The overview on one and three ranks, in a folder whose name ffmpeg could misread."""
    case = {
        **with_insitu(small_cylinder, 300, "overview"),
        "time": {"stepping": "local", "steps": 600},
    }
    folder = tmp_path_factory.mktemp("film") / "100% [a] b"
    return [run(folder / str(ranks), case, ranks=ranks, env=NO_DISPLAY).folder for ranks in (1, 3)]


def test_frames_have_no_seam_between_ranks(filmed):
    one, three = (sorted((folder / "frames").iterdir()) for folder in filmed)
    assert [frame.name for frame in one] == [f"overview_{step:08d}.png" for step in (0, 300, 600)]
    for ours, theirs in zip(one, three, strict=True):
        np.testing.assert_array_equal(imread(ours), imread(theirs))


def test_the_overview_shows_a_shock_a_wake_and_particles(filmed):
    picture = imread(filmed[0] / "frames" / "overview_00000600.png")[:, :, :3]
    assert picture.shape == (720, 1280, 3)

    def value(panel, x, y):
        """Where on its colour bar a point is. A panel spans x from -2.4 to 4."""
        pixel = 6.4 / 410.7
        colour = picture[round(340 - y / pixel), round(12 + 422.7 * panel + (x + 2.4) / pixel)]
        scale = colormaps[("inferno", "viridis", "cividis")[panel]](np.linspace(0, 1, 256))[:, :3]
        distances = np.linalg.norm(scale - colour, axis=1)
        assert distances.min() < 0.1
        return distances.argmin() / 255

    stream, shock_layer, wake = (-2.0, 2.4), (-1.3, 0.1), (2.5, 0.2)
    assert value(0, *stream) < 0.05 < 0.15 < value(0, *wake) < 0.6 < value(0, *shock_layer)
    for panel in (1, 2):
        assert value(panel, *stream) < 0.05 and value(panel, *wake) > 0.7
    assert value(0, 2.5, -0.2) == value(0, 2.5, 0.2)  # mirrored
    for band in (picture[:45], picture[635:680]):  # the caption, and the titles of the bars
        assert (band.max(axis=2) < 0.3).sum() > 300


def test_the_movie_has_every_frame(filmed):
    probe = ["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json"]
    (stream,) = json.loads(subprocess.check_output([*probe, filmed[1] / "overview.mp4"]))["streams"]
    assert (stream["nb_read_frames"], stream["width"], stream["pix_fmt"]) == ("3", 1280, "yuv420p")


def test_a_saved_catalyst_state_runs_unchanged(tmp_path, small_cylinder):
    sample = run(tmp_path / "sample", small_cylinder).series()[-1][1]
    script = tmp_path / "state.py"
    save = [
        "xvfb-run",
        "-a",
        "/usr/bin/python3",
        SCRIPTS / "save_state.py",
        sample,
        script,
        "extracts",
    ]
    subprocess.run(save, env=ENVIRONMENT, check=True, capture_output=True)
    shutil.rmtree(tmp_path / "sample")
    pictures = []
    for ranks in (1, 3):
        folder = tmp_path / str(ranks)
        run(
            folder,
            with_insitu(small_cylinder, 220, script),
            ranks=ranks,
            env=NO_DISPLAY,
            cwd=folder,
        )
        assert (folder / "extracts" / "smooth_000220.pvtu").is_file()
        pictures.append(
            [imread(folder / "extracts" / f"smooth_{step:06d}.png") for step in (0, 220)]
        )
    assert np.abs(pictures[0][1] - pictures[0][0]).mean() > 0.002
    # Interpolated to the points, the field has no seam only if the ghost layer is whole.
    assert np.abs(pictures[0][1] - pictures[1][1]).max() < 0.01


def test_a_script_that_does_not_parse_is_refused(tmp_path, small_cylinder, refusal):
    (tmp_path / "broken.py").write_text("def (\n")
    case = write_case(tmp_path, with_insitu(small_cylinder, 10, "broken.py"))
    assert "insitu.scripts" in refusal("run", case, "--output", tmp_path / "out", ranks=2)
    assert not (tmp_path / "out" / "checkpoint.h5").exists()


@pytest.mark.parametrize("culprits", ["(0, 1)", "(1,)"])
def test_a_script_that_raises_leaves_the_solution_whole(tmp_path, small_cylinder, culprits):
    (tmp_path / "late.py").write_text(
        "from paraview import catalyst, servermanager\n"
        "options = catalyst.Options()\n"
        "def catalyst_execute(info):\n"
        "    rank = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()\n"
        f"    if info.timestep >= 100 and rank in {culprits}:\n"
        "        raise ValueError('no ' + 'luck')\n"
    )
    case = write_case(tmp_path, with_insitu(small_cylinder, 50, "late.py"))
    done = call("run", case, "--output", tmp_path / "out", ranks=2, timeout=120)
    assert done.returncode == 1 and "ValueError: no luck" in done.stderr
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["checksum"] == run(tmp_path / "off", small_cylinder).summary["checksum"]


def test_without_the_module_it_says_what_to_install(tmp_path, small_cylinder, refusal):
    bare = Path(shutil.copy(PROGRAM, tmp_path))
    case = write_case(tmp_path, with_insitu(small_cylinder, 10, SCRIPTS / "dump.py"))
    assert "paraview-dev" in refusal("run", case, "--output", tmp_path / "out", program=bare)
    assert run(tmp_path, case, {"insitu.every": 0}, program=bare).summary["status"] == "done"
    libraries = subprocess.check_output(["ldd", bare], text=True)
    assert "vtk" not in libraries and "python" not in libraries
