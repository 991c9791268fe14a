"""Steering, triggers, probes, and a run that fails."""

import csv
import re

import numpy as np
import pytest
import yaml
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from tests.harness import cases
from tests.harness.program import call, run, running, wait_until, write_case
from viz.results import read_snapshot, read_table

ENDLESS = {"time.steps": 10**9}


def order(results, text):
    control = results.folder / "control.yaml"
    control.write_text(text)
    wait_until(lambda: not control.exists())


def test_the_control_file_steers_and_its_log_replays(tmp_path, small_cylinder):
    with running(tmp_path, small_cylinder, ENDLESS, ranks=3) as (process, results):
        wait_until((results.folder / "report.html").exists, process)
        order(results, "kn_ref: 0.03\nc: 15\nparticles_per_cell: 25")
        order(results, "kn_reff: 1")
        order(results, "{pause: true, write: true, checkpoint: true}")
        order(results, "{criterion: ugkwp, pause: false, output_every: 30}")
        order(results, "stop: true")
        assert process.wait(60) == 0
    assert "did you mean 'kn_ref'" in (tmp_path / "log").read_text()
    log = yaml.safe_load((results.folder / "steering.yaml").read_text())
    assert [len(entry) for entry in log] == [4, 4, 4, 2] and log[1]["step"] == log[2]["step"]
    assert (results.folder / "fields" / f"fields_{log[1]['step']:08d}.pvtu").is_file()
    summary = results.summary
    assert (summary["status"], summary["steps"], summary["interrupted"]) == (
        "stopped",
        log[3]["step"],
        False,
    )
    replayed = run(
        tmp_path / "replay",
        small_cylinder,
        {**ENDLESS, "steering": results.folder / "steering.yaml"},
    )
    plain = run(tmp_path / "plain", small_cylinder, {"time.steps": summary["steps"]})
    assert replayed.summary["checksum"] == summary["checksum"] != plain.summary["checksum"]


def test_steering_and_probes_outlive_a_restart(tmp_path, small_cylinder):
    (tmp_path / "orders.yaml").write_text(
        "- {step: 33, kn_ref: 0.05}\n- {step: 130, stop: true}\n"
        "- {step: 170, particles_per_cell: 10}\n"
    )
    (tmp_path / "unbroken.yaml").write_text(
        "- {step: 33, kn_ref: 0.05}\n- {step: 170, particles_per_cell: 10}\n"
    )
    case = {**small_cylinder, "probes": {"wake": {"position": [1.5, 0.3]}}}
    whole = run(tmp_path / "whole", case, {"steering": tmp_path / "unbroken.yaml"})
    assert run(tmp_path, case, {"steering": "orders.yaml"}).summary["steps"] == 130
    elsewhere = run(
        tmp_path / "elsewhere",
        case,
        {"time.steps": 160},
        ["--restart", tmp_path / "out" / "checkpoint.h5"],
    )
    resumed = run(
        tmp_path, case, {"time.steps": 160}, ["--restart"]
    )  # the case no longer names the orders
    assert elsewhere.summary["checksum"] == resumed.summary["checksum"]
    resumed = run(tmp_path, case, extra=["--restart"])
    assert resumed.summary["checksum"] == whole.summary["checksum"]
    for name in ("probes/wake.csv", "probes/wake.distribution.csv", "steering.yaml"):
        assert (resumed.folder / name).read_text() == (whole.folder / name).read_text()


def events(results):
    with open(results.folder / "events.csv") as file:
        return list(csv.DictReader(file))


def test_triggers_fire_on_what_the_fields_show(tmp_path, small_cylinder):
    triggers = {
        "hot": {
            "event": "field",
            "field": "temperature",
            "above": 2000,
            "action": "write",
            "spacing": 1000,
        },
        "never": {"event": "field", "field": "velocity", "above": 1e6},
        "flicker": {"event": "flicker", "above": 0, "action": "write", "spacing": 1000},
        "crowd": {"event": "particles", "above": 4000, "action": "stop"},
    }
    case = {**small_cylinder, "triggers": triggers}
    results, other = run(tmp_path, case, ENDLESS, ranks=3), run(tmp_path / "one", case, ENDLESS)
    assert events(results) == events(other)
    fired = {event["trigger"]: event for event in events(results)}
    assert set(fired) == {"hot", "flicker", "crowd"} and len(events(results)) == 3
    for name, field in (("hot", "temperature"), ("flicker", "switch_count")):
        state = read_snapshot(
            results.folder / "fields" / f"fields_{int(fired[name]['step']):08d}.pvtu"
        )[field]
        assert (state.argmax(), state.max()) == (
            int(fired[name]["cell_id"]),
            pytest.approx(float(fired[name]["value"])),
        )
    counts = results.history()["particles"]
    assert results.summary["status"] == "stopped" and counts[:-1].max() <= 4000 < counts[-1]


