"""Runs that change their mesh."""

import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

from tests.harness import cases, meshes, surfaces
from tests.harness.outlines import circle, flight, write_outline
from tests.harness.program import (
    CASES,
    GEOMETRY,
    call,
    fingerprint,
    run,
    running,
    wait_until,
    write_case,
)
from tests.system.test_thin_walls import box_with_plate
from tests.verification.checks.ducts import mass_flow, slip_flow
from viz.results import read_snapshot, read_table

LONG, HEAVY = pytest.mark.long, pytest.mark.heavy
RESTART = ["--restart"]
FORMAT_3 = Path(__file__).parent / "fixtures" / "format3"
PROBE = (-1.2, 0.2)
ROUND_OFF = 1e-13


@pytest.fixture(scope="module")
def cylinder(tmp_path_factory):
    """Its shock is thick, so that two meshes are enough to compare. They use up the cells."""
    outline = write_outline(tmp_path_factory.mktemp("body") / "circle.txt", circle())
    return {
        **flight(outline, 0.05, time={"tolerance": 0.05}, mirror="y", cells=500),
        "method": {"particles_per_cell": 30},
        "output": {"every": 200},
        "probes": {"ahead": {"position": list(PROBE)}},
    }


@pytest.fixture(scope="module")
def whole(tmp_path_factory, cylinder):
    return run(tmp_path_factory.mktemp("whole"), cylinder)


def stages(results):
    return results.summary["mesh"]["stages"]


def change_step(results):
    return stages(results)[1]["first_step"]


def warnings_of(results):
    return {warning["code"]: warning["message"] for warning in results.summary["warnings"]}


def everything(results):
    """But for the history, to which each stop adds a row."""
    numbers, (*walls, _) = fingerprint(results)
    probes = sorted(results.folder.glob("probes/*.distribution.csv"))
    return numbers, walls, results.summary["mesh"], [path.read_text() for path in probes]


def copy_of(results, folder):
    shutil.copytree(results.folder, folder / "out")
    return folder


def test_a_run_states_the_change_from_the_mesh_before(tmp_path, cylinder, whole):
    """The error is Richardson's for an order of 1, with the noise of the change added. It is at
    least half of the worst load's change."""
    before = run(tmp_path, cylinder, {"time.steps": change_step(whole)})
    assert "No two meshes have been compared" in warnings_of(before)["mesh_error"]
    coarse, fine = (results.summary["walls"]["body"] for results in (before, whole))
    first, second = stages(whole)
    assert whole.summary["status"] == "converged" and "mesh_error" not in warnings_of(whole)
    assert "mesh_error" not in coarse and second["cells"] > 1.4 * first["cells"]
    for load in ("drag_coefficient", "heat"):
        change = abs(fine[load] - coarse[load])
        noise = np.hypot(fine["stderr"][load], coarse["stderr"][load])
        expected = (change + noise) / (second["fineness"] / first["fineness"] - 1)
        stated = fine["mesh_error"][load]
        if load == "heat":
            expected = max(expected, whole.summary["mesh"]["change"] / 2 * fine[load])
            assert stated == pytest.approx(expected, rel=1e-6)
        assert stated >= (1 - 1e-6) * expected
        assert change / fine[load] <= 1.01 * whole.summary["mesh"]["change"] <= 0.05
    assert second["transfer_error"] < ROUND_OFF


def holds(corners, point):
    edges, rays = np.roll(corners[:, :2], -1, axis=0) - corners[:, :2], point - corners[:, :2]
    return (edges[:, 0] * rays[:, 1] >= edges[:, 1] * rays[:, 0]).all()


def test_series_and_probes_follow_the_mesh(whole):
    first, second = (stage["cells"] for stage in stages(whole))
    probe, steps = read_table(whole.folder / "probes" / "ahead.csv"), []
    assert (np.diff(probe["step"]) > 0).all() and (np.diff(whole.history()["step"]) > 0).all()
    for _, path in whole.series():
        step, state = int(path.stem.split("_")[1]), read_snapshot(path)
        steps.append(step)
        assert len(state.corners) == (first if step <= change_step(whole) else second)
        for row in np.flatnonzero(probe["step"] == step):
            cell = int(probe["cell_id"][row])
            assert holds(state.corners[cell], PROBE)
            assert probe["density"][row] == pytest.approx(state["density"][cell], rel=1e-9)
    assert change_step(whole) in steps and set(steps[steps.index(change_step(whole)) :][1:-1])
    for name in ("fields", "walls", "particles"):
        times = [time for time, _ in whole.series(name)]
        assert len(times) == len(steps) and (np.diff(times) > 0).all()
    assert len(whole.mean().corners) == second


