"""Brings what a picture needs of each rank's piece to the first rank, in an order that does not
depend on the ranks. All functions are collective, and give the other ranks nothing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Sequence

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkPlane, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkCellDataToPointData, vtkContourFilter, vtkCutter
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from augkwp_charts import Array, gather, own_piece
from augkwp_scene import Scene

Getter = Callable[[str], Array]  # of cell fields, by name
COMPONENTS = {"velocity": 3, "shear": 3}


@dataclass
class Patch:
    """Triangles, segments or points, each with the values of the cell that it came from."""

    corners: Array  # [element, corner, axis]
    values: dict[str, Array]

    def __len__(self) -> int:
        return len(self.corners)

    def magnitude(self, name: str) -> Array:
        values = self.values[name]
        return np.asarray(np.linalg.norm(values, axis=1)) if values.ndim > 1 else values

    def where(self, chosen: Any) -> Patch:
        return Patch(self.corners[chosen], {name: v[chosen] for name, v in self.values.items()})


def shows_means(scene: Scene) -> bool:
    return bool(scene.options.get("mean", not scene.timed))


def field(scene: Scene, data: Any, name: str) -> Array:
    """Its running mean, if it has one and those are wanted. `steps` is their length."""

    def stored(full_name: str) -> Array:
        if not data.HasArray(full_name):
            raise ValueError(f"{scene.name} cannot show '{name}', since this run has no such field")
        values: Array = vtk_to_numpy(data.GetArray(full_name))
        return values

    def get(stem: str) -> Array:
        return stored(f"running_{stem}")

    if not (shows_means(scene) and data.HasArray("running_steps")):
        absent = name == "steps" and not data.HasArray(name)
        return np.zeros(data.GetNumberOfTuples()) if absent else stored(name)
    if data.HasArray(f"running_{name}"):
        return get(name)
    if name == "pressure":
        return get("density") * get("temperature") * scene.gas_constant
    if name == "mach":
        sound = np.sqrt(scene.gamma * scene.gas_constant * get("temperature"))
        return np.asarray(np.linalg.norm(get("velocity"), axis=1) / sound)
    if name in ("cp", "cf", "ch") and scene.mach() > 0 and scene.freestream:
        dynamic = scene.freestream["density"] * scene.speed() ** 2 / 2
        loads = {
            "cp": get("pressure") - scene.freestream["pressure"],
            "cf": np.linalg.norm(get("shear"), axis=1),
            "ch": get("heat_flux") / scene.speed(),
        }
        return np.asarray(loads[name] / dynamic)
    return stored(name)


def simplices(cells: Any, corner_count: int) -> tuple[Any, Any]:
    """The points of each triangle of a fan in each cell, and its cell. Or segments, or points."""
    offsets = vtk_to_numpy(cells.GetOffsetsArray())
    counts = np.diff(offsets) - corner_count + 1
    owners = np.repeat(np.arange(len(counts)), counts)
    turn = np.arange(len(owners)) - np.repeat(np.cumsum(counts) - counts, counts)
    places = offsets[owners, None] + np.arange(corner_count)
    places[:, 1:] += turn[:, None]
    return vtk_to_numpy(cells.GetConnectivityArray())[places], owners


def collect(scene: Scene, piece: Any, corner_count: int, names: Sequence[str]) -> Patch:
    widths = [3 * corner_count, *(COMPONENTS.get(name, 1) for name in names)]
    rows = np.empty((0, sum(widths)))
    if piece and piece.GetNumberOfCells():
        cells = piece.GetPolys() if piece.IsA("vtkPolyData") else piece.GetCells()
        data = piece.GetPointData() if corner_count == 1 else piece.GetCellData()
        points, owners = simplices(cells, corner_count)
        if data.HasArray("vtkGhostType"):
            own = vtk_to_numpy(data.GetArray("vtkGhostType"))[owners] == 0
            points, owners = points[own], owners[own]
        corners = vtk_to_numpy(piece.GetPoints().GetData())[points].reshape(-1, widths[0])
        rows = np.column_stack([corners, *(field(scene, data, name)[owners] for name in names)])
    corners, *columns = np.split(gather(rows.astype(float)), np.cumsum(widths)[:-1], axis=1)
    values = {name: c if c.shape[1] > 1 else c[:, 0] for name, c in zip(names, columns)}
    patch = Patch(corners.reshape(-1, corner_count, 3), values)
    if "cell_id" in names:
        return patch.where(np.argsort(values["cell_id"], kind="stable"))
    return patch


def without_ghost_marks(piece: Any) -> Any:
    """A copy in which a filter treats ghosts as any cell."""
    copy = vtkUnstructuredGrid()
    copy.ShallowCopy(piece)
    copy.GetCellData().RemoveArray("vtkGhostType")
    return copy


def run(maker: Any, data: Any) -> Any:
    maker.SetInputData(data)
    maker.Update()
    return maker.GetOutput()


def add_array(piece: Any, name: str, values: Any) -> None:
    array = numpy_to_vtk(np.asarray(values, dtype=float), deep=True)
    array.SetName(name)
    piece.GetCellData().AddArray(array)


def triangles_of(
    scene: Scene,
    time: float,
    maker: Any,
    fields: Callable[[Getter], dict[str, Array]],
    smooth: bool,
) -> Any:
    """What a filter makes of a 3D piece that has only `fields`. Those are taken to the points
    first if it is to be `smooth`, for which the ghosts are needed."""
    piece = own_piece("grid", time)
    if not piece.GetNumberOfCells():
        return None
    data, bare = piece.GetCellData(), vtkUnstructuredGrid()
    bare.CopyStructure(piece)
    bare.GetCellData().Initialize()
    for name, values in fields(lambda name: field(scene, data, name)).items():
        add_array(bare, name, values)
    if smooth:
        bare = run(vtkCellDataToPointData(), bare)
        bare.GetPointData().SetActiveScalars("level")
    for name, own in (("cell_id", "cell_id"), ("ghost", "vtkGhostType")):
        add_array(bare, name, vtk_to_numpy(data.GetArray(own)))
    maker.SetOutputPointsPrecision(1)  # double
    made = run(maker, bare)
    if smooth and made.GetNumberOfCells():
        corners = simplices(made.GetPolys(), 3)[0]
        for array in map(
            made.GetPointData().GetArray, range(made.GetPointData().GetNumberOfArrays())
        ):
            add_array(made, array.GetName(), vtk_to_numpy(array)[corners].mean(axis=1))
    return made


def collect_own(scene: Scene, triangles: Any, names: Sequence[str]) -> Patch:
    patch = collect(scene, triangles, 3, [*names, "cell_id", "ghost"])
    return patch.where(patch.values["ghost"] == 0)


def section(
    scene: Scene, time: float, names: Sequence[str], normal: int, depth: float, smooth: bool
) -> Patch:
    """The cells of a 2D case, or a cut of a 3D one."""
    if scene.dimension == 2:
        return collect(scene, own_piece("grid", time), 3, [*names, "cell_id"])
    plane, cutter = vtkPlane(), vtkCutter()
    plane.SetOrigin(depth * np.eye(3)[normal])
    plane.SetNormal(np.eye(3)[normal])
    cutter.SetCutFunction(plane)
    made = triangles_of(
        scene, time, cutter, lambda get: {name: get(name) for name in names}, smooth
    )
    return collect_own(scene, made, names)


def level_surface(scene: Scene, time: float, level: Callable[[Getter], Array]) -> Patch:
    """Where `level` changes its sign."""
    contour = vtkContourFilter()
    contour.SetValue(0, 0)
    contour.ComputeNormalsOff()
    return collect_own(
        scene, triangles_of(scene, time, contour, lambda get: {"level": level(get)}, True), []
    )


def walls(scene: Scene, time: float, names: Sequence[str] = ()) -> Patch:
    patch = collect(scene, own_piece("walls", time), scene.dimension, names)
    return patch.where(np.lexsort(patch.corners.reshape(len(patch), 3 * scene.dimension).T))


def wall_edges(time: float) -> Patch:
    """Of the facets in 3D, each once."""
    piece, rows = own_piece("walls", time), np.empty((0, 6))
    if piece.GetNumberOfCells():
        offsets = vtk_to_numpy(piece.GetCells().GetOffsetsArray())
        corners = vtk_to_numpy(piece.GetCells().GetConnectivityArray())
        following = np.arange(len(corners)) + 1
        following[offsets[1:] - 1] = offsets[:-1]
        points = vtk_to_numpy(piece.GetPoints().GetData())[corners].astype(float)
        rows = np.column_stack([points, points[following]])
    rows = gather(rows)
    steps = np.sign(rows[:, 3:] - rows[:, :3]) @ [4, 2, 1]
    rows[steps < 0] = np.roll(rows[steps < 0], 3, axis=1)
    return Patch(np.unique(rows, axis=0).reshape(-1, 2, 3), {})


def cell_count(time: float) -> int:
    """Of the present mesh, on all ranks. A piece has ghosts, and may have been cut to simplices."""
    piece = own_piece("grid", time)
    last = piece.GetCellData().GetArray("cell_id") if piece.GetNumberOfCells() else None
    counts = gather(np.array([[vtk_to_numpy(last).max() + 1.0 if last else 0.0]]))
    return int(broadcast([counts.max(initial=0)])[0])


def particles(scene: Scene, time: float) -> Patch:
    return collect(scene, own_piece("particles", time), 1, ["collisionless"])


def run_flag(time: float, name: str) -> bool:
    data = own_piece("run", time).GetPointData()
    return bool(data.GetArray(name).GetTuple1(0))


def broadcast(numbers: Sequence[float]) -> list[float]:
    """The first rank's."""
    array = numpy_to_vtk(np.array(numbers, dtype=float), deep=True)
    controller = vtkMultiProcessController.GetGlobalController()
    if controller.GetNumberOfProcesses() > 1:
        controller.Broadcast(array, 0)
    return [array.GetValue(k) for k in range(len(numbers))]
