"""Line charts, and the way of their rows to the first rank."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDoubleArray
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from augkwp_quantities import Quantity
from augkwp_scene import Scene, channel

Array = NDArray[np.float64]


def own_piece(name: str, time: float) -> Any:
    source = channel(name)
    source.UpdatePipeline(time)
    piece = source.GetClientSideObject().GetOutputDataObject(0)
    if piece.IsA("vtkPartitionedDataSet"):  # as the Catalyst 2 API makes it
        return piece.GetPartition(0) if piece.GetNumberOfPartitions() else vtkUnstructuredGrid()
    return piece


def magnitudes(data: Any, name: str) -> Array:
    values: Array = vtk_to_numpy(data.GetArray(name))
    if values.ndim > 1:
        values = np.linalg.norm(values, axis=1)
    return values


def gather(rows: Array) -> Array:
    """The rows of all ranks, on the first."""
    controller, everything = vtkMultiProcessController.GetGlobalController(), vtkDoubleArray()
    if controller.GetNumberOfProcesses() == 1:
        return rows
    controller.GatherV(numpy_to_vtk(rows.ravel(), deep=True), everything, 0)
    flat: Array = vtk_to_numpy(everything).copy() if everything.GetNumberOfTuples() else np.empty(0)
    return flat.reshape(-1, rows.shape[1])


def new_figure(scene: Scene, step: int, time: float) -> Figure:
    width, height = scene.size
    dpi = 100 * min(width / 1280, height / 720)
    # The margins are fixed, or the axes would jump from frame to frame.
    figure = Figure(figsize=((width + 0.01) / dpi, (height + 0.01) / dpi), dpi=dpi)
    figure.subplots_adjust(left=0.08, right=0.97, bottom=0.09, top=0.92, wspace=0.22, hspace=0.25)
    figure.suptitle(scene.caption(step, time), fontsize=15)
    return figure


def label_axes(axes: Any, x_label: str, quantity: Quantity) -> None:
    low, high = quantity.limits
    margin = 0 if quantity.log else 0.03 * (high - low)
    axes.set_ylim(low - margin, high + margin)  # first, or a log scale would look at the data
    axes.set_yscale("log" if quantity.log else "linear")
    axes.set_xlabel(x_label, fontsize=12)
    axes.set_ylabel(quantity.title, fontsize=12)
    axes.grid(alpha=0.3)
