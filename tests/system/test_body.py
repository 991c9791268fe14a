"""mesh.body: its keys, and the meshes that it makes."""

import math
import re
import shutil
import struct
import subprocess
import sys

import numpy as np
import pytest

from tests.harness import cases, surfaces
from tests.harness.outlines import arc, circle, closed, flight, rectangle, write_outline
from tests.harness.program import PROGRAM, call, fingerprint, run, set_options, write_case

LONG, HEAVY = pytest.mark.long, pytest.mark.heavy
FEW_STEPS = {"stepping": "local", "steps": 10}


def written(folder, shape):
    """A surface, or a list of loops."""
    if isinstance(shape, dict):
        return surfaces.write_stl(folder / "body.stl", shape)
    return write_outline(folder / "body.txt", *shape)


def small(folder, shape, knudsen=0.01, mach=5, **mesh):
    cells = 2000 if isinstance(shape, dict) else 400
    case = flight(written(folder, shape), knudsen, mach, FEW_STEPS, **{"cells": cells, **mesh})
    return {**case, "method": {"particles_per_cell": 10}}


def checked(folder, case, settings=None):
    done = call("check", write_case(folder, case), *set_options(settings))
    assert done.returncode == 0, done.stderr
    return done.stdout


def warnings_in(printed):
    return dict(re.findall(r"^warning \((\w+)\): (.*)$", printed, re.MULTILINE))


def size_and_area(printed):
    sides, area = re.search(r"\nbody +(.*) m, of which the stream sees (\S+)", printed).groups()
    return [*map(float, sides.split(" by ")), float(area)]


ADAPT = {"mesh.adapt": True, "time.tolerance": 0.01}
BOX = {"mesh": cases.box(), "boundaries": {side: cases.wall() for side in cases.SIDES[:4]}}
PERIODIC = {"boundaries": {"top": cases.wall(), **cases.periodic(("left", "right"))}}


@pytest.mark.parametrize(
    "settings, expected",
    [
        ({"mesh": "{scale: 2}"}, "'file' is missing; add it, or a surface as 'body'"),
        ({"mesh.file": "other.msh"}, "'file' is given too"),
        ({"mesh.body": "absent.stl"}, "absent.stl"),
        ({"mesh.body": BOX["mesh"]["file"]}, "give it as `mesh.file`"),
        ({"mesh.parameters.around": 3}, "has no such parameter"),
        ({"mesh.mirror": "w"}, "mesh.mirror"),
        ({"mesh.mirror": "z"}, "can only be mirrored in y"),
        ({"mesh.mirror": "x", "mesh.axisymmetric": True}, "can only be mirrored in y"),
        ({"mesh.cells": 99}, "mesh.cells"),
        ({"mesh.adapt": True}, "add time.tolerance"),
        ({**ADAPT, "time.average_from": 5}, "remove time.average_from"),
        ({**ADAPT, "time.stepping": "global", "time.end_time": 1}, "remove time.end_time"),
        ({"boundaries": "{hull: {type: wall, temperature: 273}}"}, "hull"),
        (BOX | {"mesh.mirror": "y"}, "only a `body` can be halved"),
        (BOX | {"mesh.cells": 500}, "a `file` keeps its cells"),
        (BOX | PERIODIC | ADAPT, "periodic boundaries would no longer match"),
    ],
)
def test_a_key_that_cannot_be_obeyed_is_refused(tmp_path, refusal, settings, expected):
    case = write_case(tmp_path, small(tmp_path, [circle()]))
    assert expected in refusal("check", case, *set_options(settings))


def test_a_body_needs_a_stream_and_a_space_that_suits_it(tmp_path, refusal):
    case = small(tmp_path, [circle()])
    case["initial"] = case.pop("freestream")
    assert "mach: 0 for gas at rest" in refusal("check", write_case(tmp_path, case))
    case = small(tmp_path, surfaces.box(), axisymmetric=True)
    assert "is a 3D surface" in refusal("check", write_case(tmp_path, case))
    case = small(tmp_path, [circle(centre=(0, -2))], mirror="y")
    assert "body.txt" in refusal("check", write_case(tmp_path, case))
    case = small(tmp_path, [circle(), circle(centre=(0, 2))])
    assert "at the one point (0, 1)" in refusal("check", write_case(tmp_path, case))
    case = write_case(tmp_path, {**case, **BOX})
    assert "no `body` to mesh" in refusal("mesh", case, "-o", tmp_path / "mesh.h5")


