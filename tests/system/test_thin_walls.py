"""Walls of no thickness have gas on both sides."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.harness import cases, exact, meshes
from tests.harness import cgns_nodes as cgns
from tests.harness.program import call, run, write_case

FIXTURES = Path(__file__).parent / "fixtures"


def box_with_plate(shape, count, reach):
    """The plate is at x = 0.5, and reaches this far from the middle along the other axes."""
    points, cells, faces = meshes.unit_box(shape, count)
    on_plate = (points[:, 0] == 0.5) & np.all(np.abs(points - 0.5) <= reach, axis=1)
    plate = {}
    for cell in cells:
        face = [n for n in cell if on_plate[n]]
        if len(face) >= points.shape[1]:
            around = np.arctan2(*(points[face] - points[face].mean(axis=0)).T[-2:])
            plate[frozenset(face)] = [face[k] for k in np.argsort(around)]
    return points, cells, {"outer": sum(faces.values(), []), "plate": list(plate.values())}


def write_mesh(path, *parts):
    if path.suffix == ".cgns":
        return cgns.write(path, parts[0].shape[1], cgns.unstructured(*parts))
    meshes.write_groups(path, *parts)
    return path


def write_blocks(path, dimension, west, east):
    """Two blocks that touch at x = 0.5, where their sides have these names."""
    blocks = []
    for x, ends in ((0, ["outer", west]), (0.5, [east, "outer"])):
        columns = cgns.grid([x, x + 0.5], *[[0, 0.5, 1]] * (dimension - 1))
        conditions = [
            cgns.condition(f"{side}", "PointRange", cgns.side_range(columns, side), family=name)
            for side, name in enumerate(ends + ["outer"] * (2 * dimension - 2))
            if name
        ]
        blocks.append(cgns.block(f"from {x}", columns, conditions))
    return cgns.write(path, dimension, *blocks)


def two_rooms(path, names):
    """The pressure is 1 on the left of x = 0.5, and 3 on the right."""
    initial = {"density": "x < 0.5 ? 1 : 3", "temperature": 1}
    return {**cases.vessel(path, names), "initial": initial, "time": {"steps": 6}}


def assert_rooms_stay_apart(results, plate="plate"):
    state, wall = results.snapshot(), results.wall(plate)
    assert state["density"] == pytest.approx(np.where(state.centers[:, 0] < 0.5, 1, 3), rel=1e-5)
    inner = np.isclose(wall["x"], 0.5)
    assert wall["area"][inner].sum() == pytest.approx(2)
    assert sorted(wall["pressure"][inner]) == pytest.approx(
        np.repeat([1, 3], inner.sum() // 2), rel=1e-5
    )


@pytest.mark.parametrize(
    "ending, shape",
    [
        ("msh", "triangle"),
        ("msh", "pyramid"),
        ("su2", "quadrilateral"),
        ("su2", "prism"),
        ("cgns", "triangle"),
        ("cgns", "tetrahedron"),
    ],
)
def test_a_partition_bears_the_pressure_of_each_side(tmp_path, ending, shape):
    path = write_mesh(tmp_path / f"box.{ending}", *box_with_plate(shape, 2, 0.5))
    results = run(tmp_path, two_rooms(path, ["outer", "plate"]))
    assert_rooms_stay_apart(results)
    assert results.summary["walls"]["plate"]["force"] == pytest.approx([-2, 0, 0], abs=1e-4)


def test_a_partition_may_be_in_the_group_of_the_outer_wall(tmp_path):
    points, cells, faces = box_with_plate("hexahedron", 2, 0.5)
    path = write_mesh(tmp_path / "box.msh", points, cells, {"body": sum(faces.values(), [])})
    assert_rooms_stay_apart(run(tmp_path, two_rooms(path, ["body"])), "body")


@pytest.mark.parametrize("dimension, east", [(2, "plate"), (3, None)])
def test_blocks_are_not_welded_through_a_wall(tmp_path, dimension, east):
    path = write_blocks(tmp_path / "blocks.cgns", dimension, "plate", east)
    assert_rooms_stay_apart(run(tmp_path, two_rooms(path, ["outer", "plate"])))


def test_each_side_may_be_a_wall_of_its_own(tmp_path, refusal):
    path = write_blocks(tmp_path / "blocks.cgns", 3, "west", "east")
    walls = run(tmp_path, two_rooms(path, ["outer", "west", "east"])).summary["walls"]
    assert [walls[side]["force"][0] for side in ("west", "east")] == pytest.approx([1, -3], 1e-5)
    message = refusal("check", write_case(tmp_path, two_rooms(path, ["outer", "west"])))
    assert "other side of a wall of no thickness: east" in message


def test_only_a_wall_can_stand_inside_the_gas(tmp_path, refusal):
    path = write_mesh(tmp_path / "box.msh", *box_with_plate("triangle", 2, 0.5))
    case = cases.vessel(path, ["outer"])
    case["boundaries"]["plate"] = {"type": "symmetry"}
    assert "plate: all its faces lie inside the gas" in refusal("check", write_case(tmp_path, case))


@pytest.mark.parametrize("shape, x", [("triangle", 0.4), ("hexahedron", 0.4), ("hexahedron", 1.1)])
def test_a_wall_that_cuts_through_cells_is_refused(tmp_path, refusal, shape, x):
    points, cells, faces = meshes.unit_box(shape, 2)
    dimension = points.shape[1]
    fin = np.array([[x, 0.2, 0.2], [x, 0.7, 0.2], [x, 0.2, 0.7]])[:dimension, :dimension]
    body = [*sum(faces.values(), []), list(len(points) + np.arange(dimension))]
    path = write_mesh(tmp_path / "box.msh", np.vstack([points, fin]), cells, {"body": body})
    assert call("mesh", path, "-o", tmp_path / "box.h5").returncode == 0
    case = write_case(tmp_path, cases.vessel(tmp_path / "box.h5", ["body"]))
    if x < 1:
        assert "body: 1 of its faces cut through cells" in refusal("check", case)
    else:  # outside the gas it does no harm
        assert call("check", case).returncode == 0


def plate_in_a_stream(path, steps):
    return {
        "mesh": {"file": str(path)},
        "gas": cases.model_gas(1e6),
        "freestream": {"density": 1, "temperature": 1, "speed": 1},
        "boundaries": {"outer": {"type": "farfield"}, "plate": cases.wall(2)},
        "method": {"particles_per_cell": 200},
        "time": {"steps": steps, "average_from": steps // 6},
    }


@pytest.mark.parametrize("shape, area", [("triangle", 0.5), ("hexahedron", 0.25)])
def test_a_plate_has_its_free_molecular_drag(tmp_path, shape, area):
    path = write_mesh(tmp_path / "box.msh", *box_with_plate(shape, 4, 0.25))
    plate = run(tmp_path, plate_in_a_stream(path, 600)).summary["walls"]["plate"]
    front, back = (exact.free_molecular_pressure(speed, 2) for speed in (1, -1))
    noise = plate["stderr"]["force"][0]
    assert plate["force"][0] == pytest.approx(area * (front - back), abs=4 * noise)
    assert 4 * noise < area * back  # so each side counts


def test_a_plate_gives_the_same_bits_on_any_ranks_and_once_imported(tmp_path):
    path = write_mesh(tmp_path / "box.su2", *box_with_plate("triangle", 4, 0.25))
    case = plate_in_a_stream(path, 12)
    expected = run(tmp_path, case).summary["checksum"]
    assert call("mesh", path, "-o", tmp_path / "box.h5", ranks=2).returncode == 0
    imported = run(tmp_path, case, {"mesh.file": tmp_path / "box.h5"}, ranks=3)
    assert imported.summary["checksum"] == expected


def test_a_mesh_of_format_2_still_opens(tmp_path):
    """The fixture is write_blocks(2, "west", "east"), in centimetres."""
    path = shutil.copy(FIXTURES / "format2" / "rooms.h5", tmp_path)
    results = run(tmp_path, cases.vessel(path, ["outer", "west", "east"]))
    forces = [results.summary["walls"][side]["force"][0] for side in ("west", "east")]
    assert forces == pytest.approx([0.01, -0.01], rel=1e-5)