@LONG
def test_three_ranks_make_the_same_meshes_and_bits(tmp_path, cylinder, whole):
    three = run(tmp_path, cylinder, ranks=3)
    assert everything(three) == everything(whole) and fingerprint(three) == fingerprint(whole)


def test_stops_before_at_and_after_a_change_leave_the_unbroken_bits(tmp_path, cylinder, whole):
    for offset, meshes_so_far in ((-1, 1), (0, 1), (1, 2)):
        settings = {"time.steps": change_step(whole) + offset}
        stopped = run(tmp_path, cylinder, settings, RESTART * (offset >= 0))
        assert len(stages(stopped)) == meshes_so_far
    assert everything(run(tmp_path, cylinder, extra=RESTART)) == everything(whole)


@LONG
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("moment", ["before", "at", "after"])
def test_a_signal_about_a_change_loses_nothing(tmp_path, cylinder, whole, number, moment):
    def has_come():
        if moment == "at":  # it is printed just before the next mesh is made
            return "mesh 1, of" in (tmp_path / "log").read_text()
        step = 200 if moment == "before" else change_step(whole) // 200 * 200 + 200
        return (tmp_path / "out" / "fields" / f"fields_{step:08d}.pvtu").exists()

    settings = {"output.checkpoint_every": 50}
    with running(tmp_path, cylinder, settings, env={"TMPDIR": str(tmp_path)}) as (process, _):
        wait_until(has_come, process)
        process.send_signal(number)
        assert process.wait(60) == (0 if number == signal.SIGTERM else -number)
    resumed = run(tmp_path, cylinder, settings, RESTART, ranks=2)
    assert everything(resumed) == everything(whole) and fingerprint(resumed) == fingerprint(whole)
    assert all(path.exists() for _, path in resumed.series())


def test_a_restart_for_a_new_stream_compares_two_meshes_anew(tmp_path, cylinder, whole):
    results = run(copy_of(whole, tmp_path), cylinder, {"freestream.mach": 3}, RESTART)
    assert results.summary["status"] == "converged" and stages(results)[-1]["change"] is None
    assert "mesh_error" not in results.summary["walls"]["body"]
    assert "raise mesh.cells" in warnings_of(results)["mesh_error"]


@LONG
@HEAVY
def test_a_restart_with_a_new_stream_and_more_cells_is_as_a_fresh_run(tmp_path, cylinder, whole):
    """The slower stream needs a wider domain."""
    settings = {"freestream.mach": 2, "mesh.cells": 3000}
    again = run(copy_of(whole, tmp_path), cylinder, settings, RESTART)
    fresh = run(tmp_path / "fresh", cylinder, settings)
    assert len(stages(again)) > 2
    ours, theirs = (results.summary["walls"]["body"] for results in (again, fresh))
    for load in ("drag_coefficient", "heat"):
        allowed = sum(w["mesh_error"][load] + 2 * w["stderr"][load] for w in (ours, theirs))
        assert ours[load] == pytest.approx(theirs[load], abs=allowed)


@LONG
@HEAVY
def test_a_tighter_tolerance_uses_up_the_cells_and_more_let_it_go_on(tmp_path, cylinder):
    case = {**cylinder, "freestream": {**cylinder["freestream"], "knudsen": 0.002}}
    loose = stages(run(tmp_path, case, {"time.tolerance": 0.2, "mesh.cells": 1500}))
    tight = run(tmp_path, case, {"time.tolerance": 0.003, "mesh.cells": 1500}, RESTART)
    assert "over the tolerance. The cells are used up" in warnings_of(tight)["mesh_error"]
    cells = tight.summary["cells"]
    assert cells == loose[-1]["cells"] < 1.15 * 1500
    more = run(tmp_path, case, {"time.tolerance": 0.003, "mesh.cells": 3000}, RESTART)
    assert 1.4 * cells < more.summary["cells"] < 1.15 * 3000


@LONG
def test_a_restart_takes_a_moved_body_but_not_a_changed_one(tmp_path, cylinder, whole, refusal):
    moved = shutil.copy(cylinder["mesh"]["body"], tmp_path / "moved.txt")
    again = run(copy_of(whole, tmp_path), cylinder, {"mesh.body": moved}, RESTART)
    assert again.summary["checksum"] == whole.summary["checksum"]
    write_outline(moved, circle(1.001))
    words = ["run", tmp_path / "case.yaml", "--output", again.folder, *RESTART, "--set"]
    for setting in (f"mesh.body={moved}", "mesh.scale=0.9", "mesh.axisymmetric=true"):
        assert "another mesh" in refusal(*words, setting)


