"""Mach 20 over a plate with a gap."""

import numpy as np

from viz.plots import Curve, plot_curves
from viz.results import Array, Results
from viz.studies.study import Study, filmed, parameters, steps

PUBLISHED = {"ugkwp": 315.0, "kn_gll": 290, "kn_l": 194}  # thousands of particles


def profiles(results: Results) -> dict[str, tuple[Array, Array]]:
    """Each against y in mm."""
    mean, wall = results.mean(), results.wall("downstream_wall")
    x, y, _ = mean.centers.T
    middle = np.array(
        [c[:, 0].min() < 0.041001 and c[:, 0].max() > 0.040999 for c in mean.corners]
    ) & (y < 0)
    heights, rows = np.unique(np.round(y[middle], 7), return_inverse=True)
    temperature = np.bincount(rows, mean["temperature"][middle]) / np.bincount(rows)
    order = np.argsort(wall["y"])
    return {
        "Temperature down the middle (K)": (1e3 * heights, temperature),
        "Heat flux on the downstream wall (W/m2)": (
            1e3 * wall["y"][order],
            wall["heat_flux"][order],
        ),
    }


def reproduce(study: Study) -> None:
    mesh, total = ({}, 24000) if study.full else (parameters(fineness=0.6), 10000)
    settings = {**mesh, **steps(total, total // 2)}
    runs = {
        "adaptive": study.run(
            "cavity",
            "case.yaml",
            {**settings, **filmed(total, view=[0.034, 0.048, -0.007, 0.009], range=[0, 7000])},
        )
    }
    runs["ugkwp"] = study.run("ugkwp", "case.yaml", {**settings, "method.criterion": "ugkwp"})
    ours, theirs = (profiles(results) for results in runs.values())
    panels = {
        name: [Curve("adaptive", *ours[name]), Curve("ugkwp", *theirs[name], reference=True)]
        for name in ours
    }
    plot_curves(study.folder / "gap.png", "In the gap", "y (mm)", panels)
    rows = []
    for name, (_, values) in ours.items():
        other = theirs[name][1]
        rows.append(
            [
                name,
                f"{values.max():.4g}",
                f"{other.max():.4g}",
                f"{100 * abs(values - other).max() / other.max():.1f}%",
            ]
        )
    study.table(["", "Peak, `adaptive`", "Peak, `ugkwp`", "Largest difference, of the peak"], rows)
    if study.full:
        study.efficiency("case.yaml", mesh, runs["adaptive"], PUBLISHED, settling=2000)
