"""Pressure and heat flux on the body: its surface in 3D, its outline and charts in 2D."""

import itertools
import os
import sys
from typing import Any, Callable

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from paraview import catalyst, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonTransforms import vtkTransform

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import gather, label_axes, magnitudes, new_figure, own_piece  # noqa: E402
from augkwp_flow import mirrored  # noqa: E402
from augkwp_panels import Panels  # noqa: E402
from augkwp_quantities import choose, wall_quantities  # noqa: E402
from augkwp_scene import Scene, channel, is_first_rank  # noqa: E402

options = catalyst.Options()
scene = Scene.load("walls")
quantities = choose(scene, wall_quantities(scene), "pressure", "heat_flux")
if scene.body is None:
    raise ValueError("insitu.scripts: the case has no wall; remove the pipeline `walls`")
bounds = np.array([scene.mirrored(scene.body, axis) for axis in range(3)])


def surface_panels() -> Panels:
    """The body as seen from ahead, from the side and a little from above."""
    turn = vtkTransform()
    turn.RotateX(15)
    turn.RotateY(50)
    turn.RotateX(-90 if scene.up == "z" else 0)
    corners = np.array([turn.TransformPoint(corner) for corner in itertools.product(*bounds)])
    window = [end(corners[:, axis]) for axis in (0, 1) for end in (min, max)]
    panels = Panels(scene, len(quantities), scene.options.get("view", window))
    body = simple.Transform(Input=mirrored(scene, channel("walls"), (0, 1, 2)))
    body.Transform.Rotate = turn.GetOrientation()
    for panel, quantity in enumerate(quantities):
        panels.paint(panel, body, quantity, Ambient=0.75, Diffuse=0.25)
    return panels


def draw_outline(step: int, time: float) -> None:
    piece = own_piece("walls", time)
    rows = np.empty((0, 4 + len(quantities)))
    if piece.GetNumberOfCells():
        ends = vtk_to_numpy(piece.GetPoints().GetData())[
            vtk_to_numpy(piece.GetCells().GetConnectivityArray()), :2
        ]
        rows = np.column_stack(
            [ends.reshape(-1, 4), *(magnitudes(piece.GetCellData(), q.name) for q in quantities)]
        )
    rows = gather(rows)
    if not is_first_rank():
        return
    faces = rows[:, :4].reshape(-1, 2, 2)
    plane = scene.mirror(1)
    outline = faces if plane is None else np.concatenate([faces, faces * [1, -1] + [0, 2 * plane]])
    along = int(np.ptp(faces[:, :, 1]) > np.ptp(faces[:, :, 0]))
    figure = new_figure(scene, step, time)
    for (body, chart), quantity, values in zip(figure.subplots(2, 2).T, quantities, rows[:, 4:].T):
        shown = abs(values) if quantity.log else values
        norm = (LogNorm if quantity.log else Normalize)(*quantity.limits, clip=True)
        lines = LineCollection(
            outline, cmap=quantity.colours, norm=norm, linewidths=6, capstyle="round"
        )
        lines.set_array(np.resize(np.clip(shown, *quantity.limits), len(outline)))
        body.add_collection(lines)
        body.set(xlabel="x (m)", ylabel="y (m)")
        body.axis(scene.options.get("view", "equal"))
        figure.colorbar(lines, ax=body, label=quantity.title)
        places = faces[:, :, along].mean(axis=1)
        chart.plot(places[values >= 0], shown[values >= 0], "o", ms=4)
        chart.plot(places[values < 0], shown[values < 0], "x", ms=4, label="negative")
        if quantity.log and (values < 0).any():
            chart.legend(loc="upper right")
        label_axes(chart, f"{'xy'[along]} (m)", quantity)
    with scene.frame(step) as path:
        figure.savefig(path)


draw: Callable[[int, float], None] = draw_outline
if scene.dimension == 3:
    draw = surface_panels().save


def catalyst_execute(info: Any) -> None:
    draw(info.timestep, info.time)
