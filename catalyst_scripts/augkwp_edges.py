"""The edges of a cut's cells, and how they are drawn."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from augkwp_pieces import Patch
from augkwp_raster import Nodes, Raster

WIDTH = 0.8  # of a line, in pixels
MOST_COVER = 0.16  # of a cell, by the lines along it: closer ones are drawn fainter
SHADES, BATCH = 12, 10000  # lines are drawn in so many strengths, and so many at a time
LIGHT, DARK = (235, 240, 255), (0, 0, 0)


def cell_edges(cut: Patch, axes: tuple[int, int]) -> Patch:
    """Each once, with the `area` of the larger cell beside it. The cut lies along `axes`. A
    side that two triangles of one cell share is no edge."""
    flat = np.pad(cut.corners[:, :, axes], [(0, 0), (0, 0), (0, 1)])
    nodes = Nodes(Patch(flat, cut.values), 1e-9)
    ends = np.sort([nodes.of_corner, np.roll(nodes.of_corner, 1, axis=1)], axis=0).reshape(2, -1)
    _, first, edge = np.unique(ends[0] << 32 | ends[1], return_index=True, return_inverse=True)
    owners = np.unique(cut.values["cell_id"], return_inverse=True)[1]
    sides, counts = np.unique(edge << 32 | np.repeat(owners, 3), return_counts=True)
    edge, owner = np.divmod(sides[counts % 2 == 1], 1 << 32)
    areas = np.zeros(len(first))
    np.maximum.at(areas, edge, np.bincount(owners, nodes.areas())[owner])
    segments = np.stack([cut.corners, np.roll(cut.corners, 1, axis=1)], axis=2).reshape(-1, 2, 3)
    return Patch(segments[first], {"area": areas}).where(areas > 0)


def coverage(raster: Raster, edges: Patch, width: float) -> Any:
    """How much of each pixel the lines hide, from 0 to 1."""
    height, across = raster.shape
    ends = (raster.pixels(edges.corners) + 0.5) * [1, -1] + [0, height]
    seen = ((ends.max(axis=1) > 0) & (ends.min(axis=1) < [across, height])).all(axis=1)
    ends, areas = ends[seen], edges.values["area"][seen]
    pixel_area = np.prod(np.ptp(raster.box, axis=1)) / (height * across)
    gaps = areas / pixel_area / np.maximum(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), 1e-9)
    shades = np.ceil(SHADES * np.sqrt(np.clip(MOST_COVER * gaps / width, MOST_COVER, 1)))
    renderer = RendererAgg(across, height, 72)
    pen = renderer.new_gc()
    pen.set_snap(False)
    pen.set_linewidth(width)
    for shade in np.unique(shades):
        pen.set_alpha((shade / SHADES) ** 2)
        own = ends[shades == shade]
        for batch in np.split(own, range(BATCH, len(own), BATCH)):
            path = Path(batch.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(batch)))
            path.should_simplify = False
            renderer.draw_path(pen, path, IdentityTransform())
    return np.asarray(renderer.buffer_rgba())[:, :, 3] / 255


def draw_edges(pixels: Any, raster: Raster, edges: Patch, zoom: float) -> None:
    """Light on dark colours, and dark on light ones."""
    colours = pixels[1:-1, 1:-1, :3]  # within the frame
    cover = coverage(raster, edges, WIDTH * np.sqrt(zoom))[1:-1, 1:-1, None]
    # The lighter side decides, or a line between two colours would come out dashed.
    lightness = np.pad(colours @ [0.3, 0.59, 0.11], 1, mode="edge")
    sides = [lightness[2:, 1:-1], lightness[:-2, 1:-1], lightness[1:-1, 2:], lightness[1:-1, :-2]]
    is_dark = (np.max(sides, axis=0) < 130)[:, :, None]
    ink, strength = np.where(is_dark, LIGHT, DARK), np.where(is_dark, 0.7, 0.95)
    colours[:] = np.rint(colours + strength * cover * (ink - colours))
