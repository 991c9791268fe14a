"""Mach number, numerical schlieren and streamlines."""

import os
import sys
from typing import Any

import numpy as np
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import Array  # noqa: E402
from augkwp_cut_pipeline import CutPipeline  # noqa: E402
from augkwp_quantities import Quantity  # noqa: E402

SCHLIEREN = Quantity("schlieren", "|grad ln density| (1/m)", (0, 1), "gray_r")
AT_REST = 1e-3  # of the greatest speed: slower gas has no direction to show
COARSEST = 300  # rows or columns of the field that streamlines follow


class Flow(CutPipeline):
    also, own = ("mach",), {"schlieren": SCHLIEREN}

    def values(self, name: str) -> Array:
        if name != "schlieren":
            return super().values(name)
        steepness = self.nodes.steepness(np.log(self.cut.values["density"]))
        return np.minimum(
            steepness, 2 * self.saturation(steepness, self.in_view(self.cut, self.box))
        )

    def saturation(self, steepness: Array, seen: Any) -> float:
        """What nearly all of the view is below, or a wall's thin layer would hide all else."""
        order = np.argsort(steepness[seen])
        area = np.cumsum(self.nodes.areas()[seen][order])
        return (
            float(steepness[seen][order][np.searchsorted(area, 0.985 * area[-1])])
            if len(area)
            else 0
        )

    def sample(self, quantity: Quantity, values: Array, seen: Any) -> Array:
        if quantity.name != "schlieren":
            return super().sample(quantity, values, seen)
        return np.array([0, self.saturation(values, seen)])

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        maps, raster = self.maps, self.maps.raster
        maps.draw_level(self.values("mach"), 1, [0], colors="white", linewidths=1)
        stride = max(raster.shape) // COARSEST + 1
        x, y = (centres[::stride] for centres in raster.centres())
        u, v = (
            raster.image(part)[::stride, ::stride][::-1]
            for part in self.cut.values["velocity"].T[:2]
        )
        speed = np.nan_to_num(np.hypot(u, v))
        if min(len(x), len(y)) > 2 and speed.max() > 1e-9 * self.scene.sound_speed():
            u[speed < AT_REST * speed.max()] = np.nan
            density = np.maximum(np.array(maps.areas[2][2:]) / 480, 0.3)
            maps.axes[2].streamplot(
                x, y[::-1], u, v, density=density, color="white", linewidth=0.7, arrowsize=0.7
            )
        return ["white: the sonic line, and streamlines"]


options = catalyst.Options()
pipeline = Flow("flow", "mach", "schlieren", "velocity")


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
