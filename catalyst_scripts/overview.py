"""Temperature, particle ratio and eta side by side: frames/overview_STEP.png."""

import os
import sys
from typing import Any

from paraview import catalyst

# ParaView runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename()))

from augkwp_scene import Scene  # noqa: E402
from augkwp_panels import Field, Panels  # noqa: E402

options = catalyst.Options()

scene = Scene.from_arguments(catalyst.get_args())
panels = Panels(
    scene,
    [
        Field("temperature", "Temperature (K)", scene.temperature_range(), "Inferno (matplotlib)"),
        Field("particle_ratio", "Particle ratio", (0, 1), "Viridis (matplotlib)"),
        Field("eta", "eta (0: wave only, 1: particles allowed)", (0, 1), "Cividis"),
    ],
)


def catalyst_execute(info: Any) -> None:
    panels.save("overview", info.timestep, info.time)