@pytest.mark.parametrize(
    "section, expected",
    [
        (
            {"triggers": {"t": {"event": "field", "field": "temprature", "above": 1}}},
            "did you mean 'temperature'",
        ),
        ({"triggers": {"t": {"event": "particles"}}}, "would never fire"),
        ({"probes": {"p": {"position": [0, 0.5]}}}, "in no cell"),
        ({"probes": {"../p": {"position": [2, 0.5]}}}, "short name"),
    ],
)
def test_wrong_watchers_are_refused(tmp_path, small_cylinder, refusal, section, expected):
    assert expected in refusal(
        "check", write_case(tmp_path, {**small_cylinder, **section}), ranks=2
    )


def test_a_probe_shows_the_two_streams_between_plates(tmp_path):
    """Without collisions, each wall fills half of velocity space with its own Maxwellian."""
    time = {"steps": 6000, "average_from": 1000}
    case = cases.channel(
        cases.model_gas(1e6),
        4,
        cases.wall(speed=-2),
        cases.wall(speed=2),
        time,
        particles_per_cell=500,
    )
    results = run(
        tmp_path,
        {**case, "output": {"history_every": 20}, "probes": {"middle": {"position": [0.1, 0.6]}}},
        ranks=2,
    )
    table = read_table(results.folder / "probes" / "middle.distribution.csv")
    u = table["velocity"]
    width = u[1] - u[0]

    def gauss(mean, theta):
        return np.exp(-((u - mean) ** 2) / (2 * theta)) / np.sqrt(2 * np.pi * theta)

    # 250 samples of 500 particles, of which slow ones stay for several samples.
    noise = np.sqrt(0.4 / (width * 250 * 500 / 4))
    assert abs(table["f_x"] - (gauss(-2, 1) + gauss(2, 1)) / 2).max() < 5 * noise
    assert abs(table["particles_z"] - gauss(0, 1)).max() < 5 * noise
    assert abs(table["maxwellian_x"] - gauss(0, 1 + 4 / 3)).max() < 5 * noise
    history, state = read_table(results.folder / "probes" / "middle.csv"), results.snapshot()
    cell = int(history["cell_id"][-1])
    assert state.centers[cell, 1] == pytest.approx(0.625) and history["velocity_x"][
        -1
    ] == pytest.approx(state["velocity"][cell, 0])


def test_a_failed_run_explains_itself(tmp_path, small_cylinder):
    # Gas at Mach 30 starts across the stream, and tears away from the mirror.
    dense = {"temperature": 273, "knudsen": 1e-6}
    starts = {"freestream": {**dense, "mach": 30}, "initial": {**dense, "velocity": [0, 9000, 0]}}
    violent = {**small_cylinder, **starts}
    counted = run(
        tmp_path / "counted", {**violent, "triggers": {"r": {"event": "repair", "action": "stop"}}}
    )
    assert float(events(counted)[0]["value"]) == counted.summary["repairs"] > 0
    case = write_case(
        tmp_path, {**violent, "method": {**violent["method"], "stop_on_repair": True}}
    )
    done = call("run", case, "--output", tmp_path / "out", ranks=3)
    (message,) = [line for line in done.stderr.splitlines() if line.startswith("augkwp:")]
    step, cell, x, y, others = re.search(
        r"step (\d+) .* cell (\d+) at \((.*?), (.*?), 0\).* faces are (.*?);", message
    ).groups()
    assert (
        done.returncode == 1
        and counted.summary["steps"] - 10 < int(step) <= counted.summary["steps"]
    )
    good = read_snapshot(tmp_path / "out" / "last_good.pvtu")
    before = run(tmp_path / "before", case, {"time.steps": int(step) - 1}).snapshot()
    np.testing.assert_array_equal(good["pressure"], before["pressure"])
    assert good.centers[int(cell), :2] == pytest.approx([float(x), float(y)], abs=0.02)

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(tmp_path / "out" / "failure.vtu"))
    reader.Update()
    data = reader.GetOutput().GetCellData()
    near = {
        data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))
        for i in range(data.GetNumberOfArrays())
    }
    assert list(near["cell_id"][near["failed"] == 1]) == [int(cell)] and len(near["failed"]) <= 9
    assert {int(other) for other in others.split(", ") if other.isdigit()} < set(near["cell_id"])
    changes = sum(values for name, values in near.items() if name.startswith("change_by"))
    np.testing.assert_allclose(
        near["conserved"] + changes, near["conserved_after"], rtol=1e-9, atol=1e-9
    )
    mass, *momentum, energy = near["conserved_after"][near["failed"] == 1][0]
    assert mass <= 0 or energy < 1.001 * np.dot(momentum, momentum) / (2 * mass)
