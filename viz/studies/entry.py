"""A capsule in reacting air from 110 to 70 km: its drag and heat, and a movie of the descent."""

from viz.studies.study import Study

ALTITUDES = "freestream.altitude=110000:70000:-10000"


def reproduce(study: Study) -> None:
    finer = {"time.tolerance": 0.01, "mesh.cells": 60000}
    rows = study.sweep("case.yaml", ALTITUDES, finer if study.full else {})

    def drag(row: dict[str, str]) -> float:
        return sum(float(row[f"{wall}.drag_coefficient"]) for wall in ("shield", "afterbody"))

    study.table(
        ["Altitude, km", "Drag coefficient", "Heat on the shield, kW", "Cells"],
        [
            [
                f"{float(row['freestream.altitude']) / 1000:g}",
                f"{drag(row):.2f}",
                f"{float(row['shield.heat']) / 1000:.3g}",
                f"{int(row['cells']):,}",
            ]
            for row in rows
        ],
    )
