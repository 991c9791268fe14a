"""The 70 degree cone, at the paper's condition and at the experiment's first."""

import numpy as np

from viz.plots import Curve, plot_curves
from viz.results import Results
from viz.studies.study import Study, beside, filmed, parameters, steps

PUBLISHED = {"ugkwp": 22.78, "kn_l": 7.88}  # millions of particles, at 20 degrees
COEFFICIENTS = ("drag_coefficient", "lift_coefficient", "moment_coefficient")
BASE = 10.42e-3  # the x of the cone's back

# DSMC of the first condition with the sting: Moss, Dogra and Wilmoth, NASA TM-107762 (1993), as
# transcribed in github.com/jovbos2208/GPU_DSMC. Radius in mm, heat flux in kW/m2.
MOSS_DRAG = 1.68
MOSS_RADIUS = np.array([0.2597, 2.382, 5.165, 8.16, 11.2, 14.29, 17.43, 20.62, 22.55, 23.85])
MOSS_HEAT = np.array([10.09, 9.928, 8.655, 7.513, 7.016, 6.651, 6.441, 6.359, 6.437, 6.823])

# Allegre, Bisch and Lengrand, J. Spacecraft Rockets 34(6), 1997, as PICLas's tutorial gives it.
# The radii are of 0, 6.5, 13 and 19.5 mm along the surface.
MEASURED_RADIUS, MEASURED_HEAT = [0, 6.28, 12.39, 18.5], [10.23, 8.39, 6.33, 5.12]


def coefficient(results: Results, name: str, walls: tuple[str, ...] = ("cone",)) -> float:
    return float(sum(results.summary["walls"][wall][name] for wall in walls))


def first_condition(study: Study) -> None:
    settings = (
        steps(9000, 6000) if study.full else {**parameters(fineness=0.7), **steps(3500, 1500)}
    )
    results = study.run("condition1", "condition1.yaml", settings)
    wall = results.wall("cone")
    front = np.flatnonzero(wall["x"] < 9.17e-3)
    front = front[np.argsort(wall["y"][front])]
    radius, heat = 1e3 * wall["y"][front], wall["heat_flux"][front] / 1e3
    ours = np.interp(MOSS_RADIUS, radius, heat)
    worst = np.argmax(abs(ours / MOSS_HEAT - 1))
    study.table(
        ["The first condition", "augkwp", "Moss's DSMC", "Difference"],
        [
            [
                "Drag coefficient, with the sting",
                *beside(coefficient(results, "drag_coefficient", ("cone", "sting")), MOSS_DRAG),
            ],
            ["Heat flux at the nose, kW/m2", *beside(ours[0], MOSS_HEAT[0], 3)],
            [
                f"The worst of his ten forebody points, at r = {MOSS_RADIUS[worst]:.3g} mm",
                *beside(ours[worst], MOSS_HEAT[worst], 3),
            ],
        ],
    )
    curves = [
        Curve("augkwp", radius, heat),
        Curve("DSMC, Moss et al.", MOSS_RADIUS, MOSS_HEAT),
        Curve("measured, Allegre et al.", MEASURED_RADIUS, MEASURED_HEAT, reference=True),
    ]
    plot_curves(
        study.folder / "heat_flux.png",
        "The first condition",
        "radius (mm)",
        {"Heat flux (kW/m2)": curves},
    )


def reproduce(study: Study) -> None:
    first_condition(study)
    mesh, total = (
        ({}, 3600) if study.full else (parameters(fineness=0.5, sectors=3, first_layer=0.12), 1600)
    )
    angles, runs = (0, 10, 20, 30), {}
    for angle in angles:
        film = filmed(total) if angle == 20 else {}
        runs[angle] = study.run(
            f"angle{angle}",
            "case.yaml",
            {**mesh, "freestream.angle_of_attack": angle, **steps(total, total // 7), **film},
        )
    rings = study.run(
        "axisymmetric",
        "axisymmetric.yaml",
        {} if study.full else {**parameters(fineness=0.6), **steps(3500, 500)},
    )
    rows = [["axisymmetric", f"{coefficient(rings, 'drag_coefficient'):.4f}", "", "", ""]]
    for angle, results in runs.items():
        mean = results.mean()
        wake = (
            mean["particle_count"][mean.centers[:, 0] > BASE].sum() / mean["particle_count"].sum()
        )
        rows.append(
            [
                f"3D, {angle} degrees",
                *(f"{coefficient(results, name):.4f}" for name in COEFFICIENTS),
                f"{wake:.0%}",
            ]
        )
    study.table(
        [
            "The cone, without its sting",
            "Drag",
            "Lift",
            "Moment about the nose",
            "Particles behind the base",
        ],
        rows,
    )
    panels = {
        name.replace("_", " "): [
            Curve("augkwp", angles, [coefficient(runs[a], name) for a in angles])
        ]
        for name in COEFFICIENTS
    }
    plot_curves(
        study.folder / "coefficients.png",
        "The paper's condition",
        "angle of attack (degrees)",
        panels,
    )
    if study.full:
        study.efficiency("case.yaml", mesh, runs[20], PUBLISHED, settling=500)
