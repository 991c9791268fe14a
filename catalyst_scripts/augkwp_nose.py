"""The close view of a body's nose, or of a mesh's finest cells."""

from __future__ import annotations

import numpy as np

from augkwp_charts import Array
from augkwp_framing import OUTWARD, size_of
from augkwp_maps import outline
from augkwp_pieces import Patch
from augkwp_stance import Stance

LEAST, MOST = 0.12, 0.9  # of the body's size: the width of the view


def nose(faces: Array, stream: Array) -> tuple[Array, float]:
    """Where an outline first meets the stream, and its radius there. That is taken from the width
    of what faces the stream at 45 degrees or more, without a break."""
    across = np.array([-stream[1], stream[0]])
    along, aside = faces @ stream, faces @ across
    front = along <= along.min() + 0.002 * np.ptp(along)
    # Of several bodies abreast, the nearest point lies on one.
    middle = (aside[front].min() + aside[front].max()) / 2
    low, high = np.sort(aside, axis=1).T
    facing = np.ptp(along, axis=1) <= high - low
    leading = front.any(axis=1) & (low <= middle) & (middle <= high)
    if not leading.any():
        middle = aside[front][np.argmin(abs(aside[front] - middle))]
    point = along.min() * stream + middle * across
    reached, touch = np.array([[along.min(), along.min()], [middle, middle]]), 1e-6 * np.ptp(faces)
    spans = np.stack([np.sort(along, axis=1), np.sort(aside, axis=1)], axis=1)[facing]
    reached[0, 1] += 0.002 * np.ptp(along)
    while (
        near := (
            (spans[:, :, 0] <= reached[:, 1] + touch) & (spans[:, :, 1] >= reached[:, 0] - touch)
        ).all(axis=1)
    ).any():
        reached[:, 0] = np.minimum(reached[:, 0], spans[near, :, 0].min(axis=0))
        reached[:, 1] = np.maximum(reached[:, 1], spans[near, :, 1].max(axis=0))
        spans = spans[~near]
    return point, float(np.ptp(reached[1]) / np.sqrt(2))


def stand_off(stance: Stance, radius: float) -> float:
    """Of a bow shock, by Billig's fits, and with its own thickness."""
    scene = stance.scene
    squared = max(scene.mach(), 1.5) ** 2
    planar = scene.dimension == 2 and not scene.axisymmetric
    share = 0.386 * np.exp(4.67 / squared) if planar else 0.143 * np.exp(3.24 / squared)
    compression = 6 * (scene.gamma - 1) / (scene.gamma + 1)  # the fits are for air
    path = (scene.freestream or {}).get("mean_free_path", 0)
    return float(share * compression * radius + 4 * path)


def close_view(stance: Stance, body: Patch, cut: Patch, whole: Array) -> tuple[Array, str]:
    """A box, and what it shows."""
    faces, stream = outline(body), stance.stream()[:2]
    if stance.scene.mach() > 0 and len(faces) and stream.any():
        stream = stream / np.linalg.norm(stream)
        point, radius = nose(faces, stream)
        size = np.ptp(faces.reshape(-1, 2), axis=0).max()
        width = np.clip(3.6 * stand_off(stance, radius), LEAST * size, MOST * size)
        return (point - 0.15 * width * stream)[:, None] + width / 2 * OUTWARD, "The nose"
    middle = whole.mean(axis=1)
    if len(cut):
        sizes = np.ptp(cut.corners[:, :, :2], axis=1).prod(axis=1)
        if stance.scene.dimension == 3:  # a cut leaves crumbs of any cell
            sizes = np.maximum(sizes, np.percentile(sizes, 10))
        finest = cut.corners[sizes <= 1.01 * sizes.min(), :, :2].mean(axis=1)
        middle = finest[np.argmin(np.linalg.norm(finest - finest.mean(axis=0), axis=1))]
    return middle[:, None] + size_of(whole)[:, None] / 10 * OUTWARD, "The finest cells"
