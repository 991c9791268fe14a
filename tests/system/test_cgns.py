"""CGNS files in the forms that exporters write."""

import numpy as np
import pytest

from tests.harness import cases, meshes
from tests.harness import cgns_nodes as cgns
from tests.harness.cases import SIDES
from tests.harness.program import call, run, write_case


def assert_walls(path, expected, **mesh):
    """`expected` has, for each boundary, its area and then its centre."""
    results = run(path.parent, cases.vessel(path, expected, **mesh))
    for name, values in expected.items():
        wall = results.wall(name)
        center = [np.average(wall[axis], weights=wall["area"]) for axis in "xyz"]
        assert [wall["area"].sum(), *center][: len(values)] == pytest.approx(values), name


def box_walls(*lengths):
    walls = {}
    for side, name in enumerate(SIDES[: 2 * len(lengths)]):
        center = np.divide(lengths, 2)
        center[side // 2] *= 2 * (side % 2)
        walls[name] = [np.prod(lengths) / lengths[side // 2], *center]
    return walls


@pytest.mark.parametrize(
    "version, storage, integer",
    [(3.3, "adf", np.int64), (4.2, "adf", np.int32), (4.5, "hdf5", np.int64)],
)
def test_any_version_storage_and_width_is_read(tmp_path, version, storage, integer):
    zone = cgns.unstructured(*meshes.unit_box("prism", 2), integer=integer, offsets=version > 4)
    path = cgns.write(tmp_path / "box.cgns", 3, zone, version=version, storage=storage)
    assert_walls(path, box_walls(1, 1, 1))


@pytest.mark.parametrize("form", ["vertices", "faces", "axis faces", "vertices as faces"])
def test_a_structured_block_takes_any_form_of_condition(tmp_path, form):
    columns = cgns.grid([0, 1, 2, 3], [0, 1, 2], [0, 0.5, 1])
    conditions = []
    for side, name in enumerate(SIDES):
        low, high = cgns.side_range(columns, side)
        if form in ("faces", "axis faces"):
            high -= np.arange(3) != side // 2
        every = np.indices(high - low + 1).reshape(3, -1).T + low
        arguments = {
            "vertices": ("PointList", every),
            "axis faces": ("PointList", every, "IJK"[side // 2] + "FaceCenter"),
        }.get(form, ("PointRange", [low, high], "FaceCenter"))
        conditions.append(cgns.condition(name, *arguments))
    path = cgns.write(tmp_path / "box.cgns", 3, cgns.block("block", columns, conditions))
    assert_walls(path, box_walls(3, 2, 1))


def channel(path, conditions, listed):
    """Three squares in a row. The walls have every vertex of the inlet and the outlet."""
    points = np.array([(x, y) for y in (0.0, 1.0) for x in range(4)])
    cells = [[i, i + 1, i + 5, i + 4] for i in range(3)]
    walls = [[i, i + 1] for i in (0, 1, 2, 4, 5, 6)]
    faces = {"inlet": [[0, 4]], "outlet": [[3, 7]], "rest": walls} if listed else {}
    return cgns.write(path, 2, cgns.unstructured(points, cells, faces, conditions))


def vertex_lists(**lists):
    return [cgns.condition(name, "PointList", vertices) for name, vertices in lists.items()]


ENDS_AND_WALLS = vertex_lists(inlet=[1, 5], outlet=[4, 8], walls=range(1, 9))


@pytest.mark.parametrize(
    "conditions, listed",
    [
        (ENDS_AND_WALLS, False),
        (ENDS_AND_WALLS, True),
        ([cgns.condition("walls", "PointRange", [6, 11], "EdgeCenter")], True),
    ],
    ids=["vertices alone", "vertices and faces", "one condition, and sections"],
)
def test_each_face_of_a_channel_finds_its_boundary(tmp_path, conditions, listed):
    path = channel(tmp_path / "channel.cgns", conditions, listed)
    assert_walls(path, {"inlet": [1, 0, 0.5], "outlet": [1, 3, 0.5], "walls": [6, 1.5, 0.5]})


def test_lists_that_leave_a_face_in_doubt_are_refused(tmp_path, refusal):
    conditions = ENDS_AND_WALLS + vertex_lists(feed=[1, 5])
    path = channel(tmp_path / "channel.cgns", conditions, True)
    assert "could belong to either" in refusal("mesh", path, "-o", tmp_path / "out.h5")


def test_unlike_conditions_of_one_name_stay_apart(tmp_path):
    blocks = []
    for x, floor, rest in ((0, "BCSymmetryPlane", "BCInflow"), (1, "BCWall", "BCOutflow")):
        columns = cgns.grid([x, x + 1], [0, 1])
        conditions = cgns.on_sides(columns, ["", "", "Jlo"], kind=floor)
        ends = ["", "Ihi"] if x else ["Ilo", ""]
        conditions += cgns.on_sides(columns, [*ends, "", "Jhi"], kind=rest, family="far")
        blocks.append(cgns.block(f"from {x}", columns, conditions))
    expected = {"Jlo_BCSymmetryPlane": [1, 0.5, 0], "Jlo_BCWall": [1, 1.5, 0], "far": [4, 1, 0.75]}
    assert_walls(cgns.write(tmp_path / "blocks.cgns", 2, *blocks), expected)


def test_hexahedra_that_close_on_an_axis_are_prisms(tmp_path):
    x, radius, angle = cgns.grid([0, 2], [0, 0.5, 1], np.linspace(0, 2 * np.pi, 7))
    columns = [x, radius * np.cos(angle), radius * np.sin(angle)]
    conditions = cgns.on_sides(columns, ["near", "far", "pole", "tube"])
    path = cgns.write(tmp_path / "tube.cgns", 3, cgns.block("tube", columns, conditions))
    hexagon = 1.5 * np.sqrt(3)
    assert_walls(path, {"near": [hexagon, 0], "far": [hexagon, 2], "tube": [12, 1]})
    assert "6 prisms 6 hexahedra" in call("check", tmp_path / "case.yaml").stdout


@pytest.mark.parametrize(
    "of_base, of_zone, mesh, metres",
    [
        ("Millimeter", None, {}, 0.001),
        ("Meter", "Inch", {}, 0.0254),
        ("Millimeter", None, {"scale": 0.001}, 0.001),
    ],
)
def test_lengths_are_in_the_unit_that_the_file_states(tmp_path, of_base, of_zone, mesh, metres):
    columns = cgns.grid([0, 2], [0, 1])
    own = [cgns.units(of_zone)] if of_zone else []
    zone = cgns.block("block", columns, cgns.on_sides(columns, SIDES[:4]), *own)
    path = cgns.write(tmp_path / "box.cgns", 2, cgns.units(of_base), zone)
    assert_walls(path, box_walls(2 * metres, metres), **mesh)


def test_an_imported_mesh_keeps_its_unit_on_more_ranks_than_cells(tmp_path):
    columns = cgns.grid([0, 2], [0, 1])
    zone = cgns.block("block", columns, cgns.on_sides(columns, SIDES[:4]))
    path = cgns.write(tmp_path / "box.cgns", 2, cgns.units("Foot"), zone)
    assert call("mesh", path, "-o", tmp_path / "box.h5", ranks=2).returncode == 0
    assert_walls(tmp_path / "box.h5", box_walls(2 * 0.3048, 0.3048))


def test_a_surface_is_told_what_it_lacks(tmp_path, refusal):
    x, z = cgns.grid([0, 1], [0, 1])
    path = cgns.write(tmp_path / "skin.cgns", 2, cgns.block("skin", [x, 0 * x, z], []), space=3)
    message = refusal("check", write_case(tmp_path, cases.vessel(path, ["skin"])))
    assert "needs a volume mesh" in message and "Physical" not in message
