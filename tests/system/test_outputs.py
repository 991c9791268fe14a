"""The output folder, as ParaView and scripts read it."""

import json
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml

from tests.harness import cases, meshes
from tests.harness.program import ENVIRONMENT, call, run


def read_with_paraview(paths):
    script = Path(__file__).parent / "scripts" / "measure.py"
    done = subprocess.run(
        ["/usr/bin/python3", script, *paths], env=ENVIRONMENT, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return dict(zip(paths, json.loads(done.stdout)))


def test_paraview_opens_every_output_of_every_shape(tmp_path):
    expected = {}
    for shape in meshes.PLANAR + meshes.SOLID:
        planar = shape in meshes.PLANAR
        sides = meshes.sides_of(shape)
        case = {
            "mesh": meshes.write_box(tmp_path / f"{shape}.msh", shape, 3),
            "gas": cases.model_gas(1),
            "initial": cases.at_rest(),
            # One rank of the three has no wall.
            "boundaries": {**{side: {"type": "symmetry"} for side in sides}, "left": cases.wall()},
            "time": {"steps": 4, "average_from": 0},
            "output": {"every": 2},
        }
        for ranks in (1, 3):
            results = run(tmp_path / f"{shape}{ranks}", case, ranks=ranks)
            cells = 3 ** (2 if planar else 3) * len(meshes.PIECES[shape][1])
            assert results.summary["cells"] == cells
            # Whether ParaView can read appended data depends on the machine's libexpat.
            piece = ElementTree.parse(results.folder / "mean" / "0.vtu")
            assert {array.get("format") for array in piece.iter("DataArray")} == {"binary"}
            faces = len(results.wall("left")["area"])
            expected[results.folder / "fields.pvd"] = {"times": 3, "cells": cells, "size": 1}
            expected[results.folder / "mean.pvtu"] = {"times": 0, "cells": cells, "size": 1}
            expected[results.folder / "walls.pvd"] = {"times": 3, "cells": faces, "size": 1}
            particles = {"times": 3, "cells": results.summary["particles"], "size": 0}
            expected[results.folder / "particles.pvd"] = particles
    for path, measured in read_with_paraview(list(expected)).items():
        assert measured == pytest.approx(expected[path], rel=1e-12), path


@pytest.fixture(scope="module")
def results(tmp_path_factory, small_cylinder):
    settings = {"output": "{every: 100, max_particles: 2000}", "reference.moment_center": "[0, 1]"}
    return run(tmp_path_factory.mktemp("run"), small_cylinder, settings, ranks=2)


def test_the_series_hold_each_due_step_and_the_last(results):
    for name in ("fields", "particles", "walls"):
        times, paths = zip(*results.series(name))
        assert [int(path.stem.split("_")[1]) for path in paths] == [0, 100, 200, 220]
        assert times[0] == 0 and times[-1] == results.summary["time"]
    assert list(results.history()["step"]) == list(range(10, 221, 10))


def test_the_summary_is_the_integral_of_the_wall_table(results):
    table, wall = results.wall("cylinder"), results.summary["walls"]["cylinder"]
    inward = -np.array([table["x"], table["y"]]) / np.hypot(table["x"], table["y"])
    forces = (table["pressure"] * inward + [table["shear_x"], table["shear_y"]]) * table["area"]
    density, speed = 8.5818e-8 / 0.05, 1539.08
    dynamic = density * speed**2 / 2
    nose_up = (table["y"] - 1) @ forces[0] - table["x"] @ forces[1]
    assert wall["force"][:2] == pytest.approx(forces.sum(axis=1), rel=1e-6)
    assert wall["heat"] == pytest.approx(table["heat_flux"] @ table["area"], rel=1e-9)
    coefficients = [wall[f"{name}_coefficient"] for name in ("drag", "lift", "moment")]
    assert coefficients == pytest.approx(
        np.array([*forces.sum(axis=1), nose_up]) / dynamic, rel=1e-4
    )
    pressure = density * 208.24 * 273
    np.testing.assert_allclose(table["cp"], (table["pressure"] - pressure) / dynamic, atol=2e-4)
    np.testing.assert_allclose(table["ch"], table["heat_flux"] / (dynamic * speed), rtol=1e-4)
    assert wall["heat"] > 0 and wall["stderr"]["drag_coefficient"] > 0


def test_the_particle_sample_is_bounded_and_stands_for_all(results):
    sample, grid = results.snapshot(name="particles"), results.snapshot()
    weights = sample["weight"]
    assert 1000 < len(weights) <= 2000 < results.summary["particles"]
    held = grid["particle_ratio"] * grid["density"] * grid["volume"]
    for share in (lambda at: np.ones(len(at)), lambda at: at[:, 0] < 0):
        part = weights * share(sample.centers)
        assert part.sum() == pytest.approx(held @ share(grid.centers), abs=5 * np.linalg.norm(part))


def test_the_resolved_case_has_the_defaults_and_runs_the_same(results, tmp_path):
    resolved = results.folder / "case.resolved.yaml"
    case = yaml.safe_load(resolved.read_text())
    assert case["method"]["kn_ref"] == 0.01 and case["gas"]["viscosity"] == 2.1154e-5
    assert run(tmp_path, resolved).summary["checksum"] == results.summary["checksum"]


def test_a_second_run_keeps_the_first_one(tmp_path, small_cylinder):
    first = run(tmp_path, small_cylinder, {"time.steps": 3}).summary
    second = run(tmp_path, small_cylinder, {"time.steps": 2})
    assert json.loads((second.folder / "earlier-1" / "summary.json").read_text()) == first
    assert len(list((second.folder / "fields").glob("*.pvtu"))) == 2


def test_the_default_folder_is_named_after_the_case(tmp_path, small_cylinder):
    (tmp_path / "my case.yaml").write_text(yaml.safe_dump(small_cylinder))
    assert call("run", "my case.yaml", "--set", "time.steps=1", cwd=tmp_path).returncode == 0
    assert (tmp_path / "output" / "my case" / "summary.json").is_file()


def test_a_boundary_name_stays_text(tmp_path):
    name = "../a, <b> & 'c'"
    mesh = meshes.write_box(tmp_path / "box.msh", "quadrilateral", 2)
    path = Path(mesh["file"])
    path.write_text(path.read_text().replace('"left"', f'"{name}"'))
    boundaries = {name: cases.wall(), "2": cases.wall(), **cases.periodic(("bottom", "top"))}
    case = {"mesh": mesh, "gas": cases.model_gas(1), "initial": cases.at_rest()}
    results = run(tmp_path, {**case, "boundaries": boundaries, "time": {"steps": 1}})
    assert set(results.summary["walls"]) == {name, "2"}
    assert len(results.wall("___a_ _b_ _ _c_")["area"]) == 2
    assert len(results.history()) == 7 + 2 * 7