def test_a_restart_without_adaptation_keeps_its_mesh(tmp_path, cylinder, whole):
    settings = {"mesh.adapt": False, "mesh.cells": 2000}
    again = run(copy_of(whole, tmp_path), cylinder, settings, RESTART)
    assert again.summary["checksum"] == whole.summary["checksum"]


@pytest.mark.parametrize(
    "settings, inherits",
    [
        ({"freestream.mach": 5.5}, True),
        ({"freestream.mach": 3}, False),
        ({"freestream.knudsen": 0.02}, False),
        ({"mesh.scale": 1.1}, False),
        ({"mesh.cells": 150}, False),
    ],
)
def test_only_a_like_run_hands_on_its_mesh_study(tmp_path, cylinder, whole, settings, inherits):
    start = {"initial": whole.folder / "checkpoint.h5", "time.steps": 1}
    results = run(tmp_path, cylinder, {**settings, **start})
    mesh = results.summary["mesh"]
    assert mesh["inherited"] == inherits
    assert mesh["change"] == (whole.summary["mesh"]["change"] if inherits else None)
    assert (stages(results)[0]["fineness"] == stages(whole)[-1]["fineness"]) == inherits
    assert results.snapshot(0)["temperature"].max() > 0.8 * whole.mean()["temperature"].max()


def test_a_checkpoint_of_format_3_still_opens(tmp_path):
    extra = ["--restart", FORMAT_3 / "checkpoint.h5"]
    opened = run(tmp_path / "opened", FORMAT_3 / "case.yaml", extra=extra)
    assert opened.summary["checksum"] == (FORMAT_3 / "checksum").read_text().strip()
    assert len(stages(opened)) == 2 and "mesh_error" in opened.summary["walls"]["body"]
    settings = {"time.steps": opened.summary["steps"] + 20, "time.tolerance": 0.01}
    longer = run(tmp_path, FORMAT_3 / "case.yaml", settings, extra)
    assert longer.summary["steps"] == settings["time.steps"]
    assert stages(longer)[0] == stages(opened)[0] and stages(longer)[1]["change"] > 0
    like = run(tmp_path, FORMAT_3 / "case.yaml", {"initial": extra[1], "time.steps": 1})
    assert like.summary["mesh"]["inherited"]


@LONG
def test_a_run_that_cannot_make_its_next_mesh_ends_on_this_one_and_says_so(tmp_path, cylinder):
    gmsh = tmp_path / "bin" / "gmsh"
    gmsh.parent.mkdir()
    gmsh.write_text(
        f'#!/bin/sh\n[ -e {tmp_path}/out/history.csv ] && echo "Error : no memory" && exit 1\n'
        f'exec {shutil.which("gmsh")} "$@"\n'
    )
    gmsh.chmod(0o755)
    results = run(tmp_path, cylinder, env={"PATH": f"{gmsh.parent}:/usr/bin:/bin"})
    said = " ".join(w["message"] for w in results.summary["warnings"] if w["code"] == "mesh_error")
    assert len(stages(results)) == 1 and "No finer mesh could be made" in said
    assert "no memory" in said and "mesh_error" not in results.summary["walls"]["body"]


def through_a_change(folder, case, **options):
    """Gives the run on its first mesh, and that which ends 20 steps after the change."""
    fixed = {key: value for key, value in case["mesh"].items() if key != "cells"}
    first = run(folder / "first", {**case, "mesh": {**fixed, "adapt": False}})
    settings = {"mesh.adapt": True, "time.steps": first.summary["steps"] + 20}
    results = run(folder, case, settings, **options)
    assert [stage["first_step"] for stage in stages(results)] == [0, first.summary["steps"]]
    return first, results


def round_body(axisymmetric):
    numbers = {"around": 12, "outward": 10, "first_layer": 0.03, "upstream": 3, "height": 4}
    mesh = {"file": str(CASES / "cylinder" / "cylinder.geo"), "parameters": numbers}
    return {
        **flight("", 0.01),
        "mesh": {**mesh, "axisymmetric": axisymmetric},
        "boundaries": {
            "cylinder": cases.wall(273),
            "outer": {"type": "farfield"},
            "centerline": {"type": "axis" if axisymmetric else "symmetry"},
        },
    }


def block(_):
    numbers = {"margin": 0.9, "size": 0.7}
    return {
        **flight("", 1),
        "mesh": {"file": str(GEOMETRY / "block.geo"), "parameters": numbers},
        "boundaries": {"body": cases.wall(273), "outer": {"type": "farfield"}},
    }


