"""A pipeline that sets a 3D case's body, in its flow, beside the maps."""

from __future__ import annotations

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import augkwp_pieces as pieces
from augkwp_charts import Array
from augkwp_cut_pipeline import CutPipeline
from augkwp_framing import disturbance
from augkwp_pieces import Patch
from augkwp_quantities import wall_quantities
from augkwp_ranges import shares
from augkwp_sheet import Area, Sheet, palette

FLYING, COLLIDING = (0.2, 0.8, 1.0), (1.0, 1.0, 1.0)
SHOCK, FRONT = (0.85, 0.88, 0.95), (0.3, 0.9, 0.5)
AZIMUTH = -35  # degrees
SHARE = 0.63  # of the page's width


class PortraitPipeline(CutPipeline):
    most_particles = 5000  # in the 3D view
    veiled = True  # with the shock and the front

    def entropy_rise(self, get: pieces.Getter) -> Array:
        """Over the gas constant, less a part of that behind a normal shock. It marks the shock, and
        unlike pressure or density does not fall again behind it."""
        gamma, squared, stream = (
            self.scene.gamma,
            self.scene.mach() ** 2,
            self.scene.freestream or {},
        )
        compression = (gamma + 1) * squared / ((gamma - 1) * squared + 2)
        heating = (2 * gamma * squared - gamma + 1) / (gamma + 1) / compression
        normal = np.log(heating) / (gamma - 1) - np.log(compression)
        rise = np.log(get("temperature") / stream["temperature"]) / (gamma - 1)
        return np.asarray(rise - np.log(get("density") / stream["density"]) - 0.25 * normal)

    def has_shock(self) -> bool:
        if not (self.scene.body and self.scene.freestream and self.scene.mach() > 1.5):
            return False
        length = np.ptp(self.stance.box(self.scene.body), axis=1).max()
        return bool(self.scene.freestream.get("mean_free_path", 0) < 0.3 * length)

    def collect(self) -> None:
        super().collect()
        self.veils: dict[str, tuple[Patch, tuple[float, float, float]]] = {}
        if self.scene.dimension == 3:
            self.particles = self.stance.show(pieces.particles(self.scene, self.time))
        if self.scene.dimension == 2 or not self.veiled:
            return
        if self.has_shock():
            shock = pieces.level_surface(self.scene, self.time, self.entropy_rise)
            self.veils["grey: the shock"] = self.stance.show(shock), SHOCK
        front = pieces.level_surface(self.scene, self.time, lambda get: get("eta") - 0.5)
        self.veils["green: eta = 0.5"] = self.stance.show(front), FRONT

    def room(self, page: Area) -> Area:
        return page.cut(SHARE)[1] if self.scene.dimension == 3 else page

    def extent(self) -> tuple[Array, float]:
        """The middle and the radius of the ball that is shown."""
        if not (self.scene.has_body_in_stream and len(self.body)):
            corners = self.stance.place(np.reshape(self.scene.domain, (3, 2)).T)
            return corners.mean(axis=0), float(np.linalg.norm(corners[1] - corners[0]) / 2)
        points = self.body.corners.reshape(-1, 3)
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        reach, thickness = (
            np.linalg.norm(points - middle, axis=1).max(),
            np.ptp(points, axis=0).min(),
        )
        return middle, float(1.5 * reach + 0.55 * thickness)

    def stage(self, zoom: float) -> Any:
        """The veils and the particles are behind the cut, so that the body is never hidden."""
        from augkwp_space import Space  # only now, so that flat pictures need no OpenGL

        space, (middle, radius) = Space(), self.extent()

        def away(points: Array) -> Array:
            return np.asarray(np.linalg.norm(points - middle, axis=-1) / radius)

        def behind(patch: Patch) -> Patch:
            middles = patch.corners.mean(axis=1)
            return patch.where((away(middles) < 1) & (middles[:, 2] < 0))

        loads = self.body.values["heat_flux"]
        self.load = replace(
            self.fit(wall_quantities(self.scene)["heat_flux"], loads), colours="viridis"
        )
        space.add_body(self.body.corners, self.load, loads)
        for veil, colour in self.veils.values():
            space.add_veil(veil.corners, colour, 0.22, middle, radius)
        if len(self.cut):
            quantity, nodes = self.maps.quantities[0], self.nodes
            colours = palette(quantity)(
                nodes.means(shares(quantity, self.values(quantity.name)))[nodes.of_corner],
                bytes=True,
            )
            if self.scene.has_body_in_stream and self.scene.mach() > 0:
                strength = nodes.means(disturbance(self.stance, self.cut))[nodes.of_corner]
                fading = np.clip(4 * (1 - away(self.cut.corners)), 0, 1)
                colours[:, :, 3] = 245 * np.clip(4 * strength - 0.1, 0, 1) * fading
            space.add_cut(self.cut.corners, colours)
        near = (
            behind(self.particles)
            if self.veiled
            else self.particles.where(away(self.particles.corners[:, 0]) < 1)
        )
        near = near.where(slice(None, None, len(near) // self.most_particles + 1))
        for kind, colour in ((1, FLYING), (0, COLLIDING)):
            space.add_dots(
                near.corners[near.values["collisionless"] == kind], colour, max(1, round(zoom))
            )
        return space

    def elevation(self) -> float:
        from augkwp_space import telling_side

        return telling_side(self.body.corners, self.body.values["heat_flux"], AZIMUTH)

    def portray(self, sheet: Sheet, page: Any, area: Area, space: Any, turn: float = 0) -> None:
        from augkwp_space import VIEW_ANGLE, direction

        view = area.inset(8, 26, 8, 46)
        rows, columns = sheet.pixels(view)
        middle, radius = self.extent()
        slope = np.tan(np.radians(VIEW_ANGLE / 2)) * min(view.width / view.height, 1)
        near = 0.8 if self.scene.has_body_in_stream else 1.05
        space.look(direction(AZIMUTH + turn, self.elevation()), middle, near * radius / slope)
        space.render(page[rows, columns])
        title = (
            self.title(self.load, self.body.values["steps"])
            if len(self.body)
            else "There is no wall"
        )
        sheet.write(
            view.left + view.width / 2,
            view.top - 13,
            title.replace("Heat flux", "Heat flux on the body"),
        )
        sheet.bar(
            Area(view.left + view.width / 6, view.top + view.height + 8, view.width / 1.5, 13),
            self.load,
        )
        legend = [f"cut: {self.quantities[0].title}"]
        legend += [name for name, (veil, _) in self.veils.items() if len(veil)]
        legend += ["dots: particles"] * (len(self.particles) > 0)
        sheet.write(
            view.left + 10,
            view.top + view.height - 14,
            ";  ".join(legend),
            ha="left",
            size=10,
            color="0.85",
        )

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        if self.scene.dimension == 3:
            sheet = self.maps.sheet
            self.portray(sheet, page, sheet.page.cut(SHARE)[0], self.stage(sheet.zoom))
        return []

    def film_orbit(self) -> None:
        """Once about the final state, into orbit.mp4."""
        count, sheet = int(self.scene.options.get("orbit", 72)), Sheet(self.scene.size)
        if count == 0:
            return
        space, movie = self.stage(sheet.zoom), Path(self.scene.output, "orbit.mp4")
        reading = f"-r 18 -f rawvideo -pix_fmt rgba -s {sheet.size[0]}x{sheet.size[1]} -i -"
        writing = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white -pix_fmt yuv420p"
        words = [
            "ffmpeg",
            "-y",
            "-loglevel",
            "error",
            *reading.split(),
            *writing.split(),
            str(movie),
        ]
        try:
            with subprocess.Popen(words, stdin=subprocess.PIPE) as encoder:
                for k in range(count):
                    self.portray(sheet, sheet.begin(), sheet.page, space, 360 * k / count)
                    if encoder.stdin:
                        encoder.stdin.write(self.finish(sheet, []).tobytes())
        except OSError as error:
            print(f"augkwp: warning: no orbit was filmed: {error}", file=sys.stderr, flush=True)
