"""Pressure and heat flux on the body: its surface in 3D, its outline and charts in 2D."""

import os
import sys
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

import augkwp_pieces as pieces  # noqa: E402
from augkwp_charts import Array, label_axes  # noqa: E402
from augkwp_maps import LONGEST  # noqa: E402
from augkwp_pipeline import Pipeline  # noqa: E402
from augkwp_quantities import Quantity, choose, wall_quantities  # noqa: E402
from augkwp_sheet import Area, Sheet, mappable, plain_labels  # noqa: E402
from augkwp_stance import Stance  # noqa: E402

AZIMUTH = -50  # degrees: from ahead and from the side


class Walls(Pipeline):
    def __init__(self) -> None:
        super().__init__("walls")
        self.quantities = choose(self.scene, wall_quantities(self.scene), "pressure", "heat_flux")
        self.stance: Stance

    def collect(self) -> None:
        names = sorted({"steps", "pressure", *(quantity.name for quantity in self.quantities)})
        self.faces = pieces.walls(self.scene, self.time, names)
        if not hasattr(self, "stance"):
            self.stance = Stance.choose(self.scene, self.faces)
        self.body = self.stance.show(self.faces)

    def draw(self) -> tuple[Sheet, list[str]]:
        sheet = Sheet(self.size)
        page = sheet.begin()
        if not len(self.faces):
            sheet.say(sheet.page, "the case has no wall")
            return sheet, []
        for k, (area, quantity) in enumerate(zip(sheet.page.split(1, 2), self.quantities)):
            values = self.faces.magnitude(quantity.name)
            quantity = self.fit(quantity, values, k == 0)
            sheet.write(
                area.left + area.width / 2,
                area.top + 13,
                self.title(quantity, self.faces.values["steps"]),
            )
            if self.scene.dimension == 3:
                self.draw_surface(sheet, page, area, quantity)
            else:
                above, below = area.split(2, 1)
                self.draw_outline(sheet, above.inset(70, 28, 90, 26), quantity)
                self.draw_chart(sheet, below.inset(70, 8, 20, 48), quantity, values)
            if not np.isfinite(values).any():
                sheet.say(area.inset(0, 30, 0, 0), "it needs a moving free stream")
            elif np.ptp(values) <= 1e-3 * abs(values).max():
                sheet.say(area.inset(0, 30, 0, 0), f"{values[0]:.3g} everywhere")
        return sheet, []

    def draw_surface(self, sheet: Sheet, page: Any, area: Area, quantity: Quantity) -> None:
        from augkwp_space import Space, direction, telling_side  # flat pictures need no OpenGL

        space, corners = Space(background=(0.8, 0.82, 0.85)), self.body.corners
        space.add_body(corners, quantity, self.body.magnitude(quantity.name))
        pixels = page[sheet.pixels(area.inset(8, 26, 8, 46))]
        elevation = telling_side(corners, self.body.values["pressure"], AZIMUTH)
        toward, points = direction(AZIMUTH, elevation), corners.reshape(-1, 3)
        if "view" in self.scene.options:
            left, right, bottom, top = self.scene.options["view"]
            points = np.array([[x, y, 0] for x in (left, right) for y in (bottom, top)])
        space.aim(toward, points, pixels.shape[:2])
        space.render(pixels)
        sheet.bar(area.inset(50, area.height - 38, 50, 25), quantity)

    def draw_outline(self, sheet: Sheet, area: Area, quantity: Quantity) -> None:
        """Each face lies a little toward its gas, so that both sides of a thin wall show."""
        axes, faces = sheet.axes(area), self.body.corners[:, :, :2]
        size = np.ptp(faces.reshape(-1, 2), axis=0)
        stretched = size.max() > LONGEST * size.min() > 0
        along = np.diff(faces, axis=1)
        along /= np.linalg.norm(along, axis=2, keepdims=True)
        metres = size / area[2:] if stretched else (size / area[2:]).max()  # of a pixel
        colours = mappable(quantity).to_rgba(
            np.clip(self.body.magnitude(quantity.name), *quantity.limits)
        )
        shifted = faces + 3 * metres * along[:, :, ::-1] * [1, -1]
        axes.add_collection(LineCollection(shifted, colors=colours, linewidths=4, capstyle="round"))
        axes.set_facecolor("0.87")
        axes.margins(0.06)
        axes.set_ylabel("y (m)")
        axes.axis(self.scene.options.get("view", "auto" if stretched else "equal"))
        sheet.bar(Area(area.left + area.width + 10, area.top, 13, area.height), quantity)

    def draw_chart(self, sheet: Sheet, area: Area, quantity: Quantity, values: Array) -> None:
        axes, middles = sheet.axes(area), self.faces.corners.mean(axis=1)
        along = int(np.ptp(middles[:, 1]) > np.ptp(middles[:, 0]))
        against = (values < 0) & quantity.log
        axes.plot(middles[~against, along], values[~against], "o", ms=3.5)
        if against.any():
            axes.plot(middles[against, along], -values[against], "x", ms=4, label="negative")
            axes.legend(loc="upper right")
        label_axes(axes, f"{'xy'[along]} (m)", quantity)
        plain_labels(axes.yaxis, quantity.log)


options = catalyst.Options()
pipeline = Walls()


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
