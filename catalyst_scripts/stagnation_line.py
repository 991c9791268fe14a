"""Density, velocity, temperature and particle ratio along the line that ends at the nose.
A real gas adds the temperatures of its modes, and its mole fractions."""

import os
import sys
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.ticker import LogLocator
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import Array, gather, label_axes, own_piece  # noqa: E402
from augkwp_pieces import broadcast, field, walls, without_ghost_marks  # noqa: E402
from augkwp_pipeline import Pipeline  # noqa: E402
from augkwp_quantities import Quantity, cell_quantities, choose  # noqa: E402
from augkwp_ranges import round_out  # noqa: E402
from augkwp_raster import polydata  # noqa: E402
from augkwp_scene import Scene  # noqa: E402
from augkwp_sheet import Area, Sheet, plain_labels  # noqa: E402
from augkwp_species import real_quantities  # noqa: E402
from augkwp_stance import area_vectors  # noqa: E402

# The cells are finest toward the wall, and so are the points.
SHARES = 1 - np.linspace(0, 1, 1500) ** 2
FEWEST_CELLS = 8  # a sharp nose has fewer ahead of it
BLUNT = 0.5  # the sine of the least angle between a blunt nose and the x axis
DISTURBED = 0.03  # of the greatest change of temperature along the line
FRACTIONS = Quantity("mole_fractions", "Mole fractions", (1e-6, 1.3), log=True)

Chart = tuple[Area, Quantity, dict[str, Array]]  # with its curves, by their labels


def nose_of(scene: Scene, time: float) -> tuple[Array, bool]:
    """The middle of the body's foremost part, and whether that is blunt. Collective."""
    faces, nose, blunt = walls(scene, time).corners, np.zeros(3), False
    if len(faces):
        middles = faces.mean(axis=1)
        front = middles[:, 0] <= middles[:, 0].min() + 0.002 * np.ptp(middles[:, 0])
        foremost = faces[front]
        areas = abs(
            area_vectors(foremost)
            if scene.dimension == 3
            else (foremost[:, 1] - foremost[:, 0])[:, [1, 0]]
        )
        nose = np.average(middles[front], axis=0, weights=areas[:, 0] + 1e-300)
        if all(scene.mirror(k) is not None for k in range(1, scene.dimension)):
            nose[0] = faces[:, :, 0].min()
        blunt = bool((areas[:, 0] > BLUNT * np.linalg.norm(areas, axis=1)).any())
    x, *aside, is_blunt = broadcast([*nose, blunt])
    given = [at if scene.mirror(k) is None else None for k, at in enumerate(aside, 1)]
    return np.array([x, *(scene.middle(k, at) for k, at in enumerate(given, 1))]), bool(is_blunt)


def lines(scene: Scene, time: float) -> list[Array]:
    """The ends of each, the best first: to the nose, and down onto the body's middle. Without a
    body in a stream, the line crosses the domain where that is longest."""
    low, high = np.array(scene.domain).reshape(3, 2).T

    def along(axis: int, start: float, end: float) -> Array:
        ends = np.array([[scene.middle(k) for k in range(3)]] * 2)
        ends[:, axis] = start, end
        return ends

    up, longest = scene.axes[1], 0 if scene.axisymmetric else int(np.argmax(high - low))
    if "line" in scene.options:
        found = [np.array(scene.options["line"], dtype=float).reshape(2, 3)]
    elif scene.body and scene.freestream:
        nose, blunt = nose_of(scene, time)
        found = [np.array([[low[0], *nose[1:]], nose])] * blunt + [along(up, high[up], low[up])]
    else:
        found = [along(longest, low[longest], high[longest])]
    margin = 1e-6 * (high - low)
    return [np.clip(ends, low + margin, high - margin) for ends in found]


