"""A run among other processes, and within the limits that a system sets it."""

import resource
import signal
import time

import pytest

from tests.harness import cases, meshes
from tests.harness.program import run, running, wait_until
from viz.results import read_table


@pytest.fixture
def vessel(tmp_path):
    return {
        "mesh": meshes.write_box(tmp_path / "box.msh", "quadrilateral", 2),
        "gas": cases.model_gas(1e-4),
        "initial": cases.at_rest(),
        "boundaries": dict.fromkeys(cases.SIDES[:4], {"type": "symmetry"}),
        "time": {"steps": 20},
    }


def test_a_run_outlives_another_without_a_word(tmp_path, vessel):
    (tmp_path / "orders.yaml").write_text("- {step: 1, pause: true}\n")
    settings = {"steering": "orders.yaml", "output.checkpoint_every": 10}
    with running(tmp_path, vessel, settings) as (process, results):
        wait_until(lambda: "paused" in (tmp_path / "log").read_text(), process)
        run(tmp_path / "other", vessel)
        (results.folder / "control.yaml").write_text("pause: false")
        assert process.wait(60) == 0
    assert "error" not in (tmp_path / "log").read_text().lower()


def test_a_second_signal_ends_a_run_that_is_stuck(tmp_path, vessel):
    (tmp_path / "slow.geo").write_text('Printf("") > "begun";\nSleep 60;\n')
    with running(tmp_path, {**vessel, "mesh": {"file": "slow.geo"}}) as (process, _):
        wait_until((tmp_path / "begun").exists, process)
        process.send_signal(signal.SIGTERM)
        process.send_signal(signal.SIGINT)  # so soon that it is the same request
        time.sleep(0.8)
        assert process.poll() is None
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == -signal.SIGTERM


def test_more_probes_than_files_may_be_open(tmp_path, vessel):
    probes = {f"p{i}": {"position": [0.2, 0.2]} for i in range(100)}
    results = run(
        tmp_path,
        {**vessel, "probes": probes},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64)),
    )
    for name in probes:
        assert list(read_table(f"{results.folder}/probes/{name}.csv")["step"]) == [0, 10, 20]
