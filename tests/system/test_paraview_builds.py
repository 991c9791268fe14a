"""What must hold with either module, on any ParaView. The Catalyst 2 module is tested only if
CATALYST_IMPLEMENTATION_PATHS names the folder of ParaView's own implementation."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from tests.harness import cases, meshes, paraview
from tests.harness.program import PROGRAM, call, run, write_case

needs_headers = pytest.mark.skipif(
    not (PROGRAM.parent / "libaugkwp_paraview.so").exists(), reason="built without that module"
)
either_module = pytest.mark.parametrize(
    "backend",
    [
        pytest.param("paraview", marks=needs_headers),
        pytest.param("catalyst2", marks=paraview.needs_api),
    ],
)
pytestmark = pytest.mark.paraview

RANKS = paraview.ranks(2)


def write_mixed_box(path):
    """A unit cube in three slabs along x: hexahedra, prisms and pyramids. The pyramids that stand
    on its far side are halved into tetrahedra."""
    index, cells = {}, []
    for slab, shape in enumerate(("hexahedron", "prism", "pyramid")):
        _, nodes, elements = meshes.lattice(shape, 3)
        for corners in (nodes[element] for element in elements):
            if corners[:, 0].mean() // 2 == slab:
                cell = [index.setdefault(tuple(corner), len(index)) for corner in corners]
                is_halved = len(cell) == 5 and all(corners[:4, 0] == 6)
                cells += [cell[:3] + cell[4:], cell[:1] + cell[2:]] if is_halved else [cell]
    nodes, faces = np.array(list(index)), {}
    for side, face in meshes.boundary(3, nodes, cells, 3):
        faces.setdefault(cases.SIDES[side], []).append(face)
    assert {len(cell) for cell in cells} == {4, 5, 6, 8}
    return meshes.write_groups(path, nodes / 6, cells, faces)


@either_module
def test_a_mixed_mesh_arrives_whole_and_is_drawn(tmp_path, backend):
    scripts = [str(Path(__file__).parent / "scripts" / "sizes.py"), "overview"]
    case = {
        "mesh": write_mixed_box(tmp_path / "box.msh"),
        "gas": cases.model_gas(1),
        "initial": {"density": 1, "temperature": "1+x"},
        "boundaries": {side: cases.wall() for side in cases.SIDES},
        "time": {"steps": 2},
        "insitu": {"every": 2, "backend": backend, "scripts": scripts},
    }
    results = run(tmp_path, case, ranks=RANKS)

    def seen(channel, name):
        pieces = [np.load(results.folder / f"{channel}-2-{rank}.npz") for rank in range(RANKS)]
        return np.concatenate([piece[name] for piece in pieces])

    owned = seen("grid", "vtkGhostType") == 0
    names, volumes = seen("grid", "cell_id")[owned], seen("grid", "Volume")[owned]
    written = results.snapshot()
    order = np.argsort(written.fields["cell_id"])
    share = {4: 1 / 12, 5: 1 / 6, 6: 1 / 2, 8: 1}
    assert volumes.min() > 0
    np.testing.assert_allclose(
        np.bincount(names, volumes), [share[len(written.corners[i])] / 27 for i in order]
    )
    for field in ("temperature", "velocity"):
        np.testing.assert_array_equal(
            seen("grid", field)[owned], written.fields[field][order][names]
        )
    assert seen("walls", "Area").sum() == pytest.approx(6)
    picture = imread(results.folder / "frames" / "overview_00000002.png")[..., :3]
    assert (np.ptp(picture, axis=2) > 0.1).mean() > 0.1  # the legends alone colour far less


SCRIPT = """
import sys
from paraview import catalyst, servermanager
options = catalyst.Options()
is_last = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == {last}
{loading}
def catalyst_execute(info):
    {running}
"""
RAISE = "raise ValueError('no ' + 'luck')"


def with_script(folder, case, backend, loading="", running="pass"):
    text = SCRIPT.format(last=RANKS - 1, loading=loading, running=running)
    (folder / "script.py").write_text(text)
    insitu = {"every": 10, "backend": backend, "scripts": [str(folder / "script.py")]}
    return {**case, "time": {"steps": 30}, "insitu": insitu}


@either_module
@pytest.mark.parametrize(
    "line, word",
    [("def broken(:", "SyntaxError"), (f"if is_last: {RAISE}", ": no luck")],
    ids=["parse", "raise"],
)
def test_a_script_that_does_not_load_moves_no_results(
    tmp_path, small_cylinder, backend, line, word
):
    case = with_script(tmp_path, small_cylinder, backend, loading=line)
    earlier = run(tmp_path, case, {"insitu.every": 0}).folder / "summary.json"
    summary = earlier.read_text()
    done = call("run", tmp_path / "case.yaml", "--output", earlier.parent, ranks=RANKS, timeout=120)
    assert (done.returncode, done.stderr.count(word)) == (2, 1), done.stderr
    assert earlier.read_text() == summary


@either_module
def test_a_script_that_fails_at_step_0_is_refused(tmp_path, small_cylinder, refusal, backend):
    path = write_case(tmp_path, with_script(tmp_path, small_cylinder, backend, running=RAISE))
    assert "insitu.scripts" in refusal("run", path, "--output", tmp_path / "out", ranks=RANKS)


@either_module
@pytest.mark.parametrize(
    "deed",
    [f": {RAISE}", f" and is_last: {RAISE}", ": sys.exit('no ' + 'luck')"],
    ids=["all", "one", "exit"],
)
def test_a_script_that_fails_later_is_shown_once(tmp_path, small_cylinder, backend, deed):
    case = with_script(tmp_path, small_cylinder, backend, running=f"if info.timestep > 0{deed}")
    path = write_case(tmp_path, case)
    done = call("run", path, "--output", tmp_path / "out", ranks=RANKS, timeout=120)
    counts = [done.stderr.count(word) for word in ("Traceback", ": no luck")]
    assert (done.returncode, counts) == (1, [1, 1]), done.stderr
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["steps"] == 30


@pytest.mark.skipif(paraview.HAS_MPI, reason="this ParaView has MPI")
@either_module
def test_a_paraview_without_mpi_is_refused_on_two_ranks(tmp_path, small_cylinder, refusal, backend):
    path = write_case(tmp_path, with_script(tmp_path, small_cylinder, backend))
    assert "insitu.ranks=1" in refusal("run", path, "--output", tmp_path / "out", ranks=2)
