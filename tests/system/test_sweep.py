"""The command `sweep`."""

import csv
import json
import math
import random
import re
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image

from tests.harness import cases
from tests.harness.program import (
    ENVIRONMENT,
    FAULTY,
    GEOMETRY,
    call,
    command,
    run,
    wait_until,
    write_case,
)

ANGLE = "freestream.angle_of_attack"
FIVE_ANGLES = ("--over", f"{ANGLE}=0:20:5")
SLOWER = ("--set", "time.steps=400", "--set", "output.checkpoint_every=50")
ADAPTING = ("--set", "mesh.adapt=true", "--set", "time.average_from=auto")
BLOCK = {"file": str(GEOMETRY / "block.geo"), "parameters": {"margin": 0.9, "size": 0.55}}


@pytest.fixture(scope="module")
def wing(tmp_path_factory):
    """288 cells about an ellipse, for a few steps."""
    mesh = tmp_path_factory.mktemp("mesh") / "ellipse.msh"
    words = ["gmsh", GEOMETRY / "ellipse.geo", "-2", "-o", mesh]
    subprocess.run(words, check=True, capture_output=True)
    return {
        "mesh": {"file": str(mesh)},
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 0.05},
        "reference": {"length": 1, "area": 2},
        "boundaries": {"body": cases.wall(273), "outer": {"type": "farfield"}},
        "method": {"particles_per_cell": 20},
        "time": {"stepping": "local", "steps": 40, "average_from": 10},
    }


def words_for(folder, case, *words, movie=False):
    quiet = [] if movie else ["--no-movie"]
    return ["sweep", write_case(folder, case), "--output", folder / "out", *quiet, *words]


def table(folder):
    return (folder / "out" / "sweep.csv").read_text()


def rows_of(folder):
    return list(csv.DictReader(table(folder).splitlines()))


