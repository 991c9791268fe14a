"""`initial` as the checkpoint of a run on another mesh."""

from pathlib import Path

import numpy as np
import pytest

from tests.harness import cases, meshes
from tests.harness.program import call, run, set_options, write_case
from viz.results import Results

# Even in x and y, but for the velocity along each, which is odd.
FLOW = {"density": "1+x^2+2*y^2", "temperature": 1, "velocity": ["x", "3*y", 0.5]}
WARNING = "warning (initial_not_covered)"


def box_case(path, cells, low, high, mirrors=()):
    """The square from `low` to `high` along x and y."""
    meshes.write_box(path, "quadrilateral", cells)
    names, nodes, rows = meshes.read_msh(path)
    nodes[:, :2] = low + (high - low) * nodes[:, :2]
    return {
        "mesh": meshes.write_msh(path, names, nodes, rows),
        "gas": cases.model_gas(1e-4),
        "initial": FLOW,
        "boundaries": {
            side: {"type": "symmetry" if side in mirrors else "outflow"}
            for side in cases.SIDES[:4]
        },
        "time": {"steps": 0},
    }


def start_from(folder, case, checkpoint, ranks=1):
    words = ["-o", folder / "out", *set_options({"initial": checkpoint})]
    done = call("run", write_case(folder, case), *words, ranks=ranks)
    assert done.returncode == 0, done.stderr
    return Results(folder / "out").snapshot(0), done.stdout


@pytest.fixture(scope="module")
def quarter(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quarter")
    case = box_case(folder / "box.msh", 8, 0, 1, mirrors=("left", "bottom"))
    return run(folder, case, ranks=3).folder / "checkpoint.h5"


def test_a_quarter_model_is_mirrored_into_the_whole(tmp_path, quarter):
    start, printed = start_from(tmp_path, box_case(tmp_path / "box.msh", 16, -1, 1), quarter, 2)
    x, y, _ = start.centers.T
    assert x.min() < -0.9 and y.min() < -0.9 and WARNING not in printed
    assert start["density"] == pytest.approx(1 + x**2 + 2 * y**2)
    assert start["velocity"] == pytest.approx(np.stack([x, 3 * y, 0.5 + 0 * x], axis=1))


def test_cells_beyond_the_earlier_mesh_get_a_warning(tmp_path, quarter):
    _, printed = start_from(tmp_path, box_case(tmp_path / "a.msh", 40, 0, 1.02), quarter)
    assert WARNING not in printed
    _, printed = start_from(tmp_path, box_case(tmp_path / "b.msh", 5, 0, 1.25), quarter)
    assert f"{WARNING}: 9 of 25 cells" in printed


def test_a_checkpoint_without_cell_sizes_is_judged_by_its_box(tmp_path):
    old = Path(__file__).parent / "fixtures" / "format1" / "checkpoint.h5"
    for high, warned in ((1, False), (3, True)):
        _, printed = start_from(tmp_path, box_case(tmp_path / "box.msh", 12, 0, high), old)
        assert (WARNING in printed) == warned
