"""The channels as flat pictures: sliced, mirrored, turned to the viewer and cut to a panel."""

from __future__ import annotations

from typing import Any

from paraview import simple

from augkwp_panels import Panels
from augkwp_quantities import Quantity
from augkwp_scene import Scene, channel
from augkwp_versions import reflect

# What turns the plane with this normal to face the viewer, in degrees about x, y and z.
TURNS = ([0, 90, 0], [-90, 0, 0], [0, 0, 0])


def mirrored(scene: Scene, source: Any, axes: tuple[int, ...]) -> Any:
    for axis in axes:
        if (position := scene.mirror(axis)) is not None:
            source = reflect(source, axis, position)
    return source


def between(source: Any, axis: int, middle: float, reach: float) -> Any:
    for sign in (-1, 1):
        source = simple.Clip(Input=source)
        source.ClipType.Origin = [middle + sign * reach if k == axis else 0 for k in range(3)]
        source.ClipType.Normal = [sign if k == axis else 0 for k in range(3)]
    return source


class FlowPanels(Panels):
    """A panel for each of some cell fields. In 3D the body stands in the slice."""

    def __init__(self, scene: Scene, quantities: list[Quantity], grid: Any = None) -> None:
        framed = scene.has_body_in_stream and "view" not in scene.options
        super().__init__(scene, len(quantities), scene.window(), crop=2 if framed else 1)
        self.normal, self.depth = scene.axes[2], 0.0
        self.plane = grid or channel("grid")
        if scene.dimension == 3:
            self.depth = scene.middle(self.normal, scene.options.get("slice", {}).get("at"))
            self.plane = simple.Slice(Input=self.plane, Triangulatetheslice=0)
            self.plane.SliceType.Origin = [self.depth if k == self.normal else 0 for k in range(3)]
            self.plane.SliceType.Normal = [int(k == self.normal) for k in range(3)]
        names = [quantity.name for quantity in quantities]
        flow = self.place(
            simple.PassArrays(Input=self.plane, CellDataArrays=[*names, "vtkGhostType"])
        )
        for panel, quantity in enumerate(quantities):
            self.paint(panel, flow, quantity)
        if scene.dimension == 3 and scene.has_body_in_stream:
            body = self.place(mirrored(scene, channel("walls"), (self.normal,)))
            for panel in range(self.count):
                self.show(panel, body, Ambient=0.25, Diffuse=0.7, DiffuseColor=[0.8] * 3)

    def place(self, source: Any) -> Any:
        source = mirrored(self.scene, source, self.scene.axes[:2])
        if self.scene.dimension == 3:
            source = simple.Transform(Input=source)
            source.Transform.Rotate = TURNS[self.normal]
            source.Transform.Translate = [0, 0, -self.depth if self.normal == 2 else self.depth]
        for axis in (0, 1):
            source = between(source, axis, self.center[axis], self.half_size[axis])
        return source

    def particles(self) -> Any:
        """In 3D, those near the slice."""
        near = channel("particles")
        if self.scene.dimension == 3:
            near = between(near, self.normal, self.depth, 0.05 * min(self.half_size))
        return self.place(near)
