"""Density, velocity, temperature and particle ratio along the line that ends at the nose."""

import os
import sys
from dataclasses import replace
from typing import Any

import numpy as np
from paraview import catalyst
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStaticCellLocator
from vtkmodules.vtkFiltersCore import vtkProbeFilter

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import Array, gather, label_axes, magnitudes, new_figure, own_piece  # noqa: E402
from augkwp_quantities import cell_quantities, choose  # noqa: E402
from augkwp_scene import Scene, is_first_rank  # noqa: E402

options = catalyst.Options()
scene = Scene.load("stagnation_line")
quantities = choose(
    scene, cell_quantities(scene), "density", "velocity", "temperature", "particle_ratio"
)

# As in the paper, the free stream gives the units.
units = {}
if scene.freestream:
    units = {
        "density": (scene.freestream["density"], r"$\rho/\rho_\infty$"),
        "velocity": (scene.sound_speed(), r"$U/c_\infty$"),
        "temperature": (scene.freestream["temperature"], r"$T/T_\infty$"),
    }


def line_ends() -> Array:
    """Without a body in a stream, the line crosses the domain where it is longest."""
    low, high = np.array(scene.domain).reshape(3, 2).T
    if "line" in scene.options:
        ends = np.array(scene.options["line"], dtype=float).reshape(2, 3)
    else:
        ends = np.array([[scene.middle(axis) for axis in range(3)]] * 2)
        if scene.body and scene.freestream and scene.body[0] > low[0]:
            ends[:, 0] = low[0], scene.body[0]
        else:
            axis = np.argmax(high - low)
            ends[:, axis] = low[axis], high[axis]
    margin = 1e-6 * (high - low)
    return np.clip(ends, low + margin, high - margin)


start, end = line_ends()
# The cells are finest toward the wall, and so are the points.
shares = 1 - np.linspace(0, 1, 1500) ** 2
line = vtkPolyData()
line.SetPoints(vtkPoints())
line.GetPoints().SetData(numpy_to_vtk(start + shares[:, None] * (end - start), deep=True))
along = int(np.argmax(abs(end - start)))


def cells_on_line(time: float) -> Array:
    """A row for each cell: the middle of its stretch of the line, then its values."""
    piece, rows = own_piece("grid", time), np.empty((0, 2 + len(quantities)))
    if piece.GetNumberOfCells():
        probe = vtkProbeFilter()
        probe.SetInputData(line)
        probe.SetSourceData(piece)
        probe.SetCellLocatorPrototype(vtkStaticCellLocator())
        probe.ComputeToleranceOff()
        probe.SetTolerance(0)
        probe.Update()
        data = probe.GetOutput().GetPointData()
        names = ["cell_id", *(quantity.name for quantity in quantities)]
        rows = np.column_stack([shares, *(magnitudes(data, name) for name in names)])
        rows = rows[magnitudes(data, "vtkValidPointMask") > 0]
    rows = np.unique(gather(rows), axis=0)  # ghosts repeat some
    cells = np.array(
        [rows[rows[:, 1] == cell].mean(axis=0) for cell in np.unique(rows[:, 1])]
    ).reshape(-1, rows.shape[1])
    return np.delete(cells[np.argsort(cells[:, 0])], 1, axis=1)


def catalyst_execute(info: Any) -> None:
    places, *columns = cells_on_line(info.time).T
    if not is_first_rank():
        return
    figure = new_figure(scene, info.timestep, info.time)
    for axes, quantity, values in zip(figure.subplots(2, 2).flat, quantities, columns):
        unit, title = units.get(quantity.name, (1, quantity.title))
        axes.plot(start[along] + places * (end - start)[along], values / unit, ".-")
        axes.set_xlim(start[along], end[along])
        limits = (quantity.limits[0] / unit, quantity.limits[1] / unit)
        label_axes(axes, f"{'xyz'[along]} (m)", replace(quantity, title=title, limits=limits))
    with scene.frame(info.timestep) as path:
        figure.savefig(path)
