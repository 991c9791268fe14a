"""Turns values on triangles into pixels. Which triangle a pixel lies in is found only once."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkImageData, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter

from augkwp_charts import Array
from augkwp_pieces import Patch, add_array
from augkwp_stance import area_vectors


def polydata(corners: Array) -> Any:
    """Of separate triangles, segments or points."""
    count, corner_count, _ = corners.shape
    data, cells = vtkPolyData(), vtkCellArray()
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(corners.reshape(-1, 3), deep=True))
    places = np.arange(count * corner_count + 1)
    cells.SetData(
        numpy_to_vtkIdTypeArray(places[::corner_count].copy(), deep=True),
        numpy_to_vtkIdTypeArray(places[:-1], deep=True),
    )
    (data.SetVerts, data.SetLines, data.SetPolys)[corner_count - 1](cells)
    return data


class Nodes:
    """The corners that a cut's triangles share. A node takes the mean of the cells about it,
    by the square root of their area, so that the slivers of a cut count little."""

    def __init__(self, cut: Patch, closeness: float) -> None:
        """Corners within that part of the whole are one."""
        self.corners = cut.corners
        points = cut.corners[:, :, :2].reshape(-1, 2)
        grain = closeness * np.ptp(points, axis=0) if len(points) else 1
        keys = np.round(points / grain).astype(np.int64) @ [1 << 32, 1]
        self.of_corner = np.unique(keys, return_inverse=True)[1].reshape(-1, 3)
        cells = np.repeat(cut.values["cell_id"].astype(np.int64), 3)
        pairs = np.unique(self.of_corner.ravel() << 32 | cells, return_index=True)[1]
        self.node, self.triangle = self.of_corner.ravel()[pairs], pairs // 3
        owners = np.unique(cells[::3], return_inverse=True)[1]
        weights = np.sqrt(np.bincount(owners, self.areas()))[owners[self.triangle]] + 1e-300
        self.weights = weights / np.bincount(self.node, weights)[self.node]

    def means(self, values: Array) -> Array:
        return np.asarray(np.bincount(self.node, self.weights * values[self.triangle]), dtype=float)

    def areas(self) -> Array:
        return abs(area_vectors(self.corners)[:, 2])

    def steepness(self, values: Array) -> Array:
        """The gradient's length in each triangle, from those about it. Slivers count little."""
        rises = np.diff(self.means(values)[self.of_corner], axis=1)
        edges = np.diff(self.corners[:, :, :2], axis=1)
        signs = np.sign(area_vectors(self.corners)[:, 2:])
        turned = (
            signs * (rises[:, :1] * edges[:, 1] - rises[:, 1:] * edges[:, 0]) / 2
        )  # times the area
        x, y, area = (
            np.bincount(self.of_corner.ravel(), np.repeat(part, 3))
            for part in (*turned.T, self.areas())
        )
        steepness = np.hypot(x, y)[self.of_corner].sum(axis=1)
        return np.asarray(steepness / np.maximum(area[self.of_corner].sum(axis=1), 1e-300))


class Raster:
    """Images have their first row at the top, and NaN where there is no gas."""

    def __init__(self, nodes: Nodes, box: Array, width: int, height: int) -> None:
        self.nodes, self.box, self.shape = nodes, box, (height, width)
        corners = self.pixels(nodes.corners)
        size = np.array([width, height])
        self.visible = (corners.max(axis=1) > -1).all(axis=1) & (corners.min(axis=1) < size).all(
            axis=1
        )
        found = self.locate(corners[self.visible]) if self.visible.any() else np.zeros(size.prod())
        self.gas = np.flatnonzero(found)
        self.triangle = np.flatnonzero(self.visible)[found[self.gas].astype(int) - 1]
        pixel = np.column_stack([self.gas % width, self.gas // width])
        a, b, c = (corners[self.triangle, k] - pixel for k in range(3))
        areas = abs(
            np.array([p[:, 0] * q[:, 1] - p[:, 1] * q[:, 0] for p, q in ((b, c), (c, a), (a, b))])
        )
        self.weights = (areas / np.maximum(areas.sum(axis=0), 1e-300)).astype(np.float32)
        self.node = np.ascontiguousarray(nodes.of_corner[self.triangle].T)

    def pixels(self, points: Array) -> Array:
        """Column and row, which are whole at a pixel's middle."""
        (left, right), (bottom, top) = self.box
        scale = self.shape[1] / (right - left), self.shape[0] / (bottom - top)
        return np.asarray((points[..., :2] - [left, top]) * scale - 0.5)

    def locate(self, corners: Array) -> Array:
        """Each pixel's triangle, counted from 1."""
        triangles = polydata(np.pad(corners, [(0, 0), (0, 0), (0, 1)]))
        add_array(triangles, "number", 1 + np.arange(len(corners)))
        image, probe = vtkImageData(), vtkProbeFilter()
        image.SetDimensions(self.shape[1], self.shape[0], 1)
        probe.SetInputData(image)
        probe.SetSourceData(triangles)
        probe.Update()
        return np.array(vtk_to_numpy(probe.GetOutput().GetPointData().GetArray("number")))

    def in_gas(self, values: Array, smooth: bool) -> Any:
        """For each pixel of `gas`."""
        if not smooth:
            return values.astype(np.float32)[self.triangle]
        at_nodes = self.nodes.means(values).astype(np.float32)
        return sum(at_nodes[node] * weight for node, weight in zip(self.node, self.weights))

    def image(self, values: Array) -> Array:
        image = np.full(self.shape, np.nan)
        image.flat[self.gas] = self.in_gas(values, smooth=True)
        return image

    def centres(self) -> tuple[Array, Array]:
        """Of the columns and of the rows, in metres."""
        (left, right), (bottom, top) = self.box
        rows, columns = ((np.arange(count) + 0.5) / count for count in self.shape)
        return left + columns * (right - left), top + rows * (bottom - top)