class StagnationLine(Pipeline):
    patient = False

    def __init__(self) -> None:
        super().__init__("stagnation_line")
        scene = self.scene
        self.quantities = choose(
            scene, cell_quantities(scene), "density", "velocity", "temperature", "particle_ratio"
        )
        self.units = {}
        if scene.freestream:  # as in the paper
            self.units = {
                "density": (scene.freestream["density"], "Density over the stream's"),
                "velocity": (scene.sound_speed(), "Speed over the stream's sound"),
                "temperature": (scene.freestream["temperature"], "Temperature over the stream's"),
            }

    def collect(self) -> None:
        self.modes, self.fractions = real_quantities(self.scene, self.time)
        for self.start, self.end in lines(self.scene, self.time):
            self.rows = self.cells_on_line()
            if broadcast([len(self.rows)])[0] >= FEWEST_CELLS:
                break

    def cells_on_line(self) -> Array:
        """A row for each cell: the middle of its stretch of the line, then its values."""
        plotted = [*self.quantities, *self.modes, *self.fractions]
        names = ["cell_id", "steps", *(quantity.name for quantity in plotted)]
        piece, rows = own_piece("grid", self.time), np.empty((0, 1 + len(names)))
        if piece.GetNumberOfCells():
            probe = vtkProbeFilter()
            probe.SetInputData(
                polydata((self.start + SHARES[:, None] * (self.end - self.start))[:, None])
            )
            probe.SetSourceData(without_ghost_marks(piece))
            probe.SetCellLocatorPrototype(vtkStaticCellLocator())
            probe.ComputeToleranceOff()
            probe.SetTolerance(0)
            probe.Update()
            data = probe.GetOutput().GetPointData()
            with np.errstate(invalid="ignore"):  # points outside the piece hold zeros
                columns = [field(self.scene, data, name) for name in names]
            rows = np.column_stack(
                [SHARES, *(np.linalg.norm(c, axis=1) if c.ndim > 1 else c for c in columns)]
            )
            rows = rows[vtk_to_numpy(data.GetArray("vtkValidPointMask")) > 0]
        rows = np.unique(gather(rows), axis=0)  # ghosts repeat some
        cells = [rows[rows[:, 1] == cell].mean(axis=0) for cell in np.unique(rows[:, 1])]
        return np.reshape(sorted(cells, key=lambda row: float(row[0])), (-1, rows.shape[1]))

    def shown_part(self, shares: Array, temperatures: Array) -> Array:
        """Of the line: a wide domain is mostly free stream, which is left out."""
        stream = self.scene.freestream
        if len(shares) < 2:
            return np.array([0.0, 1.0])
        ends = shares[[0, -1]]
        if not (stream and self.scene.body) or self.scene.timed or "line" in self.scene.options:
            return np.asarray(ends)
        ends[1] = min(2 * shares[-1] - shares[-2], 1)  # past the wall, for finer meshes to come
        heating = abs(temperatures - stream["temperature"])
        if heating.max() > 0.05 * stream["temperature"]:
            first, last = np.flatnonzero(heating > DISTURBED * heating.max())[[0, -1]]
            low, high = shares[[max(first - 1, 0), min(last + 1, len(shares) - 1)]]
            ends = np.clip([low - 0.5 * (high - low), high + 0.5 * (high - low)], *ends)
        return self.hold("part", ends, slack=0.25)

    def fit_fractions(self, values: Array) -> Quantity:
        """A mixture without traces needs fewer decades."""
        least = max(values.min(initial=1), FRACTIONS.limits[0])
        return replace(FRACTIONS, limits=(round_out(min(least, 0.2), 1, True)[0], 1.3))

    def charts(self, page: Area, columns: list[Array]) -> list[Chart]:
        rest = iter(columns[len(self.quantities) :])
        modes = {quantity.name.partition("_")[0]: next(rest) for quantity in self.modes}
        left, right = page.cut(0.66) if self.fractions else (page, page)
        charts = [
            (area, quantity, {"translational": values, **(modes if k == 2 else {})})
            for k, (area, quantity, values) in enumerate(
                zip(left.split(2, 2), self.quantities, columns)
            )
        ]
        species = dict(zip(self.scene.species, rest))
        return charts + [(right, FRACTIONS, species)] * bool(species)

    def draw(self) -> tuple[Sheet, list[str]]:
        sheet = Sheet(self.size)
        sheet.begin()
        shares, _, steps, *columns = self.rows.T
        along = int(np.argmax(abs(self.end - self.start)))
        places = self.start[along] + shares * (self.end - self.start)[along]
        part = self.shown_part(shares, columns[2])
        for k, (area, quantity, curves) in enumerate(self.charts(sheet.page, columns)):
            unit, title = self.units.get(quantity.name, (1, quantity.title))
            values, area = np.concatenate(list(curves.values())), area.inset(70, 26, 20, 48)
            if quantity is FRACTIONS:
                quantity = self.fit_fractions(values)
            else:
                quantity = self.fit(quantity, values, k == 0)
            limits = (quantity.limits[0] / unit, quantity.limits[1] / unit)
            axes = sheet.axes(area)
            for label, curve in curves.items():
                axes.plot(places, curve / unit, ".-", label=label)
            if len(curves) > 1:
                axes.legend(loc="upper left" if k == 2 else "lower left", fontsize=10)
            axes.set_xlim(self.start[along] + part * (self.end - self.start)[along])
            label_axes(axes, f"{'xyz'[along]} (m)", replace(quantity, title="", limits=limits))
            plain_labels(axes.yaxis, quantity.log)
            if quantity.name == FRACTIONS.name and limits[0] < 0.02:
                axes.yaxis.set_major_locator(LogLocator(numticks=10))
            if self.fractions:  # which leave the charts narrow
                axes.locator_params("x", nbins=5)
            else:
                title = self.title(replace(quantity, title=title), steps)
            sheet.write(area.left + area.width / 2, area.top - 13, title)
            if not len(values):
                sheet.say(area, "the line meets no gas; give one with the option `line`")
        others = [k for k in range(self.scene.dimension) if self.start[k] == self.end[k]]
        size = np.ptp(np.reshape(self.scene.domain, (3, 2)), axis=1)
        at = np.round(self.start / size.max(), 4) * size.max() + 0
        notes = [f"at {'xyz'[k]} = {at[k]:.3g} m" for k in others]
        if self.fractions and steps.max(initial=0) > 1:
            notes.insert(0, f"means of {steps.max():,.0f} steps")
        return sheet, notes


options = catalyst.Options()
pipeline = StagnationLine()


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
