"""The command line, case files and meshes, right and wrong."""

import os
import pty
import re
import subprocess

import pytest

from tests.harness import cases
from tests.harness.program import CASES, ENVIRONMENT, GEOMETRY, call, command, run, write_case

TEXT = """\
mesh:
  file: {mesh}
gas: {{preset: argon}}
freestream: {{mach: 5, temperature: 273, knudsen: 0.1}}
boundaries:
  cylinder: {{type: wall, temperature: 273}}
  outer: {{type: farfield}}
  centerline: {{type: symmetry}}
time: {{steps: 3}}
"""


@pytest.fixture
def text(small_cylinder):
    return TEXT.format(mesh=small_cylinder["mesh"]["file"])


@pytest.fixture
def case(tmp_path, text):
    (tmp_path / "case.yaml").write_text(text)
    return tmp_path / "case.yaml"


def test_help_and_version():
    assert re.fullmatch(r"augkwp \d+\.\d+\.\d+\n", call("--version").stdout)
    done = call("--help")
    assert done.returncode == 0 and "augkwp run CASE.yaml" in done.stdout


def test_check_prints_the_numbers_of_the_flow(case):
    printed = call("check", case).stdout
    # rho U L / mu = 8.5818e-7 x 1539.08 / 2.1154e-5
    for expected in ("Ma 5 ", "Re 62.44", "Kn 0.1 ", "384 quadrilaterals", "time step", "memory"):
        assert expected in printed


@pytest.mark.parametrize(
    "state",
    [
        "{density: 8.5818e-7, speed: 1539.08, temperature: 273}",
        "{pressure: 0.048787, velocity: [1539.08, 0], temperature: 273}",
        "{number_density: 1.29438e19, mach: 5, angle_of_attack: 20, temperature: 273}",
    ],
)
def test_every_way_to_give_a_state_agrees(case, state):
    assert "Ma 5   Re 62.44   Kn 0.1 " in call("check", case, "--set", f"freestream={state}").stdout


@pytest.mark.parametrize(
    "old, new, line, expected",
    [
        ("mach:", "mack:", 4, "did you mean 'mach'"),
        ("mach: 5", "mach: fast", 4, "'fast' is not a finite number"),
        ("mach: 5", "mach: .nan", 4, "not a finite number"),
        ("mach: 5", "mach: 5, speed: 3", 4, "contradicts mach"),
        ("mach: 5", "mach: 5, mach: 6", 4, "already given"),
        ("mach: 5, ", "", 4, "add mach, speed or velocity"),
        ("knudsen: 0.1", "knudsen: 0,1", 4, "decimal"),
        ("temperature: 273, k", "temperature: -1, k", 4, "must be above 0"),
        ("argon", "xenon", 3, "argon, nitrogen, air"),
        ("cylinder: {", "cylindre: {", 6, "did you mean 'cylinder'"),
        ("  outer: {type: farfield}\n", "", 5, "not set: outer"),
        ("wall, temperature: 273", "wall", 6, "needs its temperature"),
        ("farfield", "farfield, temperature: 3", 7, "belongs to type wall"),
        ("symmetry", "axis", 8, "mesh.axisymmetric"),
        ("symmetry", "periodic, partner: cylinder", 8, "make it periodic"),
        ("steps: 3", "steps: 2.5", 9, "not a whole number"),
        ("steps: 3", "average_from: 3", 9, "would never stop"),
        ("cylinder.msh", "missing.msh", 2, "there is no file"),
        ("  file", "\tfile", 2, "not tabs"),
        ("time:", "insitu: {scripts: [overveiw]}\ntime:", 9, "did you mean 'overview'"),
        ("time:", "initial: {density: 1+q, temperature: 1}\ntime:", 9, "nor a formula"),
        ("time:", "initial: {density: x, temperature: 1}\ntime:", 9, "above 0 everywhere"),
    ],
)
def test_a_wrong_case_gets_one_message(case, text, refusal, old, new, line, expected):
    assert old in text
    case.write_text(text.replace(old, new))
    message = refusal("check", case)
    assert f"{case}:{line}: " in message and expected in message


