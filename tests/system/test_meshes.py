"""Meshes of other tools, and imported ones."""

import subprocess

import pytest

from tests.harness import cases, cgns, meshes
from tests.harness.program import GEOMETRY, call, run, write_case


def box_case(path, sides=cases.SIDES):
    return {
        "mesh": {"file": str(path)},
        "gas": cases.model_gas(1e-3),
        "initial": {"density": "1+x", "temperature": "1+y*z"},
        "boundaries": {side: cases.wall(1 + k / 10) for k, side in enumerate(sides)},
        "time": {"steps": 5},
    }


def make_box(path, *flags, **numbers):
    settings = [word for key, value in numbers.items() for word in ("-setnumber", key, str(value))]
    subprocess.run(
        ["gmsh", GEOMETRY / "box.geo", "-3", *settings, "-o", path, *flags],
        check=True,
        capture_output=True,
    )
    return path


@pytest.mark.parametrize("layers, simplex", [(0, 0), (0, 1), (2, 0), (2, 1)])
def test_every_format_gives_the_same_result(tmp_path, layers, simplex):
    numbers, sides = {"nx": 3, "ny": 2, "nz": layers, "simplex": simplex}, cases.SIDES[
        : 6 if layers else 4
    ]

    def outcome(ending, flags):
        results = run(
            tmp_path,
            box_case(make_box(tmp_path / f"box.{ending}", *flags.split(), **numbers), sides),
        )
        return sorted(results.snapshot()["pressure"]) + [
            results.summary["walls"][side]["heat"] for side in sides
        ]

    expected = outcome("msh", "")
    flavours = [
        "-format msh22",
        "-format msh22 -bin",
        "-bin -order 2",
        "-save_all -save_parametric",
    ]
    for ending, flags in [
        ("su2", ""),
        *(("msh", flags) for flags in flavours if simplex and layers),
    ]:
        assert outcome(ending, flags) == pytest.approx(expected, rel=1e-9, abs=1e-12), (
            ending,
            flags,
        )


@pytest.mark.parametrize("shape", meshes.PLANAR + meshes.SOLID)
def test_cgns_files_give_the_result_of_msh(tmp_path, shape):
    sides = meshes.sides_of(shape)

    def outcome(path):
        summary = run(tmp_path, box_case(path, sides)).summary
        return [summary["cells"], *(summary["walls"][side]["heat"] for side in sides)]

    expected = outcome(meshes.write_box(tmp_path / "box.msh", shape, 2)["file"])
    paths = [
        cgns.write_unstructured(tmp_path / f"{named}.cgns", shape, 2, named)
        for named in (False, True)
    ]
    if shape in ("quadrilateral", "hexahedron"):
        paths.append(cgns.write_blocks(tmp_path / "blocks.cgns", len(sides) // 2, 2))
    for path in paths:
        assert outcome(path) == pytest.approx(expected, rel=1e-9, abs=1e-12), path


def test_an_imported_mesh_gives_the_same_bits_on_any_ranks(tmp_path, small_cylinder, refusal):
    imported = tmp_path / "mesh.h5"
    assert (
        "384 cells" in call("mesh", small_cylinder["mesh"]["file"], "-o", imported, ranks=2).stdout
    )
    expected = run(tmp_path, small_cylinder).summary["checksum"]
    assert (
        run(tmp_path, small_cylinder, {"mesh.file": imported}, ranks=3).summary["checksum"]
        == expected
    )
    imported.write_bytes(imported.read_bytes()[:-100])
    assert str(imported) in refusal(
        "check", tmp_path / "case.yaml", "--set", f"mesh.file={imported}", ranks=2
    )


def test_mesh_takes_the_parameters_of_a_geometry(tmp_path, refusal):
    words = ["mesh", GEOMETRY / "box.geo", "-o", tmp_path / "box.h5", "--set", "nx=7", "--set"]
    assert "21 cells in 2D" in call(*words, "ny=3").stdout
    assert "no parameter 'rows'" in refusal(*words, "rows=3")


@pytest.mark.parametrize("ending", ["msh", "su2", "cgns"])
def test_half_a_mesh_is_refused(tmp_path, refusal, ending):
    path = tmp_path / f"box.{ending}"
    path = cgns.write_blocks(path, 3, 2) if ending == "cgns" else make_box(path, nz=2)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert str(path) in refusal("check", write_case(tmp_path, box_case(path)), ranks=2)


@pytest.mark.parametrize(
    "old, new, expected",
    [
        ('Physical Surface("front") = {out[0]};', "", "in no physical group"),
        ('Physical Volume("gas") = {out[1]};', "", "Physical Volume"),
        ("Line(2) = {2, 3};", "Line(2) = {2, 3;", "line 18"),
        ("nz", "layers", "no such parameter"),
    ],
)
def test_a_wrong_geometry_gets_its_cause(tmp_path, refusal, old, new, expected):
    (tmp_path / "box.geo").write_text((GEOMETRY / "box.geo").read_text().replace(old, new))
    case = write_case(tmp_path, box_case("box.geo"))
    assert expected in refusal("check", case, "--set", "mesh.parameters.nz=1", ranks=2)


def test_periodic_sides_that_do_not_match_are_refused(tmp_path, refusal):
    case = {
        **box_case(GEOMETRY / "box.geo"),
        "boundaries": cases.periodic(("left", "top"), ("right", "bottom")),
    }
    assert "not a shifted copy" in refusal("check", write_case(tmp_path, case))
