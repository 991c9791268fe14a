"""The part of the flow that a picture shows. A box is [across or up, low or high], in metres."""

from __future__ import annotations

import numpy as np

from augkwp_charts import Array
from augkwp_pieces import Patch
from augkwp_ranges import Ranges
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


def wanted_box(stance: Stance, cut: Patch) -> tuple[Array, Array]:
    """What the case foretells, and where the flow has something happen."""
    scene, domain = stance.scene, stance.box(stance.scene.domain)
    if scene.body is None or not len(cut):
        return domain, domain
    body, middles = stance.box(scene.body), cut.corners[:, :, :2].mean(axis=1)
    length = size_of(body).max()
    if scene.mach() == 0:
        flux = cut.values["density"] * cut.magnitude("velocity")
        flowing = around(body, middles[flux > FLOWING * flux.max()])
        box = within(flowing + 0.05 * length * OUTWARD, domain)
        return domain, domain if scene.timed else box
    # The wake and the shock go on for ever, so they are cut off.
    reach = np.tile(OUTWARD, (2, 1)) * max(size_of(body)[1], length / 2)
    seen = around(body, middles[disturbance(stance, cut) > DISTURBED])
    box = within(within(seen + 0.25 * reach, body + reach), domain)
    return within(body + reach * [[0.7, 1], [1, 1]], domain), box


def follow_view(stance: Stance, cut: Patch, ranges: Ranges | None) -> Array:
    """It moves only when several frames have been far off. Without `ranges`, it fits at once."""
    if "view" in stance.scene.options:
        return np.array(stance.scene.options["view"], dtype=float).reshape(2, 2)
    foretold, wanted = wanted_box(stance, cut)
    if ranges is None:
        return wanted
    box = np.array(ranges.memory.get("view", foretold))
    covered = size_of(within(wanted, box)).prod()
    if ranges.is_tired_of(
        "view", covered < 0.7 * size_of(wanted).prod() or covered < 0.3 * size_of(box).prod()
    ):
        box = wanted
    ranges.memory["view"] = box.tolist()
    return box
