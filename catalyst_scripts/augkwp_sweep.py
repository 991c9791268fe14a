"""The frames of a sweep: one a point, all in the same view and on the same scales."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from augkwp_charts import Array
from augkwp_framing import foretold_view
from augkwp_portrait import PortraitPipeline
from augkwp_quantities import Quantity, wall_quantities
from augkwp_ranges import FIXED, Spread
from augkwp_sheet import HEADER, Sheet


class SweepFrame(PortraitPipeline):
    """Takes the case's options for `overview`. The channels hold its point when it collects."""

    def __init__(self, time: float, label: str) -> None:
        super().__init__("overview", "temperature", "mach")
        self.time, self.label = time, label
        self.spreads: dict[str, Spread | None] = {}
        self.first = self  # of the sweep, whose cut and camera all share
        self.ball: tuple[Array, float] | None = None
        self.height: float | None = None

    def survey(self, first: SweepFrame) -> None:
        """Finds what its scales must hold, and keeps no more of the flow."""
        self.first = first
        if first is not self:
            self.stance = replace(first.stance, scene=self.scene)
        self.collect()
        seen = self.in_view(self.cut, foretold_view(self.stance))
        for quantity in self.quantities:
            values = self.sample(quantity, self.values(quantity.name), seen)
            self.spreads[quantity.name] = Spread.of(values)
        self.spreads["heat_flux"] = Spread.of(self.body.values["heat_flux"])
        if self.scene.dimension == 3:
            self.ball, self.height = super().extent(), super().elevation()
        self.forget()

    def forget(self) -> None:
        for name in ("cut", "body", "particles", "veils", "nodes", "maps"):
            vars(self).pop(name, None)

    def extent(self) -> tuple[Array, float]:
        return self.ball or super().extent()

    def elevation(self) -> float:
        return self.first.height or super().elevation()

    def fit(self, quantity: Quantity, values: Array, first: bool = False) -> Quantity:
        """Without a spread, the range is the one that the first point's case foretells."""
        options = self.scene.options if first else {}
        known = [*self.first.quantities, wall_quantities(self.first.scene)["heat_flux"]]
        quantity = next(other for other in known if other.name == quantity.name)
        spread = self.spreads[quantity.name]
        if not spread or quantity.name in FIXED or "range" in options:
            return quantity
        return spread.fit(quantity, options.get("log"))

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        notes = super().adorn(page, panels)
        if self.scene.mach() == 0:
            return notes
        middle, half = np.array([34, 34]), 22 * self.stance.stream()[:2]
        for axes in self.maps.axes:
            look = {"facecolor": "white", "edgecolor": "black", "width": 3, "headwidth": 10}
            axes.annotate("", middle + half, middle - half, xycoords="axes points", arrowprops=look)
        return [*notes, "arrow: the stream"]

    def finish(self, sheet: Sheet, notes: list[str]) -> Any:
        left, right = sheet.page.left + 8, sheet.page.left + sheet.page.width - 8
        size = min(14, 1000 / len(self.label))
        sheet.write(left, HEADER / 2, self.label, ha="left", size=size, parse_math=False)
        sheet.write(right, HEADER / 2, ";  ".join(notes), ha="right", size=10, color="0.3")
        return sheet.finish()


def unite(frames: list[SweepFrame]) -> None:
    """Gives surveyed frames the view and the ranges that hold those of all."""
    views = np.array([foretold_view(frame.stance) for frame in frames])
    view = np.column_stack([views[:, :, 0].min(axis=0), views[:, :, 1].max(axis=0)])
    bounds = np.array([frame.scene.domain for frame in frames]).reshape(-1, 3, 2)
    domain = np.column_stack([bounds[:, :, 0].min(axis=0), bounds[:, :, 1].max(axis=0)])
    spreads: dict[str, Spread | None] = {}
    for name in frames[0].spreads:
        found = [spread for frame in frames if (spread := frame.spreads[name])]
        lows, highs, usuals = ([getattr(s, end) for s in found] for end in ("low", "high", "usual"))
        spreads[name] = Spread(min(lows), max(highs), min(usuals)) if found else None
    ball = max((frame.ball for frame in frames if frame.ball), key=lambda b: b[1], default=None)
    for frame in frames:
        frame.scene.options["view"] = view.ravel().tolist()
        frame.scene.domain = domain.ravel().tolist()
        frame.spreads, frame.ball = spreads, ball
