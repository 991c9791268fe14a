"""Panels that each map one field over the same part of a cut."""

from __future__ import annotations

import math
from typing import Any, Iterator

import numpy as np
from matplotlib import ticker
from matplotlib.collections import LineCollection, PolyCollection

from augkwp_charts import Array
from augkwp_framing import OUTWARD, size_of, within
from augkwp_pieces import Patch
from augkwp_quantities import Quantity
from augkwp_ranges import shares
from augkwp_raster import Nodes, Raster
from augkwp_sheet import Area, Sheet, palette, plain_labels
from augkwp_stance import Stance, area_vectors

NO_GAS = (222, 222, 222, 255)
LONGEST, STRETCHED = 12, 6  # a view that is longer than the first, over its width, is stretched
# Left, top, right and bottom of a panel, with its bar below it or beside it.
MARGINS = {"below": (44, 26, 12, 66), "beside": (44, 26, 80, 22)}


def stretch_of(box: Array) -> Array:
    width, height = size_of(box)
    return np.array(
        [a / b / STRETCHED if a > LONGEST * b else 1 for a, b in ((height, width), (width, height))]
    )


def arrange(area: Area, count: int, box: Array, domain: Array) -> tuple[list[Area], str, Array]:
    """The panels that show `box` largest, where their bars go, and all that they have room for."""
    stretch = stretch_of(box)

    def choices() -> Iterator[tuple[float, int, str, Array]]:
        for columns in range(count, 0, -1):
            cell = area.split(math.ceil(count / columns), columns)[0]
            for side, margins in MARGINS.items():
                room = np.array(cell.inset(*margins)[2:])
                # A gap among the panels, or no room for their titles, counts against a layout.
                merit = (0.6 if count % columns else 1) * min(1, cell.width / 300) ** 2
                yield merit * (room / size_of(box) / stretch).min(), columns, side, room

    _, columns, side, room = max(choices(), key=lambda choice: choice[0])
    scale = (room / size_of(box) / stretch).min()
    spare = room / scale / stretch - size_of(box)
    # What does not fit within the domain on one side goes to the other.
    domain = np.column_stack([np.minimum(domain, box)[:, 0], np.maximum(domain, box)[:, 1]])
    wider = box + spare[:, None] / 2 * OUTWARD
    shown = within(wider + (within(wider, domain) - wider).sum(axis=1, keepdims=True), domain)
    width, height = size_of(shown) * scale * stretch
    across, up = (room - [width, height]) / 2
    cells = area.split(math.ceil(count / columns), columns)[:count]
    return [cell.inset(*MARGINS[side]).inset(across, up, across, up) for cell in cells], side, shown


def outline(body: Patch) -> Array:
    """Where the slice cuts the walls, or in 2D the walls themselves."""
    if body.corners.shape[1] == 2:
        return body.corners[:, :, :2]
    start, end = body.corners, np.roll(body.corners, 1, axis=1)
    crosses = (start[:, :, 2] > 0) != (end[:, :, 2] > 0)
    start, end = start[crosses], end[crosses]
    points = start + (end - start) * start[:, 2:] / (start - end)[:, 2:]
    return np.asarray(points[:, :2].reshape(-1, 2, 2))


