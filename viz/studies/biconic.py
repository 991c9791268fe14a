"""A biconic from its surface alone: its loads with both errors, and movies of flow and mesh."""

from viz.studies.study import Settings, Study

LOADS = {
    "drag_coefficient": "Drag coefficient",
    "lift_coefficient": "Lift coefficient",
    "moment_coefficient": "Pitching moment coefficient",
    "heat": "Heat on the half, W",
}


def reproduce(study: Study) -> None:
    settings: Settings = {"insitu": {"every": 100, "scripts": ["overview", "mesh"]}}
    if study.full:
        settings["time.tolerance"] = 0.01
    loads = study.run("biconic", "case.yaml", settings).summary["walls"]["body"]
    errors = [loads["stderr"], loads.get("mesh_error", {})]
    study.table(
        ["", "Value", "Noise", "Mesh"],
        [
            [title, f"{loads[key]:.4g}", *(f"{e[key]:.2g}" if key in e else "" for e in errors)]
            for key, title in LOADS.items()
        ],
    )
