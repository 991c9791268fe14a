import subprocess

import pytest
import yaml

from tests.harness.program import CASES, call


def pytest_addoption(parser):
    parser.addoption(
        "--kills", type=int, default=6, help="how often to kill the run that is resumed"
    )


@pytest.fixture(scope="session")
def small_cylinder(tmp_path_factory):
    """A case of 384 cells in which wave and particles share the flow. Tests copy it to change
    it."""
    mesh = tmp_path_factory.mktemp("mesh") / "cylinder.msh"
    numbers = {"around": 24, "outward": 16, "first_layer": 0.04, "upstream": 3, "height": 4}
    options = [word for key, value in numbers.items() for word in ("-setnumber", key, str(value))]
    geometry = CASES / "cylinder" / "cylinder.geo"
    subprocess.run(["gmsh", geometry, "-2", "-o", mesh, *options], check=True, capture_output=True)
    case = yaml.safe_load((CASES / "cylinder" / "kn0.1.yaml").read_text())
    return {
        **case,
        "mesh": {"file": str(mesh)},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 0.05},
        "method": {"particles_per_cell": 40, "n_ema": 20},
        "time": {"steps": 220, "average_from": 100},
    }


@pytest.fixture
def refusal():
    """Calls the program, expects status 2 and one message, and returns the message."""

    def check(*arguments, **options):
        done = call(*arguments, timeout=120, **options)
        messages = [line for line in done.stderr.splitlines() if line.startswith("augkwp:")]
        assert (done.returncode, len(messages)) == (2, 1), done.stdout + done.stderr
        return messages[0]

    return check
