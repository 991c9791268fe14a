"""Restarts with a case that has changed."""

import math
import shutil
from pathlib import Path

import pytest

from tests.harness import cases, meshes
from tests.harness.program import call, run, set_options, write_case
from viz.results import Results, read_table

FORMAT_1 = Path(__file__).parent / "fixtures" / "format1"
FORMAT_2 = FORMAT_1.with_name("format2")


@pytest.fixture(scope="module")
def plate(tmp_path_factory):
    """A plate along a stream without collisions, whose loads are known exactly."""
    folder = tmp_path_factory.mktemp("plate")
    return {
        "mesh": meshes.write_box(folder / "box.msh", "quadrilateral", 3),
        "gas": cases.model_gas(1e6),
        "freestream": {"density": 1, "temperature": 1, "speed": 2},
        "boundaries": {
            "bottom": cases.wall(),
            **{side: {"type": "farfield"} for side in ("left", "right", "top")},
        },
        "method": {"particles_per_cell": 200},
        "time": {"stepping": "local", "steps": 100, "average_from": 40},
    }


@pytest.fixture(scope="module")
def finished(tmp_path_factory, plate):
    return run(tmp_path_factory.mktemp("finished"), plate).folder


@pytest.fixture
def out(tmp_path, finished):
    return shutil.copytree(finished, tmp_path / "out")


def restart(out, case, settings, *words, ranks=1):
    """The summary, and what was printed."""
    path = write_case(out.parent, case)
    done = call("run", path, "-o", out, *set_options(settings), "--restart", *words, ranks=ranks)
    assert done.returncode == 0, done.stderr
    return Results(out).summary, done.stdout


@pytest.mark.parametrize("speed, density", [(40, 1), (2, 1e-14), (2, 1e6)])
def test_a_new_stream_gives_its_own_loads(out, plate, speed, density):
    """Each is far beyond the bounds that the first stream set."""
    stream = {"density": density, "temperature": 1, "speed": speed}
    time = {"time.steps": 1000, "time.average_from": 700} if density < 1 else {"time.steps": 440}
    summary, printed = restart(out, {**plate, "freestream": stream}, time)
    assert "freestream." in printed and "the transient begins anew" in printed
    assert (summary["averaged_steps"], summary["repairs"]) == (300, 0)
    # The plate stops the flux rho sqrt(R T / 2 pi). The noise of the drag is up to 3%.
    exact = 2 / (speed * math.sqrt(2 * math.pi))
    assert summary["walls"]["bottom"]["drag_coefficient"] == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize(
    "settings, averaged",
    [
        ({"method.seed": 5, "reference.area": 2, "reference.length": 3, "output.every": 500}, 160),
        ({"freestream.speed": "2.0e0", "boundaries.bottom.velocity": "[0, 0]"}, 160),
        ({"time.stepping": "global"}, 100),
        ({"method.particles_per_cell": 50}, 100),
        ({"boundaries.bottom.temperature": 2}, 60),
        ({"boundaries.right.type": "outflow", "time.average_from": 100}, 100),
        ({"method.criterion": "ugkwp", "time.average_from": 10}, 90),
        ({"time.average_from": 10}, 160),
        ({"time.average_from": 70}, 100),
        ({"time.average_from": 170}, 30),
        ({"time.average_from": "null"}, 160),
    ],
    ids=lambda value: ",".join(value) if isinstance(value, dict) else value,
)
def test_each_change_keeps_or_drops_the_averages(out, plate, settings, averaged):
    summary, printed = restart(out, plate, {"time.steps": 200, **settings})
    assert summary["averaged_steps"] == averaged
    assert ("anew" in printed) == (averaged != 160) and "warning (restart" not in printed


def test_a_new_transient_outlives_further_restarts_on_other_ranks(tmp_path, out, finished, plate):
    faster = {**plate, "freestream": {**plate["freestream"], "speed": 5}}
    whole, _ = restart(
        tmp_path / "whole", faster, {"time.steps": 160}, finished / "checkpoint.h5"
    )
    early, printed = restart(out, faster, {"time.steps": 120}, ranks=3)
    assert (early["averaged_steps"], early["settled"]) == (0, False)
    assert printed.count("to begin anew at step 140") == 1
    assert "warning (restart_too_short)" in printed
    broken, printed = restart(out, faster, {"time.steps": 160})
    assert "anew" not in printed
    assert (broken["checksum"], broken["averaged_steps"]) == (whole["checksum"], 20)


def test_an_automatic_start_gives_way_to_a_step(tmp_path, plate):
    case = {**plate, "time": {"stepping": "local", "tolerance": 0.5, "steps": 50}}
    first = run(tmp_path, case)
    assert not first.summary["settled"]
    given = {"time.steps": 5000, "time.average_from": 20}
    summary, _ = restart(first.folder, case, given)
    assert (summary["status"], summary["steps"] - summary["averaged_steps"]) == ("converged", 50)
    later = summary["steps"] + 30
    summary, _ = restart(first.folder, case, {**given, "time.average_from": later})
    assert (summary["status"], summary["steps"] - summary["averaged_steps"]) == ("converged", later)
    automatic = {"time.steps": summary["steps"] + 50, "freestream.speed": 3}
    summary, _ = restart(first.folder, case, automatic)
    assert (summary["status"], summary["settled"], summary["averaged_steps"]) == ("done", False, 50)