def test_a_missing_gmsh_is_named_and_no_scratch_is_left(tmp_path, refusal):
    programs, scratch = tmp_path / "bin", tmp_path / "scratch"
    programs.mkdir()
    scratch.mkdir()
    (programs / "env").symlink_to(shutil.which("env"))
    case = write_case(tmp_path, small(tmp_path, [circle()]))
    env = {"PATH": str(programs), "TMPDIR": str(scratch), "OMPI_MCA_plm": "isolated"}
    assert "needs Gmsh on PATH" in refusal("check", case, env=env)
    assert not [path for path in scratch.rglob("*") if path.is_file()]


def test_a_missing_surface_program_is_named(tmp_path):
    case = write_case(tmp_path, small(tmp_path, surfaces.box()))
    done = call("check", case, program=shutil.copy(PROGRAM, tmp_path), env={"PATH": "/absent"})
    assert done.returncode in (1, 2) and "augkwp_surface" in done.stderr


@pytest.mark.parametrize("shift, warns", [(0.005, False), (0.01, True)])
def test_halves_that_differ_are_warned_of(tmp_path, shift, warns):
    """They differ by twice the shift, and the limit is 0.5% of a diagonal of 2.83."""
    case = small(tmp_path, [circle(centre=(0, shift))], mirror="y")
    assert ("body_not_symmetric" in warnings_in(checked(tmp_path, case))) == warns


MAGNIFIER = """#!{python}
import pathlib, subprocess, sys
subprocess.run([{real!r}, *sys.argv[1:]], check=True)
path = pathlib.Path(sys.argv[-1])
path.write_bytes(path.read_bytes().replace({old!r}, {new!r}))
"""


@LONG
@HEAVY
def test_mending_that_moves_the_surface_far_is_warned_of(tmp_path):
    """Cubes that share an edge grow by 0.2% of their diagonal of 3. No known surface moves by the
    0.5% that is warned of, so the mender's answer is changed."""
    case = small(tmp_path, surfaces.box() | surfaces.box((1, 1, 0), (2, 2, 1), "b"), knudsen=10)
    summary = run(tmp_path, case).summary
    moved = summary["mesh"]["moved"]
    assert "barely touch" in summary["mesh"]["mended"] and 0.0015 * 3 <= moved < 0.005 * 3
    assert "surface_moved" not in [warning["code"] for warning in summary["warnings"]]
    old, new = (struct.pack("d", value) for value in (moved, 0.006 * 3))
    real, mender = str(PROGRAM.with_name("augkwp_surface")), tmp_path / "augkwp_surface"
    mender.write_text(MAGNIFIER.format(python=sys.executable, real=real, old=old, new=new))
    mender.chmod(0o755)
    done = call("check", tmp_path / "case.yaml", program=shutil.copy(PROGRAM, tmp_path))
    assert "0.018 m, which is 0.6% of its size" in warnings_in(done.stdout)["surface_moved"]


@pytest.mark.parametrize(
    "shape, settings, expected",
    [
        ([rectangle(0, -1, 3, 1)], {"freestream.angle_of_attack": 30}, [3, 2, 1.5 + 3**0.5]),
        ([rectangle(0, -1, 3, 1)], {"mesh.mirror": "y", "mesh.scale": 0.001}, [3e-3, 2e-3, 1e-3]),
        ([rectangle(0, 1, 3, 2)], {"mesh.axisymmetric": True}, [3, 4, 3 * math.pi]),
        pytest.param(
            surfaces.box((0, -1, -2), (3, 1, 2)),
            {"freestream.angle_of_attack": 30, "mesh.mirror": "z"},
            [3, 2, 4, 3 + 2 * 3**0.5],
            marks=[LONG, HEAVY],
        ),
    ],
)
def test_check_gives_the_size_and_the_projected_area(tmp_path, shape, settings, expected):
    printed = checked(tmp_path, small(tmp_path, shape, knudsen=10), settings)
    assert size_and_area(printed) == pytest.approx(expected, rel=1.5e-3)


@LONG
@HEAVY
def test_a_step_file_is_in_its_own_unit_unless_it_is_scaled(tmp_path):
    script, step = tmp_path / "box.geo", tmp_path / "box.step"
    script.write_text('SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 300, 200, 100};\n')
    subprocess.run(["gmsh", script, "-0", "-o", step], check=True, capture_output=True)
    assert "SI_UNIT(.MILLI.,.METRE.)" in step.read_text()
    case = flight(step, 10, time=FEW_STEPS, cells=1000)
    own, scaled = checked(tmp_path, case), checked(tmp_path, case, {"mesh.scale": 0.01})
    assert size_and_area(own) == pytest.approx([0.3, 0.2, 0.1, 0.02], rel=1.5e-3)
    assert size_and_area(scaled) == pytest.approx([3, 2, 1, 2], rel=1.5e-3)
    assert "mesh_unit" in warnings_in(scaled) and "mesh_unit" not in warnings_in(own)


