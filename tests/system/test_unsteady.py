"""Loads and probes belong to the time that they are filed under."""

import math

import numpy as np
import pytest

from tests.harness import cases, exact
from tests.harness.program import call, run, write_case
from viz.results import Results, read_snapshot, read_table

GAMMA = 5 / 3
LEFT, RIGHT = (10, 10), (1, 1)  # density and pressure
RESTART = ["--restart"]


def shock_tube(**time):
    diffuse = int(time.get("stepping") == "local")  # which needs it in a closed tube
    ends = {side: cases.wall(accommodation=diffuse) for side in ("left", "right")}
    initial = {"temperature": 1, "pressure": f"x < 0.5 ? {LEFT[1]} : {RIGHT[1]}"}
    case = cases.tube(cases.model_gas(1e-8), 200, initial, time, ends=ends)
    return {**case, "output": {"every": 25}, "probes": {"end": {"position": [0.999, 0.0025]}}}


def reflection():
    """When the shock meets the right wall, and the pressure that it leaves there."""
    _, _, behind = exact.riemann_shock_tube(np.array(1.0), LEFT, RIGHT, GAMMA)
    ratio = behind / RIGHT[1]
    speed = math.sqrt(RIGHT[1] / RIGHT[0] * ((GAMMA + 1) * ratio + GAMMA - 1) / 2)
    gain = ((3 * GAMMA - 1) * ratio - (GAMMA - 1)) / ((GAMMA - 1) * ratio + GAMMA + 1)
    return 0.5 / speed, float(behind * gain)


def solve(folder, case):
    done = call("run", write_case(folder, case), "--output", folder / "out")
    assert done.returncode == 0, done.stderr
    return Results(folder / "out"), done.stdout


def probe(results):
    return read_table(results.folder / "probes" / "end.csv")


def test_every_output_has_the_pressure_of_a_reflected_shock(tmp_path):
    arrival, pressure = reflection()
    results, printed = solve(tmp_path, shock_tube(end_time=1.2 * arrival))
    summary, table = results.summary, results.wall("right")
    force = summary["walls"]["right"]["force"][0]
    assert table["pressure"] == pytest.approx([pressure], rel=0.005)
    assert force == pytest.approx(pressure / 200, rel=0.005)
    assert probe(results)["pressure"][-1] == pytest.approx(pressure, rel=0.005)
    for text in (printed, (results.folder / "report.html").read_text()):
        assert f"{force:.5g}" in text and f"those at t = {1.2 * arrival:.6g} s" in text

    for time, path in results.series("walls"):
        walls = read_snapshot(path)
        (right,) = walls["pressure"][walls.centers[:, 0] > 0.5]
        if abs(time / arrival - 1) > 0.1:
            assert right == pytest.approx(pressure if time > arrival else RIGHT[1], rel=0.01)
    window = summary["window"]
    assert (window["kind"], window["steps"]) == ("last_step", 1)
    assert 0 < window["duration"] < 1.5 * summary["time"] / summary["steps"]
    assert [*table["window"], *walls["window"]] == pytest.approx([window["duration"]] * 3)
    history = results.history()
    assert history["window"] == pytest.approx(np.diff(history["time"], prepend=0))


@pytest.mark.parametrize("stepping", ["global", "local"])
def test_the_first_walls_have_the_initial_pressure(tmp_path, stepping):
    walls = run(tmp_path, shock_tube(stepping=stepping, steps=1)).snapshot(0, "walls")
    assert walls["pressure"][np.argsort(walls.centers[:, 0])] == pytest.approx([LEFT[1], RIGHT[1]])
    assert not walls["window"].any()


@pytest.mark.parametrize(
    "time, kind, steps, words",
    [
        ({"stepping": "local"}, "moving_average", 100, "moving averages over 100 steps"),
        ({"stepping": "local", "average_from": 90}, "average", 30, "averages from step 90 to 120"),
        ({"average_from": 90}, "average", 30, "averages from step 90 to 120, over the"),
    ],
)
def test_an_average_states_its_window(tmp_path, time, kind, steps, words):
    results, printed = solve(tmp_path, shock_tube(steps=120, **time))
    duration = None if "stepping" in time else np.ptp(results.history()["time"][-4:])
    expected = {"kind": kind, "steps": steps, "duration": duration}
    assert results.summary["window"] == pytest.approx(expected)
    assert results.wall("right")["window"] == pytest.approx([duration or steps])
    assert words in printed and words in (results.folder / "report.html").read_text()


def test_particles_reach_the_wall_in_the_last_step_whatever_the_end_time(tmp_path):
    walls = cases.wall(), cases.wall()
    case = cases.channel(cases.model_gas(1e6), 4, *walls, {"steps": 10}, particles_per_cell=20000)
    end_time = run(tmp_path, case).summary["time"] * (1 + 1e-9)
    results, printed = solve(tmp_path, {**case, "time": {"end_time": end_time}})
    # About 800 particles strike, so the noise is 4%.
    assert results.wall("top")["pressure"] == pytest.approx([1], abs=0.2)
    assert results.summary["time"] == end_time and "noisy" in printed


def test_a_probe_has_the_first_and_last_step_once(tmp_path):
    whole = run(tmp_path / "whole", shock_tube(steps=37))
    assert list(probe(whole)["step"]) == [0, 10, 20, 30, 37]
    assert probe(whole)["pressure"][0] == pytest.approx(RIGHT[1])
    assert list(probe(run(tmp_path, shock_tube(steps=13)))["step"]) == [0, 10, 13]
    extra = ["--restart", tmp_path / "out" / "checkpoint.h5"]
    elsewhere = run(tmp_path / "elsewhere", shock_tube(steps=21), extra=extra, ranks=2)
    assert list(probe(elsewhere)["step"]) == [13, 20, 21]
    for steps in (13, 20, 20, 37, 37):
        broken = run(tmp_path, shock_tube(steps=steps), extra=RESTART)
        assert list(probe(broken)["step"]) == [*range(0, steps, 10), steps]
    for name in ("probes/end.csv", "probes/end.distribution.csv", "walls/right.csv"):
        assert (broken.folder / name).read_text() == (whole.folder / name).read_text()


@pytest.mark.parametrize("has_window", [False, True])
def test_a_history_with_fewer_columns_goes_on_with_them(tmp_path, has_window):
    first = run(tmp_path, shock_tube(steps=20))
    names = list(first.history())[: list(first.history()).index("window") + has_window]
    rows = [row.split(",") for row in (first.folder / "history.csv").read_text().splitlines()]
    (first.folder / "history.csv").write_text(
        "".join(",".join(r[: len(names)]) + "\n" for r in rows)
    )
    history = run(tmp_path, shock_tube(steps=40), extra=RESTART).history()
    assert list(history["step"]) == [10, 20, 30, 40] and list(history) == names