class Maps:
    def __init__(
        self,
        sheet: Sheet,
        area: Area,
        stance: Stance,
        nodes: Nodes,
        box: Array,
        quantities: list[Quantity],
    ) -> None:
        self.sheet, self.stance, self.quantities = sheet, stance, quantities
        self.areas, side, shown = arrange(
            area, len(quantities), box, stance.box(stance.scene.domain)
        )
        rows, columns = sheet.pixels(self.areas[0])
        self.raster = Raster(nodes, shown, columns.stop - columns.start, rows.stop - rows.start)
        self.axes = [self.frame(panel, shown) for panel in self.areas]
        for panel, quantity in zip(self.areas, quantities):
            left, top, width, height = panel
            below, beside = Area(left + 8, top + height + 27, max(width - 16, 16), 13), Area(
                left + width + 10, top, 13, max(height, 16)
            )
            sheet.bar(below if side == "below" else beside, quantity)
        names = ["xyz"[axis] for axis in stance.axes]
        self.notes = [f"{names[0]} and {names[1]} in m"]
        if stance.scene.dimension == 3:
            size = size_of(stance.box(stance.scene.domain)).max()
            self.notes.append(f"cut at {names[2]} = {round(stance.depth / size, 3) * size + 0:.3g}")
        self.notes += [
            f"{n} stretched {s:.0f} times" for n, s in zip(names, stretch_of(box)) if s > 1
        ]

    def frame(self, area: Area, box: Array) -> Any:
        axes = self.sheet.axes(area)
        axes.set(xlim=box[0], ylim=box[1], autoscale_on=False)
        for axis, length in ((axes.xaxis, area.width), (axes.yaxis, area.height)):
            axis.set_major_locator(
                ticker.MaxNLocator(max(2, int(length / 55)), steps=[1, 2, 5, 10])
            )
            plain_labels(axis, False)
        return axes

    def paint(self, page: Any, panel: int, values: Array, smooth: bool, title: str) -> Any:
        """Returns the panel's pixels."""
        quantity, raster, area = self.quantities[panel], self.raster, self.areas[panel]
        places = np.clip(
            raster.in_gas(shares(quantity, values), smooth and not quantity.labels), 0, 1
        )
        table = palette(quantity)(np.linspace(0, 1, 256), bytes=True).view(np.uint32).ravel()
        image = np.full(raster.shape, np.array(NO_GAS, np.uint8).view(np.uint32))
        image.ravel()[raster.gas] = table[np.rint(255 * np.nan_to_num(places)).astype(np.uint8)]
        rows, columns = self.sheet.pixels(area)
        pixels = page[rows, columns]
        pixels[:] = image.view(np.uint8).reshape(*raster.shape, 4)
        pixels[[0, -1], :, :3] = pixels[:, [0, -1], :3] = 0  # the frame, which that has covered
        self.sheet.write(area.left + area.width / 2, area.top - 13, title)
        if not len(places):
            self.sheet.say(area, "there is no gas here")
        elif np.ptp(np.percentile(places[::7], [0.5, 99.5])) < 0.04:
            self.sheet.say(area, self.flatness(quantity, values[raster.triangle[::7]]))
        elif quantity.name in ("temperature", "density", "pressure") and self.is_noise(values):
            self.sheet.say(area, f"mostly noise, about {np.median(values):.3g}")
        return pixels

    def is_noise(self, values: Array) -> bool:
        """Whether cells differ from their neighbours nearly as they do from all others."""
        nodes, seen = self.raster.nodes, self.raster.visible
        ripples = values - nodes.means(values)[nodes.of_corner].sum(axis=1) / 3
        return bool(ripples[seen].std() > 0.4 * values[seen].std())

    @staticmethod
    def flatness(quantity: Quantity, values: Array) -> str:
        usual, (low, high) = float(np.median(values)), quantity.limits
        if quantity.labels:
            return f"{quantity.labels[round(usual)]} nearly everywhere"
        if quantity.name in ("particle_ratio", "eta", "particle_count") and usual < 0.02:
            return "nearly all is wave"
        if quantity.name == "particle_ratio" and usual > 0.98:
            return "nearly all is particles"
        value = (
            f"above {high:g}"
            if usual > high
            else f"below {low:g}"
            if usual < low
            else f"{usual:.3g}"
        )
        return f"{value} nearly everywhere"

    def draw_body(self, body: Patch) -> None:
        """Its outline in the cut. In 3D, what stands before the cut shows faintly too."""
        stands = body.corners.shape[1] == 3 and self.stance.scene.has_body_in_stream
        facing = body.corners[area_vectors(body.corners)[:, 2] > 0, :, :2] if stands else []
        for axes in self.axes:
            if stands:
                axes.add_collection(
                    PolyCollection(
                        facing,
                        facecolors=[(0.87, 0.87, 0.87, 0.4)],
                        edgecolors="none",
                        antialiaseds=False,
                    ),
                    autolim=False,
                )
            lines = outline(body)
            # One path is drawn much sooner than many.
            path = np.pad(lines, [(0, 0), (0, 1), (0, 0)], constant_values=np.nan).reshape(-1, 2)
            axes.add_collection(
                LineCollection([path], colors="0.55", linewidths=1.3, capstyle="round"),
                autolim=False,
            )

    def draw_level(self, values: Array, level: float, panels: list[int], **style: Any) -> None:
        image = self.raster.image(values)
        if len(self.raster.gas) and np.nanmin(image) < level < np.nanmax(image):
            for panel in panels:
                self.axes[panel].contour(*self.raster.centres(), image, [level], **style)
