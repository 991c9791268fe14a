"""The ParaView under test: the system's, or the one under AUGKWP_PARAVIEW_PREFIX, which
`./quickstart paraview PATH` sets."""

import os
from pathlib import Path

import pytest

from tests.harness.program import PROGRAM

PREFIX = Path(os.environ.get("AUGKWP_PARAVIEW_PREFIX", "/usr"))

# The interpreter that can import it.
PYTHON = next(
    (path for name in ("python3", "pvpython") if (path := PREFIX / "bin" / name).exists()), None
)

HAS_MPI = any(any(PREFIX.glob(f"lib*/{inner}libvtkParallelMPI*")) for inner in ("", "*/"))

needs_mpi = pytest.mark.skipif(not HAS_MPI, reason="this ParaView was built without MPI")

needs_api = pytest.mark.skipif(
    not (PROGRAM.parent / "libaugkwp_catalyst2.so").exists()
    or "CATALYST_IMPLEMENTATION_PATHS" not in os.environ,
    reason="needs libcatalyst, and ParaView's implementation in CATALYST_IMPLEMENTATION_PATHS",
)


def ranks(wanted):
    """For a test that is worth running on one rank too."""
    return wanted if HAS_MPI else 1
