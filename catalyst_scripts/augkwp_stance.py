"""Which way a case faces the viewer, and where a 3D one is cut."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStaticPointLocator

from augkwp_charts import Array
from augkwp_pieces import Patch, broadcast
from augkwp_scene import PLANES, Scene, is_first_rank


def area_vectors(triangles: Array) -> Array:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def lopsidedness(triangles: Array, axis: int) -> float:
    """How far the mirror image of a body lies from it, on average."""
    points = np.concatenate([triangles.reshape(-1, 3), triangles.mean(axis=1)])
    cloud, locator = vtkPolyData(), vtkStaticPointLocator()
    cloud.SetPoints(vtkPoints())
    cloud.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    locator.SetDataSet(cloud)
    locator.BuildLocator()
    images = triangles.mean(axis=1)[:: len(triangles) // 2000 + 1]
    images[:, axis] = points[:, axis].min() + points[:, axis].max() - images[:, axis]
    nearest = points[[locator.FindClosestPoint(image) for image in images]]
    return float(np.sqrt(((nearest - images) ** 2).sum(axis=1).mean()))


def has_z_up(scene: Scene, triangles: Array) -> bool:
    """A vehicle's left is like its right, and its top is not like its bottom."""
    if scene.up_is_given or not len(triangles) or any(scene.mirror(k) is not None for k in (1, 2)):
        return scene.up == "z"
    return lopsidedness(triangles, 2) > 2 * lopsidedness(triangles, 1)


def thickest_cut(scene: Scene, triangles: Array, axis: int) -> float:
    """The middle, unless the body is far thicker elsewhere."""
    middle = scene.middle(axis)
    if not scene.has_body_in_stream or scene.mirror(axis) is not None or not len(triangles):
        return middle
    heights = triangles[:, :, axis]
    places = np.linspace(heights.min(), heights.max(), 43)[1:-1]
    # What lies below a plane and the cut close a solid, so their projected areas cancel.
    below = heights.mean(axis=1) < np.append(places, middle)[:, None]
    *areas, at_middle = abs(below @ area_vectors(triangles)[:, axis])
    if at_middle >= 0.7 * max(areas):
        return middle
    thick = places[np.array(areas) > 0.9 * max(areas)]
    return scene.middle(axis, float(thick[len(thick) // 2]))


@dataclass
class Stance:
    """Turns the mesh's coordinates into a picture's: across it, up it, and toward the viewer."""

    scene: Scene
    axes: tuple[int, int, int]
    depth: float  # of the slice, along the last axis

    @staticmethod
    def choose(scene: Scene, body: Patch) -> Stance:
        """Collective."""
        if scene.dimension == 2:
            return Stance(scene, PLANES["z"], 0)
        normal, depth = 0.0, 0.0
        if is_first_rank():
            normal = replace(scene, up="z" if has_z_up(scene, body.corners) else "y").axes[2]
            given = scene.options.get("slice", {}).get("at")
            depth = scene.middle(int(normal), given)
            depth = thickest_cut(scene, body.corners, int(normal)) if given is None else depth
        normal, depth = broadcast([normal, depth])
        return Stance(scene, PLANES["xyz"[int(normal)]], depth)

    def turn(self, vectors: Array) -> Array:
        handedness = np.linalg.det(np.eye(3)[list(self.axes)])
        return np.asarray(vectors[..., self.axes] * [1, 1, handedness])

    def place(self, points: Array) -> Array:
        """The slice comes to lie at a depth of 0."""
        return self.turn(points - self.depth * np.eye(3)[self.axes[2]])

    def show(self, patch: Patch, flat: bool = False) -> Patch:
        """Placed, with its mirror images. A `flat` one is not mirrored onto itself."""
        for axis in self.axes[:2] if flat or self.scene.dimension == 2 else self.axes:
            if (plane := self.scene.mirror(axis)) is not None:
                flip = 1 - 2 * np.eye(3)[axis]
                image = patch.corners[:, ::-1] * flip + plane * (1 - flip)
                patch = Patch(
                    np.concatenate([patch.corners, image]),
                    {
                        name: np.concatenate([values, values * flip if values.ndim > 1 else values])
                        for name, values in patch.values.items()
                    },
                )
        values = {name: self.turn(v) if v.ndim > 1 else v for name, v in patch.values.items()}
        return Patch(self.place(patch.corners), values)

    def box(self, bounds: list[float]) -> Array:
        """[across or up, low or high], with the mirror images."""
        return np.array([self.scene.mirrored(bounds, axis) for axis in self.axes[:2]])

    def stream(self) -> Array:
        """Its direction; along x if there is none."""
        moving = self.scene.freestream if self.scene.mach() > 0 else None
        velocity = np.array(moving["velocity"] if moving else [1.0, 0, 0])
        return self.turn(velocity / np.linalg.norm(velocity))
