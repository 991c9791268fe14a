"""Runs augkwp as a user would."""

import os
import subprocess
from pathlib import Path

import yaml

from viz.results import Results

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "cases"
GEOMETRY = ROOT / "tests" / "geometry"
PROGRAM = Path(os.environ.get("AUGKWP", ROOT / "build" / "augkwp"))

ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    # Everything runs on this machine, so spare Open MPI its search for a network.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}


def command(*arguments, ranks=1, program=PROGRAM):
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, str(program), *map(str, arguments)]


def call(*arguments, ranks=1, program=PROGRAM, timeout=7200, env=None, **options):
    return subprocess.run(
        command(*arguments, ranks=ranks, program=program),
        env={**ENVIRONMENT, **(env or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=timeout,
        **options,
    )


def write_case(folder, case):
    """A case given as a dictionary is written into the folder; a path stays as it is."""
    if not isinstance(case, dict):
        return case
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "case.yaml"
    path.write_text(yaml.safe_dump(case, sort_keys=False))
    return path


def set_options(settings):
    return [word for key, value in (settings or {}).items() for word in ("--set", f"{key}={value}")]


def run(folder, case, settings=None, extra=(), **options):
    """Solves a case into FOLDER/out, and raises unless the run succeeds."""
    output = folder / "out"
    done = call(
        "run",
        write_case(folder, case),
        "--output",
        output,
        *set_options(settings),
        *extra,
        **options,
    )
    if done.returncode != 0:
        raise RuntimeError(f"augkwp exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return Results(output)
