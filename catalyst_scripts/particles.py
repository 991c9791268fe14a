"""The particles over the flow, beside the count in each cell."""

import os
import sys
from typing import Any

import numpy as np
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

import augkwp_pieces as pieces  # noqa: E402
from augkwp_framing import size_of  # noqa: E402
from augkwp_portrait import COLLIDING, FLYING, PortraitPipeline  # noqa: E402

MOST_COVER = 0.12  # of a panel's pixels


class Particles(PortraitPipeline):
    smooth, veiled, most_particles = False, False, 12000

    def collect(self) -> None:
        super().collect()
        if self.scene.dimension == 2:
            self.particles = self.stance.show(pieces.particles(self.scene, self.time))

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        super().adorn(page, panels)
        raster, points = self.maps.raster, self.particles.corners[:, 0]
        places = np.rint(raster.pixels(points)).astype(int)[:, ::-1]
        near = (
            abs(points[:, 2]) <= 0.025 * size_of(raster.box).min()
            if self.scene.dimension == 3
            else True
        )
        shown = np.flatnonzero(near & ((places >= 0) & (places < raster.shape)).all(axis=1))
        if not len(shown):
            self.maps.sheet.say(
                self.maps.areas[0].inset(0, 26, 0, 0), "there are no particles here"
            )
            return []
        room = MOST_COVER * len(raster.gas) + 1
        size = max(1, round(self.maps.sheet.zoom * (2 if 12 * len(shown) < room else 1)))
        shown = shown[:: int(size**2 * len(shown) / room) + 1]
        for kind, colour in ((0, COLLIDING), (1, FLYING)):
            own = places[shown[self.particles.values["collisionless"][shown] == kind]]
            for offset in np.ndindex(size, size):
                rows, columns = np.minimum(own + offset, np.subtract(raster.shape, 1)).T
                panels[0][rows, columns, :3] = np.multiply(255, colour)
        return ["blue particles fly on, white ones collide"]


options = catalyst.Options()
pipeline = Particles("particles", "temperature", "particle_count")


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
