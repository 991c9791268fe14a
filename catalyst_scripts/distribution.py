"""The velocity distribution at each probe, against the local Maxwellian, and a map of them."""

import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import Array  # noqa: E402
from augkwp_cut_pipeline import CutPipeline  # noqa: E402
from augkwp_probes import Probe, live_probes, saved_probes  # noqa: E402
from augkwp_quantities import Quantity  # noqa: E402
from augkwp_sheet import Area, plain_labels  # noqa: E402

SHARE = 0.36  # of the page's width, for the map
WAVE, PARTICLES = "#f4b860", "#2f8fce"


class Distribution(CutPipeline):
    also, patient = ("eta",), False  # a probe that has moved needs other ranges at once

    def execute(self, info: Any) -> None:
        folder = getattr(info, "saved", None)
        self.probes = saved_probes(self.scene, Path(folder)) if folder else live_probes(info.time)
        super().execute(info)

    def room(self, page: Area) -> Area:
        return page.cut(SHARE)[0]

    def chart(self, area: Area, number: int, probe: Probe, axis: int) -> Any:
        parts = np.nan_to_num(
            [probe.velocity, *(p[:, axis] for p in (probe.wave, probe.particles, probe.maxwellian))]
        )
        whole = parts[1] + parts[2]
        filled = np.flatnonzero(np.maximum(whole, parts[3]) > 0.003 * parts[3].max())
        axes = self.maps.sheet.axes(area)
        if not len(filled):
            self.maps.sheet.say(area, "no gas has been here")
            return axes
        # A wide distribution of few particles is less noisy in wider bins.
        joined = 4 if len(filled) > 120 else 2 if len(filled) > 60 else 1
        velocity, wave, particles, maxwellian = parts.reshape(4, -1, joined).mean(axis=2)
        axes.stackplot(
            velocity, wave, particles, colors=[WAVE, PARTICLES], labels=["wave", "particles"], lw=0
        )
        axes.plot(velocity, maxwellian, "k--", lw=1.2, label="Maxwellian")

        def limits(name: str, values: Array) -> tuple[float, float]:
            return self.fit(Quantity(f"{name} {number} {axis}", "", (0, 1e-30)), values).limits

        ends = probe.velocity[[max(filled[0] - 1, 0), min(filled[-1] + 1, len(whole) - 1)]]
        axes.set_xlim(limits("velocity", ends))
        axes.set_ylim(0, 1.08 * limits("f", np.append(wave + particles, [0, maxwellian.max()]))[1])
        axes.set_yticks([])
        axes.locator_params(axis="x", nbins=5)
        plain_labels(axes.xaxis, False)
        return axes

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        sheet, area = self.maps.sheet, self.maps.sheet.page.cut(SHARE)[1].inset(0, 0, 0, 20)
        self.maps.draw_level(self.values("eta"), 0.5, [0], colors=[(0.3, 0.9, 0.5)], linewidths=0.8)
        if not self.probes:
            sheet.say(area, "this run has recorded no distribution; give it probes")
        for k, (row, probe) in enumerate(zip(area.split(len(self.probes) or 1, 1), self.probes)):
            self.mark(k, probe)
            place = ", ".join(f"{at:.3g}" for at in probe.position[: self.scene.dimension])
            share = np.nan_to_num(
                probe.particles[:, 0].sum() * (probe.velocity[1] - probe.velocity[0])
            )
            title = f"{k + 1}   at ({place}) m: {100 * share:.0f}% particles"
            title += f", mean of {probe.samples:,} samples" if probe.samples > 1 else ""
            sheet.write(row.left + 20, row.top + 13, title, ha="left", size=11)
            for axis, cell in zip(self.stance.axes, row.split(1, 2)):
                axes = self.chart(cell.inset(20, 26, 14, 20), k, probe, axis)
                if k == len(self.probes) - 1:
                    axes.set_xlabel(f"molecules' velocity along {'xyz'[axis]} (m/s)", size=11)
                if k == 0 and axis == self.stance.axes[1] and axes.lines:
                    axes.legend(loc="upper right", fontsize=9, frameon=False)
        return ["green: eta = 0.5"]

    def mark(self, k: int, probe: Probe) -> None:
        """Labels fan out, since probes may be close."""
        x, y, z = probe.position
        point = self.stance.place(
            np.array([x, np.hypot(y, z), 0] if self.scene.axisymmetric else [x, y, z])
        )[:2]
        angle = np.radians(150 - 120 * k / max(len(self.probes) - 1, 1))
        axes = self.maps.axes[0]
        axes.plot(*point, "o", ms=5, mfc="white", mec="black")
        axes.annotate(
            str(k + 1),
            np.clip(point, *self.maps.raster.box.T),
            (30 * np.cos(angle), 30 * np.sin(angle)),
            textcoords="offset points",
            ha="center",
            bbox={"boxstyle": "circle", "facecolor": "white"},
            arrowprops={"arrowstyle": "-", "color": "white"},
        )


options = catalyst.Options()
pipeline = Distribution("distribution", "temperature")


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
