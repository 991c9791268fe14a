"""A frame of cell fields side by side, each under its title and over its colour bar."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from paraview import simple

from augkwp_scene import Scene

WIDTH, HEIGHT = 1280, 720
HEADER, FOOTER, GAP = 50, 90, 12  # pixels
INK, PAPER = [0.1, 0.1, 0.1], [1.0, 1.0, 1.0]


@dataclass
class Field:
    name: str
    title: str
    limits: tuple[float, float]
    colours: str  # a ParaView preset


class Panels:
    """One view holds all panels, as shifted copies of the flow: it renders in a single pass."""

    def __init__(self, scene: Scene, fields: list[Field]) -> None:
        self.scene = scene
        self.view = simple.CreateView(
            "RenderView",
            ViewSize=[WIDTH, HEIGHT],
            UseColorPaletteForBackground=0,
            Background=PAPER,
            OrientationAxesVisibility=0,
            CameraParallelProjection=1,
            UseLight=0,
        )
        self.panel_width = (WIDTH - GAP) / len(fields) - GAP
        self._fit_window()
        flow = self._flow()
        for index, field in enumerate(fields):
            self._add_panel(flow, field, GAP + index * (self.panel_width + GAP))
        self.caption = simple.Text(Text="")
        simple.Show(self.caption, self.view, WindowLocation="Upper Center", FontSize=22, Color=INK)

    def _fit_window(self) -> None:
        """Sets the metres to a pixel, and the part of the plane that a panel shows."""
        left, right, bottom, top = self.scene.window()
        room = HEIGHT - HEADER - FOOTER
        self.pixel = (right - left) / self.panel_width
        if not self.scene.external or self.scene.body is None:
            self.pixel = max(self.pixel, (top - bottom) / room)
        else:
            self.pixel = max(self.pixel, (top - bottom) / room / 2)
        self.center = ((left + right) / 2, (bottom + top) / 2)
        self.half_size = (self.pixel * self.panel_width / 2, self.pixel * room / 2)

    def _flow(self) -> Any:
        """The grid as a flat picture: sliced, mirrored, and cut to a panel."""
        flow = simple.TrivialProducer(registrationName="grid")
        self.depth = 0.0
        if self.scene.dimension == 3:
            self.depth = self.scene.slice_depth()
            flow = simple.Slice(Input=flow, Triangulatetheslice=0)
            flow.SliceType.Origin, flow.SliceType.Normal = [0, 0, self.depth], [0, 0, 1]
        height = self.scene.mirror_height()
        if height is not None:
            flow = simple.Reflect(Input=flow, Plane="Y", Center=height)
        for axis in (0, 1):
            for sign in (-1, 1):
                origin, normal = [0.0] * 3, [0.0] * 3
                origin[axis], normal[axis] = self.center[axis] + sign * self.half_size[axis], sign
                flow = simple.Clip(Input=flow)
                flow.ClipType.Origin, flow.ClipType.Normal = origin, normal
        return flow

    def _add_panel(self, flow: Any, field: Field, left: float) -> None:
        # The view's origin is the frame's centre.
        middle = (left + self.panel_width / 2 - WIDTH / 2, (FOOTER - HEADER) / 2)
        shift = [middle[axis] * self.pixel - self.center[axis] for axis in (0, 1)]
        colours = simple.GetColorTransferFunction(field.name)
        colours.ApplyPreset(field.colours, True)
        colours.AutomaticRescaleRangeMode = "Never"
        colours.RescaleTransferFunction(*field.limits)
        simple.Show(
            simple.PassArrays(Input=flow, CellDataArrays=[field.name, "vtkGhostType"]),
            self.view,
            "GeometryRepresentation",
            ColorArrayName=["CELLS", field.name],
            LookupTable=colours,
            Position=[*shift, -self.depth],
            Ambient=1,
            Diffuse=0,
        )
        bar = simple.GetScalarBar(colours, self.view)
        simple.SetProperties(
            bar,
            Visibility=1,
            Title=field.title,
            ComponentTitle="",
            Orientation="Horizontal",
            WindowLocation="Any Location",
            Position=[(left + 0.08 * self.panel_width) / WIDTH, 20 / HEIGHT],
            ScalarBarLength=0.84 * self.panel_width / WIDTH,
            TitleColor=INK,
            LabelColor=INK,
            TitleFontSize=18,
            LabelFontSize=15,
            RangeLabelFormat="%.4g",
        )

    def save(self, name: str, step: int, time: float) -> None:
        when = f"time {time:.4g} s" + (" in the slowest cell" if self.scene.local_stepping else "")
        self.caption.Text = f"step {step}    {when}"
        distance = self.pixel * WIDTH
        simple.SetProperties(
            self.view,
            CameraPosition=[0, 0, distance],
            CameraFocalPoint=[0, 0, 0],
            CameraViewUp=[0, 1, 0],
            CameraParallelScale=self.pixel * HEIGHT / 2,
        )
        folder = os.path.join(self.scene.output, "frames")
        os.makedirs(folder, exist_ok=True)
        path = os.path.join(folder, f"{name}_{step:08d}.png")
        simple.SaveScreenshot(path, self.view, ImageResolution=[WIDTH, HEIGHT], CompressionLevel=2)
