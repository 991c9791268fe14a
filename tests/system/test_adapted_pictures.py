"""What the pipelines draw of a mesh, and of one that changes during the run."""

import subprocess

import numpy as np
import pytest

from tests.harness import cases
from tests.harness import pictures as see
from tests.harness.paraview import PYTHON, needs_mpi
from tests.harness.pictures import curve, frame, has_colour, lines_across, panels, shares
from tests.harness.program import ENVIRONMENT, ROOT, run
from viz.render import PIPELINES

pytestmark = pytest.mark.paraview

STEPS = 640  # the second mesh has settled by then
OWN = f"""
import sys; sys.path.insert(0, '{ROOT / 'catalyst_scripts'}')
from augkwp_flow import FlowPanels
from augkwp_quantities import cell_quantities, choose
from augkwp_scene import Scene
scene = Scene.load('own')
panels = FlowPanels(scene, choose(scene, cell_quantities(scene), 'temperature'))
def catalyst_execute(info): panels.save(info.timestep, info.time)
"""


def sphere(folder, scripts, **insitu):
    """Of radius 1, from its outline. It is drawn at step 0 and at the end of each mesh."""
    angles = np.linspace(0, np.pi, 91)
    outline = folder / "sphere.txt"
    np.savetxt(outline, np.column_stack([-np.cos(angles), np.sin(angles)]).round(12))
    return {
        "mesh": {"body": str(outline), "axisymmetric": True},
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 0.002},
        "boundaries": {"body": cases.wall(273)},
        "method": {"particles_per_cell": 20},
        "time": {"tolerance": 0.03, "steps": STEPS},
        "insitu": {"every": STEPS, "scripts": scripts, **insitu},
    }


def last_steps(results):
    """On each mesh."""
    stages = results.summary["mesh"]["stages"]
    assert len(stages) > 1
    return [*(stage["first_step"] for stage in stages[1:]), results.summary["steps"]]


