"""Panels in a ParaView view, for a pipeline of your own that renders on all ranks."""

from __future__ import annotations

import math
from typing import Any

from paraview import simple

from augkwp_quantities import Quantity
from augkwp_scene import Scene
from augkwp_versions import SHIFT, preset, set_properties

HEADER, FOOTER, GAP = 50, 90, 12  # pixels, in a frame of 1280 by 720
INK, PAPER = [0.1, 0.1, 0.1], [1.0, 1.0, 1.0]


class Panels:
    """One view holds all panels, as shifted copies of the data: it renders in a single pass."""

    def __init__(self, scene: Scene, count: int, window: list[float], crop: float = 1) -> None:
        """Lays the panels out so that `window` is largest. Its height may be cut by `crop`."""
        self.scene, self.count = scene, count
        width, height = scene.size
        self.zoom = min(width / 1280, height / 720)
        self.view = simple.CreateView(
            "RenderView",
            ViewSize=[width, height],
            UseColorPaletteForBackground=0,
            Background=PAPER,
            OrientationAxesVisibility=0,
            CameraParallelProjection=1,
        )
        left, right, bottom, top = window

        def pixel(columns: int) -> float:
            across, up = self._panel_size(columns)
            return max((right - left) / across, (top - bottom) / up / crop)

        self.columns = min(
            range(count, 0, -1),
            key=lambda columns: pixel(columns) * (1 if columns == count else 1.4),
        )
        self.pixel = pixel(self.columns)  # m
        self.center = ((left + right) / 2, (bottom + top) / 2)
        self.half_size = [self.pixel * side / 2 for side in self._panel_size(self.columns)]
        self.caption = simple.Text(registrationName=f"{scene.name} caption", Text="")
        simple.Show(
            self.caption,
            self.view,
            WindowLocation="Upper Center",
            FontSize=self._font(22),
            Color=INK,
        )

    def _font(self, size: int) -> int:
        return max(round(size * self.zoom), 6)

    def _panel_size(self, columns: int) -> tuple[float, float]:
        width, height = self.scene.size
        rows, gap = math.ceil(self.count / columns), GAP * self.zoom
        return (width - gap) / columns - gap, (
            height - HEADER * self.zoom
        ) / rows - FOOTER * self.zoom

    def _corner(self, panel: int) -> tuple[float, float]:
        """The lower left pixel of a panel."""
        across, up = self._panel_size(self.columns)
        row, column = divmod(panel, self.columns)
        top = self.scene.size[1] - HEADER * self.zoom - row * (up + FOOTER * self.zoom)
        return GAP * self.zoom + column * (across + GAP * self.zoom), top - up

    def show(self, panel: int, source: Any, lift: float = 0, **properties: Any) -> None:
        """`lift` brings it that many pixels toward the viewer."""
        corner = self._corner(panel)
        shift = [
            (corner[k] - self.scene.size[k] / 2) * self.pixel + self.half_size[k] - self.center[k]
            for k in (0, 1)
        ]
        # A source has one representation in a view, so each showing gets a copy, of what it needs.
        arrays = [properties.setdefault("ColorArrayName", ["CELLS", ""])[1], "vtkGhostType"]
        copy = simple.PassArrays(Input=source, CellDataArrays=arrays, PointDataArrays=[])
        properties = {
            "Ambient": 1,
            "Diffuse": 0,
            SHIFT: [*shift, lift * self.pixel],
            **properties,
        }
        simple.Show(copy, self.view, "GeometryRepresentation", **properties)

    def paint(self, panel: int, source: Any, quantity: Quantity, **properties: Any) -> None:
        """Shows a cell field, and its bar."""
        colours = simple.GetColorTransferFunction(f"{self.scene.name}{panel}")
        colours.ApplyPreset(preset(quantity.colours), True)
        colours.AutomaticRescaleRangeMode = "Never"
        colours.RescaleTransferFunction(*quantity.limits)
        if quantity.log:
            colours.MapControlPointsToLogSpace()
            colours.UseLogScale = 1
        self.show(
            panel,
            source,
            ColorArrayName=["CELLS", quantity.name],
            LookupTable=colours,
            **properties,
        )
        bar = self._bar(panel, colours, quantity.title)
        if quantity.labels:
            colours.NumberOfTableValues = len(quantity.labels)
            colours.Annotations = [
                word for k, label in enumerate(quantity.labels) for word in (str(k), label)
            ]
            set_properties(
                bar,
                DrawTickMarks=0,
                DrawTickLabels=0,
                AddRangeLabels=0,
                TextPosition="Ticks left/bottom, annotations right/top",
                Title="",
            )
        elif quantity.log:
            low, high = (math.log10(limit) for limit in quantity.limits)
            powers = range(math.floor(low + 0.3) + 1, math.ceil(high - 0.3))
            bar.UseCustomLabels, bar.CustomLabels = 1, [10.0**power for power in powers]

    def _bar(self, panel: int, colours: Any, title: str) -> Any:
        (left, bottom), (width, height) = self._corner(panel), self.scene.size
        across = self._panel_size(self.columns)[0]
        bar = simple.GetScalarBar(colours, self.view)
        set_properties(
            bar,
            Visibility=1,
            Title=title,
            ComponentTitle="",
            Orientation="Horizontal",
            WindowLocation="Any Location",
            Position=[(left + 0.08 * across) / width, (bottom - 70 * self.zoom) / height],
            ScalarBarLength=0.84 * across / width,
            ScalarBarThickness=self._font(16),
            TitleColor=INK,
            LabelColor=INK,
            TitleFontSize=self._font(18),
            LabelFontSize=self._font(15),
            AutomaticLabelFormat=0,
            LabelFormat="%g",
            RangeLabelFormat="%g",
        )
        return bar

    def save(self, step: int, time: float, note: str = "") -> None:
        self.caption.Text = f"{self.scene.caption(step, time)}    {note}".strip()
        set_properties(
            self.view,
            ViewTime=time,
            CameraPosition=[0, 0, 10 * self.pixel * self.scene.size[0]],
            CameraFocalPoint=[0, 0, 0],
            CameraViewUp=[0, 1, 0],
            CameraParallelScale=self.pixel * self.scene.size[1] / 2,
        )
        with self.scene.frame(step) as path:
            simple.SaveScreenshot(
                path, self.view, ImageResolution=self.scene.size, CompressionLevel=2
            )