@LONG
@HEAVY
def test_named_solids_are_walls_and_the_others_are_the_body(tmp_path, refusal):
    solids = {
        **surfaces.box((0, 0, 0), (1, 1, 1), "bus"),
        **surfaces.box((0.5, 0.25, 0.25), (2, 0.75, 0.75), "boom"),
        **surfaces.box((0, 2, 0), (1, 2.5, 1), "outer"),
    }
    case = small(tmp_path, solids, knudsen=10)
    case["boundaries"]["boom"] = cases.wall(900)
    results = run(tmp_path, case)
    assert set(results.summary["walls"]) == {"body", "boom"}
    for name, area, temperature in (("boom", 2.25, 900), ("body", 5.75 + 4, 273)):
        assert results.wall(name)["area"].sum() == pytest.approx(area, rel=1e-3)
        assert results.wall(name)["temperature"] == pytest.approx(temperature)
    case["boundaries"] = {"boom": cases.wall(900)}
    assert "bus" in refusal("check", write_case(tmp_path, case))


def test_a_kept_mesh_is_the_one_that_a_run_makes(tmp_path):
    case = small(tmp_path, [circle()], mirror="y")
    direct = run(tmp_path / "direct", case)
    kept = tmp_path / "kept.h5"
    assert call("mesh", write_case(tmp_path, case), "-o", kept).returncode == 0
    case["boundaries"].update(outer={"type": "farfield"}, mirror={"type": "symmetry"})
    for path in (kept, direct.folder / "checkpoint.h5"):
        again = run(tmp_path, {**case, "mesh": {"file": str(path)}})
        assert fingerprint(again) == fingerprint(direct)


@pytest.mark.parametrize(
    "shape, cells",
    [
        ([circle()], 700),
        pytest.param([circle()], 20000, marks=[LONG, HEAVY]),
        pytest.param(surfaces.capsule(), 9000, marks=[LONG, HEAVY]),
    ],
)
def test_a_fixed_mesh_has_about_the_cells_that_were_asked_for(tmp_path, shape, cells):
    printed = checked(tmp_path, small(tmp_path, shape, cells=cells))
    assert int(re.search(r"^mesh +(\d+) cells", printed, re.M)[1]) == pytest.approx(cells, rel=0.15)


def enclosed(faces, axisymmetric):
    """By Gauss's theorem along x, to which a mirror adds nothing."""
    faces = np.array(faces) - [faces[0][0, 0], 0, 0]
    if faces.shape[1] == 3:
        return abs(surfaces.areas(faces)[:, 0] @ faces[:, :, 0].mean(axis=1))
    (x, y, _), (next_x, next_y, _) = faces.transpose(1, 2, 0)
    if axisymmetric:
        return abs(math.pi / 3 * (next_x - x) @ (y**2 + y * next_y + next_y**2))
    return abs((next_y - y) @ (x + next_x) / 2)


def assert_gas_fills_the_rest(results, volume, area, tolerance, axisymmetric=False):
    """The walls are the body's within the tolerance, and the cells neither overlap nor gape."""
    state, held = results.snapshot(), enclosed(results.snapshot(name="walls").corners, axisymmetric)
    sides = np.ptp(np.concatenate(state.corners), axis=0)
    box = sides[0] * sides[1] * (math.pi * sides[1] if axisymmetric else sides[2] or 1)
    assert state["volume"].min() > 0
    assert state["volume"].sum() == pytest.approx(box - held, rel=1e-10, abs=0)
    assert held == pytest.approx(volume, rel=tolerance, abs=0)
    assert results.wall("body")["area"].sum() == pytest.approx(area, rel=tolerance, abs=0)
    said = [w["message"] for w in results.summary["warnings"] if w["code"] == "bad_mesh"]
    assert not [message for message in said if "not convex" in message]


def slot(width, depth):
    """A unit square with a slot that faces the stream."""
    low, high = (1 - width) / 2, (1 + width) / 2
    return closed((0, 0), (1, 0), (1, 1), (0, 1), (0, high), (depth, high), (depth, low), (0, low))


def squares(gap):
    return [rectangle(0, 0, 1, 1), rectangle(0.3, 1 + gap, 1.3, 2 + gap)]


PI, TURNED = math.pi, {"axisymmetric": True}

