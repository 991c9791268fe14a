"""A sonic jet from a wedge at Mach 12."""

import math

import numpy as np

from viz.plots import Curve, plot_curves
from viz.results import Array, Results
from viz.studies.study import Study, beside, filmed, parameters, steps

PUBLISHED = {"ugkwp": 724.0, "kn_gll": 490, "kn_l": 97}  # thousands of particles
DSMC = {"h/r_b": 0.5, "L_UR-1/h": 3.32, "L_UR-2/h": 0.55, "L_DR/h": 1.81}

ANGLE, BASE, SPECIFIC_HEAT = math.radians(7), 0.1, 3.5 * 296.91
ALONG, NORMAL = np.array([math.cos(ANGLE), math.sin(ANGLE)]), np.array(
    [-math.sin(ANGLE), math.cos(ANGLE)]
)
SLOT = 0.2 / math.cos(ANGLE)  # from the tip, along the face
TOTAL_TEMPERATURES = 250 * (1 + 0.2), 50 * (1 + 0.2 * 12**2)  # of the jet and of the stream


def crossings(x: Array, y: Array, rising: bool) -> Array:
    at = np.flatnonzero((y[:-1] * y[1:] < 0) & ((y[1:] > 0) == rising))
    found: Array = x[at] + (x[at + 1] - x[at]) * y[at] / (y[at] - y[at + 1])
    return found


def jet_axis(results: Results) -> tuple[Array, Array]:
    """Height over the slot, and the total temperature there."""
    mean = results.mean()
    along, height = mean.centers[:, :2] @ ALONG - SLOT, mean.centers[:, :2] @ NORMAL
    cells = np.flatnonzero(np.isclose(along, along[np.argmin(abs(along))], atol=1e-6))
    cells = cells[np.argsort(height[cells])]
    return (
        height[cells],
        (mean["temperature"] + (mean["velocity"] ** 2).sum(axis=1) / (2 * SPECIFIC_HEAT))[cells],
    )


def wall_shear(results: Results) -> tuple[Array, Array]:
    """Distance behind the slot, and the shear toward the base."""
    wall = results.wall("wedge")
    order = np.argsort(wall["x"])
    return (ALONG @ [wall["x"], wall["y"]] - SLOT)[order], (
        ALONG @ [wall["shear_x"], wall["shear_y"]]
    )[order]


def measure(results: Results) -> dict[str, float]:
    """The jet ends where the total temperature is half way to the stream's, and each zone where the
    wall's shear changes sign."""
    heights, total = jet_axis(results)
    height = crossings(heights, total - np.mean(TOTAL_TEMPERATURES), True)[0]
    place, shear = wall_shear(results)
    ahead, behind = place < 0, place > 0
    separation = min(crossings(place[ahead], shear[ahead], False), default=math.nan)
    inner = max(crossings(place[ahead], shear[ahead], True), default=math.nan)
    reattachment = max(crossings(place[behind], shear[behind], True), default=math.nan)
    return dict(
        zip(DSMC, (height / BASE, -separation / height, -inner / height, reattachment / height))
    )


def reproduce(study: Study) -> None:
    mesh, total = (
        (parameters(fineness=1.5), 48000) if study.full else (parameters(fineness=0.6), 12000)
    )
    results = study.run(
        "jet",
        "case.yaml",
        {**mesh, **steps(total, total // 6), **filmed(total, view=[0.05, 0.3, 0, 0.12])},
    )
    study.table(
        ["", "augkwp", "DSMC", "Difference"],
        [[name, *beside(value, DSMC[name], 3)] for name, value in measure(results).items()],
    )
    place, shear = wall_shear(results)
    panels = {
        "Wall shear (Pa), by distance behind the slot": [
            Curve("augkwp", place, np.clip(shear, -5, 10))
        ],
        "Total temperature (K), by height over it": [Curve("augkwp", *jet_axis(results))],
    }
    plot_curves(study.folder / "lengths.png", "What the lengths are read from", "m", panels)
    if study.full:
        study.efficiency("case.yaml", mesh, results, PUBLISHED, settling=2000)
