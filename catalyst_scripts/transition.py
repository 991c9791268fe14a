"""Where the scale changes, and why: the two Knudsen numbers, which decides, and the switches."""

import os
import sys
from typing import Any

from paraview import catalyst, simple

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_flow import FlowPanels  # noqa: E402
from augkwp_quantities import Quantity, cell_quantities, choose  # noqa: E402
from augkwp_scene import Scene, channel  # noqa: E402

options = catalyst.Options()
scene = Scene.load("transition")

# Neither decides in the free stream, or in the Knudsen layer of a wall.
grid = simple.Calculator(
    Input=channel("grid"),
    AttributeType="Cell Data",
    ResultArrayName="decider",
    Function="if(kn_local == kn_gll, 0, if(kn_local == kn_lambda, 1, 2))",
)
known = cell_quantities(scene)
known["decider"] = Quantity(
    "decider", "", (-0.5, 2.5), "cividis", labels=("Kn_GLL", "Kn_lambda", "neither")
)
panels = FlowPanels(
    scene, choose(scene, known, "kn_gll", "kn_lambda", "decider", "switch_count"), grid
)

eta = simple.CellDatatoPointData(
    Input=panels.plane, ProcessAllArrays=0, CellDataArraytoprocess=["eta"]
)
front = panels.place(simple.Contour(Input=eta, ContourBy=["POINTS", "eta"], Isosurfaces=[0.5]))
for panel in range(panels.count):
    panels.show(panel, front, lift=10, AmbientColor=[1.0, 0.1, 0.1], LineWidth=2)


def catalyst_execute(info: Any) -> None:
    panels.save(info.timestep, info.time, "red: eta = 0.5    third panel: which sets Kn_L")