# The loops, keys of the mesh, the volume and the area.
OUTLINES = {
    "nearly touching": (squares(1e-3), {}, 2, 8),
    "touching": (squares(0), {}, 2, 6.6),
    "nearly touching at a point": ([circle(), circle(centre=(0, 2.002))], {}, 2 * PI, 4 * PI),
    "a speck in the layers": (
        [rectangle(0, 0, 1, 1), rectangle(-0.024, 0.53, -0.02, 0.534)],
        {},
        1 + 1.6e-5,
        4.016,
    ),
    "a deep cavity": ([slot(0.02, 0.9)], {}, 0.982, 5.8),
    "a needle": ([[(0, 0), (1, 0.005), (1, 0)]], TURNED, PI * 0.005**2 / 3, PI * 0.005 * 1.005),
    "a ring off the axis": ([circle(0.3, (0, 1))], TURNED, 2 * PI**2 * 0.09, 4 * PI**2 * 0.3),
    "a ring beside the axis": (
        [rectangle(0, 0.002, 1, 1)],
        TURNED,
        PI * (1 - 0.002**2),
        2 * PI * (1.002 + 1 - 0.002**2),
    ),
    "two on the axis": (
        [arc((0, 0), 1, 0, PI, 180), arc((2.05, 0), 1, 0, PI, 180)],
        TURNED,
        8 * PI / 3,
        8 * PI,
    ),
    "clear of its mirror": ([circle(0.5, (0, 0.6))], {"mirror": "y"}, PI / 4, PI),
    "far from the origin": ([circle(centre=(1e5, -3e4))], {}, PI, 2 * PI),
    "of a micrometre": ([circle()], {"scale": 1e-6}, PI * 1e-12, 2e-6 * PI),
    "of a kilometre": ([circle()], {"scale": 1e3}, PI * 1e6, 2e3 * PI),
}
QUICK = ("nearly touching", "a speck in the layers", "a ring off the axis", "of a micrometre")


def awkward(folder, shape, mesh, cells):
    """A hypersonic stream that is dense enough for layers."""
    case = small(folder, shape, knudsen=0.002, cells=cells, **mesh)
    return {**case, "reference": {"length": mesh.get("scale", 1)}}


@pytest.mark.parametrize(
    "name", [name if name in QUICK else pytest.param(name, marks=LONG) for name in OUTLINES]
)
def test_an_awkward_outline_is_meshed(tmp_path, name):
    """Facets that turn by 0.35 rad would lose 2% of a circle."""
    loops, mesh, volume, area = OUTLINES[name]
    results = run(tmp_path, awkward(tmp_path, loops, mesh, 2500), {"time.steps": 30})
    assert_gas_fills_the_rest(results, volume, area, 0.02, "axisymmetric" in mesh)


def cubes(gap):
    return surfaces.box() | surfaces.box((0.3, 1 + gap, 0.3), (1.3, 2 + gap, 1.3), "other")


CUP = [(0.9, 0), (0.9, 0.15), (0, 0.15), (0, 0.5), (1, 0.5), (1, 0)]
SPECK = surfaces.box((-0.05, 0.52, 0.53), (-0.03, 0.54, 0.55), "speck")
SOLIDS = {
    "nearly touching": (cubes(2e-3), {}, 2, 12),
    "touching": (cubes(0), {}, 2, 12 - 2 * 0.49),
    "a speck in the layers": (surfaces.box() | SPECK, {}, 1 + 8e-6, 6.0024),
    "a torus": (surfaces.torus(), {"mirror": "z"}, PI**2 * 0.09, 2 * PI**2 * 0.3),
    "a deep cavity": (surfaces.revolved(CUP), {}, PI * (0.25 - 0.02025), PI * (1.5 + 0.27)),
    "a needle": (surfaces.cone(0.03, 1), {}, PI * 3e-4, PI * 0.03 * 1.03),
    "clear of its mirror": (surfaces.box((0, 0, 0.05), (1, 1, 1.05)), {"mirror": "z"}, 1, 6),
    "far from the origin": (surfaces.box((1e4, 0, -3e3), (1e4 + 1, 1, -2999)), {}, 1, 6),
    "of a micrometre": (surfaces.box(), {"scale": 1e-6}, 1e-18, 6e-12),
    "of a kilometre": (surfaces.box(), {"scale": 1e3}, 1e9, 6e6),
}


@LONG
@HEAVY
@pytest.mark.parametrize("name", SOLIDS)
def test_an_awkward_surface_is_meshed(tmp_path, name):
    """On the first mesh of a run that adapts."""
    surface, mesh, volume, area = SOLIDS[name]
    results = run(tmp_path, awkward(tmp_path, surface, mesh, 10**6), ADAPT)
    assert_gas_fills_the_rest(results, volume, area, 0.05)


@pytest.mark.parametrize(
    "shape", [[slot(0.2, 0.5)], pytest.param(surfaces.capsule(), marks=[LONG, HEAVY])]
)
def test_gas_at_rest_stays_so(tmp_path, shape):
    state = run(tmp_path, small(tmp_path, shape, knudsen=1e-6, mach=0)).snapshot()
    assert state["mach"].max() < 1e-9
    assert state["temperature"] == pytest.approx(273, rel=1e-9)
