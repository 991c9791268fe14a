"""The part of the flow that a picture shows. A box is [across or up, low or high], in metres."""

from __future__ import annotations

import numpy as np

from augkwp_charts import Array
from augkwp_pieces import Patch
from augkwp_stance import Stance

OUTWARD = np.array([-1, 1])
DISTURBED = 0.2  # of the greatest change of temperature or velocity
FLOWING = 0.0005  # of the greatest mass flux


def size_of(box: Array) -> Array:
    return np.asarray(box[:, 1] - box[:, 0])


def within(box: Array, outer: Array) -> Array:
    return np.asarray(np.clip(box, outer[:, :1], outer[:, 1:]))


def around(box: Array, points: Array) -> Array:
    points = np.concatenate([box.T, points])
    return np.column_stack([points.min(axis=0), points.max(axis=0)])


def disturbance(stance: Stance, cut: Patch) -> Array:
    """How far each triangle is from the free stream, from 0 to 1."""
    scene, stream = stance.scene, stance.scene.freestream or {}
    heating = abs(cut.values["temperature"] - stream["temperature"])
    slowing = np.linalg.norm(cut.values["velocity"] - scene.speed() * stance.stream(), axis=1)
    hottest = max(np.percentile(heating, 99), 0.05 * stream["temperature"])
    return np.asarray(np.minimum(np.maximum(heating / hottest, slowing / scene.speed()), 1))


def reach_of(stance: Stance, body: Array) -> Array:
    """How far from the walls a view may go: a wake, a shock and a plume go on for ever."""
    length, height = size_of(body).max(), size_of(body)[1]
    distance = max(height, length / 2) if stance.scene.mach() > 0 else 1.2 * length
    return np.tile(OUTWARD, (2, 1)) * float(distance)


def foretold_view(stance: Stance) -> Array:
    """From the case alone, so that a movie's view never moves."""
    scene, domain = stance.scene, stance.box(stance.scene.domain)
    if "view" in scene.options:
        return np.array(scene.options["view"], dtype=float).reshape(2, 2)
    if scene.body is None or (scene.timed and scene.mach() == 0):
        return domain
    body = stance.box(scene.body)
    reach = reach_of(stance, body)
    if scene.freestream and scene.mach() > 1.5:  # only molecules that fly far get ahead of a shock
        path = scene.freestream.get("mean_free_path", np.inf)
        reach[0, 0] = max(reach[0, 0], 0.65 * reach[0, 0] - 4 * path)
    return within(body + reach, domain)


def fitted_view(stance: Stance, cut: Patch) -> Array:
    """The part of that in which something happens."""
    scene, foretold = stance.scene, foretold_view(stance)
    if "view" in scene.options or scene.body is None or scene.timed or not len(cut):
        return foretold
    if scene.mach() > 0:
        active = disturbance(stance, cut) > DISTURBED
    else:
        flux = cut.values["density"] * cut.magnitude("velocity")
        active = flux > FLOWING * flux.max()
    body = stance.box(scene.body)
    seen = around(body, cut.corners[active, :, :2].mean(axis=1))
    return within(seen + 0.25 * reach_of(stance, body), foretold)
