"""The cells over the temperature, from afar and at the nose; in 3D, also the wall's facets."""

import os
import sys
from typing import Any

import numpy as np
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

import augkwp_pieces as pieces  # noqa: E402
from augkwp_charts import Array  # noqa: E402
from augkwp_cut_pipeline import CutPipeline  # noqa: E402
from augkwp_edges import cell_edges, draw_edges  # noqa: E402
from augkwp_maps import Maps  # noqa: E402
from augkwp_nose import close_view  # noqa: E402
from augkwp_quantities import Quantity  # noqa: E402
from augkwp_sheet import Area, Sheet  # noqa: E402

AZIMUTH = -50  # degrees: from ahead and from the side


class Mesh(CutPipeline):
    smooth = False

    def collect(self) -> None:
        super().collect()
        self.cells = pieces.cell_count(self.time)
        if self.scene.dimension == 3:
            self.facets = self.stance.show(pieces.wall_edges(self.time))

    def caption(self) -> str:
        return f"{super().caption()}    {self.cells:,} cells"

    def columns(self, page: Area) -> tuple[Area, ...]:
        if self.scene.dimension == 2 or not len(self.body):
            return page.cut(0.5)
        whole, rest = page.cut(0.42)
        return whole, *rest.cut(0.53)

    def room(self, page: Area) -> Area:
        return self.columns(page)[0]

    def lay_out(self, sheet: Sheet, quantities: list[Quantity]) -> None:
        super().lay_out(sheet, quantities)
        box, self.subject = close_view(self.stance, self.body, self.cut, self.box)
        box = self.hold("close view", box, slack=1)
        area = self.columns(sheet.page)[1]
        self.close = Maps(sheet, area, self.stance, self.nodes, box, quantities)
        self.edges = self.stance.show(cell_edges(self.section, self.stance.axes[:2]), flat=True)

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        sheet, values = self.maps.sheet, self.values(self.quantities[0].name)
        close = self.close.paint(page, 0, values, self.smooth, self.subject)
        for maps, pixels in ((self.maps, panels[0]), (self.close, close)):
            draw_edges(pixels, maps.raster, self.edges, sheet.zoom)
        self.mark(self.close.raster.box)
        for area in self.columns(sheet.page)[2:]:
            self.draw_facets(sheet, page, area)
        return []

    def mark(self, box: Array) -> None:
        x, y = box[0, [0, 1, 1, 0, 0]], box[1, [0, 0, 1, 1, 0]]
        self.maps.axes[0].plot(x, y, color=(0.2, 0.8, 1.0), lw=1)

    def draw_facets(self, sheet: Sheet, page: Any, area: Area) -> None:
        from augkwp_space import Space, direction  # flat pictures need no OpenGL

        space, points = Space(background=(0.8, 0.82, 0.85)), self.body.corners.reshape(-1, 3)
        toward = direction(AZIMUTH, -20 if self.stance.stream()[1] > 0.1 else 20)
        lift = 0.003 * np.ptp(points, axis=0).max() * toward  # or the wall would hide its lines
        space.add_facets(self.body.corners, self.facets.corners + lift)
        pixels = page[sheet.pixels(area.inset(12, 26, 8, 66))]
        space.aim(toward, points, pixels.shape[:2])
        space.render(pixels)
        sheet.write(area.left + area.width / 2, area.top + 13, "The wall")


options = catalyst.Options()
pipeline = Mesh("mesh", "temperature")


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
