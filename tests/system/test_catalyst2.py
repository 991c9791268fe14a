"""The Catalyst 2 module, against the stub implementation of a real libcatalyst. The stub saves what
it is handed. It checks little, so sizes and indices are checked here."""

import json
import os
import subprocess

import numpy as np
import pytest

from tests.harness import cases, meshes
from tests.harness.program import PROGRAM, run, write_case

pytestmark = pytest.mark.skipif(
    not (PROGRAM.parent / "libaugkwp_catalyst2.so").exists(), reason="built without libcatalyst"
)

CORNERS = {"point": 1, "line": 2, "tri": 3, "quad": 4, "tet": 4, "pyramid": 5, "wedge": 6, "hex": 8}


def read_node(path):
    content = path.read_bytes()

    def read(schema):
        if isinstance(schema, list):
            return [read(child) for child in schema]
        if "dtype" not in schema:
            return {name: read(child) for name, child in schema.items()}
        count, kind = schema.get("number_of_elements", 0), schema["dtype"]
        if kind == "char8_str":
            return content[schema["offset"] :][: count - 1].decode()
        return np.frombuffer(content, kind, count, schema["offset"]) if count else np.empty(0)

    return read(json.loads(path.with_name(f"{path.name}_json").read_text()))["catalyst"]


def columns(values):
    return np.column_stack(list(values.values())) if isinstance(values, dict) else values


@pytest.mark.parametrize("shape", meshes.PLANAR + meshes.SOLID)
def test_the_channels_are_blueprint_meshes_of_what_the_files_hold(tmp_path, shape):
    case = {
        "mesh": meshes.write_box(tmp_path / "box.msh", shape, 3, jitter=0.1),
        "gas": cases.model_gas(1),
        "initial": {"density": "1+x", "temperature": 1},
        "boundaries": {side: cases.wall() for side in meshes.sides_of(shape)},
        "time": {"steps": 10},
        "insitu": {"every": 10, "backend": "catalyst2"},
    }
    results = run(
        tmp_path,
        case,
        env={"CATALYST_IMPLEMENTATION_NAME": "stub", "CATALYST_DATA_DUMP_DIRECTORY": str(tmp_path)},
    )
    script = read_node(tmp_path / "initialize_params.conduit_bin.1.0")["scripts"]["script0"]
    assert script["filename"].endswith("overview.py") and json.loads(script["args"][0])[
        "output"
    ] == str(results.folder)
    call = read_node(tmp_path / "execute_invc1_params.conduit_bin.1.0")
    assert (call["state"]["timestep"], call["state"]["time"]) == (10, results.summary["time"])
    for channel, series in (("grid", "fields"), ("particles", "particles"), ("walls", "walls")):
        mesh, written = call["channels"][channel]["data"], results.snapshot(name=series)
        points, elements = (
            columns(mesh["coordsets"]["points"]["values"]),
            mesh["topologies"]["mesh"]["elements"],
        )
        if elements["shape"] == "mixed":
            names = {int(number[0]): name for name, number in elements["shape_map"].items()}
            assert list(elements["sizes"]) == [
                CORNERS[names[number]] for number in elements["shapes"]
            ]
            cells = np.split(elements["connectivity"], elements["offsets"][1:])
        else:
            cells = elements["connectivity"].reshape(-1, CORNERS[elements["shape"]])
        for cell, corners in zip(cells, written.corners, strict=True):
            np.testing.assert_array_equal(points[cell], corners)
        for name, values in written.fields.items():
            np.testing.assert_array_equal(columns(mesh["fields"][name]["values"]), values)


def test_a_libcatalyst_without_paraview_is_explained(tmp_path, small_cylinder, refusal):
    case = write_case(tmp_path, {**small_cylinder, "insitu": {"backend": "catalyst2"}})
    assert "CATALYST_IMPLEMENTATION_PATHS" in refusal(
        "run",
        case,
        "--output",
        tmp_path / "out",
        ranks=2,
        env={"CATALYST_IMPLEMENTATION_NAME": "absent"},
    )


def test_a_library_that_is_no_implementation_is_told_apart(tmp_path, small_cylinder, refusal):
    library = tmp_path / "libcatalyst-other.so"
    subprocess.run(["cc", "-shared", "-x", "c", os.devnull, "-o", library], check=True)
    case = write_case(tmp_path, {**small_cylinder, "insitu": {"backend": "catalyst2"}})
    env = {"CATALYST_IMPLEMENTATION_NAME": "other", "CATALYST_IMPLEMENTATION_PATHS": str(tmp_path)}
    assert "does not fit" in refusal("run", case, "--output", tmp_path / "out", env=env)