def sweep(folder, case, *words, status=0, movie=False, **options):
    """Returns what it printed."""
    done = call(*words_for(folder, case, *words, movie=movie), timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def starts(folder):
    return [row["start"].rpartition("=")[2] for row in rows_of(folder)]


def summary_of(folder, row):
    return json.loads((folder / "out" / "points" / row["point"] / "summary.json").read_text())


@contextmanager
def sweeping(folder, case, *words, ranks=1):
    words = command(*words_for(folder, case, *words), ranks=ranks)
    with open(folder / "log", "w") as log, subprocess.Popen(
        words,
        env=ENVIRONMENT,
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            session = ["-s", str(process.pid)]
            subprocess.run(["pkill", "-KILL", *session])
            alive = ["pgrep", "--runstates", "R,S,D", *session]
            wait_until(lambda: subprocess.run(alive, capture_output=True).returncode != 0)


@pytest.fixture(scope="module")
def swept(tmp_path_factory, wing):
    """A finished sweep, and what it printed. Tests copy it to change it."""
    folder = tmp_path_factory.mktemp("swept")
    return folder, sweep(folder, wing, *FIVE_ANGLES)


def test_a_row_holds_the_loads_of_an_ordinary_run_from_its_neighbour(tmp_path, wing, swept):
    folder, printed = swept
    rows = rows_of(folder)
    assert [row[ANGLE] for row in rows] == ["0", "5", "10", "15", "20"]
    assert starts(folder) == ["5", "10", "", "10", "15"]
    neighbour = folder / "out" / "points" / rows[4]["start"] / "checkpoint.h5"
    alone = run(tmp_path, wing, {ANGLE: 20, "initial": neighbour}).summary
    body, row = alone["walls"]["body"], rows[4]
    assert row["status"] == "done"
    assert float(row["body.drag_coefficient"]) == body["drag_coefficient"]
    assert float(row["body.force_y_stderr"]) == body["stderr"]["force"][1]
    assert float(row["outer.mass_flow"]) == alone["boundaries"]["outer"]["mass_flow"]
    assert row["warnings"].split() == [warning["code"] for warning in alone["warnings"]]
    assert f"warning (unsettled) at {ANGLE}=20" in printed


def test_the_table_is_the_same_on_any_number_of_ranks(tmp_path, wing, swept):
    sweep(tmp_path, wing, *FIVE_ANGLES, ranks=2)
    assert table(tmp_path) == table(swept[0])
    ranks = [summary_of(tmp_path, row)["ranks"] for row in rows_of(tmp_path)]
    assert ranks[1:4] == [1, 2, 1]  # the first on both, and then two side by side


def test_added_values_reuse_the_finished_points(tmp_path, wing, swept):
    shutil.copytree(swept[0] / "out", tmp_path / "out")
    printed = sweep(tmp_path, wing, "--over", f"{ANGLE}=0.0:20:5,25,30,35,40,45,50")
    assert "11 points, 6 to run" in printed
    assert table(tmp_path).startswith(table(swept[0]))
    assert starts(tmp_path)[5:] == ["20", "25", "30", "35", "40", "45"]


def test_points_of_another_case_are_not_mixed_in(tmp_path, wing, swept, refusal):
    shutil.copytree(swept[0] / "out", tmp_path / "out")
    words = words_for(tmp_path, wing, *FIVE_ANGLES)
    assert "freestream.mach has changed" in refusal(*words, "--set", "freestream.mach=6")
    mesh = shutil.copy(wing["mesh"]["file"], tmp_path)
    moved = ("--set", f"mesh.file={mesh}", "--set", "output.every=5")
    assert "0 to run" in sweep(tmp_path, wing, *FIVE_ANGLES, *moved)
    with open(mesh, "a") as file:
        file.write("\n")
    assert "mesh.file has changed" in refusal(*words, *moved)
    assert table(tmp_path) == table(swept[0])


def test_the_mesh_error_reaches_the_table_and_the_bars(tmp_path, wing, swept):
    def first_bar():
        page = (tmp_path / "out" / "sweep.html").read_text()
        low, high = re.search(r'class="bar" d="M\S+ (\S+)h8h-4V([\d.]+)', page).groups()
        ticks = re.findall(r'class="y" x="\d+" y="(\S+)">(\S+?)<', page)
        (y0, v0), (y1, v1) = np.array(ticks[:2], dtype=float)
        return (float(low) - float(high)) / 2 * (v1 - v0) / (y0 - y1)

    shutil.copytree(swept[0] / "out", tmp_path / "out")
    path = tmp_path / "out" / "points" / f"{ANGLE}=0" / "point.json"
    record = json.loads(path.read_text())
    body = record["summary"]["walls"]["body"]
    body["mesh_error"] = {"drag_coefficient": 0.25, "force": [1, 2, None]}
    path.write_text(json.dumps(record))
    sweep(tmp_path, wing, *FIVE_ANGLES)
    first, second = rows_of(tmp_path)[:2]
    assert first["body.drag_coefficient_mesh_error"] == "0.25"
    assert (first["body.force_y_mesh_error"], second["body.force_y_mesh_error"]) == ("2", "")
    assert first_bar() == pytest.approx(0.25 + 2 * body["stderr"]["drag_coefficient"], rel=0.01)


def test_the_page_plots_each_point_and_links_its_report(swept):
    output = swept[0] / "out"
    page = (output / "sweep.html").read_text()
    figures = dict(re.findall(r"<figcaption>(.*?)</figcaption>(.*?)</figure>", page, re.S))
    assert {"Drag coefficient", "Heat (W)", "Lift coefficient against drag"} < set(figures)
    drawn = [float(v) for v in re.findall(r": (\S+)</title>", figures["Lift over drag"])]
    lift, drag = (
        np.array([float(row[f"body.{name}_coefficient"]) for row in rows_of(swept[0])])
        for name in ("lift", "drag")
    )
    assert drawn == pytest.approx(lift / drag, rel=1e-4)
    links = set(re.findall(r'href="(.*?)"', page))
    assert len(links) == 6 and all((output / link).is_file() for link in links)


def test_a_failed_point_costs_no_other(tmp_path, wing):
    """Only the finest mesh has the cell that the faulty program spoils."""
    case = {**wing, "mesh": {"file": str(GEOMETRY / "ellipse.geo")}}
    meshes = ("--over", "mesh.parameters={outward: 8},{outward: 12},{outward: 9}")
    fault = {"FAULT": "chill", "FAULT_STEP": "5", "FAULT_CELL": "280"}
    words = (*meshes, "--set", "method.stop_on_repair=true", "--set", "freestream.knudsen=1e-4")
    words += ("--set", "freestream.mach=0.5")
    printed = sweep(tmp_path, case, *words, status=1, program=FAULTY, env=fault)
    rows = rows_of(tmp_path)
    assert [row["status"] for row in rows] == ["done", "failed", "done"]
    assert (rows[1]["body.heat"], rows[1]["warnings"]) == ("", "failed")
    assert "failed at mesh.parameters={outward: 12}" in printed
    assert [row["start"] for row in rows] == ["", "", rows[0]["point"]]
    assert "1 to run" in sweep(tmp_path, case, *words)
    assert [row["cells"] for row in rows_of(tmp_path)] == ["192", "288", "216"]


@pytest.mark.parametrize(
    "words, cause",
    [
        ((), "nothing to sweep"),
        (("--over", f"{ANGLE}=0,,5"), "a value is missing"),
        (("--over", "freestream.mach=5,-1"), "--over freestream.mach=-1"),
        (("--over", "boundaries.lid={type: vacuum},null"), "lid"),
        *(
            pytest.param(*row, marks=pytest.mark.long)
            for row in [
                (("--over", ANGLE), "expected key.path=values"),
                (("--over", f"{ANGLE}=0,5,0.0"), "comes twice"),
                (("--over", f"{ANGLE}=0:30"), "FIRST:LAST:STEP"),
                (("--over", f"{ANGLE}=0:30:-5"), "FIRST:LAST:STEP"),
                (("--over", f"{ANGLE}=0:0:0"), "FIRST:LAST:STEP"),
                (("--over", f"{ANGLE}=0:50:1", "--over", "method.seed=1:50:1"), "2000 points"),
                (("--over", "freestream.mac=1,2"), "did you mean"),
                (("--over", "insitu.every=1,2"), "Catalyst"),
                ((*FIVE_ANGLES, "--over", "freestream={mach: 1}"), "would undo"),
                ((*FIVE_ANGLES, "--set", f"{ANGLE}=1"), "would undo"),
                ((*FIVE_ANGLES, "--restart"), "takes no --restart"),
                (("--over", "boundaries.body.temperature=300,300*x"), "temperature"),
                (("--over", "probes.p.position=[2, 0],[9, 0]"), "[9, 0]"),
            ]
        ),
    ],
)
def test_bad_input_is_refused_before_anything_runs(tmp_path, wing, refusal, words, cause):
    assert cause in refusal(*words_for(tmp_path, wing, *words))
    assert not (tmp_path / "out").exists()


@pytest.mark.long
def test_bad_input_is_told_once_by_many_ranks(tmp_path, wing, refusal):
    for over in ("freestream.mach=5,-1", "boundaries.lid={type: vacuum},null", "a=1,1"):
        assert "--over" in refusal(*words_for(tmp_path, wing, "--over", over), ranks=3)


@pytest.mark.parametrize(
    "words, expected",
    [
        (("--over", "freestream.knudsen=0.05,0.5,0.06"), ["0.06", "", ""]),
        (("--over", f"{ANGLE}=0,5", "--set", "time={end_time: 1e-4}"), ["", ""]),
        *(
            pytest.param(*row, marks=pytest.mark.long)
            for row in [
                (("--over", f"{ANGLE}=0,5", "--cold"), ["", ""]),
                (("--over", f"{ANGLE}=0,90"), ["", ""]),
                (("--over", "gas.preset=argon,nitrogen"), ["", ""]),
                (("--over", "method.seed=1,2"), ["", ""]),
                (("--over", "time.tolerance=0.1,0.2", *ADAPTING), ["", ""]),
                (("--over", "initial=freestream,empty"), ["", ""]),
                (("--over", "boundaries.body.temperature=300,600"), ["", "300"]),
                (
                    ("--over", "freestream.knudsen=0.05,0.06")
                    + ("--set", "boundaries.outer={type: wall, temperature: 273}")
                    + ("--set", "freestream.mach=0"),
                    ["", ""],
                ),
            ]
        ),
    ],
)
def test_only_a_like_steady_open_flow_is_a_start(tmp_path, wing, words, expected):
    sweep(tmp_path, wing, *words)
    assert starts(tmp_path) == expected


def test_a_signal_stops_it_and_a_second_sweep_is_refused(tmp_path, wing, refusal):
    words = ("--over", f"{ANGLE}=0,5", "--set", "time.steps=1000000")
    point = tmp_path / "out" / "points" / f"{ANGLE}=0"
    with sweeping(tmp_path, wing, *words) as process:
        wait_until((point / "fields.pvd").exists, process)
        assert "another run is writing here" in refusal(*words_for(tmp_path, wing, *words))
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) == 0
    assert [row["status"] for row in rows_of(tmp_path)] == ["pending", "pending"]
    assert (point / "checkpoint.h5").exists()
    assert "2 of 2 points to go" in (tmp_path / "log").read_text()


@pytest.mark.long
def test_kills_and_stops_leave_the_same_table(tmp_path, wing, request):
    words = (*FIVE_ANGLES, "--over", "freestream.mach=5,6", "--set", "output.checkpoint_every=50")
    words += ("--set", "time={stepping: local, tolerance: 0.03}", "--set", "method=null")
    sweep(tmp_path / "whole", wing, *words)
    chance, folder, logs = random.Random(1), tmp_path / "broken", ""
    for attempt in range(2 * request.config.getoption("--kills")):
        with sweeping(folder, wing, *words, ranks=1 + attempt % 3) as process:
            wait_until(lambda: " to run" in (folder / "log").read_text())
            time.sleep(chance.uniform(0, 0.4))
            if attempt % 4 == 3 and process.poll() is None:
                process.send_signal(signal.SIGINT if attempt % 3 == 0 else signal.SIGUSR1)
                process.wait(60)
        logs += (folder / "log").read_text()
    sweep(folder, wing, *words, ranks=2)
    assert "goes on" in logs and "failed" not in logs
    assert table(folder) == table(tmp_path / "whole")


@pytest.mark.long
def test_the_wall_limit_is_that_of_the_whole_sweep(tmp_path, wing):
    words = ("--over", f"{ANGLE}=0:99:1", *SLOWER, "--set", "time.wall_limit=2")
    assert "points to go" in sweep(tmp_path, wing, *words, ranks=2)


@pytest.mark.long
def test_a_case_that_is_edited_meanwhile_stops_the_sweep(tmp_path, wing):
    with sweeping(tmp_path, wing, "--over", f"{ANGLE}=0:99:1", *SLOWER) as process:
        wait_until((tmp_path / "out" / "sweep.csv").exists, process)
        edited = write_case(tmp_path / "edited", {**wing, "gas": {"preset": "air"}})
        edited.replace(tmp_path / "case.yaml")
        assert process.wait(60) == 2
    assert "has changed since the sweep began" in (tmp_path / "log").read_text()


@pytest.mark.long
def test_a_point_starts_cold_if_its_neighbour_s_checkpoint_is_damaged(tmp_path, wing, swept):
    shutil.copytree(swept[0] / "out", tmp_path / "out")
    (tmp_path / "out" / "points" / f"{ANGLE}=20" / "checkpoint.h5").write_text("torn")
    (tmp_path / "out" / "points" / f"{ANGLE}=0" / "checkpoint.h5").unlink()
    sweep(tmp_path, wing, "--over", f"{ANGLE}=-5:25:5")
    assert starts(tmp_path)[::6] == ["5", ""]
    assert {row["status"] for row in rows_of(tmp_path)} == {"done"}


@pytest.mark.long
def test_warm_starts_agree_with_cold_ones_in_fewer_steps(tmp_path, wing):
    case = {**wing, "method": {}, "time": {"stepping": "local", "tolerance": 0.02}}
    angles = ("--over", f"{ANGLE}=0:30:5")
    sweep(tmp_path / "warm", case, *angles)
    sweep(tmp_path / "cold", case, *angles, "--cold")
    warm, cold = rows_of(tmp_path / "warm"), rows_of(tmp_path / "cold")
    for a, b in zip(warm, cold):
        for load in ("body.drag_coefficient", "body.lift_coefficient", "body.heat"):
            noise = math.hypot(float(a[f"{load}_stderr"]), float(b[f"{load}_stderr"]))
            assert abs(float(a[load]) - float(b[load])) < 4 * noise
    assert sum(int(row["steps"]) for row in warm) < sum(int(row["steps"]) for row in cold)


@pytest.mark.long
def test_flows_and_thrust_are_in_the_table(tmp_path):
    steps = {"stepping": "local", "steps": 60, "average_from": 20}
    case = cases.duct(0.01, cases.reservoir(), cases.outlet(0.5), 2, (8, 4), steps)
    sweep(tmp_path, case, "--over", "boundaries.right.pressure=0.4,0.5")
    row = rows_of(tmp_path)[1]
    summary = summary_of(tmp_path, row)
    assert float(row["thrust.force"]) == summary["thrust"]["force"]
    assert float(row["thrust.force_stderr"]) == summary["thrust"]["stderr"]["force"]
    assert float(row["left.mass_flow"]) == summary["boundaries"]["left"]["mass_flow"]
    assert "Specific impulse" in (tmp_path / "out" / "sweep.html").read_text()


@pytest.mark.long
@pytest.mark.parametrize("mesh", [None, BLOCK])
def test_the_movie_has_a_frame_a_point_on_one_scale(tmp_path, wing, mesh):
    pytest.importorskip("paraview")
    pictures = {"every": 5, "ranks": 1, "options": {"all": {"size": [640, 360]}}}
    case = {**wing, "mesh": mesh or wing["mesh"], "insitu": pictures}
    printed = sweep(tmp_path, case, "--over", "freestream.mach=3,6", movie=True)
    assert "Catalyst does not run in a sweep" in printed and "movie: " in printed
    slow, fast = map(Image.open, sorted((tmp_path / "out" / "frames").glob("*.png")))
    assert slow.size == (640, 360) and slow.info["ranges"] == fast.info["ranges"]
    assert json.loads(slow.info["ranges"])["mach"][1] > 4
    assert (np.asarray(slow) != np.asarray(fast)).any(axis=2).mean() > 0.1
    assert "sweep.mp4" in (tmp_path / "out" / "sweep.html").read_text()


@pytest.mark.long
def test_a_movie_that_cannot_be_made_is_a_note(tmp_path, wing):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['paraview'] = None\n")
    hidden = {"PYTHONPATH": str(tmp_path)}
    printed = sweep(tmp_path, wing, "--over", f"{ANGLE}=0,5", movie=True, env=hidden)
    assert "note: no movie was made" in printed
    assert "sweep.mp4" not in (tmp_path / "out" / "sweep.html").read_text()
