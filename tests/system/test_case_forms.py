"""Case files as people paste and compose them, and values at the edge of what is taken."""

import pytest
import yaml

from tests.harness import meshes
from tests.harness.program import call, run, set_options

TEXT = """\
mesh:
  file: box.msh
gas: {preset: argon}
freestream: &stream {mach: 5, temperature: 273, knudsen: 0.1}
boundaries:
  bottom: &wall {type: wall, temperature: 273, accommodation: 0.5}
  top: {type: farfield}
  left: {type: farfield}
  right: {type: farfield}
probes: {near: {position: [0.2, 0.2]}, far: {position: [0.7, 0.7]}}
triggers: {mend: {event: repair}}
time: {steps: 0}
"""


@pytest.fixture
def case(tmp_path):
    meshes.write_box(tmp_path / "box.msh", "quadrilateral", 2)
    (tmp_path / "case.yaml").write_text(TEXT)
    return tmp_path / "case.yaml"


def resolve(case, settings=None):
    folder = run(case.parent, case, settings).folder
    return yaml.safe_load((folder / "case.resolved.yaml").read_text())


def test_pasted_spaces_count_as_spaces(case):
    expected = resolve(case)
    for space, encoding in (("\u00a0", "utf-8"), ("\u202f\u200b", "utf-16")):
        case.write_text(TEXT.replace(" ", space), encoding=encoding)
        assert resolve(case) == expected


def test_a_no_break_space_stays_in_a_name_and_is_named_in_a_number(case, refusal):
    names = ["a\u00a0b", "\u00a0c"]
    case.write_text(TEXT.replace("near", names[0]).replace("far:", f'"{names[1]}":'))
    assert list(resolve(case)["probes"]) == names
    case.write_text(TEXT.replace("steps: 0", "steps: 1\u00a0000"))
    message = refusal("check", case)
    assert f"{case}:12: " in message and "no-break" in message


def test_the_merge_key_fills_in_what_is_not_given(case, refusal):
    merged = TEXT.replace("top: {type: farfield}", "top: {<<: [{temperature: 500}, *wall]}")
    case.write_text(merged + "initial: {speed: 7, <<: *stream, mach: null}\n")
    found = resolve(case)
    assert found["boundaries"]["top"] == {**found["boundaries"]["bottom"], "temperature": 500}
    assert found["initial"] == dict(
        speed=7, temperature=273, knudsen=0.1, angle_of_attack=0, sideslip=0
    )
    case.write_text(TEXT + "initial: {<<: stream}\n")
    assert f"{case}:13: initial.<<: only keys and values" in refusal("check", case)


def test_null_removes_a_named_entry_and_makes_no_section(case):
    removed = ["probes.near", "triggers.mend", "boundaries.right", "insitu.live"]
    periodic = {"boundaries.left": "{type: periodic, partner: right}"}
    found = resolve(case, {**dict(zip(removed, ["null", "NULL", "~", "null"])), **periodic})
    assert (list(found["probes"]), found["triggers"]) == (["far"], {})
    assert found["boundaries"]["right"]["type"] == "periodic" and "insitu" not in found


@pytest.mark.parametrize(
    "setting, expected",
    [
        ("tmie.steps=null", "did you mean 'time'"),
        ("mesh.parameters={a: 0,5}", "expected one number"),
        ("freestream.temperature=1e-300", "must be above 1e-09"),
        ("boundaries.bottom.temperature=1e-300", "must be above 1e-09"),
        ("initial={density: 1, temperature: 1e-300*x}", "must be above 1e-09"),
        ("mesh.scale=1e-300", "must be above 1e-30"),
    ],
)
def test_a_wrong_setting_is_refused(case, refusal, setting, expected):
    assert expected in refusal("check", case, "--set", setting)


def test_the_longest_wall_name_runs_and_a_longer_one_is_refused(case, refusal):
    mesh = case.with_name("box.msh")
    name = "é" * 123
    mesh.write_text(mesh.read_text().replace("bottom", name))
    case.write_text(TEXT.replace("bottom", name))
    assert len(run(case.parent, case).wall(name)["area"]) == 2
    mesh.write_text(mesh.read_text().replace(name, name + "w"))
    case.write_text(TEXT.replace("bottom", name + "w"))
    message = refusal("check", case)
    assert f"{case}:6: " in message and "247 bytes" in message


def test_local_steps_in_a_closed_domain_need_a_diffuse_wall(case, refusal):
    shut = {f"boundaries.{side}.type": "symmetry" for side in ("top", "left", "right")}
    words = ["check", case, *set_options({**shut, "time.stepping": "local"})]
    assert call(*words).returncode == 0
    assert "no diffuse wall" in refusal(*words, "--set", "boundaries.bottom.accommodation=0")
