"""The velocity distributions at the probes."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from augkwp_charts import Array, own_piece
from augkwp_scene import Scene


@dataclass
class Probe:
    position: Array
    velocity: Array  # of each bin
    particles: Array  # these three are [bin, component], in s/m
    wave: Array
    maxwellian: Array
    samples: int = 0  # if it is known


def live_probes(time: float) -> list[Probe]:
    """The first rank has them all."""
    piece = own_piece("probes", time)
    if not piece.GetNumberOfCells():
        return []
    points = vtk_to_numpy(piece.GetPoints().GetData())
    numbers, samples, velocity, particles, wave, maxwellian = (
        np.array(vtk_to_numpy(piece.GetPointData().GetArray(name)))
        for name in ("probe", "samples", "velocity", "particles", "wave", "maxwellian")
    )
    return [
        Probe(
            points[own][0],
            velocity[own],
            particles[own],
            wave[own],
            maxwellian[own],
            samples[own][0],
        )
        for own in (numbers == number for number in np.unique(numbers))
    ]


def saved_probes(scene: Scene, folder: Path) -> list[Probe]:
    """As a run has left them in its folder."""
    probes = []
    for name, position in list(scene.probes.items())[:6]:
        rows = (folder / "probes" / f"{name}.distribution.csv").read_text().splitlines()[1:]
        if rows:
            table = np.array([row.split(",") for row in rows], dtype=float)
            whole, particles, maxwellian = (table[:, k::3] for k in (1, 2, 3))
            probes.append(
                Probe(np.array(position), table[:, 0], particles, whole - particles, maxwellian)
            )
    return probes
