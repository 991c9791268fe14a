"""The particles over the flow, beside the count in each cell."""

import os
import sys
from typing import Any

from paraview import catalyst, simple

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_flow import FlowPanels  # noqa: E402
from augkwp_quantities import cell_quantities, choose  # noqa: E402
from augkwp_scene import Scene  # noqa: E402

options = catalyst.Options()
scene = Scene.load("particles")
panels = FlowPanels(scene, choose(scene, cell_quantities(scene), "temperature", "particle_count"))

size = 2 if scene.dimension == 3 or scene.cells * scene.particles_per_cell < 50000 else 1
particles = panels.particles()
for flag, colour in ((1, [0.2, 0.8, 1.0]), (0, [1.0, 1.0, 1.0])):
    kind = simple.Threshold(
        Input=particles,
        Scalars=["POINTS", "collisionless"],
        LowerThreshold=flag,
        UpperThreshold=flag,
    )
    # Flattened, so that each kind is a layer over the slice.
    panels.show(
        0, kind, lift=20 - 10 * flag, Scale=[1, 1, 1e-6], AmbientColor=colour, PointSize=size
    )


def catalyst_execute(info: Any) -> None:
    # It would smear each point, and any later pipeline's new view turns it on again.
    panels.view.UseFXAA = 0
    panels.save(info.timestep, info.time, "blue particles fly on, white ones collide")
