"""A frame's page. Its axes and colour bars are drawn once, and only the rest for each frame."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from augkwp_quantities import Quantity

HEADER = 40  # these and all other lengths are in pixels of a frame of 1280 by 720


class Area(NamedTuple):
    """From the upper left corner."""

    left: float
    top: float
    width: float
    height: float

    def inset(self, left: float, top: float, right: float, bottom: float) -> Area:
        width, height = self.width - left - right, self.height - top - bottom
        return Area(self.left + left, self.top + top, max(width, 8), max(height, 8))

    def split(self, rows: int, columns: int) -> list[Area]:
        width, height = self.width / columns, self.height / rows
        return [
            Area(self.left + column * width, self.top + row * height, width, height)
            for row in range(rows)
            for column in range(columns)
        ]

    def cut(self, share: float) -> tuple[Area, Area]:
        """Into a left and a right part."""
        return self.inset(0, 0, (1 - share) * self.width, 0), self.inset(
            share * self.width, 0, 0, 0
        )


def palette(quantity: Quantity) -> Any:
    colours = colormaps[quantity.colours]
    return colours.resampled(len(quantity.labels)) if quantity.labels else colours


def mappable(quantity: Quantity) -> Any:
    scale = (LogNorm if quantity.log else Normalize)(*quantity.limits, clip=True)
    return ScalarMappable(scale, palette(quantity))


def plain_labels(axis: Any, log: bool) -> None:
    """Matplotlib's own would be typeset as mathematics, which is slow."""
    axis.set_major_formatter(
        ticker.FuncFormatter(
            lambda value, _: f"{value:.6g}".replace("e-0", "e-").replace("e+0", "e")
        )
    )
    axis.set_minor_locator(ticker.NullLocator())
    if log:
        low, high = sorted(axis.get_view_interval())
        axis.set_major_locator(
            ticker.LogLocator(subs=(1, 2, 5) if high < 60 * low else (1,), numticks=6)
        )


class Sheet:
    def __init__(self, size: tuple[int, int]) -> None:
        self.size, self.zoom = size, min(size[0] / 1280, size[1] / 720)
        dpi = 100 * self.zoom
        self.figure = Figure(figsize=[(side + 0.01) / dpi for side in size], dpi=dpi)
        self.canvas = FigureCanvasAgg(self.figure)
        self.page = Area(0, 0, size[0] / self.zoom, size[1] / self.zoom).inset(6, HEADER, 6, 2)
        self.lasting: set[Any] = set()
        self.background: Any = None

    def pixels(self, area: Area) -> tuple[slice, slice]:
        left, top, width, height = (round(self.zoom * length) for length in area)
        return slice(top, top + max(height, 2)), slice(left, left + max(width, 2))

    def axes(self, area: Area) -> Any:
        (rows, columns), (width, height) = self.pixels(area), self.size
        box = (
            columns.start,
            height - rows.stop,
            columns.stop - columns.start,
            rows.stop - rows.start,
        )
        axes = self.figure.add_axes(np.divide(box, [width, height] * 2))
        axes.tick_params(labelsize=9, length=3, pad=2)
        return axes

    def bar(self, area: Area, quantity: Quantity) -> None:
        flat = area.width > area.height
        bar = self.figure.colorbar(
            mappable(quantity),
            cax=self.axes(area),
            orientation="horizontal" if flat else "vertical",
        )
        axis = bar.ax.xaxis if flat else bar.ax.yaxis
        bar.ax.tick_params(labelsize=10)
        if not quantity.log:
            axis.set_major_locator(
                ticker.MaxNLocator(max(3, int(max(area[2:]) / 55)), steps=[1, 2, 2.5, 5, 10])
            )
        plain_labels(axis, quantity.log)
        if quantity.labels:
            bar.set_ticks(range(len(quantity.labels)), labels=quantity.labels)

    def write(self, x: float, y: float, text: str, **style: Any) -> None:
        place = x * self.zoom / self.size[0], 1 - y * self.zoom / self.size[1]
        self.figure.text(*place, text, **{"ha": "center", "va": "center", "size": 12, **style})

    def say(self, area: Area, text: str) -> None:
        """What there is to know of a panel that shows next to nothing."""
        box = {"facecolor": "white", "alpha": 0.9, "edgecolor": "none", "boxstyle": "round"}
        self.write(area.left + area.width / 2, area.top + 18, text, size=10, bbox=box)

    def artists(self) -> list[Any]:
        inner = [
            artist
            for axes in self.figure.axes
            if axes in self.lasting
            for artist in axes.get_children()
        ]
        return [*self.figure.axes, *inner, *self.figure.texts]

    def begin(self) -> Any:
        """Keeps what was drawn before the first call, and gives the pixels to paint on."""
        if self.background is None:
            self.canvas.draw()
            self.lasting = set(self.figure.axes)
            self.lasting.update(self.artists())
            self.background = self.canvas.copy_from_bbox(self.figure.bbox)
        self.canvas.restore_region(self.background)
        return np.asarray(self.canvas.buffer_rgba())

    def finish(self) -> Any:
        """Draws what was added since begin(), over the painted pixels, and forgets it."""
        for artist in [artist for artist in self.artists() if artist not in self.lasting]:
            self.figure.draw_artist(artist)
            artist.remove()
        return np.asarray(self.canvas.buffer_rgba())
