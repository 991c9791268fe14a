"""A pipeline that maps cell fields over a 2D case, or over a cut of a 3D one."""

from __future__ import annotations

from typing import Any

import numpy as np

import augkwp_pieces as pieces
from augkwp_charts import Array
from augkwp_framing import fitted_view, foretold_view
from augkwp_maps import Maps
from augkwp_pieces import Patch
from augkwp_pipeline import Pipeline
from augkwp_quantities import Quantity, cell_quantities, choose
from augkwp_ranges import FIXED
from augkwp_raster import Nodes
from augkwp_sheet import Area, Sheet
from augkwp_stance import Stance

PERCENTILES = (0.3, 99.9)  # of the cells in view, which a range holds: nearly empty ones are noisy
CROWDED = 95  # of the cells with particles: a few at a corner hold many times the rest


class CutPipeline(Pipeline):
    smooth = True  # or each cell in one colour
    also: tuple[str, ...] = ()  # fields that it reads beside those that it maps
    own: dict[str, Quantity] = {}  # quantities that values() derives

    def __init__(self, name: str, first: str, *others: str) -> None:
        super().__init__(name)
        self.quantities = choose(
            self.scene, {**cell_quantities(self.scene), **self.own}, first, *others
        )
        mapped = {quantity.name for quantity in self.quantities} - set(self.own)
        self.names = sorted({"density", "velocity", "temperature", "steps", *mapped, *self.also})
        self.stance: Stance
        self.nodes: Nodes
        self.maps: Maps
        self.laid_out: Any = None  # what `maps` was made for

    def collect(self) -> None:
        body = pieces.walls(self.scene, self.time, ["heat_flux", "steps"])
        if not hasattr(self, "stance"):
            self.stance = Stance.choose(self.scene, body)
        self.section = pieces.section(
            self.scene, self.time, self.names, self.stance.axes[2], self.stance.depth, self.smooth
        )
        self.body, self.cut = self.stance.show(body), self.stance.show(self.section, flat=True)

    def values(self, name: str) -> Array:
        return self.cut.magnitude(name)

    def room(self, page: Area) -> Area:
        """The part of the page that the maps take."""
        return page

    def lay_out(self, sheet: Sheet, quantities: list[Quantity]) -> None:
        """Anew whenever the mesh, the view or a range has changed."""
        area = self.room(sheet.page)
        self.maps = Maps(sheet, area, self.stance, self.nodes, self.box, quantities)

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        """Draws on the pixels of the page or of its panels, or on `maps`. Returns notes."""
        return []

    def in_view(self, patch: Patch, box: Array) -> Any:
        middles = patch.corners[:, :, :2].sum(axis=1) / patch.corners.shape[1]
        return ((middles >= box[:, 0]) & (middles <= box[:, 1])).all(axis=1)

    def draw(self) -> tuple[Sheet, list[str]]:
        if not (self.laid_out and np.array_equal(self.nodes.corners, self.cut.corners)):
            # A 3D case is cut just off its axis, which the two sides must share all the same.
            closeness = 2e-4 if self.scene.dimension == 3 else 1e-9
            self.nodes, self.laid_out = Nodes(self.cut, closeness), None
        self.box = fitted_view(self.stance, self.cut) if self.final else foretold_view(self.stance)
        if "view" not in self.scene.options:
            self.box = self.hold("view", self.box)
        seen = self.in_view(self.cut, self.box)
        values = [self.values(quantity.name) for quantity in self.quantities]
        quantities = [
            self.fit(quantity, self.sample(quantity, v, seen), k == 0)
            for k, (quantity, v) in enumerate(zip(self.quantities, values))
        ]
        if self.laid_out != (wanted := (self.size, self.box.tolist(), quantities)):
            self.laid_out = wanted
            self.lay_out(Sheet(self.size), quantities)
        page = self.maps.sheet.begin()
        panels = [
            self.maps.paint(page, k, v, self.smooth, self.title(quantity, self.cut.values["steps"]))
            for k, (quantity, v) in enumerate(zip(quantities, values))
        ]
        self.maps.draw_body(self.body)
        return self.maps.sheet, [*self.adorn(page, panels), *self.maps.notes]

    def sample(self, quantity: Quantity, values: Array, seen: Any) -> Array:
        """The values that its range must hold."""
        if not seen.any() or quantity.name in FIXED:
            return np.empty(0)
        values = values[seen]
        low, high = np.percentile(values, PERCENTILES)
        if quantity.name == "particle_count" and values.any():
            high = np.percentile(values[values > 0], CROWDED)
        return np.asarray(np.clip(values, low, high))