@pytest.mark.parametrize(
    "words, expected",
    [
        ([], "no command"),
        (["rum"], "did you mean 'run'"),
        (["run"], "no case file"),
        (["run", "nowhere.yaml"], "nowhere.yaml: cannot read"),
        (["run", "CASE", "--ouptut", "x"], "did you mean '--output'"),
        (["run", "CASE", "--set"], "needs a value"),
        (["run", "CASE", "--set", "time.steps"], "expected key.path=value"),
        (
            ["run", "CASE", "--set", "method.cfl=3"],
            "--set method.cfl=3: method.cfl: 3 is too large",
        ),
        (["run", "CASE", "--output", "CASE"], "cannot write to this folder"),
        (["run", "CASE", "--restart"], "no intact one"),
    ],
)
def test_a_wrong_command_gets_one_message(tmp_path, case, refusal, words, expected):
    assert expected in refusal(*[case if word == "CASE" else word for word in words], cwd=tmp_path)


@pytest.mark.parametrize(
    "setting",
    ["gas.prandl=1", "boundaries.outre.type=outflow", "initial={density: 5-x, temperature: 1}"],
)
def test_several_ranks_still_give_one_message(tmp_path, case, refusal, setting):
    assert setting in refusal("run", case, "--output", tmp_path / "out", "--set", setting, ranks=3)
    assert not (tmp_path / "out").exists()


def test_case_files_as_people_save_them(tmp_path, case, text):
    expected = run(tmp_path, case).summary["checksum"]
    respelled = text.replace("0.1", "1.0D-1").replace("argon", "Argon").replace("mach", "Mach")
    for content in (
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.encode("utf-16"),
        respelled.encode(),
    ):
        case.write_bytes(content)
        assert run(tmp_path, case).summary["checksum"] == expected


def box_case(mesh):
    boundaries = {side: cases.wall() for side in cases.SIDES}
    start = {"density": "1+x", "temperature": "1+y*z"}
    gas = cases.model_gas(1e-3)
    return {
        "mesh": mesh,
        "gas": gas,
        "initial": start,
        "boundaries": boundaries,
        "time": {"steps": 5},
    }


def test_every_msh_flavour_gives_the_same_result(tmp_path):
    numbers = {"nx": 2, "ny": 2, "nz": 2, "simplex": 1}
    expected = run(tmp_path, box_case(cases.box(**numbers))).snapshot()
    settings = [word for key, value in numbers.items() for word in ("-setnumber", key, str(value))]
    for flavour in (
        "msh22",
        "msh22 -bin",
        "msh41",
        "msh41 -bin -order 2",
        "msh41 -save_all -save_parametric",
    ):
        path = tmp_path / "box.msh"
        mesher = [
            "gmsh",
            GEOMETRY / "box.geo",
            "-3",
            *settings,
            "-o",
            path,
            "-format",
            *flavour.split(),
        ]
        subprocess.run(mesher, check=True, capture_output=True)
        state = run(tmp_path, box_case({"file": str(path)})).snapshot()
        assert sorted(state["pressure"]) == pytest.approx(sorted(expected["pressure"]), rel=1e-10)


@pytest.mark.parametrize(
    "old, new, expected",
    [
        ('Physical Surface("front") = {out[0]};', "", "in no physical group"),
        ('Physical Volume("gas") = {out[1]};', "", "Physical Volume"),
        ("Line(2) = {2, 3};", "Line(2) = {2, 3;", "line 17"),
        ("nz", "layers", "no such parameter"),
    ],
)
def test_a_wrong_geometry_gets_its_cause(tmp_path, refusal, old, new, expected):
    (tmp_path / "box.geo").write_text((GEOMETRY / "box.geo").read_text().replace(old, new))
    case = write_case(tmp_path, box_case({"file": "box.geo", "parameters": {"nz": 1}}))
    assert expected in refusal("check", case, ranks=2)


def test_periodic_sides_that_do_not_match_are_refused(tmp_path, refusal):
    case = {
        **box_case(cases.box()),
        "boundaries": cases.periodic(("left", "top"), ("right", "bottom")),
    }
    assert "not a shifted copy" in refusal("check", write_case(tmp_path, case))


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*.yaml")), ids=lambda path: path.stem)
def test_every_shipped_case_passes_check(path):
    assert "The case is valid" in call("check", path).stdout


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_a_bar_and_a_log_plain_lines(tmp_path, case, ranks):
    words = ["run", case, "--output", tmp_path / "out"]
    logged = call(*words, ranks=ranks).stdout
    assert "100%  step 3" in logged and "\033" not in logged and "#" not in logged
    master, terminal = pty.openpty()
    subprocess.run(
        command(*words, ranks=ranks),
        env=ENVIRONMENT,
        stdin=subprocess.DEVNULL,
        stdout=terminal,
        check=True,
    )
    assert b"\r[################] 100%" in os.read(master, 1 << 16)
    os.close(master)
    os.close(terminal)