def layers(image):
    """How many lines of the close view cross the shock layer, just beside the axis."""
    close = panels(image)[1]
    return len(lines_across(close[len(close) // 2 - 12]))


def test_a_movie_shows_each_mesh_from_the_same_place(tmp_path):
    results = run(tmp_path, sphere(tmp_path, ["mesh", "stagnation_line"]))
    folder, steps = results.folder, last_steps(results)
    counts = [f" {stage['cells']:,} cells" for stage in results.summary["mesh"]["stages"]]
    for step, count in zip(steps, counts):
        assert see.caption(see.frame_path(folder, "mesh", step)).endswith(count)
    assert see.caption(folder / "stills" / "mesh.png").endswith(counts[-1])
    assert see.count_frames(folder / "mesh.mp4") == 1 + len(steps)
    first, last = (frame(folder, "mesh", steps[k]) for k in (0, -1))
    assert layers(last) > 1.3 * layers(first) > 6
    for before, after in zip(panels(first), panels(last)):
        bodies = [has_colour(panel, see.NO_GAS, 0.02) for panel in (before, after)]
        assert (bodies[0] & bodies[1]).sum() > 0.9 * bodies[1].sum() > 10000
    views = [see.ranges(folder, "mesh", step) for step in (0, *steps)]
    assert all(view[key] == views[0][key] for view in views for key in ("view", "close view"))
    # The domain reaches far upstream, yet the shock layer fills the chart, up to the cold wall.
    temperature = curve(panels(frame(folder, "stagnation_line", steps[-1]))[2])
    assert temperature[0] < 0.15 and 0.25 < (temperature > 0.5).mean() < 0.75
    assert temperature[-1] < temperature.max() - 0.15


@pytest.mark.long
def test_the_lines_are_the_edges_of_a_fixed_mesh_and_no_others(tmp_path):
    case = {
        "mesh": cases.box(nx=7, ny=4),
        "gas": cases.model_gas(1),
        "initial": {"density": 1, "temperature": 1},
        "boundaries": {side: cases.wall() for side in cases.SIDES[:4]},
        "time": {"steps": 1},
        "insitu": {"every": 10, "scripts": ["mesh"], "options": {"mesh": {"range": [0.1, 1.1]}}},
    }
    folder = run(tmp_path, case).folder
    assert see.caption(see.frame_path(folder, "mesh", 0)).endswith(" 28 cells")
    whole = panels(frame(folder, "mesh", 0))[0]
    height, width, _ = whole.shape
    for row, count in ((whole[round(0.85 * height)], 7), (whole[:, round(0.05 * width)], 4)):
        places = (lines_across(row) + 2.5) / (len(row) + 4)
        assert places == pytest.approx(np.arange(1, count) / count, abs=0.004)


@pytest.mark.long
def test_lines_leave_the_flow_visible_on_60000_cells(tmp_path):
    settings = {"mesh.cells": 60000, "mesh.adapt": False, "time": {"steps": 1}}
    options = {"mesh": {"range": [0, 300]}}  # which makes the stream light
    folder = run(tmp_path, sphere(tmp_path, ["mesh"], options=options), settings).folder
    image = frame(folder, "mesh", 0)
    assert len(lines_across(panels(image)[1][40:, 200])) > 20  # those that leave the wall
    whole = panels(image)[0][40:]
    rows, columns = (side // 8 for side in whole.shape[:2])
    tiles = whole[: 8 * rows, : 8 * columns, 0].reshape(rows, 8, columns, 8).mean(axis=(1, 3))
    assert tiles.min() > 0.5 and np.median(tiles) < 0.9  # the stream's red is 0.95


@pytest.mark.long
@needs_mpi
def test_every_pipeline_follows_the_mesh_however_it_is_run(tmp_path):
    """One that is restarted on the last mesh can have kept nothing of the first."""
    (tmp_path / "own.py").write_text(OWN)
    case = sphere(tmp_path, [*PIPELINES, str(tmp_path / "own.py")])
    case["output"] = {"every": 10**6}
    one = run(tmp_path / "one", case)
    steps = last_steps(one)

    def assert_alike(folder, names, chosen):
        for name in names:
            for step in chosen:
                gap = abs(frame(one.folder, name, step) - frame(folder, name, step)).max(axis=2)
                assert (gap > 0.02).sum() < 30, (folder, name, step)

    apart = run(tmp_path / "apart", case, {"insitu.ranks": 1}, ranks=3)
    assert_alike(apart.folder, PIPELINES, (0, *steps))
    run(tmp_path / "twice", case, {"time.steps": steps[0] + 20})
    for stop in (tmp_path / "twice" / "out" / "frames").glob(f"*_{steps[0] + 20:08d}.png"):
        stop.unlink()  # an unbroken run has no such frame to learn its ranges from
    twice = run(tmp_path / "twice", case, extra=["--restart"])
    assert_alike(twice.folder, [*PIPELINES, "own"], steps[-1:])
    saved = [name for name in PIPELINES if name != "distribution"]  # the files hold none
    render = [PYTHON, ROOT / "viz" / "render.py", one.folder, *saved]
    subprocess.run(render, env=ENVIRONMENT, check=True)
    assert_alike(one.folder / "rendered", saved, steps)
    row = frame(one.folder, "own", steps[-1])[330, 20:1260]
    assert np.nanmax(shares(row, "inferno")) > 0.5  # the released panels show the shock layer


def test_triangles_that_have_shrunk_to_points_are_left_out_of_a_surface():
    """A shock that grazes a node has such triangles."""
    script = (
        "import numpy; from augkwp_space import surface\n"
        "triangles = numpy.random.default_rng(0).random((50, 3, 3))\n"
        "triangles[:10] = triangles[:10, :1]\n"
        "print(surface(triangles).GetNumberOfCells())"
    )
    words, folder = [PYTHON, "-c", script], ROOT / "catalyst_scripts"
    assert int(subprocess.check_output(words, cwd=folder, env=ENVIRONMENT, timeout=120)) == 40
