"""Reads an output folder into NumPy arrays."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

Array = NDArray[np.float64]


@dataclass
class Snapshot:
    """One PVTU file without its ghost cells. A grid's cells are in the global order."""

    fields: dict[str, Array]
    centers: Array
    corners: list[Array]

    def __getitem__(self, name: str) -> Array:
        return self.fields[name]


def read_snapshot(path: str | Path) -> Snapshot:
    if not Path(path).is_file():
        raise FileNotFoundError(path)
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    if grid.GetNumberOfCells() == 0:
        return Snapshot({}, np.empty((0, 3)), [])
    # A particle is a cell of one point, so its point data counts as cell data.
    fields = {
        data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)).copy()
        for data in (grid.GetCellData(), grid.GetPointData())
        for i in range(data.GetNumberOfArrays())
    }
    kept = np.arange(grid.GetNumberOfCells())
    if "vtkGhostType" in fields:
        kept = np.flatnonzero(fields.pop("vtkGhostType") == 0)
        kept = kept[np.argsort(fields["cell_id"][kept])]
    centers = vtkCellCenters()
    centers.SetInputData(grid)
    centers.Update()
    points = vtk_to_numpy(grid.GetPoints().GetData())
    corners = np.split(
        points[vtk_to_numpy(grid.GetCells().GetConnectivityArray())],
        vtk_to_numpy(grid.GetCells().GetOffsetsArray())[1:-1],
    )
    return Snapshot(
        {name: values[kept] for name, values in fields.items()},
        vtk_to_numpy(centers.GetOutput().GetPoints().GetData())[kept],
        [corners[i] for i in kept],
    )


def read_table(path: str | Path) -> dict[str, Array]:
    header, *rows = Path(path).read_text().splitlines()
    names = header.split(",")
    values = np.array([row.split(",") for row in rows], dtype=float).reshape(-1, len(names))
    return dict(zip(names, values.T))


@dataclass
class Results:
    folder: Path

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)

    @property
    def summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_text())
        return summary

    def history(self) -> dict[str, Array]:
        return read_table(self.folder / "history.csv")

    def wall(self, name: str) -> dict[str, Array]:
        return read_table(self.folder / "walls" / f"{name}.csv")

    def mean(self) -> Snapshot:
        return read_snapshot(self.folder / "mean.pvtu")

    def series(self, name: str = "fields") -> list[tuple[float, Path]]:
        """The time and file of each step in NAME.pvd."""
        entries = ElementTree.parse(self.folder / f"{name}.pvd").iter("DataSet")
        return [(float(e.attrib["timestep"]), self.folder / e.attrib["file"]) for e in entries]

    def snapshot(self, index: int = -1, name: str = "fields") -> Snapshot:
        return read_snapshot(self.series(name)[index][1])
