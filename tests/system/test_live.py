"""A real ParaView client attaches to a run. The viewer listens on every interface, so all of it
happens in a network namespace that has only loopback."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.harness import paraview
from tests.harness.program import ENVIRONMENT, ROOT, isolated, run, running, wait_until, write_case
from viz.results import Results

pytestmark = pytest.mark.paraview

PORT = 22871

COUNT = """
from paraview import catalyst, servermanager
options = catalyst.Options()
def catalyst_execute(info):
    if servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0:
        with open("{path}", "a") as steps:
            print(info.timestep, file=steps)
"""


def visit(folder, ending):
    viewer = [
        paraview.PYTHON,
        Path(__file__).parent / "scripts" / "viewer.py",
        str(PORT),
        folder,
        ending,
    ]
    return json.loads(subprocess.check_output(viewer, timeout=200).splitlines()[-1])


def session(folder):
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    ranks = (
        paraview.ranks(2) + yaml.safe_load((folder / "case.yaml").read_text())["insitu"]["ranks"]
    )
    with running(folder, folder / "case.yaml", ranks=ranks) as (process, results):
        wait_until((results.folder / "report.html").exists, process)  # the viewer is late
        visits = [visit(results.folder, "die"), visit(results.folder, "steer")]
        (results.folder / "control.yaml").write_text("stop: true")
        assert process.wait(60) == 0
    (folder / "visits.json").write_text(json.dumps(visits))


@pytest.mark.parametrize(
    "backend, renderers",
    [
        ("auto", 0),
        pytest.param("auto", 1, marks=pytest.mark.long),
        pytest.param("catalyst2", 0, marks=paraview.needs_api),
    ],
)
def test_a_viewer_comes_pauses_dies_returns_and_steers(
    tmp_path, small_cylinder, backend, renderers
):
    words = isolated("--net")
    if not words:
        pytest.skip("this system gives no network namespace")
    (tmp_path / "count.py").write_text(COUNT.format(path=tmp_path / "steps"))
    insitu = {"every": 50, "scripts": ["count.py"], "live": f"localhost:{PORT}"}
    insitu.update(max_particles=500, backend=backend, ranks=renderers)
    case = {**small_cylinder, "time": {"steps": 10**9}, "insitu": insitu}
    write_case(tmp_path, case)
    subprocess.run(
        [*words, sys.executable, "-m", __name__, tmp_path], env=ENVIRONMENT, cwd=ROOT, check=True
    )
    first, second = json.loads((tmp_path / "visits.json").read_text())
    assert first["stands_still"] and second["stands_still"] and second["goes_on"]
    assert second["step"] > first["step"]
    assert second["grid"][0] >= 384 and {"temperature", "particle_ratio", "eta"} < set(
        second["grid"][1]
    )
    assert 250 <= second["particles"][0] <= 500 and set(second["particles"][1]) == {
        "velocity",
        "weight",
        "collisionless",
    }
    assert second["walls"][0] == 24 and "heat_flux" in second["walls"][1]
    assert second["probes"][0] == 600 and second["moved_to"] == [1.5, 0.5, 0]
    steps = (tmp_path / "steps").read_text().split()
    assert len(steps) == len(set(steps)) > 3  # a pause serves the viewer, and runs no other script
    results = Results(tmp_path / "out")
    log = results.folder / "steering.yaml"
    commands = yaml.safe_load(log.read_text())
    (steered,) = [command for command in commands if "kn_ref" in command]
    # A render rank's viewer is behind the solver.
    late = steered["step"] - second["step"]
    assert steered["kn_ref"] == 0.02 and steered["write"] and 0 <= late <= 200 * renderers
    assert [command["probe"] for command in commands if "probe" in command] == [2]
    replayed = run(tmp_path / "replay", case, {"insitu": "null", "steering": log})
    assert replayed.summary["checksum"] == results.summary["checksum"]


if __name__ == "__main__":
    session(Path(sys.argv[1]))
