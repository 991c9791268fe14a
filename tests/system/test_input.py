"""The command line and case files, right and wrong."""

import os
import pty
import re
import subprocess

import pytest

from tests.harness.program import CASES, ENVIRONMENT, call, command, run, set_options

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
        ("time:", "initial: {density: x, temperature: 1}\ntime:", 9, "not below 0 everywhere"),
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


@pytest.mark.heavy
def test_a_run_that_cannot_fit_is_refused(tmp_path, case, refusal):
    huge = set_options(
        {
            "mesh": {
                "file": str(CASES / "cylinder" / "cylinder.geo"),
                "parameters": {"around": 600, "outward": 500, "first_layer": 1e-3},
            },
            "freestream.knudsen": 10,
            "method": "{criterion: ugkwp, particles_per_cell: 1e6}",
        }
    )
    assert "GB is free" in refusal("run", case, "--output", tmp_path / "out", *huge)


@pytest.mark.parametrize(
    "content, expected", [("[" * 10**6, "nest"), ("#" * 10**7, "MiB")], ids=["deep", "large"]
)
def test_a_case_beyond_all_reason_is_refused(case, refusal, content, expected):
    case.write_text(content)
    assert expected in refusal("check", case)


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
