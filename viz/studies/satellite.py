"""A CubeSat in orbit: its six loads, and the pressure on its faces."""

import numpy as np
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from viz.results import Results
from viz.studies.study import Study


def draw(results: Results) -> Figure:
    """From the side that the stream meets, with y up."""
    walls, table = results.snapshot(name="walls"), results.wall("satellite")
    centers = np.column_stack([table[axis] for axis in "xyz"])
    rows = np.linalg.norm(walls.centers[:, None] - centers, axis=2).argmin(axis=1)
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.add_subplot(projection="3d")
    corners = np.array(walls.corners)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    seen = normals @ np.array([-1, 1, -1]) > 0  # or the panel's far side would show through
    faces = Poly3DCollection(corners[seen], array=table["cp"][rows][seen], antialiased=False)
    axes.add_collection3d(faces)
    figure.colorbar(faces, label="Pressure coefficient", shrink=0.8)
    axes.set(xlim=(0, 0.34), ylim=(-0.05, 0.05), zlim=(-0.05, 0.25), yticks=[-0.05, 0.05])
    axes.set(
        xlabel="x (m)",
        ylabel="y (m)",
        zlabel="z (m)",
        xticks=[0, 0.1, 0.2, 0.3],
        zticks=[0, 0.1, 0.2],
    )
    axes.view_init(elev=28, azim=-125, vertical_axis="y")
    axes.set_box_aspect((0.3, 0.34, 0.1))  # in the order of the turned axes
    return figure


def reproduce(study: Study) -> None:
    results = study.run("satellite", "case.yaml", {"time.tolerance": 0.003} if study.full else {})
    draw(results).savefig(study.folder / "flow.png", dpi=90)
    loads = results.summary["walls"]["satellite"]
    rows = [
        [
            title,
            *(f"{1e6 * v:.2f} ± {1e6 * e:.2f}" for v, e in zip(loads[key], loads["stderr"][key])),
        ]
        for key, title in (("force", "Force, µN"), ("moment", "Moment, µN m"))
    ]
    study.table(["", "x", "y", "z"], rows)