def test_the_reference_length_changes_a_stream_that_is_given_by_knudsen(tmp_path, plate):
    case = {**plate, "freestream": {"knudsen": 10, "temperature": 1, "speed": 2}}
    settings = {"time.steps": 200, "reference.length": 2}
    assert restart(run(tmp_path, case).folder, case, settings)[0]["averaged_steps"] == 60


def test_a_vessel_that_is_shut_keeps_the_gas_that_it_has(tmp_path, plate):
    case = {**plate, "initial": cases.at_rest(density=0.1)}
    results = run(tmp_path, case)
    shut = {f"boundaries.{side}.type": "symmetry" for side in ("left", "right", "top")}
    restart(results.folder, case, {**shut, "time.steps": 200})
    mass = results.history()["mass"]
    assert mass[9] > 0.8 and mass[-1] == pytest.approx(mass[9], rel=0.05)


def test_a_new_start_for_a_closed_vessel_gets_a_warning(tmp_path, plate):
    mirrors = dict.fromkeys(("left", "right", "top"), {"type": "symmetry"})
    case = {**plate, "initial": cases.at_rest(), "boundaries": {**plate["boundaries"], **mirrors}}
    folder = run(tmp_path, case).folder
    assert "initial_unused" not in restart(folder, case, {"time.steps": 110})[1]
    assert "initial_unused" in restart(folder, case, {"time.steps": 120, "initial.density": 2})[1]


def test_a_mesh_may_move_but_faces_that_change_boundary_change_the_flow(tmp_path, out, plate):
    text, moved = Path(plate["mesh"]["file"]).read_text(), tmp_path / "moved.msh"
    moved.write_text(text)
    assert restart(out, plate, {"mesh.file": moved, "time.steps": 110})[0]["averaged_steps"] == 70
    moved.write_text(text.replace("left", "@").replace("top", "left").replace("@", "top"))
    summary, _ = restart(out, plate, {"mesh.file": moved, "time.steps": 160}, ranks=2)
    assert summary["averaged_steps"] == 10


def test_a_history_with_other_columns_is_set_aside(out, plate):
    restart(out, plate, {"time.steps": 120, "freestream.speed": 0})
    assert read_table(out / "history.until-100.csv")["step"][-1] == 100
    history = Results(out).history()
    assert list(history["step"]) == [110, 120] and "bottom.drag_coefficient" not in history


def test_a_change_that_steering_overrides_gets_a_warning(tmp_path, plate):
    (tmp_path / "orders.yaml").write_text("- {step: 10, kn_ref: 0.05}\n")
    folder = run(tmp_path, plate, {"steering": "orders.yaml"}).folder
    summary, printed = restart(folder, plate, {"time.steps": 110, "method.kn_ref": 0.02})
    assert "warning (steered_setting)" in printed and summary["averaged_steps"] == 70


@pytest.mark.parametrize(
    "setting, expected",
    [
        ("freestream.speed=3", "raise time.steps"),
        ("gas.omega=0.7", "gas.omega from 0.5 to 0.7"),
        ("boundaries.top={type: wall, temperature: 1}", "top.type from farfield to wall"),
    ],
)
def test_a_refusal_names_the_key_and_loses_nothing(out, plate, refusal, setting, expected):
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    case = write_case(out.parent, plate)
    message = refusal("run", case, "-o", out, "--set", setting, "--restart")
    assert f"--set {setting}: " in message and expected in message
    assert {path: path.read_bytes() for path in out.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize(
    "resolved, temperature, averaged, warned",
    [
        (True, 400, 50, False),
        (True, 350, 10, False),
        (False, 350, 50, True),
        (False, 900, 10, False),
    ],
)
def test_a_checkpoint_without_its_case(tmp_path, resolved, temperature, averaged, warned):
    out = shutil.copytree(FORMAT_1, tmp_path / "old")
    if resolved:
        shutil.copy(run(tmp_path, out / "case.yaml").folder / "case.resolved.yaml", out)
    settings = {"time.steps": 60, "boundaries.top.temperature": temperature}
    summary, printed = restart(out, out / "case.yaml", settings)
    assert summary["averaged_steps"] == averaged
    assert ("warning (restart_unchecked)" in printed) == warned


@pytest.mark.parametrize("temperature, averaged", [(400, 50), (350, 10)])
def test_a_checkpoint_of_format_2_holds_its_case(tmp_path, temperature, averaged):
    """It was written for the case of format 1."""
    case, out = FORMAT_1 / "case.yaml", tmp_path / "out"
    settings = {"time.steps": 60, "boundaries.top.temperature": temperature}
    summary, printed = restart(out, case, settings, FORMAT_2 / "checkpoint.h5")
    assert summary["averaged_steps"] == averaged and "restart_unchecked" not in printed
