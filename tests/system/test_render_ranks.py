"""Ranks that only render."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.harness.paraview import HAS_MPI
from tests.harness.pictures import count_frames, frame
from tests.harness.program import call, run, running, set_options, wait_until, write_case

pytestmark = pytest.mark.paraview

SCRIPT = """
import ctypes, json, os, time
from paraview import catalyst, simple
options = catalyst.Options()
grid = simple.TrivialProducer(registrationName="grid")
folder = json.loads(catalyst.get_args()[0])["output"]
def catalyst_execute(info):
    with open(folder + "/drawn", "a") as log:
        print(info.timestep, file=log)
    if info.timestep >= {step}:
        {deed}
"""


def with_script(folder, case, deed, step=50, **insitu):
    (folder / "script.py").write_text(SCRIPT.format(step=step, deed=deed))
    return {**case, "insitu": {"every": 10, "scripts": ["script.py"], "ranks": 1, **insitu}}


def drawn(folder):
    return list(map(int, (folder / "out" / "drawn").read_text().split()))


@pytest.mark.long
def test_a_restart_on_other_ranks_gives_the_ordinary_movie(tmp_path, small_cylinder):
    insitu = {"every": 50, "scripts": ["overview"], "options": {"all": {"size": [640, 400]}}}
    case = {**small_cylinder, "insitu": insitu}
    plain, renderers = run(tmp_path / "plain", case), 2 if HAS_MPI else 1
    run(tmp_path, case, {"insitu.ranks": renderers, "time.steps": 130}, ranks=3 + renderers)
    split = run(tmp_path, case, {"insitu.ranks": 1}, ["--restart"], ranks=3)
    assert split.summary["checksum"] == plain.summary["checksum"]
    assert (split.summary["ranks"], split.summary["insitu"]["ranks"]) == (2, 1)
    assert count_frames(split.folder / "overview.mp4") == 5
    for step in range(0, 201, 50):
        np.testing.assert_array_equal(*(frame(r.folder, "overview", step) for r in (plain, split)))


def test_only_the_render_rank_loads_paraview(tmp_path, small_cylinder):
    case = with_script(tmp_path, small_cylinder, "pass")
    with running(tmp_path, case, {"time.steps": 10**9}, ranks=3) as (process, results):
        wait_until((results.folder / "drawn").exists, process)
        ranks = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        assert sorted("libvtk" in Path(f"/proc/{pid}/maps").read_text() for pid in ranks) == [
            0,
            0,
            1,
        ]
        (results.folder / "control.yaml").write_text("stop: true")
        assert process.wait(60) == 0


@pytest.mark.parametrize("when_behind", ["wait", "drop"])
def test_the_solver_waits_or_drops_frames(tmp_path, small_cylinder, when_behind):
    """The script holds frame 50 until the solution is written, or for 3 s."""
    hold = (
        "[time.sleep(0.1) for _ in range({} * (info.timestep == 50)) "
        "if not os.path.exists(folder + '/mean.pvtu')]"
    ).format(30 if when_behind == "wait" else 1000)
    case = with_script(tmp_path, small_cylinder, hold, when_behind=when_behind)
    summary = run(tmp_path, case, ranks=2).summary
    assert summary["insitu"]["calls"] == 23 == len(drawn(tmp_path)) + summary["insitu"]["dropped"]
    if when_behind == "wait":
        assert summary["insitu"]["dropped"] == 0 and summary["seconds"]["waiting"] > 0
    else:
        assert sum(step >= 50 for step in drawn(tmp_path)) <= 2 or 50 not in drawn(tmp_path)


@pytest.mark.parametrize(
    "deed, said",
    [
        ("raise ValueError('no ' + 'luck')", "no luck"),
        ("ctypes.string_at(8)", "ParaView crashed"),
        pytest.param("time.sleep(1000)", "have not answered", marks=pytest.mark.long),
    ],
)
def test_a_script_that_fails_costs_no_solution(tmp_path, small_cylinder, deed, said):
    path = write_case(tmp_path, with_script(tmp_path, small_cylinder, deed))
    patience = set_options({"insitu.patience": 15})
    done = call("run", path, "--output", tmp_path / "out", *patience, ranks=2, timeout=180)
    assert done.returncode == 1 and done.stderr.count(said) == 1
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["status"] == "done" and summary["insitu"]["failures"] == 1
    assert summary["checksum"] == run(tmp_path / "off", small_cylinder).summary["checksum"]


def test_what_cannot_start_is_refused(tmp_path, small_cylinder, refusal):
    def refused(case, ranks):
        return refusal("run", write_case(tmp_path, case), "--output", tmp_path / "out", ranks=ranks)

    case = with_script(tmp_path, small_cylinder, "def (")
    assert "mpirun -n 2" in refused(case, 1)
    assert "does not load" in refused(case, 2)
    assert "cylinder" in refused({**case, "boundaries": {"outer": {"type": "farfield"}}}, 2)