def thin_wall(folder):
    mesh = meshes.write_groups(folder / "plate.msh", *box_with_plate("quadrilateral", 12, 0.2))
    boundaries = {"plate": cases.wall(273), "outer": {"type": "farfield"}}
    return {**flight("", 0.5), "mesh": mesh, "boundaries": boundaries}


def duct(_):
    return cases.duct(0.01, cases.reservoir(), cases.outlet(0.7), 3, (12, 4), None, pipe=True)


def cavity(_):
    return cases.cavity(8, lid=0.5, reynolds=50)


OWN_MESHES = {
    "planar": lambda _: round_body(False),
    "axisymmetric": lambda _: round_body(True),
    "thin wall": thin_wall,
    "duct": duct,
    "cavity": cavity,
    "3D": block,
}


def loose(case):
    return {
        **case,
        "method": {"particles_per_cell": 20},
        "time": {"stepping": "local", "tolerance": 0.1},
    }


@pytest.mark.parametrize(
    "name", ["planar", *(pytest.param(name, marks=[LONG, HEAVY]) for name in list(OWN_MESHES)[1:])]
)
def test_a_users_mesh_is_refined_and_keeps_its_gas_and_walls(tmp_path, name):
    first, refined = through_a_change(tmp_path, loose(OWN_MESHES[name](tmp_path)))
    before, after = first.mean(), refined.snapshot()
    assert len(after.corners) > 2 * len(before.corners)
    assert stages(refined)[1]["transfer_error"] < ROUND_OFF
    # New points of a curved boundary lie on the curve. Faces that turn by 15 degrees lack 1.1% of a
    # circle's area and 1.7% of a sphere's volume.
    slack = {"planar": 0.011, "axisymmetric": 0.017}.get(name, 1e-12)
    assert after["volume"].sum() == pytest.approx(before["volume"].sum(), rel=slack)
    for wall in first.summary["walls"]:
        areas = [results.wall(wall)["area"].sum() for results in (first, refined)]
        assert areas[1] == pytest.approx(areas[0], rel=slack)
    if name == "cavity":  # local steps let its mass wander, until it is next restored
        wander = np.std(first.history()["mass"])
        assert after["volume"] @ after["density"] == pytest.approx(1, abs=5 * wander)


@LONG
@HEAVY
def test_a_pipe_of_two_cells_across_is_refined_to_the_exact_flow(tmp_path):
    """It is as long as those of the verification table, so that its ends do not count."""
    viscosity, length = 0.02, 60
    time = {"stepping": "local", "tolerance": 0.01, "steps": 30000}
    case = cases.duct(viscosity, cases.reservoir(), cases.outlet(0.9), length, (10, 2), time, True)
    case["method"] = {"kn_ref": 0.2}  # no particles
    first = run(tmp_path / "coarse", case)
    adapted = run(tmp_path, case, {"mesh.adapt": True, "mesh.cells": 1000})
    exact = slip_flow(viscosity, 1, 0.9, length, pipe=True)
    errors = [mass_flow(results, "right")[0] / exact - 1 for results in (first, adapted)]
    assert adapted.summary["status"] == "converged" and abs(errors[1]) < 0.02 < abs(errors[0])


@LONG
@HEAVY
def test_a_users_mesh_adapts_alike_on_three_ranks_and_across_a_restart(tmp_path):
    case = loose(thin_wall(tmp_path))
    first, one = through_a_change(tmp_path / "one", case)
    settings = {"mesh.adapt": True, "time.steps": first.summary["steps"] + 5}
    run(tmp_path, case, settings, ranks=3)
    three = run(tmp_path, case, {**settings, "time.steps": one.summary["steps"]}, RESTART, ranks=2)
    assert everything(three) == everything(one)


@LONG
@HEAVY
def test_a_surface_adapts_alike_on_one_rank_and_three(tmp_path):
    stl = surfaces.write_stl(tmp_path / "capsule.stl", surfaces.capsule())
    case = loose(flight(stl, 1, mirror="z", cells=4500))
    one, three = (run(tmp_path / str(n), case, ranks=n) for n in (1, 3))
    assert len(stages(one)) > 1 and stages(one)[1]["transfer_error"] < ROUND_OFF
    assert everything(three) == everything(one)


@LONG
def test_check_says_that_the_mesh_will_change(tmp_path, cylinder):
    assert "refined to at most 500 cells" in call("check", write_case(tmp_path, cylinder)).stdout
    fixed = call("check", tmp_path / "case.yaml", "--set", "time.average_from=100")
    assert fixed.returncode == 0 and "refined" not in fixed.stdout
