"""Runs augkwp as a user would."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import yaml

from viz.results import Results

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "cases"
GEOMETRY = ROOT / "tests" / "geometry"
PROGRAM = Path(os.environ.get("AUGKWP", ROOT / "build" / "augkwp"))
FAULTY = PROGRAM.with_name("augkwp_faulty")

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
    "HWLOC_COMPONENTS": "-gl",  # or mpirun opens the X displays of other tests, which may close
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI leaks from libraries that it has unloaded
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


def fingerprint(results):
    """What must be the same on any number of ranks, and across a restart."""
    keys = ("checksum", "particles", "particle_steps", "repairs", "walls", "boundaries", "thrust")
    tables = [*sorted((results.folder / "walls").glob("*.csv")), results.folder / "history.csv"]
    return [results.summary[key] for key in keys], [table.read_text() for table in tables]


def wait_until(condition, process=None, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline and (process is None or process.poll() is None)
        time.sleep(0.02)


@contextmanager
def running(folder, case, settings=None, extra=(), ranks=1, env=None):
    """Starts a run into FOLDER/out, and gives its process and results. It logs to FOLDER/log."""
    words = [
        "run",
        write_case(folder, case),
        "--output",
        folder / "out",
        *set_options(settings),
        *extra,
    ]
    with open(folder / "log", "w") as log, subprocess.Popen(
        command(*words, ranks=ranks),
        env={**ENVIRONMENT, **(env or {})},
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
        start_new_session=True,
    ) as process:
        try:
            yield process, Results(folder / "out")
        finally:
            # Open MPI gives each rank a process group of its own, but leaves it in the session.
            subprocess.run(["pkill", "-KILL", "-s", str(process.pid)])


def isolated(*flags):
    """The words that run a command in namespaces of its own, or None if the system has none."""
    words = ["unshare", *([] if os.geteuid() == 0 else ["--map-root-user"]), *flags]
    return words if subprocess.run([*words, "true"], capture_output=True).returncode == 0 else None
