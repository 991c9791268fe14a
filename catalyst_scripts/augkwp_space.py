"""A lit view of a 3D case, rendered by VTK on the first rank. All is in a picture's coordinates."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  # gives the classes below their bodies
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLookupTable, vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkFiltersCore import (
    vtkCellDataToPointData,
    vtkCleanPolyData,
    vtkClipPolyData,
    vtkPolyDataNormals,
)
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkLightKit,
    vtkPolyDataMapper,
    vtkRenderer,
    vtkRenderWindow,
)

from augkwp_charts import Array
from augkwp_pieces import add_array, run
from augkwp_quantities import Quantity
from augkwp_ranges import shares
from augkwp_raster import polydata
from augkwp_sheet import palette
from augkwp_stance import area_vectors

NIGHT = (0.07, 0.08, 0.12)
VIEW_ANGLE = 22  # degrees


@functools.cache
def window() -> Any:
    made = vtkRenderWindow()
    made.SetOffScreenRendering(1)
    made.SetMultiSamples(0)
    return made


def surface(triangles: Array, values: Array | None = None, crease: float = 40) -> Any:
    """Smooth in light and in colour, but for edges that are sharper than `crease` degrees."""
    data = polydata(triangles)
    add_array(data, "value", np.zeros(len(triangles)) if values is None else values)
    joiner, normals = vtkCleanPolyData(), vtkPolyDataNormals()
    # Drop triangles that collapse: VTK writes out of bounds if points are mixed with the others.
    joiner.ConvertPolysToLinesOff()
    joiner.ConvertLinesToPointsOff()
    joiner.SetTolerance(1e-8)
    normals.SetFeatureAngle(crease)
    normals.ConsistencyOff()
    made = run(vtkCellDataToPointData(), run(normals, run(joiner, data)))
    made.GetPointData().SetActiveScalars("value")
    return made


def direction(azimuth: float, elevation: float) -> Array:
    """Toward the camera. At an azimuth of 0 it faces the cut, and at -90 degrees it is upstream."""
    a, e = np.radians([azimuth, elevation])
    return np.array([np.sin(a) * np.cos(e), np.sin(e), np.cos(a) * np.cos(e)])


def telling_side(triangles: Array, loads: Array, azimuth: float) -> float:
    """The elevation from which the most load is seen; from above, unless below shows far more."""
    areas = area_vectors(triangles)
    above, below = (
        np.maximum(areas @ direction(azimuth, e), 0) @ (abs(loads) + 1e-300) for e in (20, -20)
    )
    return -20 if below > 1.3 * above else 20


class Space:
    def __init__(self, background: tuple[float, float, float] = NIGHT) -> None:
        self.renderer = vtkRenderer()
        self.renderer.SetBackground(background)
        self.lights = vtkLightKit()
        self.lights.AddLightsToRenderer(self.renderer)

    def add(self, data: Any, quantity: Quantity | None = None, **look: Any) -> Any:
        mapper, actor = vtkPolyDataMapper(), vtkActor()
        mapper.SetInputData(data)
        mapper.SetScalarVisibility(quantity is not None)
        if quantity:
            table = vtkLookupTable()
            table.SetTable(
                numpy_to_vtk(palette(quantity)(np.linspace(0, 1, 256), bytes=True), deep=True)
            )
            mapper.SetLookupTable(table)
            mapper.InterpolateScalarsBeforeMappingOn()
        actor.SetMapper(mapper)
        for name, value in look.items():
            getattr(actor.GetProperty(), f"Set{name}")(value)
        self.renderer.AddActor(actor)
        return actor

    def add_body(self, triangles: Array, quantity: Quantity, loads: Array) -> None:
        """Only the sides that face the gas: a thin wall has two, and a duct is seen from within."""
        if len(triangles):
            data = surface(triangles, np.nan_to_num(shares(quantity, loads)))
            self.add(
                data,
                quantity,
                Ambient=0.4,
                Diffuse=0.75,
                Specular=0.1,
                SpecularPower=30,
                BackfaceCulling=True,
            )

    def add_facets(self, triangles: Array, edges: Array) -> None:
        self.add(polydata(triangles), Ambient=0.35, Diffuse=0.7, BackfaceCulling=True)
        self.add(polydata(edges), Color=(0.15, 0.2, 0.35), Lighting=False)

    def add_veil(
        self,
        triangles: Array,
        colour: tuple[float, float, float],
        opacity: float,
        middle: Array,
        radius: float,
    ) -> None:
        """Its part behind the cut. It fades toward the rim of a ball."""
        if not len(triangles):
            return
        plane, clipper = vtkPlane(), vtkClipPolyData()
        plane.SetNormal(0, 0, -1)
        clipper.SetClipFunction(plane)
        data = run(clipper, surface(triangles, crease=180))
        if data.GetNumberOfPoints():
            away = (
                np.linalg.norm(vtk_to_numpy(data.GetPoints().GetData()) - middle, axis=1) / radius
            )
            colours = np.column_stack(
                [np.tile(colour, (len(away), 1)), opacity * np.clip(5 * (1 - away), 0, 1)]
            )
            data.GetPointData().SetScalars(
                numpy_to_vtk((255 * colours).astype(np.uint8), deep=True)
            )
            self.add(data, Ambient=0.55).GetMapper().ScalarVisibilityOn()

    def add_cut(self, triangles: Array, colours: Any) -> None:
        """With a colour and an opacity for each corner."""
        data = polydata(triangles)
        data.GetPointData().SetScalars(numpy_to_vtk(colours.reshape(-1, 4), deep=True))
        self.add(data, Lighting=False).GetMapper().ScalarVisibilityOn()

    def add_dots(self, points: Array, colour: tuple[float, float, float], size: float) -> None:
        if len(points):
            self.add(polydata(points), Color=colour, PointSize=size, Lighting=False)

    def aim(self, toward: Array, points: Array, shape: tuple[int, int]) -> None:
        """From as near as shows all the points."""
        across = np.cross([0, 1, 0], toward) / np.hypot(toward[0], toward[2])
        axes = np.array([across, np.cross(toward, across), toward])
        seen = points @ axes.T
        middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
        slopes = np.tan(np.radians(VIEW_ANGLE / 2)) * np.array([shape[1] / shape[0], 1]) / 1.06
        distance = (abs(seen - middle)[:, :2] / slopes + (seen - middle)[:, 2:]).max()
        self.look(toward, middle @ axes, distance)

    def look(self, toward: Array, focus: Array, distance: float) -> None:
        camera = self.renderer.GetActiveCamera()
        camera.SetViewAngle(VIEW_ANGLE)
        camera.SetFocalPoint(focus)
        camera.SetPosition(focus + distance * toward)
        camera.SetViewUp(0, 1, 0)
        self.renderer.ResetCameraClippingRange()

    def render(self, pixels: Any) -> None:
        """Into an array of RGBA."""
        height, width, _ = pixels.shape
        taken = vtkUnsignedCharArray()
        if not window().HasRenderer(self.renderer):
            for earlier in list(window().GetRenderers()):
                window().RemoveRenderer(earlier)
            window().AddRenderer(self.renderer)
        window().SetSize(width, height)
        window().Render()
        window().GetPixelData(0, 0, width - 1, height - 1, 1, taken, 0)
        pixels[:, :, :3] = vtk_to_numpy(taken).reshape(height, width, 3)[::-1]
