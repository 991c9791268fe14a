"""Kills and full disks."""

import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml

from tests.harness.program import (
    ENVIRONMENT,
    ROOT,
    call,
    isolated,
    run,
    running,
    wait_until,
    write_case,
)
from viz.results import read_snapshot, read_table


def assert_all_parses(folder):
    readers = {
        ".pvtu": read_snapshot,
        ".csv": read_table,
        ".json": lambda path: json.loads(path.read_text()),
        ".yaml": lambda path: yaml.safe_load(path.read_text()),
    }
    paths = [path for path in folder.rglob("*") if path.suffix in readers]
    for path in paths:
        read = readers[path.suffix](path)
        assert path.suffix != ".pvtu" or "particles" in path.name or len(read.centers) > 0, path
    assert len(paths) > 10


def test_a_run_that_is_killed_again_and_again_ends_as_an_unbroken_one(
    tmp_path, small_cylinder, request
):
    case = {
        **small_cylinder,
        "output": {"every": 200, "checkpoint_every": 20},
        "probes": {"wake": {"position": [1.5, 0.3]}},
    }
    chance, out, caught = random.Random(0), tmp_path / "out", 0
    newest, draft = out / "checkpoint.h5", out / "checkpoint.h5.part"
    run(tmp_path, case, {"time.steps": 20})
    for kill in range(request.config.getoption("--kills")):
        draft.unlink(missing_ok=True)
        with running(
            tmp_path, case, {"time.steps": 10**9}, ["--restart"], chance.randint(1, 4)
        ) as (process, _):
            wait_until(lambda: "from step" in (tmp_path / "log").read_text(), process)
            time.sleep(chance.uniform(0, 0.15))
            ranks = subprocess.check_output(
                ["pgrep", "-x", "-s", str(process.pid), "augkwp"]
            ).split()
            while kill % 2 and not draft.exists():
                assert process.poll() is None
            for rank in ranks:
                os.kill(int(rank), 9)
        wait_until(lambda: subprocess.run(["flock", "-n", out / ".lock", "true"]).returncode == 0)
        caught += draft.exists() or not newest.exists()
    last = int((out / "history.csv").read_text().splitlines()[-2].split(",")[0]) + 400
    broken, whole = run(tmp_path, case, {"time.steps": last}, ["--restart"], ranks=2), run(
        tmp_path / "whole", case, {"time.steps": last}
    )
    print(f"{caught} kills fell within a checkpoint; {last} steps")
    assert caught > 0 and broken.summary["checksum"] == whole.summary["checksum"]
    for name in ("history.csv", "probes/wake.distribution.csv"):
        assert (out / name).read_text() == (whole.folder / name).read_text()
    assert [path.name for _, path in broken.series() if "00020." not in path.name] == [
        path.name for _, path in whole.series() if "00020." not in path.name
    ]
    assert_all_parses(out)


def fill_a_disk(folder):
    disk, case = folder / "disk", folder / "case.yaml"
    disk.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=8m", "none", disk], check=True)

    def one_message(expected, *more):
        done = call("run", case, "--output", disk / "out", "--restart", *more, ranks=3, timeout=120)
        messages = [line for line in done.stderr.splitlines() if line.startswith("augkwp:")]
        assert (
            done.returncode in (1, 2) and len(messages) == 1 and expected in messages[0]
        ), done.stderr

    run(disk, case, {"time.steps": 100})
    space = os.statvfs(disk)
    for spare, setting in (
        (0, "output.every=0"),
        (200_000, "output.every=0"),
        (200_000, "output.every=10"),
    ):
        (disk / "filler").write_bytes(
            bytes(max(space.f_bavail * space.f_frsize - spare - 150_000 * (spare > 0), 0))
        )
        one_message("free", "--set", setting)
    (disk / "filler").unlink()
    subprocess.run(["mount", "-o", "remount,ro", disk], check=True)
    one_message("cannot write to this folder")
    subprocess.run(["mount", "-o", "remount,rw", disk], check=True)
    assert (
        run(disk, case, extra=["--restart"]).summary["checksum"]
        == run(folder, case).summary["checksum"]
    )


def test_a_full_or_unwritable_disk_leaves_the_last_checkpoint(tmp_path, small_cylinder):
    words = isolated("--mount")
    if not words:
        pytest.skip("this system gives no mount namespace")
    write_case(tmp_path, small_cylinder)
    assert (
        subprocess.run(
            [*words, sys.executable, "-m", __name__, tmp_path], env=ENVIRONMENT, cwd=ROOT
        ).returncode
        == 0
    )


if __name__ == "__main__":
    fill_a_disk(Path(sys.argv[1]))
