"""Temperature, particle ratio and eta side by side."""

import os
import sys
from typing import Any

from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_flow import FlowPanels  # noqa: E402
from augkwp_quantities import cell_quantities, choose  # noqa: E402
from augkwp_scene import Scene  # noqa: E402

options = catalyst.Options()
scene = Scene.load("overview")
panels = FlowPanels(
    scene, choose(scene, cell_quantities(scene), "temperature", "particle_ratio", "eta")
)


def catalyst_execute(info: Any) -> None:
    panels.save(info.timestep, info.time)
