"""An installation that has moved, and what is installed with the program."""

import json
import os
import subprocess

import pytest

from tests.harness.program import ENVIRONMENT, PROGRAM, ROOT, call, run, write_case


@pytest.mark.paraview
def test_a_moved_installation_finds_its_files(tmp_path, refusal):
    subprocess.run(
        ["cmake", "--install", PROGRAM.parent, "--prefix", tmp_path / "first"],
        check=True,
        capture_output=True,
    )
    prefix = (tmp_path / "first").rename(tmp_path / "moved here")
    program = prefix / "bin" / "augkwp"
    assert "side_jet" in call("new", program=program).stdout
    assert "sphere/axisymmetric.yaml" in call("new", "sphere", program=program, cwd=tmp_path).stdout
    assert "there already" in refusal("new", "sphere", program=program, cwd=tmp_path)
    assert "choose from" in refusal("new", "../cases", program=program, cwd=tmp_path)
    results = run(
        tmp_path,
        tmp_path / "sphere" / "axisymmetric.yaml",
        {"time.steps": 1, "insitu.every": 5},
        program=program,
    )
    assert (results.folder / "overview.mp4").stat().st_size > 1000
    manual = (prefix / "share" / "man" / "man1" / "augkwp.1").read_text().replace("\\", "")
    assert all(word in manual for word in ("run", "check", "mesh", "new", "schema", "--restart"))
    complete = 'source "$1"; COMP_WORDS=(augkwp new si); COMP_CWORD=2; _augkwp "$2"'
    complete += '; echo "${COMPREPLY[@]}"'
    script = prefix / "share" / "bash-completion" / "completions" / "augkwp"
    assert (
        subprocess.check_output(["bash", "-c", complete, "-", script, program], text=True)
        == "side_jet\n"
    )


@pytest.mark.parametrize(
    "setting, jobs",
    [
        ("time.wall_limit=1e-6", 3),
        ("triggers={t: {event: particles, below: 1e9, action: stop}}", 1),
    ],
)
def test_the_slurm_script_requeues_only_an_interrupted_run(tmp_path, small_cylinder, setting, jobs):
    """Slurm's two commands are mocked."""
    for name, text in (("srun", 'exec "$@"'), ("scontrol", f'echo "$@" > "{tmp_path}/asked"')):
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    environment = {
        **ENVIRONMENT,
        "PATH": f"{tmp_path}:{PROGRAM.parent}:{os.environ['PATH']}",
        "SLURM_JOB_ID": "7",
    }
    # With only this of Slurm's variables, Open MPI must be told that it is on its own.
    environment.update(OMPI_MCA_ras="^slurm", OMPI_MCA_plm="isolated", OMPI_MCA_schizo="^slurm")
    case = write_case(tmp_path, {**small_cylinder, "time": {"steps": 25}})
    for job in range(1, jobs + 1):
        (tmp_path / "asked").write_text("")
        subprocess.run(
            ["bash", ROOT / "share" / "resubmit.slurm", case, tmp_path / "out", "--set", setting],
            env=environment,
            check=True,
        )
        assert (tmp_path / "asked").read_text() == ("requeue 7\n" if job < jobs else "")
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["steps"] == (
        25 if jobs > 1 else 10
    )
