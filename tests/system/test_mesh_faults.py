"""Meshes with a blemish load; others, and files that are no mesh, are refused for their cause."""

import numpy as np
import pytest

from tests.harness import cases, meshes
from tests.harness.cases import SIDES
from tests.harness.program import GEOMETRY, call, run, write_case

POINTS, CELLS, FACES = meshes.unit_box("quadrilateral", 2)


def edited_su2(folder, *changes):
    path = folder / "box.su2"
    meshes.write_groups(path, POINTS, CELLS, FACES)
    text = path.read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text)
    return path


def test_su2_text_between_sections_is_passed_over(tmp_path):
    remarks = {"NDIME": "made by hand", "NPOIN": "# 9 points", "NMARK": "4 markers follow"}
    path = edited_su2(tmp_path, *((key, f"{text}\n{key}") for key, text in remarks.items()))
    assert "4 cells in 2D" in call("mesh", path, "-o", tmp_path / "box.h5").stdout


HALO = "NMARK= 5\nMARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 1\nSEND_TO= 1\n1 0 1"


@pytest.mark.parametrize(
    "old, new, expected",
    [
        ("NMARK= 4", HALO, "box.su2:20: the marker SEND_RECEIVE holds the halo"),
        ("NELEM= 4", "NELEM= 3", "box.su2:6: expected a keyword"),
    ],
    ids=["halo", "uncounted cell"],
)
def test_a_wrong_su2_file_gets_its_line_and_cause(tmp_path, refusal, old, new, expected):
    assert expected in refusal("mesh", edited_su2(tmp_path, (old, new)), "-o", tmp_path / "box.h5")


@pytest.mark.parametrize("corners", [[0, 1, 2, 2], [0, 1, 1, 2]])
def test_a_quadrilateral_that_repeats_a_node_is_a_triangle(tmp_path, corners):
    points, sides = np.array([[0.0, 0], [1, 0], [0, 1]]), {"all": [[0, 1], [1, 2], [2, 0]]}
    mesh = meshes.write_groups(tmp_path / "one.su2", points, [corners], sides)
    case = write_case(tmp_path, cases.vessel(mesh["file"], sides))
    assert "1 triangles" in call("check", case).stdout


def pipe(folder, misses):
    """A square whose three nodes on the axis miss it by these distances."""
    points = POINTS.copy()
    points[POINTS[:, 1] == 0, 1] = misses
    mesh = meshes.write_groups(folder / "pipe.msh", points, CELLS, FACES)
    case = cases.vessel(mesh["file"], SIDES[:4], axisymmetric=True)
    case["boundaries"]["bottom"] = {"type": "axis"}
    return case


def test_an_axis_that_misses_by_rounding_is_put_in_place(tmp_path):
    expected = run(tmp_path, pipe(tmp_path, 0)).summary["checksum"]
    rounded = pipe(tmp_path, [1e-9, -9e-7, 3e-7])
    assert run(tmp_path, rounded, ranks=2).summary["checksum"] == expected


@pytest.mark.parametrize("miss, expected", [(2e-6, "off the axis"), (-2e-6, "below the axis")])
def test_an_axis_that_misses_by_more_is_refused(tmp_path, refusal, miss, expected):
    assert expected in refusal("check", write_case(tmp_path, pipe(tmp_path, miss)))


@pytest.mark.parametrize(
    "name, content, expected",
    [
        ("fluent.msh", b'(0 "grid")\n(2 3)\n', "is a Fluent mesh; convert it, as only .geo"),
        ("body.STL", bytes(84), "is an STL surface; give it as `mesh.body`"),
        ("body.surf", b"# a body\n3 points\n", "is a SPARTA surface; give it as `mesh.body`"),
        ("grid.xyz", b"1\n2 2 2\n", "is a Plot3D grid"),
        ("other.h5", b"\x89HDF\r\n\x1a\n", "is an HDF5 file that `augkwp mesh` did not write"),
        ("grid.neu", b"CONTROL INFO\n", "is in no known format; convert it, as only .geo"),
        ("old.su2", b"NDIME= 2\rNELEM= 1\r", "its lines end in CR alone"),
        ("empty.cgns", b"", "is empty"),
        ("polyMesh", None, "is a folder"),
    ],
    ids=lambda value: value if isinstance(value, str) and " " not in value else "",
)
def test_a_foreign_file_is_named_for_what_it_is(tmp_path, refusal, name, content, expected):
    path = tmp_path / name
    path.mkdir() if content is None else path.write_bytes(content)
    message = refusal("check", write_case(tmp_path, cases.vessel(path, ["body"])))
    assert str(path) in message and expected in message


@pytest.mark.parametrize("names", [['1 1 "body"'], []], ids=["named", "numbered"])
def test_groups_lost_to_save_all_are_blamed_on_it(tmp_path, refusal, names):
    rows = [(1, 0, face) for face in sum(FACES.values(), [])] + [(3, 0, cell) for cell in CELLS]
    mesh = meshes.write_msh(tmp_path / "box.msh", names, np.pad(POINTS, [(0, 0), (0, 1)]), rows)
    assert "Mesh.SaveAll" in refusal("mesh", mesh["file"], "-o", tmp_path / "box.h5")


@pytest.mark.parametrize("shape, degrees, ranks", [("triangle", 5, 1), ("hexahedron", 30, 2)])
def test_a_turned_periodic_pair_is_refused_for_that(tmp_path, refusal, shape, degrees, ranks):
    points, cells, faces = meshes.unit_box(shape, 2)
    radius, angle = 1 + points[:, 0], np.radians(degrees) * points[:, 1]
    points[:, :2] = np.transpose([radius * np.cos(angle), radius * np.sin(angle)])
    mesh = meshes.write_groups(tmp_path / "sector.msh", points, cells, faces)
    case = cases.vessel(mesh["file"], sorted(set(faces) - {"bottom", "top"}))
    case["boundaries"].update(cases.periodic(("bottom", "top")))
    message = refusal("check", write_case(tmp_path, case), ranks=ranks)
    assert f"turned by {degrees} degrees" in message


def test_the_options_that_a_user_saved_in_gmsh_change_nothing(tmp_path):
    for name in (".gmsh-options", ".gmshrc"):
        (tmp_path / name).write_text("Mesh.ScalingFactor = 10;\n")
    case = write_case(tmp_path, cases.vessel(GEOMETRY / "box.geo", SIDES[:4]))
    done = call("check", case, env={"HOME": str(tmp_path), "GMSH_HOME": str(tmp_path)})
    assert "widths from 0.125 to 0.125 m" in done.stdout
